import math
from dataclasses import replace
from functools import partial

import numpy as np
import pytest

import fishdash
from fishdash.api import build_scenario
from fishdash.core.study import Study
from fishdash.models.mackerel import advice, case
from fishdash.studies.run import carry_out
from fishdash.text import wording
from solvers.numerics.convergence import Convergence
from tests.support import values_of

solve = partial(fishdash.solve, "mackerel")


def test_the_first_screen_leads_with_the_steady_plan():
    result = solve()
    assert result.answer.startswith(
        "Catch about 580 kt in 2018, 44% less than the last catch. This steady plan lowers "
        "fishing by 25% a year to a lasting level, and keeps the spawning stock above its floor."
    )
    assert "The optimum would earn 82% more" in result.answer
    assert "closes the fishery in 84 of the 100 years" in result.answer
    assert list(result.tables)[:2] == ["policy", "steady_plan"]
    assert result.tables["steady_plan"]["f_per_year"][:5] == pytest.approx(
        0.27 * 0.75 ** np.r_[1:6]
    )
    assert result.tables["gradual_plan"]["f_per_year"][0] == pytest.approx(0.75 * 0.27)
    assert result.summary["first_mean_f"] == pytest.approx(0.874 * result.summary["first_f"])
    assert result.warning_codes == ["tuned_cost", "costly_start"]


def test_a_cap_on_the_quota_takes_the_place_of_the_limit_on_f():
    result = solve(quota_cap=0.2)
    assert result.answer.startswith("Catch about 820 kt in 2018, 20% less than the last catch.")
    assert "The plan loses NOK 130 m." in result.answer
    assert result.tables["steady_plan"]["catch_kt"][:3] == pytest.approx(1026 * 0.8 ** np.r_[1:4])


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            {"stock_factor": 0.3},
            "Close the fishery in 2018, to rebuild the stock. Even with no fishing, the spawning",
        ),
        ({"stock_factor": 0.4, "cost": 5000}, "The steady plan reopens in"),
        ({"ssb_floor": 4020}, "only 25% a year, so the first f is not limited"),
        ({"ssb_floor": 4020}, "larger than the 25% limit on change, because"),
        ({"last_f": 0.01}, "raises fishing by 25% a year to"),
        ({"max_change": 0.02}, "lowers fishing by 2% a year"),
        ({"max_change": 0.1, "phase_in": True, "last_f": 0}, "cannot rise from a last f of zero"),
        ({"max_change": 0}, "fishes equally hard every year"),
        ({"stock_factor": 0.6, "quota_cap": 0.2}, "the first quota is not capped"),
        (
            {"stock_factor": 0.6, "quota_cap": 0.2},
            "20% limit on change, because a smaller one would break the floor",
        ),
        ({"quota_cap": 0}, "cannot bear the last catch for long"),
        ({"quota_cap": 0, "last_catch": 3000, "ssb_floor": 0}, "would exhaust the stock"),
        ({"ssb_floor": 0}, "and has no floor."),
        ({"ssb_floor": 4100}, "below its floor of 4,100 kt in 2018."),
        ({"ssb_floor": 4100, "last_catch": 0}, "Keep the fishery closed in 2018"),
        ({"price_per_weight": 0}, 'set "Free first year" to Yes'),
        ({"price_per_weight": 0, "quota_cap": 0.2}, "from last year's fishing costs"),
        ({"max_change": 0.1}, "Within your limits but after a free first year, the optimum"),
        ({"max_change": 0.1, "phase_in": True}, "Within your limits, the optimum"),
        ({"max_change": 0.1, "free_start": True}, "Within your limits, the optimum"),
        ({"max_change": 0.1, "phase_in": True, "free_start": True}, "but with no free first year"),
        (
            {"last_catch": None, "quota_cap": 0.2},
            "kt in 2018. This steady plan moves",
        ),
        ({"last_f": 0}, "This steady plan fishes equally hard"),
        ({"price_per_weight": 0, "last_f": 0}, "No steady catch both pays"),
        ({"max_change": 0, "quota_cap": 0.2}, "does not keep to your limit on change in f"),
        ({"cap_optimum": True}, "has no effect without a cap"),
        (
            {"cap_optimum": True, "quota_cap": 0.2, "max_change": 0.1},
            "in place of the most change in f",
        ),
    ],
)
def test_the_words_say_which_limits_hold(changes, words):
    result = solve(years=12, **changes)
    assert words in " ".join([result.answer, *result.warnings])


