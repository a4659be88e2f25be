from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq, minimize_scalar

from benchmarks.rivals.cod_capelin import discrete_program, simulated_recovery
from fishdash.models.cod_capelin.case import Case, fishery_of
from solvers.cod_capelin import alternatives, plans
from solvers.cod_capelin.harvest import myopic_catch
from solvers.cod_capelin.model import evaluate, policy_of
from solvers.cod_capelin.paths import long_run, simulate
from solvers.cod_capelin.policy import Reward, myopic_policy, solve_policy
from solvers.cod_capelin.recovery import mapped_chances, simulated_chances
from solvers.cod_capelin.steady_states import steady_states
from tests.support import values_of


def varied(seed, preset="barents", **changes):
    random, values = np.random.default_rng(seed), values_of("cod-capelin", preset)
    for name in ("cod_price", "capelin_price", "cod_cost", "discount_rate", "predation"):
        values[name] *= random.uniform(0.6, 1.6)
    return values | changes


def lone_cod(**changes):
    values = values_of("cod-capelin", "depensation", predation=0, prey_benefit=0, **changes)
    return fishery_of(values)


@pytest.mark.parametrize("discount_rate", [0.02, 0.05, 0.2])
def test_a_lone_stock_settles_at_the_golden_rule(discount_rate):
    fishery = lone_cod(discount_rate=discount_rate)
    cod = fishery.cod

    def golden_rule(stock):
        catch = cod.growth * stock * (1 - stock / cod.capacity)
        margin = cod.price - 2 * cod.price_slope * catch - cod.cost / stock
        slope = cod.growth * (1 - 2 * stock / cod.capacity)
        return (slope - discount_rate) * margin + cod.cost * catch / stock**2

    _, settled = long_run(fishery, solve_policy(fishery).policy, (0.0, 1600.0))
    assert settled == pytest.approx(brentq(golden_rule, 2000, 4900), rel=0.005)


def test_a_constant_share_of_a_geometric_stock_has_its_closed_form_value():
    fishery = lone_cod(cod_growth=0, cod_price_slope=0, cod_cost=0, cod_volatility=0.15)
    value = evaluate(fishery, alternatives.constant_rate_policy(fishery, 0, 0.3))
    assert fishery.grid.at(value, (0, 1500)) == pytest.approx(10.527 * 0.3 * 1500 / 0.35, rel=1e-4)


@pytest.mark.parametrize("seed", range(20))
def test_the_myopic_catch_maximises_profit(seed):
    random = np.random.default_rng(seed)
    cod = replace(
        lone_cod().cod,
        cost_power=random.choice([1, random.uniform(1, 2.5)]),
        price_slope=random.choice([0, 0.005]),
        cost=10 ** random.uniform(0, 4),
    )
    stock = np.asarray(random.uniform(100, 7000))
    search = minimize_scalar(lambda h: -cod.profit(stock, h), bounds=(0, 5000), method="bounded")
    assert cod.profit(stock, myopic_catch(cod, stock)) >= -search.fun - 1e-7


@pytest.mark.parametrize("seed", [1, 2])
def test_a_general_dynamic_program_comes_close_from_below(seed):
    fishery = fishery_of(varied(seed, grid_points=25))
    ours = solve_policy(fishery).value.ravel()
    theirs = discrete_program(fishery).solve(method="pi").v
    assert np.all(theirs <= ours + 1e-6 * ours.max())
    assert np.abs(theirs - ours).max() < 0.005 * ours.max()


@pytest.mark.parametrize("preset", ["barents", "depensation"])
@pytest.mark.parametrize("seed", range(3))
def test_no_other_policy_is_worth_more_from_any_state(preset, seed):
    case = Case(varied(seed, preset, grid_points=51))
    fishery, best, random = case.fishery, case.best, np.random.default_rng(seed)
    jitter = random.uniform(0.97, 1.03, (2, *fishery.grid.shape))
    rivals = [
        myopic_policy(fishery),
        alternatives.capelin_closed(fishery).policy,
        alternatives.constant_rate_policy(fishery, *random.uniform(0, 0.3, 2)),
        solve_policy(fishery, held_at=case.today).policy,
        plans.priced_plan(fishery, Reward(200.0, 4000.0)).policy,
        policy_of(
            fishery, best.policy.capelin_catch * jitter[0], best.policy.cod_catch * jitter[1]
        ),
    ]
    for plan in plans.AREA_PLANS:
        area = plans.plan_area(fishery, best.policy, case.best_map.recovery, case.goal, plan, 0.9)
        rivals.append(plans.area_policy(fishery, best.policy, area, 1.3))
    for rival in rivals:
        assert np.all(evaluate(fishery, rival) <= best.value + 2e-6 * best.value.max())


def test_managing_species_apart_is_best_when_they_do_not_interact():
    fishery = fishery_of(varied(4, predation=0, prey_benefit=0, grid_points=41))
    apart = solve_policy(fishery, held_at=(2500.0, 3000.0))
    np.testing.assert_allclose(apart.value, solve_policy(fishery).value, rtol=1e-6)


@pytest.mark.parametrize("seed", [None, 0, 1])
def test_simulation_agrees_with_the_recovery_map(seed):
    """Away from the preset the default grid can be two points off, so a finer one is compared."""
    case = Case(values_of("cod-capelin") if seed is None else varied(seed, grid_points=301))
    for today in ((2500.0, 3000.0), (3500.0, 4500.0), (1800.0, 1500.0)):
        futures = simulate(case.fishery, case.best.policy, today, 20.0, 0, paths=20000)
        mapped = mapped_chances(case.fishery, case.best_map, today)
        simulated = simulated_chances(futures, case.goal)
        assert mapped.recovery == pytest.approx(simulated.recovery, abs=0.015)
        assert mapped.collapse == pytest.approx(simulated.collapse, abs=0.015)


def test_plain_euler_paths_agree_with_the_recovery_map():
    case = Case(values_of("cod-capelin"))
    [share] = simulated_recovery(
        case.fishery, case.best.policy, np.array([case.today]), 20000, 1000
    )
    assert share == pytest.approx(case.now(case.best_map.recovery), abs=0.015)


def test_the_published_steady_state_is_found_and_is_stable():
    case = Case(values_of("cod-capelin", "depensation"))
    stable = [s for s in steady_states(case.fishery, case.best.policy) if s.kind == "stable"]
    assert (stable[-1].capelin, stable[-1].cod) == pytest.approx((7791.8, 4925.0), rel=0.005)


def test_the_best_constant_rates_beat_their_neighbours():
    case = Case(varied(5, "depensation", grid_points=41))
    found = alternatives.best_constant_rates(case.fishery, case.today)

    def worth(capelin, cod):
        policy = alternatives.constant_rate_policy(case.fishery, capelin, cod)
        return case.now(evaluate(case.fishery, policy))

    for u, v in ((0.8, 1), (1.2, 1), (1, 0.9), (1, 1.1)):
        assert worth(u * found.capelin, v * found.cod) <= worth(found.capelin, found.cod) * (
            1 + 1e-9
        )
