from functools import partial

import numpy as np
import pytest

import fishdash
from solvers.cod_capelin import quotas

solve = partial(fishdash.solve, "cod-capelin", grid_points=41)


def test_the_answer_leads_with_the_plan_and_claims_no_floor_that_does_not_hold():
    result = solve()
    quota = result.summary["steady_cod_quota"]
    assert 500 < quota < 900
    assert result.answer.startswith(
        f"In year 1, close capelin and catch {quota:.0f} kt of cod, but even closure may not keep "
        "capelin above its floor. Later quotas move up to 20% a year (more if a stock swings) and "
        "stop below 120 kt of capelin or 740 kt of cod."
    )
    assert result.tables["steady_plan"]["cod_quota_p50_kt"][0] == quota
    assert result.summary["steady_cod_risk"] < 0.05
    assert 0.85 < result.summary["steady_value"] / result.summary["value"] < 0.98


@pytest.mark.parametrize("preset", ["barents", "depensation"])
@pytest.mark.parametrize("stock", [0, 2.5, 119, 121, 600])
def test_a_low_or_doomed_capelin_stock_is_not_fished(preset, stock):
    result = solve(preset=preset, capelin_stock=stock)
    assert result.summary["steady_capelin_quota"] == 0
    assert ("capelin is below its floor" in result.answer) == (stock < 120)


def test_cod_below_its_floor_is_closed_and_rebuilds():
    result = solve(preset="depensation", cod_stock=300)
    plan = result.tables["steady_plan"]
    low = plan["cod_opening_stock_p50_kt"] < 740
    assert low[0]
    assert not plan["cod_mean_catch_kt"][low].any()
    assert plan["cod_quota_p50_kt"][-1] > 0 == result.summary["steady_cod_risk"]


@pytest.mark.parametrize("seed", range(16))
def test_floor_cap_and_value_hold_for_odd_inputs(seed):
    random = np.random.default_rng(seed)
    choices = {
        "preset": ["barents", "depensation", "depensation"],
        "cod_price": [0, 5, 12, 12, 30],
        "capelin_price": [0, 1, 6],
        "cod_stock": [0, 500, 3000, 7500],
        "capelin_stock": [50, 2500, 9000],
        "cod_floor": [1, 740, 2000, 50000],
        "capelin_floor": [1, 120, 5000, 50000],
        "quota_cap": [0, 0.05, 0.2, None],
        "recovery_years": [0.5, 2, 7, 12.3],
    }
    values = {name: options[random.integers(len(options))] for name, options in choices.items()}
    result = solve(grid_points=21, **values)
    plan, cap = result.tables["steady_plan"], values["quota_cap"]
    assert -1e-6 <= result.summary["steady_value"] <= result.summary["value"] + 1e-9
    assert len(plan["year"]) == np.ceil(values["recovery_years"])
    for species in ("capelin", "cod"):
        quota, stock = plan[f"{species}_quota_p50_kt"], plan[f"{species}_opening_stock_p50_kt"]
        spare = np.maximum(stock - values[f"{species}_floor"], 0)
        assert np.all(quota <= spare + 1e-9)
        if cap is not None and values["preset"] == "depensation":
            fished = quota[:-1] >= 500  # Above any quota from which a fishery reopens.
            assert np.all((quota[1:] <= (1 + cap) * quota[:-1] + 1e-9)[fished])


def test_a_seed_moves_the_figures_but_not_the_quota():
    first, second = (solve(seed=seed).summary for seed in (1, 2))
    assert first["steady_cod_quota"] == second["steady_cod_quota"]
    assert first["steady_value"] != second["steady_value"]


def test_a_slightly_new_price_simulates_no_rule_again(own_cache, monkeypatch):
    before = solve().summary
    monkeypatch.setattr(quotas, "walk", pytest.fail)
    assert solve(cod_price=12.6501).summary["steady_value"] > before["steady_value"]
