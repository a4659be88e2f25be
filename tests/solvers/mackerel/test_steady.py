"""The steady plan, and the optimum under the same limits."""

import numpy as np
import pytest

from benchmarks.rivals.mackerel import prebuilt
from fishdash.models.mackerel.case import Case
from fishdash.models.mackerel.presets import PRESETS
from solvers.mackerel import kernels
from solvers.mackerel.kernels import CATCH, SSB, F
from solvers.mackerel.one_year import rates_for
from solvers.mackerel.plan import follow
from tests.solvers.mackerel.test_plan import random_stock
from tests.support import values_of


def landing(world, quotas):
    f = np.zeros(len(quotas))
    rates_for(world, quotas, f)
    return follow(world, f)


def assert_keeps_limits(case, plan):
    rule = case.steady.rule
    assert not plan.f[: rule.closed_years].any()
    assert np.all(plan.totals[SSB, rule.closed_years :] >= rule.floor * (1 - 1e-9))
    path = plan.totals[CATCH if rule.caps_catch else F, rule.closed_years :]
    path = np.append(rule.last, path) if rule.last else path
    assert np.all(np.abs(np.diff(path)) <= (case.steady_limits.change + 1e-8) * path[:-1])


@pytest.mark.parametrize("seed", range(4))
def test_quotas_are_landed_and_their_gradient_agrees_with_finite_differences(seed):
    world, random = random_stock(seed, f_before=seed / 5).world, np.random.default_rng(seed)
    plan, rewards = follow(world, random.uniform(0.05, 0.4, 20)), random.uniform(0, 2, 20)
    quotas = plan.totals[CATCH]
    np.testing.assert_allclose(landing(world, quotas).f, plan.f, rtol=1e-8)
    ages, totals, gradient = np.empty((3, *world.weight.shape)), np.empty((6, 20)), np.empty(20)
    kernels.forward(world, plan.f, 0.0, ages, totals)
    kernels.backward(world, ages, totals, rewards, True, gradient)

    def height(trial):
        found = landing(world, trial)
        return found.value + rewards @ found.totals[SSB]

    expected = [
        (height(quotas + step) - height(quotas - step)) / 2e-3 for step in 1e-3 * np.eye(20)
    ]
    np.testing.assert_allclose(gradient, expected, rtol=1e-4, atol=1e-4)


@pytest.mark.parametrize("seed", range(6))
def test_the_optimum_under_yearly_limits_is_as_good_as_ipopts(seed):
    case = random_stock(seed, years=12, cost=1000.0, quota_cap=0.15)
    unfished, free = follow(case.world, 0.0), case.best
    case = case.changed(
        ssb_floor=0.7 * unfished.totals[SSB].min(),
        floor_every_year=seed != 4,
        cap_optimum=seed >= 2,
        max_change=0.2 if seed == 1 else None,
        last_catch=follow(case.world, 0.05).totals[CATCH, 0] if seed != 3 else None,
    )
    plan, ipopt = case.best, prebuilt(case.world, case.limits)
    theirs = max(ipopt(case.world.recruits, start) for start in (np.full(12, 0.05), plan.f))
    assert plan.value == pytest.approx(theirs, rel=1e-3)
    assert plan.value < 0.999 * free.value
    assert plan.floored_ssb(case.limits) >= case.limits.ssb_floor * (1 - 1e-9)


@pytest.mark.parametrize("changes", [{}, {"cost": 0.0, "ssb_floor": 3500.0}])
def test_with_no_last_f_the_steady_plan_is_the_best_constant_f(changes):
    case = Case(values_of("mackerel", last_f=0.0, floor_every_year=True, **changes))
    assert case.steady.plan.f == pytest.approx(case.constant.f, rel=2e-3)
    assert case.steady.plan.value == pytest.approx(case.constant.value, rel=1e-3)


@pytest.mark.parametrize("preset", PRESETS, ids=lambda preset: preset.name)
def test_each_presets_capped_plan_keeps_both_limits_from_the_first_year(preset):
    case = Case(preset.values | {"quota_cap": 0.2})
    assert case.steady.rule[1:] == (1840, True, 0.2, preset.values["last_catch"], 0)
    assert_keeps_limits(case, case.steady.plan)
    assert case.steady.plan.value < case.best.value


