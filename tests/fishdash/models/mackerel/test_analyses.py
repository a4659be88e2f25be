import math
from functools import partial

import pytest

import fishdash

solve = partial(fishdash.solve, "mackerel")


def test_the_first_screen_has_plans_that_can_be_adopted():
    result = solve()
    assert result.answer.startswith("Catch about 580 kt in 2018, on a gradual plan")
    assert "earns NOK 3.97 bn more" in result.answer
    assert "closes 84 years of 100" in result.answer
    assert result.tables["gradual_plan"]["f_per_year"][0] == pytest.approx(0.75 * 0.27)
    assert result.summary["first_mean_f"] == pytest.approx(0.874 * result.summary["first_f"])
    assert "not measured" in result.warnings[0]


def test_a_floor_out_of_reach_is_answered_with_the_highest():
    with pytest.raises(fishdash.InputError, match=r"ssb_floor: .* 572[78] kt") as caught:
        solve(years=20, ssb_floor=6000)
    assert solve(years=20, **caught.value.fix).summary["final_ssb"] >= caught.value.fix["ssb_floor"]


def test_costs_that_leave_no_profit_close_the_fishery():
    result = solve(cost=1e6)
    assert result.summary["closed_years"] == 100
    assert "no fishing pays" in result.answer
    assert "gradually instead takes about 580 kt" in result.answer


def test_the_answer_speaks_of_the_users_own_limit():
    answer = solve(max_change=0.1).answer
    assert "at most 10% a year" in answer
    assert "With a free first year, the best plan earns" in answer
    assert "best plan" not in solve(max_change=0.1, phase_in=True).answer


def test_the_gradual_plan_keeps_to_a_typed_limit():
    f = solve(max_change=0.15, years=20).tables["gradual_plan"]["f_per_year"]
    assert f[0] == pytest.approx(0.85 * 0.27)
    assert max(abs(f[1:] / f[:-1] - 1)) == pytest.approx(0.15)


def test_profit_tells_a_free_first_year_from_the_gradual_plan():
    answer = solve("profit").answer
    assert "after a free first year, gives up 11%" in answer
    assert "25% from today's f, gives up 43%" in answer


def test_the_best_rule_has_a_quota():
    result = solve("uncertainty", years=10, realisations=10)
    rows = result.parameters["at_age"]
    ssb = sum(row["numbers"] * row["weight"] * row["maturity"] for row in rows)
    f = result.summary["rule_target_f"] * ssb / max(result.summary["rule_trigger"], ssb)
    quota = 0.0
    for row in rows:
        z = 0.15 + f * row["selectivity"]
        quota += (z - 0.15) / z * (1 - math.exp(-z)) * row["numbers"] * row["weight"]
    assert result.summary["rule_first_catch"] == pytest.approx(quota, rel=1e-5)
    assert "Its quota for 2018 is about" in result.answer
