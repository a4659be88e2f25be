from dataclasses import astuple, replace

import numpy as np
import pytest

from benchmarks.rivals.at_age import vectorised_rules
from fishdash.models.your_stock_at_age.advice import advice_for
from solvers.rules.constant import ConstantCatch
from solvers.rules.rule import Rule
from solvers.rules.stress import STRESS_TESTS
from solvers.rules.trial import follow, paths, try_rules
from solvers.runtime import threads
from tests.support import values_of


def advice(**changes):
    given = {"fmsy": 0.35, "blim": 30_000, "years": 12}
    return advice_for(values_of("your-stock-at-age", **given | changes))


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"f_before": 0.6, "m_before": 0.4, "blim": 20_000},
        {"interim_catch": 15_000, "plus_group": False},
        {"withstand": "overshoot"},
        {"withstand": "hyperstable"},
    ],
)
def test_the_means_are_those_of_the_exact_equations(changes):
    found = advice(**changes)
    trial = found.stock.trial(300)
    model = replace(trial.operating_model, parents=np.array([40_000.0, 45_000.0]))
    trial = replace(trial, operating_model=model)
    for test in found.withstood:
        trial = found.stressed(test, trial)
    rules = [*found.rules[::37], found.official_rule, Rule(ConstantCatch(14_000.0))]
    ours, theirs = try_rules(trial, rules), vectorised_rules(trial, rules, steps=12)
    for mine, exact in zip(astuple(ours)[:3], astuple(theirs)[:3], strict=True):
        assert mine == pytest.approx(exact, rel=0.005, abs=20)  # Of catches near 15,000.
    assert ours.below == pytest.approx(theirs.below, abs=0.011)


@pytest.mark.parametrize("changes", [{}, {"f_before": 0.67, "m_before": 0.67}, {"interim_f": 0.3}])
def test_with_no_noise_the_first_year_is_the_forecast(changes):
    found = advice(
        assessment_cv=0, recruitment_sd=0, target=0.9, trigger=1.5, blim=15_000, **changes
    )
    forecast, fans = (
        found.stock.forecast,
        follow(replace(found.stock.trial(100), years=1), found.rule),
    )
    spawners = forecast.after(found.f).numbers * forecast.after(found.f).biology[0].spawning(
        found.f
    )
    assert fans.catch[:, 0] == pytest.approx(float(forecast.catch(found.f)), rel=1e-4)
    assert fans.stock[:, 0] == pytest.approx(float(forecast.ssb(found.f)), rel=1e-4)
    assert fans.stock[:, 1] == pytest.approx(
        spawners.sum(), abs=spawners[0]
    )  # Recruits are fitted.


def test_neither_threads_nor_other_rules_change_a_result():
    found = advice()
    trial = found.stock.trial(700)
    with threads.limited_to(1):
        alone = try_rules(trial, found.rules[50:51])
    with threads.limited_to(3):
        among = try_rules(trial, found.rules[45:55])
    assert among.catch[5] == pytest.approx(alone.catch[0], rel=1e-12)
    assert among.below[5].tolist() == alone.below[0].tolist()


@pytest.mark.parametrize(("test", "last_share"), [("less-productive", 0.5), ("bad-years", 1.0)])
def test_stress_tests_act_on_the_recruits(test, last_share):
    """Above its bend the hockey stick is flat, so an unfished SSB ends in proportion to them."""
    found = advice(assessment_cv=0, recruitment_sd=0, recruitment="hockey-stick", years=100)
    trial, closed = found.stock.trial(100), found.rules[0]
    plain, stressed = (
        np.median(paths(t, closed).stock, axis=1) for t in (trial, STRESS_TESTS[test](trial, 0.5))
    )
    assert stressed[0] == plain[0]
    assert stressed[7] < 0.9 * plain[7]
    assert stressed[-1] / plain[-1] == pytest.approx(last_share, rel=0.01)
