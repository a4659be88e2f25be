from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import fishdash
from benchmarks.multispecies import opti_value, ring
from fishdash.models.multispecies.case import Case
from solvers.multispecies.plans import best_plan
from solvers.runtime import progress
from tests.support import values_of

solve = partial(fishdash.solve, "multispecies")


CASES = {
    "competitors": values_of("multispecies"),
    "at least": values_of("multispecies", target_rule="at-least", years=25, cost_factor=0.5),
    "predation": values_of("multispecies", "predator-prey"),
    "long": values_of("multispecies", "predator-prey", years=40),
    "twenty": ring(20),
}


@pytest.mark.parametrize("name", CASES)
def test_an_independent_ode_solver_reaches_the_targets(name):
    case = Case(CASES[name])
    plan, x = case.outcome.plan, case.community.stock
    for catch in plan.catches:
        motion = partial(lambda h, _, stocks: case.community.growth(stocks) - h, catch)
        x = solve_ivp(motion, (0, plan.times[1]), x, "DOP853", rtol=1e-10).y[:, -1]
    np.testing.assert_allclose(
        np.minimum(x, case.goal.targets) if case.goal.at_least else x, case.goal.targets, rtol=1e-3
    )


@pytest.mark.parametrize("name", ["at least", "predation"])
def test_the_value_agrees_with_a_separately_built_problem(name):
    case = Case(CASES[name])
    assert case.value_of(case.outcome.plan) == pytest.approx(opti_value(case), rel=1e-3)


def test_a_stock_at_its_golden_rule_stays_there():
    lone = {"name": "x", "stock": 450, "target": 450, "growth_rate": 0.5, "capacity": 1000}
    result = solve(species=[lone | {"price": 2, "price_slope": 0.002}], interactions=[])
    catch, policy = 0.5 * 450 * 0.55, result.tables["policy"]
    assert result.summary["value"] == pytest.approx(
        (2 - 0.002 * catch) * catch * -np.expm1(-0.5) / 0.05, rel=1e-5
    )
    np.testing.assert_allclose(policy["shadow_price_eur_per_kg"], 2 - 0.004 * catch, rtol=1e-4)


def test_plans_solved_at_once_equal_those_solved_in_turn():
    cases = [
        Case(values_of("multispecies", preset, price_factor=1 + k / 5))
        for k in range(4)
        for preset in (None, "predator-prey")
    ]

    def catches(case):
        return best_plan(case.community, case.market, case.goal).plan.catches

    with ThreadPoolExecutor(4) as pool:
        for together, case in zip(list(pool.map(catches, cases)), cases, strict=True):
            np.testing.assert_array_equal(together, catches(case))


def test_a_solve_reports_progress_and_can_be_cancelled():
    def cancel(done, _):
        if 0.1 < done < 0.7:
            raise InterruptedError

    case = Case(CASES["competitors"])
    with progress.watching(cancel), pytest.raises(InterruptedError):
        best_plan(case.community, case.market, case.goal)
    assert best_plan(case.community, case.market, case.goal).met
