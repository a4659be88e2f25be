import re
from functools import partial
from itertools import islice

import numpy as np
import pytest

import fishdash
from fishdash.api import build_scenario
from fishdash.core import deferred
from fishdash.models.cod_capelin import MODEL, solves
from fishdash.text import wording
from solvers.cod_capelin import policy

solve = partial(fishdash.solve, "cod-capelin")


def warned(result, words):
    return any(words in warning for warning in result.warnings)


def test_the_chance_of_collapse_stands_beside_what_history_shows():
    result = solve()
    chance = re.fullmatch(
        r"Under the optimum, capelin collapses within 20 years in (\d+)% of futures, and it dies out "
        r"unless good years come. Yet it rose from 101 kt in 1987 to 5,831 kt in 1990. See History.",
        result.warnings[0],
    )
    assert int(chance[1]) / 100 == pytest.approx(result.summary["collapse_probability"], abs=0.02)


@pytest.mark.parametrize("preset", ["barents", "depensation"])
def test_a_first_look_says_the_same_without_the_recovery_map(monkeypatch, preset):
    with monkeypatch.context() as patch, deferred.first_look():
        patch.setattr(solves, "recovery_map", pytest.fail)
        patch.setattr(solves, "follow", pytest.fail)
        scenario = build_scenario("cod-capelin", preset, None, {})
        look = scenario.run(scenario.model.analysis())
        next(iter(look.exhibits()))
    whole = solve(preset=preset)
    shown = list(map(str, look.warnings))  # Those on the steady plan follow them.
    assert (look.answer, shown) == (whole.answer, whole.warnings[: len(shown)])
    assert look.summary == pytest.approx({key: whole.summary[key] for key in look.summary})


@pytest.mark.parametrize(
    "changes",
    [
        {"collapse_level": 100},
        {"recovery_level": 7500},
        {"capelin_stock": 100},
        {"history": [{"year": 1987, "capelin_biomass": 150}]},
    ],
)
def test_a_past_recovery_is_told_only_if_the_series_show_one(changes):
    result = solve(**changes)
    assert warned(result, "capelin collapses within 20 years")
    assert not warned(result, "History")


@pytest.mark.parametrize("preset", ["barents", "depensation"])
def test_mining_a_doomed_stock_is_warned_of(preset):
    assert warned(solve(preset=preset), "fishes it to extinction")


def test_a_stock_that_is_never_fished_is_not_said_to_be_mined():
    assert not warned(solve(capelin_price=0), "small capelin stock")


def test_linear_profit_is_held_by_the_fleet_limit_and_says_so():
    result = solve(cod_price_slope=0)
    assert result.summary["cod_catch"] == 5000
    assert warned(result, "fleet limit of 5,000 kt a year today")
    assert not warned(solve(), "fleet limit")


def test_a_solve_that_stops_early_says_so(own_cache, monkeypatch):
    monkeypatch.setattr(policy, "MAX_ITERATIONS", 1)
    assert "did not converge" in solve().warnings[0]


def test_a_blurred_map_gives_way_to_simulation():
    result = solve("recovery", capelin_volatility=0.03, cod_volatility=0.03, capelin_stock=2800)
    assert warned(result, "blurs the recovery maps")


def test_a_grid_too_coarse_for_the_stocks_says_so():
    assert warned(solve(capelin_ceiling=300000, cod_ceiling=300000), "grid is coarse")


def test_worthless_fish_close_both_fisheries():
    assert solve(cod_price=0, capelin_price=0).answer.startswith("In year 1, close both fisheries")
    assert solve("plans", cod_price=0, capelin_price=0).summary["value_loss_percent"] is None


def test_moving_todays_stock_solves_no_surface_again(own_cache, monkeypatch):
    solve("recovery", grid_points=41)
    monkeypatch.setattr("solvers.numerics.chain.factorise", pytest.fail)
    assert solve("policy", grid_points=41, capelin_stock=6000).summary["value"] > 50000


def test_the_priced_plan_keeps_its_budget_and_beats_the_others():
    result = solve("plans")
    assert 1.99 < result.summary["value_loss_percent"] <= 2
    frontier = result.tables["frontier"]
    priced = frontier["plan"] == "priced"
    loss, recovery = frontier["value_loss_percent"], frontier["recovery_probability"]
    assert set(frontier["plan"]) == {"priced", "simple", "refined", "target"}
    reachable = np.interp(loss[~priced], loss[priced], recovery[priced])
    assert np.all(reachable > recovery[~priced])


def test_a_plan_gives_the_risk_to_cod():
    result = solve("plans", loss_budget=0.15, grid_points=41)
    risk, frontier = result.summary["cod_risk"], result.tables["frontier"]
    assert risk > 0.3 > 0.1 > result.summary["optimum_cod_risk"]
    assert f"{wording.chance(risk)} chance of falling below its floor of 740 kt" in result.answer
    priced = frontier["cod_risk"][frontier["plan"] == "priced"]
    assert priced[0] < 0.15 < priced[-1]
    assert {"cod_risk", "cod_futures"} <= set(result.figures())


@pytest.mark.parametrize("plan", ["priced", "simple"])
def test_a_plan_may_close_below_the_floors(plan):
    settings = {"plan": plan, "loss_budget": 0.15, "grid_points": 41, "capelin_floor": 700}
    result = solve("plans", close_below_floors=True, **settings)
    found = result.tables["plan"]
    for species, floor, cell in (("capelin", 700, 250), ("cod", 740, 300)):
        low = found[f"{species}_stock_kt"] < floor + cell
        assert not found[f"{species}_catch_kt_per_year"][low].any()
    assert plan != "priced" or 14.9 < result.summary["value_loss_percent"] <= 15 + 1e-9


def test_a_plan_says_if_it_catches_a_stock_below_its_floor_or_breaks_its_budget():
    settings = {"preset": "depensation", "grid_points": 21, "cod_floor": 4000, "cod_stock": 3900}
    assert "below_floor" in solve("plans", loss_budget=0, **settings).warning_codes
    closed = solve("plans", loss_budget=0, close_below_floors=True, **settings).warning_codes
    assert "below_floor" not in closed
    assert "over_budget" in closed


def test_a_plan_with_no_budget_is_the_best_policy():
    summary = solve("plans", loss_budget=0).summary
    assert (summary["recovery_gain_points"], summary["elasticity"]) == (0, None)


def test_every_simpler_rule_gives_up_value():
    table = solve("profit").tables["profit"]
    assert table["value_million_nok"][0] == solve().summary["value"]
    assert np.all(table["value_loss_percent"][1:] > 0.5)


def test_history_leaves_out_years_beyond_the_grid():
    result = solve("history", capelin_ceiling=6000)
    assert result.summary["years_compared"] == 34
    assert warned(result, "5 years")


def test_an_empty_stock_has_collapsed():
    assert solve(capelin_stock=0).summary["collapse_probability"] == 1


def test_the_first_charts_and_the_names_of_the_tables_need_no_steady_states(monkeypatch):
    monkeypatch.delattr(solves, "find_steady_states")
    findings = MODEL.analysis().run(MODEL.preset().values)
    assert [chart.name for chart in islice(findings.exhibits(), 2)] == [
        "cod_catch",
        "capelin_catch",
    ]
    assert list(findings.tables) == ["policy", "steady_plan", "futures", "steady_states"]
