from functools import partial

import numpy as np
import pytest

import fishdash
from fishdash.models.cod_capelin.case import Case
from fishdash.text import wording
from solvers.cod_capelin import quotas, search

solve = partial(fishdash.solve, "cod-capelin", grid_points=41)
steady = partial(solve, "steady")
CALM = {"cod_volatility": 0, "capelin_volatility": 0, "grid_points": 101}


def card(result, name):
    return next(exhibit for exhibit in result._exhibits() if exhibit.name == name)


def warned(result, words):
    return any(words in warning for warning in result.warnings)


def test_the_first_view_leads_with_the_optimum_and_keeps_the_plans_figures():
    result = solve()
    quota = result.summary["steady_cod_quota"]
    assert 500 < quota < 900
    best = wording.about(result.summary["cod_quota"])
    assert result.answer.startswith(f"In year 1, close capelin and catch about {best} kt of cod. ")
    assert f"is {wording.chance(result.summary['capelin_risk'])} for capelin" in result.answer
    assert "That is not safe" in result.answer
    assert list(result.figures())[:2] == ["cod_catch", "capelin_catch"]
    assert result.tables["steady_plan"]["cod_quota_p50_kt"][0] == quota
    assert result.summary["steady_cod_risk"] < 0.05
    assert 0.85 < result.summary["steady_value"] / result.summary["value"] < 0.98


@pytest.mark.parametrize("preset", ["barents", "depensation"])
@pytest.mark.parametrize("stock", [0, 2.5, 119, 121, 600])
def test_a_low_or_doomed_capelin_stock_is_not_fished(preset, stock):
    result = solve(preset=preset, capelin_stock=stock)
    assert result.summary["steady_capelin_quota"] == 0
    assert (
        "falling or staying" in result.answer or "falls or stays" in result.answer
    ) or stock >= 120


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
        "cod_floor": [0, 740, 2000, 50000],
        "capelin_floor": [0, 120, 5000, 50000],
        "quota_cap": [0, 0.05, 0.2, None],
        "recovery_years": [0.5, 2, 7, 12.3],
        "capelin_risk_limit": [None, 0, 0.3],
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


@pytest.mark.parametrize("changes", [{}, CALM | {"cod_floor": 1200}])
def test_a_plan_that_is_riskier_than_the_optimum_says_so(changes):
    result = solve(**changes)
    assert result.summary["steady_capelin_risk"] > result.summary["capelin_risk"] + 0.05
    assert "plan_riskier" in result.warning_codes
    assert not warned(result, "holds the catch far down")


def test_a_limit_on_capelins_risk_is_met_by_catching_more_cod_at_a_cost():
    results = [solve(capelin_risk_limit=limit) for limit in (None, 0.95, 0.75, 0.6)]
    usual, loose, safer, safest = (result.summary for result in results)
    assert loose == usual
    assert usual["steady_capelin_risk"] > 0.75 >= safer["steady_capelin_risk"]
    assert safest["steady_capelin_risk"] <= 0.6 < safest["capelin_risk"]
    assert usual["steady_cod_quota"] < safer["steady_cod_quota"] < safest["steady_cod_quota"]
    assert usual["steady_value"] > safer["steady_value"] > safest["steady_value"]
    assert max(safer["steady_cod_risk"], safest["steady_cod_risk"]) <= 0.05
    assert safest["value"] == usual["value"]
    second = results[-1].tables["steady_plan"]["cod_quota_p50_kt"][1]
    assert (
        f"Cod's quota then typically falls to {wording.about(second)} kt."
        in steady(capelin_risk_limit=0.6).answer
    )
    assert not any(warned(result, "capelin's risk") for result in results[1:])


def test_both_floors_are_kept_where_some_plan_can():
    assert solve(capelin_stock=4500).summary["steady_capelin_risk"] > 0.05
    result = solve(capelin_stock=4500, capelin_risk_limit=0.05)
    assert max(result.summary["steady_capelin_risk"], result.summary["steady_cod_risk"]) <= 0.05
    assert steady(capelin_stock=4500, capelin_risk_limit=0.05).answer.startswith("In year 1, ")


def test_a_limit_that_no_plan_meets_is_named():
    result = steady(capelin_risk_limit=0.05)
    assert "keeps both species safe. The safest of them would close capelin" in result.answer
    assert result.warnings[0].startswith("No steady plan was found that holds capelin's risk to 5%")
    assert 0.05 < result.summary["steady_capelin_risk"] < 0.6
    assert result.summary["steady_cod_risk"] <= 0.05


