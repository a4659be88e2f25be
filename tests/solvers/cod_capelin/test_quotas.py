from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from fishdash.models.cod_capelin.case import fishery_of
from solvers.cod_capelin import paths
from solvers.cod_capelin.ledger import raised, year_ends
from solvers.cod_capelin.model import policy_of
from solvers.cod_capelin.quotas import CLOSED, QuotaRule, Setting, follow, try_out
from tests.support import values_of

CALM = {"capelin_volatility": 0.0, "cod_volatility": 0.0}
RULES = QuotaRule(400.0, 5000.0, 10000.0), QuotaRule(700.0, 1100.0, 2500.0)


def setting_of(today=(2500.0, 3000.0), cap=0.2, years=10.0, **changes):
    fishery = fishery_of(values_of("cod-capelin", grid_points=21, **changes))
    return Setting(fishery, today, (120.0, 740.0), cap, years, 1)


def test_a_stock_held_still_is_worth_an_annuity():
    growth = 2.2e-4 * 2000**2 * (1 - (2000 / 2510.72) ** 2)
    setting = setting_of(today=(0.0, 2000.0), **CALM)
    account = follow(setting, (CLOSED, QuotaRule(growth, 740.0, 1000.0))).account
    profit = (12.65 - 0.00893 * growth - 5848.1 / 2000) * growth
    left = 3 * setting.fishery.grid.mesh()[1]
    expected = profit * (1 - np.exp(-0.5)) / 0.05 + np.exp(-0.5) * 6000
    assert account.worth(setting.fishery, left)[0] == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("cap", [0.0, 0.05, None])
def test_a_course_agrees_with_a_general_integrator(cap):
    setting = setting_of(
        today=(7000.0, 1700.0), cap=cap, capelin_stock_effect=0.2, capelin_ceiling=20000, **CALM
    )
    fishery, (full, foot, trigger) = setting.fishery, np.transpose(RULES)

    def change(time, state, quota):
        x, y = state[:2]
        profit = fishery.capelin.profit(x, quota[0]) + fishery.cod.profit(y, quota[1])
        growth = np.array([fishery.capelin_growth(x, y), fishery.cod_growth(x, y)])
        return [*(growth - quota), np.exp(-0.05 * time) * profit]

    state, quotas = np.array([*setting.today, 0.0]), []
    for year in range(10):
        quota = full * np.clip((state[:2] - foot) / (trigger - foot), 0, 1)
        if year and cap is not None:
            least = np.minimum((1 - cap) * quotas[-1], 1.25 * quota)
            quota = np.clip(quota, least, (1 + cap) * np.maximum(quotas[-1], full / 4))
        quotas.append(quota)
        state = solve_ivp(change, (year, year + 1), state, args=(quota,), rtol=1e-9).y[:, -1]

    course = follow(setting, RULES)
    np.testing.assert_allclose(course.quotas[:, 2].T, quotas, rtol=1e-3)
    np.testing.assert_allclose(course.stocks[:, 2, -1], state[:2], rtol=1e-3)
    worth = course.account.worth(fishery, np.zeros((21, 21)))[0]
    assert worth == pytest.approx(state[2], rel=1e-3)


@pytest.mark.parametrize("count", [paths.BOOKED, paths.PATHS])
def test_a_plan_and_a_policy_meet_the_same_futures(count):
    setting = setting_of(years=3.0)
    nothing = policy_of(setting.fishery, np.zeros(1), np.zeros(1))
    futures = paths.simulate(setting.fishery, nothing, setting.today, 3.0, 1, count)
    closed = follow(setting, (CLOSED, CLOSED))
    np.testing.assert_allclose(closed.account.final, futures.account.final, rtol=1e-9)


def test_a_rule_does_in_company_what_it_does_alone():
    setting = setting_of()
    together, alone = (
        try_out(setting, ((CLOSED, CLOSED), RULES), 64),
        try_out(setting, (RULES,), 64),
    )
    np.testing.assert_allclose(together.terms[:, 1], alone.terms[:, 0], rtol=1e-6)
    np.testing.assert_allclose(together.fallen[:, 1], alone.fallen[:, 0])


def test_fishing_stops_within_the_year_at_the_floor():
    setting = setting_of(today=(1000.0, 5000.0), years=1.0, **CALM)
    course = follow(
        replace(setting, floors=(800.0, 740.0)), (QuotaRule(500.0, 800.0, 900.0), CLOSED)
    )
    assert course.quotas[0, 2, 0] == 200
    assert 0 < course.account.yearly_catch()[0, 0, 0] < 100
    assert course.account.risks[0].tolist() == [1, 0]


@pytest.mark.parametrize("power", [0.0, 0.3, 1.4, 3.0])
def test_the_quick_power_agrees_with_numpy(power):
    amounts = np.append(0, np.geomspace(1e-3, 1e5, 500))
    np.testing.assert_allclose(raised(amounts, power), amounts**power, rtol=1e-6)


def test_years_end_at_the_nearest_step():
    assert year_ends(2.5, 40).tolist() == [16, 32, 40]
    assert year_ends(2.001, 40).tolist() == [20, 40]
