import numpy as np
import pytest

from fishdash.models.cod_capelin.case import fishery_of
from solvers.cod_capelin import shocks
from solvers.cod_capelin.motion import walk
from solvers.cod_capelin.policy import myopic_policy
from tests.support import values_of


def end_of(fishery, starts, seed=None):
    *_, end = walk(fishery, myopic_policy(fishery), starts, 2.0, 4, 1e-3, seed)
    return np.stack([end.stocks, end.caught])


@pytest.mark.parametrize("power", [1.0, 1.3, 2.0])
def test_a_path_in_a_batch_moves_as_it_does_alone(power):
    fishery = fishery_of(values_of("cod-capelin", cod_growth_power=power, grid_points=21))
    starts = np.random.default_rng(1).uniform(0, 10000, (2, 301))
    starts[:, :2] = [[0, 10000], [12000, 0]]
    alone = np.concatenate([end_of(fishery, start[:, None]) for start in starts.T], axis=2)
    np.testing.assert_allclose(end_of(fishery, starts), alone, rtol=1e-8, atol=1e-8)


@pytest.mark.parametrize("volatility", [0.0, 0.3])
def test_kept_shocks_are_those_drawn_afresh(volatility, monkeypatch):
    fishery = fishery_of(values_of("cod-capelin", capelin_volatility=volatility, grid_points=21))
    starts = np.full((2, 7), 3000.0)
    first, again, other = (end_of(fishery, starts, seed) for seed in (5, 5, 6))
    monkeypatch.setattr(shocks, "_MOST_KEPT", 0)
    assert first.tolist() == again.tolist() == end_of(fishery, starts, 5).tolist() != other.tolist()
