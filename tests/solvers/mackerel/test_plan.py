import numpy as np
import pytest

from benchmarks.rivals.mackerel import prebuilt
from fishdash.models.mackerel.case import Case
from solvers.mackerel import cohorts, futures, kernels
from solvers.mackerel.plan import follow
from tests.support import values_of


def random_stock(seed, **changes):
    random = np.random.default_rng(seed)
    count, first = random.integers(3, 11), random.integers(0, 4)
    ramp = np.linspace(0.1, 1, count)
    rows = [
        {
            "age": first + k,
            "numbers": random.uniform(1000, 5000) * 0.75**k,
            "weight": ramp[k] * random.uniform(0.6, 0.7),
            "catch_weight": 0.1 + 0.6 * ramp[k] if seed % 2 else None,
            "maturity": ramp[k],
            "mortality": random.uniform(0.1, 0.3),
            "selectivity": ramp[k] ** 0.5,
            "early_selectivity": None,
        }
        for k in range(count)
    ]
    settings = {
        "at_age": rows,
        "mortality": "by-age",
        "plus_group": bool(seed % 2),
        "recruitment": "ricker" if seed % 3 == 0 else "fixed",
        "years": 20,
        "cost": random.uniform(3000, 15000),
        "discount_rate": random.uniform(0, 0.12),
        "ssb_floor": 0.0,
    }
    return Case(values_of("mackerel", **settings | changes))


@pytest.mark.parametrize("seed", range(4))
def test_the_gradient_agrees_with_finite_differences(seed):
    case = random_stock(seed, environment="variable", f_before=seed / 5, m_before=seed / 4)
    world, f = (
        futures.realisation(case.fishery, seed, 0),
        np.random.default_rng(seed).uniform(0, 0.5, 20),
    )
    f[3] = 0
    ages, totals, gradient = np.empty((3, *world.weight.shape)), np.empty((6, 20)), np.empty(20)
    kernels.forward(world, f, 0.0, ages, totals)
    rewards = np.linspace(0, 2, 20)
    kernels.backward(world, ages, totals, rewards, False, gradient)

    def height(trial):
        plan = follow(world, trial)
        return plan.value + rewards @ plan.totals[kernels.SSB]

    expected = [(height(f + step) - height(f - step)) / 2e-6 for step in 1e-6 * np.eye(20)]
    np.testing.assert_allclose(gradient, expected, rtol=1e-5, atol=1e-3)


@pytest.mark.parametrize("seed", range(6))
def test_going_by_age_gives_what_going_by_year_does(seed):
    changes = {"environment": "variable", "recruitment": "random", "f_before": seed % 3 / 4}
    if seed >= 2:  # Some ages then die alike.
        changes |= {"mortality": "constant", "selectivity": "knife-edge"}
    case = random_stock(seed, **changes, years=2 if seed == 5 else 37)
    world, years = futures.realisation(case.fishery, seed, 0), case.fishery.years
    tables, found, expected = cohorts.cohorts_of(world), np.empty(years), np.empty(years)
    ages, totals = np.empty((3, *world.weight.shape)), np.empty((6, years))
    for f in np.random.default_rng(seed).choice([0, 0.01, 0.3, 2, 10], (2, years)):
        value = kernels.forward(world, f, 0.0, ages, totals)
        kernels.backward(world, ages, totals, 2.0 * np.eye(years)[-1], False, expected)
        ends = cohorts.value_and_ssb(world, tables, f)
        cohorts.slopes(world, tables, 2.0, found)
        assert ends == pytest.approx((value, totals[kernels.SSB, -1]), rel=1e-11)
        np.testing.assert_allclose(found, expected, rtol=1e-9, atol=1e-7)


def test_decay_is_the_exponential():
    z = np.append(0.0, np.geomspace(1e-4, 1e3, 999))
    left = np.empty_like(z)
    cohorts.decay(z, left)
    np.testing.assert_allclose(left, np.exp(-z), rtol=0, atol=1e-13)


@pytest.mark.parametrize("seed", range(9))
def test_the_optimum_is_as_good_as_ipopts_and_keeps_its_limits(seed):
    case = random_stock(seed, max_change=[None, None, 0.2, 0.1][seed % 4], phase_in=seed > 4)
    binding = seed % 2 == 0 or seed == 7
    if seed == 0:  # With its Ricker recruits, the free plan ends above even an unfished stock.
        case = case.changed(recruitment="fixed")
    free = case.best
    if binding:
        case = case.changed(ssb_floor=(case.best.final_ssb + case.highest_ssb) / 2)
    plan, limits = case.best, case.limits
    ipopt = prebuilt(case.world, limits)
    theirs = max(ipopt(case.world.recruits, start) for start in (np.full(20, 0.1), free.f, plan.f))
    assert plan.value == pytest.approx(theirs, rel=1e-3)
    assert plan.final_ssb >= limits.ssb_floor * (1 - 1e-12)
    # A floor can move the pulses and then be passed with room to spare, so its cost is what shows.
    assert (plan.value < 0.999 * free.value) == binding
    if limits.max_change:
        chain = np.append(limits.last_f or plan.f[0], plan.f)
        assert np.abs(chain[1:] / chain[:-1] - 1).max() <= limits.max_change + 1e-9


@pytest.mark.parametrize("seed", range(4))
def test_tightening_a_constraint_never_raises_the_value(seed):
    case = random_stock(seed)
    floors = [case.changed(ssb_floor=s * case.highest_ssb).best.value for s in (0, 0.5, 0.8, 0.999)]
    changes = [case.changed(max_change=c).best.value for c in (None, 0.5, 0.2, 0.05, 0.0)]
    for values in (floors, changes):
        assert np.diff(values).max() <= 1e-6 * values[0]
    assert changes[-1] == pytest.approx(case.constant.value, rel=1e-6)


def test_a_plus_group_settles_at_its_closed_form():
    case = Case(values_of("mackerel", plus_group=True, years=200))
    oldest = 4500 * np.exp(-0.15 * 12) / (1 - np.exp(-0.15))
    assert follow(case.world, 0.0).numbers[-1, -1] == pytest.approx(oldest)


def test_heavily_discounted_years_are_still_planned():
    f = Case(values_of("mackerel", discount_rate=0.5, cost=5000.0)).best.f
    assert f[70:80].mean() == pytest.approx(f[20:30].mean(), rel=0.02)
