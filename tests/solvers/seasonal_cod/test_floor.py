import numpy as np
import pytest

from fishdash.models.seasonal_cod.case import Case
from solvers.seasonal_cod import policy
from solvers.seasonal_cod.model import AT_HAND, MOST_CATCH
from tests.support import values_of
from validation.seasonal_cod import FLOORED, PATH_YEARS
from validation.seasonal_cod_path import optimised


def case_of(**changes):
    return Case(values_of("seasonal-cod", **changes))


@pytest.mark.parametrize(("changes", "best", "capped"), FLOORED)
def test_optimising_a_long_path_gives_the_value_under_a_floor(changes, best, capped):
    case = case_of(**changes)
    direct = optimised(case.values, case.floor, PATH_YEARS)
    assert direct == pytest.approx(best, abs=1)
    assert optimised(case.values, case.floor, PATH_YEARS, 0.2) == pytest.approx(capped, abs=1)
    assert 0.997 * direct <= case.value <= 1.0001 * direct


def test_with_no_young_to_come_the_safe_catch_has_a_closed_form():
    """Nothing grows or dies, so all above the floor can be taken."""
    still = dict.fromkeys(["spawning", "spawning_synergy", "maturation"], 0.0)
    case = case_of(mature_floor=500.0, mature_survival=1.0, **still)
    opened = case.fishery.seasons[0].opening(np.array([400.0, 600.0, 3000.0]), np.zeros(3))
    np.testing.assert_allclose(opened[MOST_CATCH], [0, 100, 2500], atol=1e-3)


@pytest.mark.parametrize("share", [0.0, 0.4, 1.0])
@pytest.mark.parametrize("season", range(2))
def test_the_safe_catch_is_the_largest_after_which_closure_keeps_the_floor(season, share):
    fishery = case_of(mature_floor=900.0, mature_share=share).fishery
    free = case_of(mature_share=share).fishery
    stocks = np.random.default_rng(0).uniform(0, 3000, (2, 200))
    opened = fishery.seasons[season].opening(*stocks)

    def lowest_after(catch):
        state = free.seasons[season].leaves(opened, catch, free.ceiling)
        if season == 0:
            state = free.seasons[1].opening(*state)[:2]
        idle = policy.follow(free, policy.rate_rule(free, np.zeros(1)), state, 100)
        beyond_reach = season == 1 and share == 0
        return idle.stocks[int(beyond_reach) :, 0, 0].min(axis=0)

    safe = opened[MOST_CATCH]
    limited = safe < opened[AT_HAND] - 0.02
    assert min(np.sum(safe == 0), np.sum(limited & (safe > 0))) > 10
    assert np.all(lowest_after(safe)[safe > 0] >= 900)
    assert np.all(lowest_after(safe + 0.02)[limited] < 900)


def test_next_years_stock_is_not_test_enough():
    case = case_of(mature_floor=849.0, mature_stock=1300.0, immature_stock=100.0)
    wild = case.unfished.stocks[:, 0, 0, 0]
    assert wild[1] > 1000 > 849 > wild.min()
    assert not case.fished.catches[0].any()
    assert not case.breaks_floor(case.fished.stocks[:, 0, 0, 0])