@pytest.mark.parametrize("changes", [{}, {"cod_price": 16}, {"discount_rate": 0.04}])
def test_no_plan_leads_that_is_worse_for_capelin_than_the_optimum_or_that_another_beats(changes):
    result, first_view = steady(**changes), solve(**changes).summary
    plans = result.tables["plans"]
    assert result.answer.startswith("From today's stocks, no steady plan that was tried keeps both")
    if min(plans["capelin_risk"]) > first_view["capelin_risk"]:
        assert "Each is riskier for capelin than the optimum" in result.answer
        assert " kt" not in result.answer
    else:
        assert result.summary["steady_capelin_risk"] <= first_view["capelin_risk"]
    assert np.all(np.diff(plans["capelin_risk"]) < 0)
    assert np.all(np.diff(plans["value_million_nok"]) < 0)
    assert first_view["steady_value"] == plans["value_million_nok"][0]
    marked = card(result, "safer_plans").marked
    assert plans["cod_quota_kt"][marked] == result.summary["steady_cod_quota"]


def test_no_safer_plans_are_tried_where_capelin_is_safe():
    result = steady(preset="depensation", capelin_risk_limit=0.1)
    assert len(result.tables["plans"]["capelin_risk"]) == 1
    assert result.answer.startswith("In year 1, ")


def test_without_shocks_the_plan_saves_capelin_as_the_optimum_does():
    result = solve(**CALM)
    assert result.summary["steady_capelin_risk"] == result.summary["capelin_risk"] == 0
    assert not warned(result, "The plan")


@pytest.mark.parametrize("floor", [3500, 20000])
def test_a_floor_out_of_reach_and_a_plan_without_catch_are_named(floor):
    result = steady(cod_floor=floor)
    assert "The plan catches next to nothing" in result.answer
    assert "its value comes from fishing afterwards" in result.answer
    # Capelin dies out, so cod settles at its own capacity of 2,511 kt.
    assert warned(result, "above where the stock settles with no fishing at all: about 2,500 kt")


@pytest.mark.parametrize("cap", [0.05, 0.2])
def test_the_share_of_years_within_the_cap_is_that_of_the_table(cap):
    result = solve(preset="depensation", quota_cap=cap)
    plan = result.tables["steady_plan"]
    both = np.array([plan["capelin_quota_p50_kt"], plan["cod_quota_p50_kt"]])
    kept = np.all(np.abs(np.diff(both)) <= cap * both[:, :-1] + 1e-6, axis=0).mean()
    assert result.summary["steady_within_cap"] == pytest.approx(kept)
    assert (
        card(result, "steady_comparison").rows[0][-1].text
        == f"Within {cap:.0%} in {kept:.0%} of years"
    )


@pytest.mark.parametrize("changes", [{"quota_cap": None}, {"recovery_years": 1}])
def test_no_cap_is_claimed_where_none_applies(changes):
    result = solve(preset="depensation", **changes)
    assert result.summary["steady_within_cap"] is None
    assert "Within" not in card(result, "steady_comparison").rows[0][-1].text


def test_under_a_high_floor_the_search_comes_near_the_best_of_a_grid():
    result = solve(cod_floor=1300)
    assert warned(result, "The cod floor holds the catch far down")
    case = Case(result.parameters)
    fishery, value = case.fishery, case.best.value
    terms = case.today, case.floors, 0.2, 20.0, search.TRIAL_SEED
    setting = quotas.Setting(quotas.without_money(fishery), *terms)
    capelin, cod = search.choose(setting, fishery, value).rules
    fulls, feet = (50, 90, 150, 250, 350, 500, 700), (1400, 1700, 2000, 2150, 2300)
    grid = [quotas.QuotaRule(full, foot, cod.trigger) for full in fulls for foot in feet]
    pairs = tuple((capelin, rule) for rule in (quotas.CLOSED, cod, *grid))
    account = quotas.try_out(setting, pairs, 512)
    worth = account.worth(fishery, value)
    assert worth[1] > 0.95 * worth[search._allowed(account, 1)].max()


def test_without_prices_no_catch_pays():
    result = solve(cod_price=0, capelin_price=0)
    assert result.answer.startswith("In year 1, close both fisheries. No catch pays")


def test_an_empty_capelin_stock_is_given_no_hope():
    result = solve(capelin_stock=0)
    assert warned(result, "cannot recover")
    assert not warned(result, "History")


def test_a_floor_of_zero_claims_no_safety():
    result = solve(capelin_floor=0, cod_floor=0)
    assert "No floor is set, so no risk is counted." in result.answer
    assert warned(result, "even if it dies out")
    assert result.summary["steady_capelin_risk"] is result.summary["cod_risk"] is None
    assert 0.85 < result.summary["steady_value"] / result.summary["value"] < 0.98
