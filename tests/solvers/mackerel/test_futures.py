import numpy as np
import pytest

from fishdash.models.mackerel.case import Case
from solvers.mackerel import futures
from solvers.runtime import threads
from tests.support import values_of


def test_the_environment_stays_in_its_band_and_moves_weights_by_cohort():
    fishery = Case(
        values_of("mackerel", environment="variable", recruitment="ricker", years=200)
    ).fishery
    worlds = [futures.realisation(fishery, 1, k) for k in range(50)]
    index = np.array([world.recruits for world in worlds]) / 6.37
    assert 0.6 <= index.min() < 0.61 < 1.39 < index.max() <= 1.4
    assert np.diff(index).std() == pytest.approx(0.02, rel=0.03)
    gains = worlds[0].weight[1:, 1:] - worlds[0].weight[:-1, :-1]
    np.testing.assert_allclose(gains, np.tile(0.055 + 0.036 * (index[0, :-1, None] - 1), 12))


def test_foresight_bounds_every_rule_whatever_the_threads():
    case = Case(values_of("mackerel", recruitment="random", environment="variable", years=30))
    setting, spreads = (case.fishery, case.limits, case.best.f, 40, 3), []
    for count in (1, 3):
        with threads.limited_to(count):
            spreads.append(futures.with_foresight(*setting).values)
    np.testing.assert_array_equal(*spreads)
    rule = futures.with_rule(case.fishery, 0.3, 5000.0, 2800.0, 40, 3)
    assert np.all(spreads[0] > rule.values)
    values, risks = futures.rule_map(
        case.fishery, np.array([0.3]), np.array([0.0, 100, 5000]), 2800.0, 40, 3
    )
    assert (values[0, 2], risks[0, 2]) == pytest.approx((rule.values.mean(), rule.risk))
