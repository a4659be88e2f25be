import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import solve_bvp, solve_ivp

from benchmarks.rivals.stochastic_logistic import banded_value, vectorised_rules
from fishdash.models.stochastic_logistic.case import Case
from fishdash.models.stochastic_logistic.rules import contest
from solvers.runtime import threads
from solvers.stochastic_logistic import calm, rules
from solvers.stochastic_logistic.model import Economy, Growth
from solvers.stochastic_logistic.passage import moments, passage
from solvers.stochastic_logistic.policy import constant_value
from solvers.stochastic_logistic.scores import records, score
from solvers.stochastic_logistic.simulation import Trial
from solvers.stochastic_logistic.stationary import stationary, sustainable
from solvers.stochastic_logistic.stepping import CATCH, STOCK
from tests.support import values_of

PRESETS = ["halibut", "shrimp", "fish-farm", "halibut-allee"]
LOGISTIC = Growth("logistic", 0.8, -1.0)


def case_of(preset="halibut", **changes):
    return Case(values_of("stochastic-logistic", preset, **changes))


def varied(preset, seed=0, **changes):
    random, values = np.random.default_rng(seed), values_of("stochastic-logistic", preset)
    names = ("growth_rate", "volatility", "stock", "effort_cost", "discount_rate")
    return case_of(preset, **{n: values[n] * random.uniform(0.5, 1.5) for n in names} | changes)


@pytest.mark.parametrize("preset", PRESETS)
def test_the_kernel_agrees_with_scipys_banded_solver(preset):
    case = varied(preset, grid_points=101)
    np.testing.assert_allclose(
        case.best.value[0], banded_value(case.fishery), atol=1e-6 * case.value
    )


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("changes", [{}, {"volatility": 0}])
def test_frequent_exact_decisions_earn_the_hjb_value(preset, changes):
    case = varied(preset, 1, survey_cv=0, decision_interval=0.02, paths=2000, **changes)
    entrants, trial = contest(case)
    values = score(case.fishery, list(entrants.values()), trial).value
    assert values[-1] == pytest.approx(case.value, rel=0.004)
    assert values.max() < 1.004 * case.value


def test_constant_effort_without_noise_has_its_closed_form_value():
    case = case_of("fish-farm", volatility=0)
    net = 0.8 - 0.3
    caught = 0.3 / 0.8 * math.log1p(0.8 * 0.2 * math.expm1(net * 24) / net)
    assert constant_value(case.fishery, 0.3, 0.2) == pytest.approx(780500 * caught, rel=1e-3)
    assert calm.total_catch(LOGISTIC, 0.3, 0.2, 24) == pytest.approx(caught, rel=1e-6)


@pytest.mark.parametrize(("volatility", "mortality"), [(0.01, 0.3), (0.3, 0.4), (0.9, 0.39)])
def test_stationary_moments_have_their_closed_forms(volatility, mortality):
    loss = mortality + volatility**2 / 2
    gamma = stationary(LOGISTIC, volatility, mortality)
    x = np.exp(gamma.nodes)
    assert gamma.mean(x) == pytest.approx(1 - loss / 0.8, rel=1e-4)
    assert gamma.mean(x**2) == pytest.approx((1 - loss / 0.8) * (1 - mortality / 0.8), rel=1e-4)
    lognormal = stationary(Growth("gompertz", 0.8, -1.0), volatility, mortality)
    expected = math.exp(-loss / 0.8 + volatility**2 / 3.2)
    assert lognormal.mean(np.exp(lognormal.nodes)) == pytest.approx(expected, rel=1e-6)


def test_the_sustainable_effort_without_costs_has_its_closed_form():
    free = Economy(1.0, 0.0, 0.0, 0.0)
    assert sustainable(LOGISTIC, 0.5, free).mortality == pytest.approx((0.8 - 0.125) / 2, rel=1e-5)
    assert sustainable(LOGISTIC, 1.3, free) is None


@pytest.mark.parametrize("law", ["logistic", "gompertz", "allee"])
@pytest.mark.parametrize(("stock", "threshold"), [(0.6, 0.45), (0.2, 0.5)])
def test_passage_moments_agree_with_the_backward_equation(law, stock, threshold):
    setting = Growth(law, 0.8, -0.9), 0.3, 0.25, stock, threshold
    mean, spread = moments(*setting)
    found = passage(*setting, years=mean + 25 * spread)
    waiting = 1 - found.from_today
    assert np.trapezoid(waiting, found.times) == pytest.approx(mean, rel=0.005)
    second = np.trapezoid(2 * found.times * waiting, found.times)
    assert math.sqrt(second - mean**2) == pytest.approx(spread, rel=0.01)


@pytest.mark.parametrize("volatility", [0, 0.002])
def test_passage_with_little_noise_takes_the_logistic_time(volatility):
    assert moments(LOGISTIC, volatility, 0, 0.2, 0.5)[0] == pytest.approx(
        math.log(4) / 0.8, rel=1e-4
    )
    assert moments(LOGISTIC, volatility, 0, 0.5, 0.2) == (None, None)


