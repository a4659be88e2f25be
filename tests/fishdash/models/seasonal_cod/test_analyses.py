from functools import partial

import numpy as np
import pytest

import fishdash

solve = partial(fishdash.solve, "seasonal-cod")


def test_the_answer_gives_both_quotas_and_prices_the_optimum():
    result = solve()
    assert result.answer.startswith("In year 1, allow about 75 kt")
    assert "nothing in the feeding season" in result.answer
    assert "above a floor of 849 kt" in result.answer
    assert "15% more. It takes the mature stock below the floor" in result.answer
    assert list(result.tables)[:2] == ["policy", "steady_plan"]
    assert "only 11% of its unfished level" in result.warnings[0]
    assert {"first_catch_kt", "second_catch_kt"} < set(result.tables["policy"])


def test_every_simpler_rule_costs_something():
    values = solve("profit").tables["profit"]["value_million_nok"]
    assert np.all(values[2:] < values[0])
    assert "fish costs 4.2%" in solve("profit", mature_stock=3000, immature_stock=3000).answer


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"immature_growth": 0.7}, "collapses even without fishing"),
        ({"immature_growth": 1.8}, "presses against the ceiling"),
        ({"discount_rate": 0.5, "first_cost": 0}, "takes every mature fish"),
    ],
)
def test_doubtful_results_are_warned_of(changes, words):
    assert any(words in warning for warning in solve(**changes).warnings)
