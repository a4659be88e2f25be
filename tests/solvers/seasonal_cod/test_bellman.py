import numpy as np
import pytest
from scipy.optimize import minimize

from benchmarks.seasonal_cod import discrete_program
from fishdash.models.seasonal_cod.case import Case
from solvers.seasonal_cod import bellman, policy
from tests.support import values_of


def varied(seed, **changes):
    random, values = np.random.default_rng(seed), values_of("seasonal-cod")
    for name in (
        "first_max_price",
        "second_max_price",
        "first_cost",
        "second_cost",
        "discount_rate",
    ):
        values[name] *= random.uniform(0.7, 1.4)
    return Case(values | {"mature_share": random.random()} | changes)


@pytest.mark.parametrize("seed", range(3))
def test_a_general_dynamic_program_agrees(seed):
    case = varied(seed, grid_points=31)
    theirs = discrete_program(case.fishery, np.arange(0.0, 9000, 3)).solve(method="pi").v[: 31 * 31]
    ours = bellman.solve(case.fishery.seasons, 4000.0, 31, corrected=False)
    np.testing.assert_allclose(ours.value[0].ravel(), theirs, atol=5e-4 * theirs.max())


@pytest.mark.parametrize("seed", range(4))
def test_following_the_policy_earns_the_value_that_the_surface_claims(seed):
    case = varied(seed)
    starts = np.random.default_rng(seed).uniform(200, 3900, (2, 20))
    earned = policy.follow(case.fishery, case.rule, starts, policy.for_ever(case.fishery)).value
    claimed = [policy.surface(case.best, 0, x, y)[0, 0] for x, y in starts.T[..., None]]
    np.testing.assert_allclose(earned, claimed, rtol=0.003)


def test_optimising_a_long_path_directly_finds_the_same_value():
    case, years = varied(7, discount_rate=0.25, second_cost=8000.0), 45

    def loss(shares):
        trials = shares[:, None] + 1e-7 * np.hstack([np.zeros((2 * years, 1)), np.eye(2 * years)])
        rows, starts = iter(trials), np.repeat(case.today[:, None], 2 * years + 1, axis=1)
        value = policy.follow(
            case.fishery, lambda _, opened: next(rows) * opened[2], starts, years
        ).value
        return -value[0], (value[0] - value[1:]) / 1e-7

    paths, seasons = case.fished, case.fishery.seasons
    most = np.transpose([seasons[k].opening(*paths.stocks[:years, k, :, 0].T)[2] for k in range(2)])
    starts = (
        (paths.catches[:years, :, 0] / np.maximum(most, 1e-9)).ravel(),
        np.full(2 * years, 0.15),
    )
    found = [-minimize(loss, s, jac=True, bounds=[(0, 1)] * (2 * years)).fun for s in starts]
    assert case.value == pytest.approx(max(found), rel=0.003)


@pytest.mark.parametrize("seed", range(3))
def test_the_compiled_paths_are_those_of_the_general_loop(seed):
    case = varied(seed)
    idle = policy.rate_rule(case.fishery, np.zeros(1))
    for ours, rule in ((case.fished, case.rule), (case.unfished, idle)):
        general = policy.follow(case.fishery, rule, case.today[:, None], len(ours.stocks))
        np.testing.assert_allclose(ours.stocks, general.stocks, atol=0.01)
        np.testing.assert_allclose(ours.catches, general.catches, atol=0.01)
        np.testing.assert_allclose(ours.value, general.value, rtol=1e-6)


def test_smoothing_one_axis_at_a_time_gives_the_spline():
    best, nodes = varied(0).best, bellman.nodes_of(4000.0, 97)
    for season in range(2):
        spline = policy.surface(best, season, nodes, nodes)
        np.testing.assert_allclose(policy.smoothed(best, season, nodes), spline, atol=1e-8)