@pytest.mark.parametrize("years", [2, 12])
@pytest.mark.parametrize(
    "limit",
    [
        {"quota_cap": 0.1},
        {"quota_cap": 0.1, "cap_optimum": True},
        {"max_change": 0.1},
        {"max_change": 0.1, "phase_in": True},
    ],
)
def test_freeing_the_first_quota_gains_at_least_what_the_warning_says(years, limit):
    tied = case.Case(values_of("mackerel", years=years, cost=30000.0, **limit))
    freed = tied.changed(free_start=True)
    assert freed.best.value == pytest.approx(tied.best.value, rel=1e-3)
    (warning,) = advice.doubts(tied)
    said = float(str(warning).split("at least NOK ")[1].split(" bn")[0])
    assert 0 < 1e3 * said <= 1.005 * (freed.steady.plan.value - tied.steady.plan.value)


def test_a_plan_that_rides_the_floor_is_said_to_be_risky_in_random_futures():
    changes = {
        "cost": 0,
        "ssb_floor": 3000,
        "recruitment": "random",
        "years": 12,
        "realisations": 20,
    }
    result, risk = solve(**changes), solve("uncertainty", **changes).summary["steady_risk"]
    assert "with average recruits it keeps the spawning stock above" in result.answer
    assert risk > 0.05
    assert f"below the floor is {risk:.0%} in its worst year" in " ".join(result.warnings)


def test_each_view_keeps_the_yearly_limits_or_says_that_it_does_not():
    loose = {"cost": 2000, "ssb_floor": 3000, "years": 8, "realisations": 10}
    tight = loose | {"floor_every_year": True, "cap_optimum": True, "quota_cap": 0.2}
    plan, profit = solve(**tight), solve("profit", **tight)
    for name in ("policy", "steady_plan", "gradual_plan", "constant_plan"):
        assert plan.tables[name]["ssb_kt"].min() >= 3000
    assert profit.summary["value"] == plan.summary["value"] < solve(**loose).summary["value"]
    assert "cap_left_out" in profit.warning_codes
    assert "limits_left_out" in solve("uncertainty", **tight).warning_codes


def test_the_page_does_not_wait_for_the_gradual_plan_and_loses_no_warning(monkeypatch):
    scenario, asked, solver = (
        build_scenario("mackerel", None, None, {"years": 12}),
        [],
        case.best_plan,
    )

    def stalling(fishery, limits):
        asked.append(limits.max_change)
        report = Convergence(1.0, 5, limits.max_change is None)
        return replace(solver(fishery, limits), convergence=report)

    monkeypatch.setattr(case, "best_plan", stalling)
    outcome = carry_out(Study(), scenario, scenario.model.analysis())
    cards, names = iter(outcome.findings.exhibits()), list(outcome.findings.tables)
    assert [next(cards).name, next(cards).name] == ["steady_catch", "steady_ssb"]
    assert next(cards).name == "steady_comparison"
    assert (asked, len(outcome.tiles)) == ([None], 4)
    assert "Phased-in optimum: did not converge" in str(next(cards).rows)
    whole = solve(years=12)
    assert (whole.answer, list(whole.tables)) == (outcome.findings.answer, names)
    assert "unconverged" in whole.warning_codes
    np.testing.assert_equal(dict(outcome.findings.tables), whole.tables)


def test_a_floor_out_of_reach_is_answered_with_the_highest():
    with pytest.raises(fishdash.InputError, match=r"ssb_floor: .* 572[78] kt") as caught:
        solve(years=20, ssb_floor=6000)
    assert solve(years=20, **caught.value.fix).summary["final_ssb"] >= caught.value.fix["ssb_floor"]


def test_costs_that_leave_no_profit_close_the_fishery():
    result = solve(cost=1e6)
    assert result.summary["closed_years"] == 100
    assert "no fishing pays" in result.answer
    assert result.answer.startswith("Wind the fishery down")


def test_the_gradual_plan_keeps_to_a_typed_limit():
    f = solve(max_change=0.15, years=20).tables["gradual_plan"]["f_per_year"]
    assert f[0] == pytest.approx(0.85 * 0.27)
    assert max(abs(f[1:] / f[:-1] - 1)) == pytest.approx(0.15)


def test_profit_prices_the_steady_plan_and_each_limit_on_change():
    result = solve("profit")
    assert "The steady plan is worth NOK 5.02 bn." in result.answer
    ladder = result.tables["stability"]
    quarter = ladder["value_million_nok"][ladder["max_change"] == 0.25]
    assert quarter / result.summary["value"] == pytest.approx(0.89, abs=0.005)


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
    lead = f"If the quota may change freely, catch about {wording.about(quota)} kt in 2018."
    assert result.answer.startswith(lead)
