from functools import partial

import numpy as np
import pytest

import fishdash
from fishdash.models.seasonal_cod import what_if
from fishdash.models.seasonal_cod.case import Case
from fishdash.models.seasonal_cod.plan import Plan
from solvers.seasonal_cod import policy
from solvers.seasonal_cod.model import AT_HAND
from tests.support import values_of

solve = partial(fishdash.solve, "seasonal-cod")
VARIED = (
    "first_max_price second_max_price first_cost second_cost discount_rate price_decay spawning "
    "spawning_synergy maturation crowding cannibalism"
)


def odd_values(seed):
    random, values = np.random.default_rng(seed), values_of("seasonal-cod", grid_points=31)
    for name in VARIED.split():
        values[name] *= random.uniform(0.6, 1.5)
    return values | {
        "mature_stock": random.uniform(0, 3000),
        "immature_stock": random.uniform(0, 3000),
        "mature_share": [0.0, 1.0, random.random()][seed % 3],
        "mature_floor": [None, random.uniform(0, 1500), random.uniform(0, 4500), 0.0][seed % 4],
        "quota_cap": [0.2, 0.0, None, 0.05, 2.0][seed % 5],
    }


def assert_kept(values):
    """The quotas are played back through the general loop, which knows no floor."""
    case = Case(values)
    plan = Plan(case)
    quotas = iter(plan.quotas.ravel())

    def rule(_, opened):
        quota = next(quotas)
        assert 0 <= quota <= opened[AT_HAND, 0] + 1e-6
        return np.array([quota])

    played = policy.follow(case.free.fishery, rule, case.today[:, None], 60)
    np.testing.assert_allclose(played.stocks[..., 0], plan.stocks[:60], atol=1e-3)
    least = np.minimum(plan.floor, case.unfished.stocks[:, 0, 0, 0])
    assert np.all(plan.mature >= least - 1e-6)
    assert not plan.breaks_floor
    assert not case.breaks_floor(case.fished.stocks[:, 0, 0, 0])
    if plan.cap is not None:
        last, now = plan.totals[:-1], plan.totals[1:]
        assert np.all((np.abs(now - last) <= plan.cap * last + 1e-6) | (last == 0))
    assert 0 <= plan.value <= plan.uncapped_value <= case.value <= case.free.value


@pytest.mark.parametrize("seed", range(20))
def test_the_floor_and_the_cap_hold_and_the_optimum_earns_most(seed):
    assert_kept(odd_values(seed))


def test_the_tables_profits_add_up_to_the_plans_value():
    result = solve(discount_rate=0.2, first_season_length=0.99, mature_floor=700)
    table = result.tables["steady_plan"]
    summed = np.sum(table["profit_million_nok"] * 1.2 ** -table["year"].astype(float))
    assert summed == pytest.approx(result.summary["steady_value"], rel=0.003)


def test_a_floor_costs_what_it_takes_from_the_optimum_and_nothing_unless_it_binds():
    free, low, high = (solve(mature_floor=floor).summary for floor in (None, 200, 849))
    assert free["value"] == low["value"] == high["unconstrained_value"]
    assert free["floor_cost"] == low["floor_cost"] == 0
    assert high["floor_cost"] == pytest.approx(34940 - 30295, rel=0.01)
    assert high["cycle_mature"] == pytest.approx(849)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"mature_floor": 3500}, "No plan can keep your floor of 3,500 kt"),
        ({"mature_floor": 1000}, "starts under your floor of 1,000 kt"),
        (
            {"mature_stock": 1000, "immature_stock": 100},
            "falls, even unfished, under a floor of 849 kt",
        ),
        (
            {"mature_floor": 1500},
            "Fishing starts with the mature stock under your floor of 1,500 kt",
        ),
        ({"mature_stock": 0, "immature_stock": 0}, "nothing to catch: today's stock is 0 kt"),
        ({"immature_growth": 0.7}, "dies out even unfished"),
        ({"min_price": 0, "first_max_price": 0, "second_max_price": 0}, "No catch pays"),
    ],
)
def test_a_closure_gives_its_reason(changes, words):
    result = solve(**changes)
    assert result.answer.startswith("Keep both seasons closed in year 1")
    assert words in result.answer
    assert result.summary["steady_quota"] == 0


def test_the_plan_rebuilds_as_fast_as_no_fishing_does():
    wild = Case(values_of("seasonal-cod")).unfished.stocks[:, 0, 0, 0]
    result = solve(mature_floor=1500)
    assert result.summary["steady_floor_from_year"] == np.argmax(wild >= 1500) + 1
    assert "coarse_at_floor" in result.warning_codes


def test_every_policy_on_the_profit_view_keeps_a_typed_floor():
    assert "Only the steady plan keeps to a floor" in solve("profit").answer
    result = solve("profit", mature_floor=849)
    assert "All are held to your floor of 849 kt" in result.answer
    assert result.tables["profit"]["long_run_mature_stock_kt"].min() >= 849


def test_a_pinned_policy_that_breaks_the_floor_gains_nothing():
    free, floored = values_of("seasonal-cod"), values_of("seasonal-cod", mature_floor=849.0)
    findings = what_if.run(free, floored)
    assert findings.summary["value_lost"] is None
    assert "no gain: it takes the mature stock under the floor of 849 kt" in findings.answer
    assert findings.summary["lowest_mature"] >= 849
    assert what_if.run(floored, free).summary["followed_lowest_mature"] >= 849
