from functools import partial

import numpy as np
import pytest

import fishdash
from fishdash.models.stochastic_logistic.case import Case
from fishdash.models.stochastic_logistic.outlook import outlook_of
from fishdash.models.stochastic_logistic.plan import plan_of
from fishdash.models.stochastic_logistic.plan_charts import gain_of
from tests.support import values_of

solve = partial(fishdash.solve, "stochastic-logistic")
PRESETS = ["halibut", "shrimp", "fish-farm", "halibut-allee"]


@pytest.mark.parametrize("preset", PRESETS)
def test_every_view_gives_the_same_plan(preset):
    policy = solve(preset=preset)
    summary, quota = policy.summary, policy.answer.split()[5]
    assert policy.answer.startswith("Set a quota of about")
    assert summary["steady_risk"] <= 0.05
    assert 0.8 * summary["value"] < summary["steady_value"] < summary["value"]
    assert list(policy.tables)[:2] == ["policy", "steady_plan"]
    for view, key in (
        ("risk", "steady_risk"),
        ("rules", "steady_value"),
        ("advice", "steady_quota"),
    ):
        result = solve(view, preset=preset)
        assert result.summary[key] == summary[key]
        assert view == "risk" or f"about {quota} " in result.answer


@pytest.mark.parametrize("seed", range(24))
def test_the_plan_keeps_its_floor_and_never_beats_the_optimum(seed):
    random, preset = np.random.default_rng(seed), PRESETS[seed % 4]
    usual = values_of("stochastic-logistic", preset)
    odd = {
        "stock": usual["capacity"] * np.array([0.05, 0.2, 0.5, 2]),
        "blim": [None, None, 0.4 * usual["capacity"], 1.5 * usual["capacity"]],
        "last_catch": [None, 0, 0.1 * usual["capacity"], usual["capacity"]],
        "price": usual["price"] * np.array([0, 0.3, 1, 1]),
        "quota_cap": [None, 0, 0.2],
        "volatility": [0, 0.2, 0.5],
        "survey_cv": [0, 0.4],
        "effort_floor": [0, 0, 0.1],
        "discount_rate": [0, 0.05, 0.5],
        "years": [1, 3, 15],
    }
    changes = {name: options[random.integers(len(options))] for name, options in odd.items()}
    case = Case(values_of("stochastic-logistic", preset, **changes))
    plan = plan_of(case, optimum=np.inf)
    assert plan.value <= case.value + 0.005 * abs(case.value) + 1e-6
    if plan.rebuild_years is None:
        assert plan.rule.control.rate == 0
        assert plan.course.below[-1] > 0.05
    else:
        assert plan.course.below[max(plan.rebuild_years - 1, 0) :].max() <= 0.05
    if case.stock < case.limit:
        assert plan.quota == case.fishery.floor * case.stock


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({}, "14,300 t for year 1. Under this steady plan"),
        ({"last_catch": 8000}, "9,600 t for year 1, 20% above the last catch."),
        ({"last_catch": 30000}, "40% below the last catch: the stock needs a deeper cut"),
        ({"last_catch": 100}, "beyond the cap: a small fishery may reopen from a quarter of MSY."),
        ({"last_catch": 100, "effort_floor": 0.3}, "beyond the cap, at the fleet's least effort"),
        ({"price": 0, "effort_floor": 0.1}, "The plan loses USD"),
        ({"last_catch": 8000, "quota_cap": None}, "14,300 t for year 1, 79% above the last catch."),
        ({"history": [{"year": 2024, "catch": 9000, "stock": None}]}, "14,300 t for 2025"),
        ({"stock": 5000, "last_catch": 900}, "Close the fishery in year 1. The stock is already"),
        ({"blim": 100_000}, "No plan keeps the stock above Blim (100,000 t)"),
        ({"preset": "fish-farm"}, "more. It gains chiefly by fishing the stock down at the end."),
    ],
)
def test_the_answer_says_what_holds(changes, words):
    assert words in solve(**changes).answer


@pytest.mark.parametrize("changes", [{"stock": 100}, {"blim": 50_000}])
def test_a_low_stock_is_called_safe_from_the_year_that_the_table_shows(changes):
    result = solve(**changes)
    year = int(result.answer.split("from the end of year ")[1].split(".")[0])
    below = result.tables["steady_plan"]["below_blim_probability"]
    assert below[year - 2] > 0.05 >= below[year - 1 :].max()


def test_the_table_starts_with_the_first_quota_and_adds_up_to_the_value():
    result = solve(preset="fish-farm")
    table, summary = result.tables["steady_plan"], result.summary
    assert table["month"].tolist() == list(range(1, 25))
    assert table["quota_p05_fish"][0] == pytest.approx(summary["steady_quota"])
    assert table["mean_profit_eur"].sum() == pytest.approx(summary["steady_value"])
    assert table["below_blim_probability"].max() == summary["steady_risk"]


def test_without_noise_the_whole_gain_is_the_fish_down():
    case = Case(values_of("stochastic-logistic", "fish-farm", volatility=0, survey_cv=0))
    best = outlook_of(case)
    plan = plan_of(case, best.value)
    gain = gain_of(case, plan, best)
    assert gain.knowing == 0
    assert gain.fishing_down == pytest.approx(best.value - plan.value, rel=0.03)


def test_the_plan_does_not_depend_on_the_unit_of_stock():
    tonnes = solve(last_catch=9000).summary
    in_kt = {"capacity": 80.5, "stock": 40.25, "last_catch": 9, "price": 1.59e6}
    kilotonnes = solve(**in_kt).summary
    assert kilotonnes["steady_quota"] == pytest.approx(tonnes["steady_quota"] / 1000)
    assert kilotonnes["steady_value"] == pytest.approx(tonnes["steady_value"], rel=1e-4)
