import numpy as np
import pytest
from scipy.interpolate import RegularGridInterpolator

from fishdash.models.cod_capelin import case as cod_case
from fishdash.models.cod_capelin import what_if as cod_capelin
from tests.fishdash.models.mentions import mentions
from tests.support import values_of


def simulated_cod_capelin(believed, true, paths=600, step=0.04, years=110):
    """Euler steps in the logarithm of each stock. Gives each path's value, and capelin at 20 years."""
    pinned = cod_case.Case(believed)
    policy, grid = pinned.best.policy, pinned.grid
    rule = RegularGridInterpolator(
        (grid.x, grid.y), np.stack([policy.capelin_catch, policy.cod_catch], axis=-1)
    )
    fishery, random = cod_case.fishery_of(true), np.random.default_rng(5)
    both = fishery.capelin, fishery.cod
    noise, tops = np.array([s.volatility for s in both]), np.array([s.ceiling for s in both])
    stocks, value = np.tile([true["capelin_stock"], true["cod_stock"]], (paths, 1)), np.zeros(paths)
    for k in range(round(years / step)):
        catch = rule(np.minimum(stocks, [grid.x_ceiling, grid.y_ceiling]))
        profit = sum(s.profit(stocks[:, i], catch[:, i]) for i, s in enumerate(both))
        value += step * profit * np.exp(-fishery.discount_rate * (k + 0.5) * step)
        growth = np.stack([fishery.capelin_growth(*stocks.T), fishery.cod_growth(*stocks.T)], 1)
        draws = random.standard_normal((paths // 2, 2))
        shocks = noise * step**0.5 * np.vstack([draws, -draws]) - noise**2 * step / 2
        stocks = np.maximum(stocks * np.exp(step * (growth - catch) / stocks + shocks), 1e-9)
        stocks = np.minimum(stocks, tops**2 / stocks)
        if k + 1 == round(20 / step):
            capelin = stocks[:, 0]
    return value, capelin


def test_cod_capelin_agrees_with_direct_simulation_across_different_grids():
    believed = values_of("cod-capelin", grid_points=81, cod_ceiling=13000.0, cod_price=18.0)
    true = values_of("cod-capelin", cod_growth=1.3e-4, predation=2.6e-4, cod_stock=2000.0)
    summary = cod_capelin.run(believed, true).summary
    (followed, capelin), (best, _) = (simulated_cod_capelin(v, true) for v in (believed, true))
    assert summary["followed_value"] == pytest.approx(followed.mean(), rel=0.03)
    error = np.std(best - followed) / len(best) ** 0.5
    assert summary["value_lost"] == pytest.approx(np.mean(best - followed), abs=3 * error)
    assert summary["value_lost"] > 6 * error
    assert summary["followed_collapse_probability"] == pytest.approx(
        np.mean(capelin < 120), abs=0.05
    )


def test_cod_capelin_without_noise_agrees_with_its_single_path():
    believed = values_of("cod-capelin", "depensation")
    true = {**believed, "cod_growth": 0.3}
    summary = cod_capelin.run(believed, true).summary
    followed, best = (simulated_cod_capelin(v, true, 2, 0.1, 150)[0][0] for v in (believed, true))
    assert summary["followed_value"] == pytest.approx(followed, rel=0.01)
    assert summary["value_lost"] == pytest.approx(best - followed, rel=0.05)


def test_cod_capelin_says_when_the_pinned_rule_empties_cod():
    believed = values_of(
        "cod-capelin", "depensation", cod_cost=0.0, discount_rate=1.0, grid_points=51
    )
    findings = cod_capelin.run(believed, {**believed, "discount_rate": 0.05})
    assert mentions(findings, "cod dies out under the pinned policy")
