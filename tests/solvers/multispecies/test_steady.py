from functools import partial

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from benchmarks.multispecies import ring
from fishdash.models.multispecies.advice import Advice
from fishdash.models.multispecies.case import Case
from tests.support import values_of
from validation.multispecies import steady_by_slsqp


def predation(floors=(None, None), targets=(2000.0, 700.0), **changes):
    values = values_of("multispecies", "predator-prey", **changes)
    rows = zip(values["species"], floors, targets, strict=True)
    return values | {"species": [row | {"floor": f, "target": t} for row, f, t in rows]}


CASES = {
    "competitors": values_of("multispecies"),
    "at least": values_of("multispecies", target_rule="at-least", price_factor=0.5, quota_cap=0.1),
    "floors bind": predation(
        (1100.0, 350.0), (300.0, 100.0), target_rule="at-least", years=4, price_factor=3.0
    ),
    "rebuilding": predation((None, 500.0)),
    "twenty": ring(20),
}


def replayed(case, quotas):
    """The value, and the stocks at twenty times a year."""

    def motion(catch, time, state):
        profit = case.market.profit(state[:-1], catch).sum()
        discount = np.exp(-case.market.discount_rate * time)
        return np.append(case.community.growth(state[:-1]) - catch, profit * discount)

    states = [np.append(case.community.stock, 0)]
    for year, catch in enumerate(quotas):
        span, times = (year, year + 1), np.linspace(year, year + 1, 21)[1:]
        path = solve_ivp(partial(motion, catch), span, states[-1], "DOP853", times, rtol=1e-9)
        states.extend(path.y.T)
    return states[-1][-1], np.array(states)[:, :-1]


@pytest.mark.parametrize("name", CASES)
def test_an_independent_ode_solver_keeps_the_floors_and_meets_the_targets(name):
    case = Case(CASES[name])
    advice = Advice(case)
    value, stocks = replayed(case, advice.plan.quotas)
    assert value == pytest.approx(advice.value, rel=1e-3)
    for path, floor, years in zip(stocks.T, advice.floors, advice.plan.rebuilding, strict=True):
        assert path[20 * years :].min() > 0.999 * floor
    ends = np.minimum(stocks[-1], case.goal.targets) if case.goal.at_least else stocks[-1]
    assert ends == pytest.approx(case.goal.targets, rel=1e-3)


@pytest.mark.parametrize("name", ["competitors", "at least", "floors bind"])
def test_another_optimiser_finds_the_same_plan(name):
    case = Case(CASES[name])
    advice, (value, quotas) = Advice(case), steady_by_slsqp(case)
    assert advice.value == pytest.approx(value, rel=1e-3)
    assert advice.plan.quotas[0] == pytest.approx(quotas[0], rel=0.01, abs=0.01)
    if name == "floors bind":
        assert advice.lowest == pytest.approx(advice.floors, rel=1e-4)


def test_a_stock_at_its_golden_rule_has_a_constant_quota():
    row = {"name": "x", "stock": 450, "target": 450, "growth_rate": 0.5, "capacity": 1000}
    lone = values_of("multispecies")["species"][0] | row | {"price_slope": 0.002, "cost": 0}
    values = values_of("multispecies", species=[lone | {"max_catch": None}], interactions=[])
    assert Advice(Case(values)).plan.quotas == pytest.approx(0.5 * 450 * 0.55, rel=1e-4)


def test_the_cap_always_holds_and_the_answer_claims_only_what_does():
    random = np.random.default_rng(7)
    for _ in range(8):
        values = predation(
            targets=(1200.0, 400.0),
            price_factor=random.choice([0.0, 0.5, 2.0]),
            cost_factor=random.choice([0.0, 1.0]),
            years=int(random.choice([1, 2, 5, 10])),
            target_rule=str(random.choice(["exact", "at-least"])),
        )
        for cap in (0.0, 0.2, 3.0, None):
            shares = random.choice([0.0, 0.5, 1.0, 1.0, 1.2, 9.0], 2)
            rows = zip(values["species"], shares, strict=True)
            species = [row | {"floor": share * row["stock"]} for row, share in rows]
            advice = Advice(Case(values | {"species": species, "quota_cap": cap}))
            plan, words = advice.plan, " ".join(advice.reasons())
            assert advice.found
            for quotas, years in zip(plan.quotas.T, plan.rebuilding, strict=True):
                assert not quotas[:years].any()
                if cap is not None:
                    assert np.all(np.abs(np.diff(quotas[years:])) <= cap * quotas[years:-1] + 1e-9)
            kept = np.all(plan.stocks >= 0.9999 * advice.floors)
            assert kept == ("does not keep" not in words and "under the floor" not in words)
            assert (kept and shares.min() > 0) == ("keeps each stock above" in words)
            assert kept or shares.max() > 1
            if "misses" not in words:
                best = advice.beside.optimum.value
                assert advice.case.value_of(plan) <= best + 1e-3 * abs(best) + 1e-4