@pytest.mark.parametrize("typed", [{}, {"max_change": 0.15}])
@pytest.mark.parametrize("preset", PRESETS, ids=lambda preset: preset.name)
def test_each_presets_steady_plan_starts_as_the_gradual_plan_and_earns_no_more(preset, typed):
    case = Case(preset.values | typed)
    ours, gradual = case.steady.plan, case.gradual
    assert case.steady.rule[1:] == (1840, False, typed.get("max_change", 0.25), 0.27, 0)
    assert_keeps_limits(case, ours)
    assert ours.totals[CATCH, 0] == pytest.approx(gradual.totals[CATCH, 0], rel=1e-9)
    assert ours.value < gradual.value


def plainly(values, targets):
    """Each target's value and lowest SSB, for the first preset's kind of stock, with no solver."""
    numbers, weight, maturity, selectivity = (
        np.array([row[name] for row in values["at_age"]])
        for name in ("numbers", "weight", "maturity", "selectivity")
    )
    numbers, value, lowest = np.tile(numbers, (len(targets), 1)), 0.0, np.inf
    for year in range(1, values["years"] + 1):
        f = np.clip(targets, values["last_f"] * 0.75**year, values["last_f"] * 1.25**year)
        lowest = np.minimum(lowest, numbers @ (weight * maturity))
        z = 0.15 + np.outer(f, selectivity)
        caught = (z - 0.15) / z * (1 - np.exp(-z)) * numbers
        value += (caught @ (19.87 * weight**2) - values["cost"] * f) / 1.05**year
        numbers = np.roll(numbers * np.exp(-z), 1, axis=1)
        numbers[:, 0] = 4500
    return value, lowest


@pytest.mark.parametrize(
    "changes",
    [{}, {"last_f": 0.01}, {"cost": 0.0, "ssb_floor": 3000.0}, {"years": 5, "cost": 15000.0}],
)
def test_no_target_beats_the_steady_plans_in_a_plain_simulation(changes):
    values = values_of("mackerel", **changes)
    steady = Case(values).steady
    worth, lowest = plainly(values, np.append(steady.rule.target, np.linspace(0, 0.5, 2001)))
    assert steady.plan.value == pytest.approx(worth[0], rel=1e-9)
    assert steady.plan.value == pytest.approx(worth[lowest >= values["ssb_floor"]].max(), rel=1e-3)


def odd_case(seed):
    random = np.random.default_rng([seed, 1])

    def pick(*options):
        return options[random.integers(len(options))]

    case = random_stock(
        seed,
        years=pick(2, 5, 15),
        stock_factor=pick(0.2, 1.0, 1.0, 3.0),
        price_per_weight=pick(0.0, 20.0, 20.0, 60.0),
        f_before=pick(0.0, 0.4),
        quota_cap=pick(None, 0.0, 0.1, 0.2, 1.5),
    )
    unfished, usual = follow(case.world, 0.0), follow(case.world, 0.2).totals[CATCH, 0]
    return case.changed(
        ssb_floor=pick(0.0, 0.3, 0.6, 0.95, 1.5) * unfished.final_ssb,
        last_catch=pick(None, 0.0, usual, usual, 30 * usual),
        last_f=pick(0.0, 0.02, 0.2, 0.2, 2.0),
    )


@pytest.mark.parametrize("seed", [*range(30), 311])
def test_limits_are_kept_and_each_one_costs(seed):
    case = odd_case(seed)
    ours, closed = case.steady.plan, case.steady.rule.closed_years
    assert_keeps_limits(case, ours)
    if closed:
        assert follow(case.world, 0.0).totals[SSB, closed - 1] < case.limits.ssb_floor
    if closed < len(case.years):
        floored = case.changed(floor_every_year=True)
        capped = floored.changed(cap_optimum=True)
        if case.steady.rule.caps_catch:
            assert_keeps_limits(capped, capped.best)
        values = [ours.value, capped.best.value, floored.best.value, case.best.value]
        assert np.diff(values).min() >= -1e-3 * np.abs(values).max()


@pytest.mark.parametrize("seed", range(24))
def test_the_limit_on_f_is_kept_unless_the_floor_overrules_it(seed):
    change = (None, 0.0, 0.1, 0.6)[seed % 4]
    case = odd_case(seed).changed(quota_cap=None, max_change=change, floor_every_year=seed > 11)
    rule, ours = case.steady.rule, case.steady.plan
    assert_keeps_limits(case, ours)
    if rule.last:
        assert ours.value <= case.gradual.value + 1e-6 * abs(ours.value)
    elif last := case.values["last_f"]:
        fastest = last * (1 - case.gradual_change) ** np.arange(1, len(case.years) + 1)
        assert follow(case.world, fastest).totals[SSB].min() < rule.floor
