from dataclasses import replace

import numpy as np
import pytest

from fishdash.models.stochastic_logistic.case import Case
from fishdash.models.stochastic_logistic.plan import setting_of
from solvers.stochastic_logistic import quotas, steady
from solvers.stochastic_logistic.policy import constant_value
from tests.support import values_of

PRESETS = ["halibut", "shrimp", "fish-farm", "halibut-allee"]


def case_of(preset="halibut", **changes):
    return Case(values_of("stochastic-logistic", preset, **changes))


def plainly(case, rule, paths, steps):
    """The value and each year's risk, by short steps in ln x, with the rule written out."""
    setting, fishery, random = setting_of(case), case.fishery, np.random.default_rng(7)
    z, h, value, below = np.full(paths, np.log(case.stock)), 1 / steps, 0.0, []
    spread, quota = np.sqrt(np.log1p(setting.survey_cv**2)), setting.last_catch

    def shock(size):
        draws = random.standard_normal(paths // 2)
        return size * np.append(draws, -draws) - size**2 / 2

    def mortality(z):
        return np.clip(quota / np.exp(z), fishery.floor, fishery.cap)

    for year in range(fishery.years):
        seen = np.exp(z + shock(spread if year else 0))
        rate, limit, trigger = rule.control
        wanted = rate * seen * np.clip((seen - limit) / (trigger - limit), 0, 1)
        if quota is None:
            quota = wanted
        else:
            least = np.minimum((1 - rule.max_change) * quota, 1.25 * wanted)
            most = (1 + rule.max_change) * np.maximum(quota, case.growth.msy / 4)
            quota = np.minimum(np.maximum(wanted, least), most)
        for k in range(steps):
            z += shock(fishery.volatility * np.sqrt(h / 2))
            middle = z + h / 2 * (case.growth.per_head(z) - mortality(z))
            profit = fishery.economy.profit(np.exp(middle), mortality(middle)).mean()
            value += h * np.exp(-fishery.discount_rate * (year + (k + 0.5) * h)) * profit
            z += h * (case.growth.per_head(middle) - mortality(middle))
            z += shock(fishery.volatility * np.sqrt(h / 2))
        below.append(np.mean(np.exp(z) < case.limit))
    return value, np.array(below)


def worth(case, run):
    return steady.worth(run.moments, case.fishery.economy, case.fishery.discount_rate)


@pytest.mark.parametrize("preset", PRESETS)
def test_long_steps_agree_with_short_ones_in_numpy(preset):
    usual = values_of("stochastic-logistic", preset)
    changes = {"blim": 0.3 * usual["capacity"], "last_catch": 0.1 * usual["capacity"]}
    case = case_of(preset, years=12, price_slope=usual["price"] / usual["capacity"] / 2, **changes)
    setting = setting_of(case)
    rule = steady.candidates(setting)[-1]
    run, (value, below) = quotas.follow(setting, rule), plainly(case, rule, 4000, 16)
    assert worth(case, run) == pytest.approx(value, rel=0.02)
    np.testing.assert_allclose(run.below, below, atol=0.035)
    assert run.below.mean() == pytest.approx(below.mean(), abs=0.01)


@pytest.mark.parametrize("preset", PRESETS)
def test_a_fleet_with_one_effort_earns_what_the_backward_equation_gives(preset):
    case = case_of(preset, effort_floor=0.25, effort_cap=0.25)
    setting = setting_of(case)
    run = quotas.follow(setting, steady.candidates(setting)[-1])
    exact = constant_value(case.fishery, case.fishery.cap, case.stock)
    assert worth(case, run) == pytest.approx(exact, rel=0.005)


def test_an_unfished_gompertz_stock_follows_its_closed_form():
    setting = setting_of(case_of("shrimp", volatility=0, stock=1000, years=4))
    stocks = steady.course(setting, 0.0, 1.0).fans[quotas.STOCK, 2]
    exact = setting.stock ** np.exp(-setting.growth.rate * np.arange(1, 5))
    np.testing.assert_allclose(stocks, exact, rtol=0.01)


@pytest.mark.parametrize("cap", [0.0, 0.1, 0.5])
def test_a_quota_passes_the_cap_only_to_follow_a_fall_or_to_reopen(cap):
    setting = replace(setting_of(case_of(volatility=0.35, survey_cv=0, years=15)), max_change=cap)
    rule, kept = steady.candidates(setting)[-1], np.empty((3, 15, quotas.FUTURES), np.float32)
    quotas.follow(setting, rule, kept=kept)
    stock, last, quota = (
        part.astype(float).ravel()
        for part in (kept[quotas.STOCK, :-1], kept[quotas.QUOTA, :-1], kept[quotas.QUOTA, 1:])
    )
    wanted = rule.wanted(stock)
    least, most = (
        np.minimum((1 - cap) * last, 1.25 * wanted),
        (1 + cap) * np.maximum(last, rule.reopening),
    )
    np.testing.assert_allclose(quota, np.clip(wanted, least, most), atol=1e-6)
    assert np.all(quota[stock < setting.limit] == 0)
    assert np.all(kept[quotas.CATCH] <= kept[quotas.QUOTA] + 1e-6)


def test_the_shortlist_holds_just_the_rules_within_the_limit():
    setting = setting_of(case_of(volatility=0.4, blim=16000, years=20))
    rules, found = steady.candidates(setting), steady.shortlist(setting, 0.05)
    safe = [
        (r.control.rate, r.control.trigger)
        for r in rules
        if quotas.follow(setting, r).below.max() <= 0.05
    ]
    assert 0 < len(safe) < len(rules) == 34
    assert list(zip(found.rates, found.triggers, strict=True))[1:] == safe