@pytest.mark.parametrize("growth", ["logistic", "gompertz", "allee"])
def test_fishing_at_fmsy_settles_at_msy(growth):
    case = case_of(growth=growth, volatility=0, effort_cap=2)
    x = np.linspace(0.01, 1, 100000)
    rule = rules.constant_mortality(case.growth.msy_mortality)
    yearly, _ = records(case.fishery, [rule], Trial(0.9, 150, 1.0, 2, 1))
    assert yearly[0, CATCH, -1, 0] == pytest.approx(np.max(x * case.growth.per_head(np.log(x))))


def test_a_constant_catch_above_msy_empties_the_stock():
    fishery = case_of(volatility=0, effort_cap=5).fishery
    catches = [rules.constant_catch(share * 0.71 / 4) for share in (0.98, 1.02)]
    below, above = records(fishery, catches, Trial(0.9, 100, 1.0, 2, 1))[0][:, STOCK, -1, 0]
    assert above < 1e-9 < 0.5 < below


def test_the_fish_farms_largest_constant_catch():
    mortality = calm.largest_catch_mortality(LOGISTIC, 0.5, 24, 0.8)
    assert 780500 * calm.total_catch(LOGISTIC, mortality, 0.5, 24) == pytest.approx(3758523, abs=1)


@pytest.mark.parametrize(("cost", "discount_rate"), [(0.1, 0.0), (0.3, 0.1), (0.05, 0.9)])
def test_the_golden_rule_has_its_closed_form(cost, discount_rate):
    k = 1 + cost - discount_rate / 0.8
    expected = (k + math.sqrt(k**2 + 8 * cost * discount_rate / 0.8)) / 4
    found = calm.golden_rule(LOGISTIC, Economy(1.0, 0.0, cost, 0.0), discount_rate)
    assert found == pytest.approx(expected)


def test_the_fastest_approach_lands_on_its_level():
    case = case_of(volatility=0, effort_cost=60, effort_cost_quadratic=0)
    yearly, _ = records(case.fishery, [rules.fastest(case.fishery, 1.0)], Trial(0.5, 3, 1.0, 2, 1))
    np.testing.assert_allclose(yearly[0, STOCK], 0.54499, atol=1e-4)


def test_the_smooth_approach_meets_its_reference():
    grid, left = np.linspace(0.3, 0.7, 401), np.linspace(6, 12, 121)
    table = calm.smooth_approach(LOGISTIC, 10, left, grid)
    assert np.interp(0.445, grid, table[-1]) == pytest.approx(0.18003, abs=1e-4)

    def motion(t, x):
        return 0.8 * x * (1 - x) - np.interp(x, grid, table[round((6 - t) * 20)])

    assert solve_ivp(motion, (0, 6), [0.445], max_step=0.05).y[0, -1] == pytest.approx(
        0.49170, abs=1e-4
    )


@pytest.mark.parametrize("law", ["gompertz", "allee"])
def test_the_smooth_approach_agrees_with_a_boundary_value_solver(law):
    growth = Growth(law, 0.6, -0.5)
    start = 0.9 * growth.msy_stock

    def equations(_, y):
        z = np.log(y[0])
        catch, slope = growth.msy + y[1] / 40, growth.per_head(z) + growth.slope(z)
        return [y[0] * growth.per_head(z) - catch, 2 * (growth.msy_stock - y[0]) - y[1] * slope]

    def ends(first, last):
        return [first[0] - start, last[1] - 2 * (last[0] - growth.msy_stock)]

    plan = solve_bvp(equations, ends, np.linspace(0, 8, 20), np.tile([[start], [0]], 20), tol=1e-8)
    ours = calm.smooth_approach(growth, 20, np.array([8.0]), np.array([start]))
    assert ours[0, 0] == pytest.approx(growth.msy + plan.y[1, 0] / 40, abs=1e-4)


@pytest.mark.parametrize("preset", ["halibut", "shrimp"])
def test_the_rules_agree_with_plain_numpy(preset):
    settings = {"own_max_change": 0.15, "survey_bias": 1.2, "decision_interval": 1.5}
    case = varied(preset, 2, years=12, paths=10000, **settings)
    entrants, trial = contest(case)
    ours = score(case.fishery, list(entrants.values()), trial)
    value, risk = vectorised_rules(case.fishery, list(entrants.values()), trial)
    np.testing.assert_allclose(ours.value, value, atol=0.01 * case.value)
    np.testing.assert_allclose(ours.risk, risk, atol=0.02)


def test_rules_share_their_draws_whatever_the_threads_or_the_company():
    case = case_of(paths=300)
    entrants, trial = contest(case)
    with threads.limited_to(1):
        alone = score(case.fishery, [entrants["ices"]], trial)
    with threads.limited_to(3):
        together = score(case.fishery, list(entrants.values()), trial)
    np.testing.assert_array_equal(alone.values[0], together.values[list(entrants).index("ices")])
    assert score(case.fishery, [entrants["ices"]], replace(trial, seed=2)).value != alone.value


def test_a_cap_on_change_holds():
    case = case_of(effort_cap=5, volatility=0.05)
    rule = rules.sloped(case.growth, 0.6, 1.0, 0.0, max_change=0.05)
    catches = records(case.fishery, [rule], Trial(0.5, 20, 1.0, 100, 1, 1.0, 0.3))[0][0, CATCH]
    assert np.abs(catches[1:] / catches[:-1] - 1).max() == pytest.approx(0.05)
