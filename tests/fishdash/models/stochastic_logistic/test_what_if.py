import numpy as np
import pytest

from fishdash.core.errors import InputError
from fishdash.models.stochastic_logistic import case as logistic_case
from fishdash.models.stochastic_logistic import what_if as logistic
from tests.fishdash.models.mentions import mentions
from tests.support import values_of


def simulated_logistic(believed, true, paths=2000, step=0.01):
    """In tonnes and units of effort. Gives each path's value, and the yearly chance below Blim."""
    solution, random = logistic_case.Case(believed).best, np.random.default_rng(3)
    r, capacity, q, noise = (
        true[k] for k in ("growth_rate", "capacity", "catchability", "volatility")
    )
    times = step * np.arange(round(true["years"] / step))
    stock, value, below = np.full(paths, true["stock"]), np.zeros(paths), []
    nodes = np.exp(solution.nodes)
    efforts = solution.read(solution.mortality, times + step / 2, nodes) / believed["catchability"]
    for k, time in enumerate(times):
        effort = np.interp(stock, believed["capacity"] * nodes, efforts[k])
        effort = np.minimum(effort, true["effort_cap"] * r / q)
        drift = step * (r * (1 - stock / capacity) - q * effort)
        cost = true["effort_cost"] + true["effort_cost_quadratic"] * effort
        profit = (true["price"] * q * stock * np.exp(drift / 2) - cost) * effort
        value += step * profit * np.exp(-true["discount_rate"] * (time + step / 2))
        draws = random.standard_normal(paths // 2)
        stock = stock * np.exp(
            drift + noise * step**0.5 * np.append(draws, -draws) - noise**2 * step / 2
        )
        if (k + 1) % round(1 / step) == 0:
            below.append(np.mean(stock < 0.15 * capacity))
    return value, below


def test_logistic_constant_effort_has_its_closed_form_under_a_wrong_catchability():
    """With no noise, a stock at K(1 − qE/r) stays there."""
    believed = values_of(
        "stochastic-logistic", volatility=0.0, effort_floor=0.2, effort_cap=0.2, grid_points=801
    )
    effort, q, capacity = 0.2 * 0.71 / 3.3e-6, 5e-6, 60000.0
    stock = capacity * (1 - q * effort / 0.71)
    true = {**believed, "catchability": q, "capacity": capacity, "stock": stock}
    summary = logistic.run(believed, {**true, "effort_floor": 0.0, "effort_cap": 1.0}).summary
    profit = (1590 * q * stock - 96e-6 - 1e-7 * effort) * effort
    assert summary["followed_effort"] == pytest.approx(effort)
    assert summary["followed_value"] == pytest.approx(profit * (1 - np.exp(-2.5)) / 0.05, rel=1e-3)


def test_logistic_agrees_with_direct_simulation_in_absolute_units():
    believed = values_of("stochastic-logistic", years=20)
    true = {
        **believed,
        "capacity": 250000.0,
        "volatility": 0.35,
        "catchability": 4e-6,
        "stock": 90000.0,
    }
    findings = logistic.run(believed, true)
    summary = findings.summary
    (followed, below), (best, _) = (simulated_logistic(v, true) for v in (believed, true))
    assert summary["value"] == pytest.approx(logistic_case.Case(true).value, rel=1e-6)
    assert summary["followed_value"] == pytest.approx(followed.mean(), rel=0.005)
    assert summary["value_lost"] == pytest.approx(np.mean(best - followed), rel=0.02)
    assert findings.tables["futures"]["below_blim_probability"][:20] == pytest.approx(
        below, abs=0.05
    )
    assert summary["followed_risk"] > summary["risk"] + 0.1


def test_logistic_effort_stays_within_the_true_fleet():
    believed = values_of("stochastic-logistic", stock=70000.0)
    findings = logistic.run(believed, {**believed, "effort_cap": 0.3})
    assert findings.summary["followed_effort"] == pytest.approx(0.3 * 0.71 / 3.3e-6)
    assert mentions(findings, "asks for more effort")


@pytest.mark.parametrize(
    "change", [{"stock_unit": "kg"}, {"effort_unit": "days"}, {"time_unit": "month"}]
)
def test_logistic_refuses_other_units(change):
    believed = values_of("stochastic-logistic")
    with pytest.raises(InputError, match="its unit of"):
        logistic.run(believed, {**believed, **change})
