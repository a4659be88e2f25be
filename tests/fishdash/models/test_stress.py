"""Stress tests, as both models of a user's own stock have them."""

import numpy as np
import pytest

import fishdash
from fishdash.cache import memo
from fishdash.models.advising import advice
from solvers.rules.stress import STRESS_TESTS

CASES = {
    "your-stock": {"blim": 17_000, "references_measure": "biomass"},
    "your-stock-at-age": {"blim": 30_000, "fmsy": 0.35},
}
pytestmark = pytest.mark.parametrize("model", CASES)


def solve(model, analysis, **changes):
    settings = CASES[model] | {"futures": 200, "years": 15, "max_change": None} | changes
    return fishdash.solve(model, analysis, preset="sample-robust", **settings)


def test_the_first_row_is_the_advice_and_a_test_of_no_size_changes_nothing(model):
    sizes = dict.fromkeys(["productivity", "bad_years", "overshoot", "hyperstability"], 1) | {
        "creep": 0
    }
    table = solve(model, "stress", **{f"stress_{k}": x for k, x in sizes.items()}).tables["stress"]
    policy = solve(model, "policy").summary
    assert list(table["test"]) == ["none", *STRESS_TESTS]
    for column, key in (
        ("risk", "risk"),
        ("mean_catch_t", "mean_catch"),
        ("safe_quota_t", "quota"),
    ):
        assert table[column] == pytest.approx(policy[key])


def test_withstanding_a_test_gives_its_safe_quota(model):
    result = solve(model, "stress")
    table = result.tables["stress"]
    assert np.all(table["review_risk"] <= table["risk"])
    assert table["review_risk"].max() > 0.05
    for test, quota in zip(table["test"], table["safe_quota_t"], strict=True):
        if not np.isnan(quota):
            assert solve(model, "policy", withstand=test).summary["quota"] == pytest.approx(quota)
    sizes = {"stress_bad_years": 0.97, "stress_productivity": 0.8}
    kept = solve(model, "stress", withstand="all", **sizes)
    assert kept.tables["stress"]["review_risk"].max() <= 0.05
    assert kept.summary["quota"] == solve(model, "stress", **sizes).summary["safe_quota"]


def test_a_test_that_no_rule_withstands_says_so(model):
    sizes = {"stress_productivity": 0.01, "stress_bad_years": 0.01, "review_years": 15}
    result = solve(model, "stress", **sizes)
    table, row = result.tables["stress"], 2 if model == "your-stock" else 1
    assert np.isnan(table["safe_quota_t"][row])
    assert table["note"][row].startswith("No rule keeps the limit")
    assert "No rule keeps it in all of them" in result.answer


def test_the_advice_waits_for_no_stress_test_unless_it_must_withstand_one(model, monkeypatch):
    monkeypatch.setattr(advice.Advice, "stressed", pytest.fail)
    assert solve(model, "policy", stress_overshoot=1.5).summary["quota"] > 0


def test_no_slider_of_the_economics_simulates_again(model):
    rule, tally = {"target": 0.8, "trigger": 1, "withstand": "overshoot"}, memo.Tally()
    solve(model, "stress", **rule)
    with memo.counting(tally):
        solve(model, "stress", **rule, price=3, cost_share=0.3, discount_rate=0.1, risk_limit=0.2)
    assert tally.solved == 0


def test_an_adopted_rule_is_tested_up_to_its_own_review(model):
    rule = {"target": 0.5, "trigger": 1, "blim": 5000}
    older, shorter = (
        solve(model, "stress", **rule, rule_year=2022),
        solve(model, "stress", **rule, review_years=2),
    )
    assert "up to 2027" in older.answer
    assert older.tables["stress"]["review_risk"] == pytest.approx(
        shorter.tables["stress"]["review_risk"]
    )


def test_a_closed_fishery_makes_no_other_catch_look_safe(model):
    closed, open_ = (solve(model, "options", last_quota=last) for last in (0, 5000))
    for column in ("green_probability", "below_limit_probability"):
        assert closed.tables["kobe_matrix"][column] == pytest.approx(
            open_.tables["kobe_matrix"][column]
        )
