import numpy as np
import pytest

import fishdash
from fishdash.cache import memo
from fishdash.models.your_stock import advice, stock
from fishdash.models.your_stock.priors import start_of
from solvers.assessment.model import Data
from solvers.inference import sampler
from tests.fishdash.models.your_stock.histories import SAMPLE, history
from tests.support import SAMPLES, values_of

INDEXED = history("cpue")
SUMMARY = history("ssb", "f")
BINDING = {"blim": 250_000, "assessment_cv": 1.0}  # So that the risk limit binds.


def advise(data=INDEXED, analysis="policy", **parameters):
    return fishdash.advise(data, analysis, futures=500, **parameters)


def test_the_preset_is_the_shipped_sample():
    result = fishdash.advise(SAMPLE)
    assert result.parameters["series"] == values_of("your-stock")["series"]
    assert result.summary == fishdash.solve("your-stock", preset="sample-robust").summary
    assert "Invented data" in " ".join(result.warnings)


@pytest.mark.parametrize("columns", [["cpue"], ["cpue", "survey"], ["biomass"], ["ssb", "f"]])
def test_each_kind_of_data_finds_the_truth(columns):
    result = advise(history(*columns), "status")
    assert result.reliable
    for key, truth in (("msy", 100), ("growth_rate", 0.4), ("capacity", 1000)):
        assert result.summary[f"{key}_low"] < truth < result.summary[f"{key}_high"]
    assert result.summary["msy"] == pytest.approx(np.median(result.tables["draws"]["msy"]))


@pytest.mark.parametrize(
    ("name", "msy"),
    [("biomass-with-30-percent-error", 375), ("index-of-stock-depleted-at-start", 1500)],
)
def test_data_that_mislead_a_simple_fit(name, msy):
    summary = advise(SAMPLES / "awkward" / f"{name}.csv", "status").summary
    assert summary["msy_low"] < msy < summary["msy_high"]


def test_the_answer_names_the_year_the_unit_the_rule_and_the_start():
    result = advise(units={"catch": "kt"})
    assert result.summary["quota"] == pytest.approx(1.2 * INDEXED["catch"][-1])
    assert result.answer.startswith("Set the 2024 quota at ")
    for words in (" kt, 20% above the last catch.", "The rule: catch", "to depleted in 2000"):
        assert words in result.answer
    table = result.tables["policy"]
    today = np.isclose(table["stock_kt"], advise(analysis="status").summary["stock"], rtol=1e-9)
    assert table["quota_kt"][today] == pytest.approx([result.summary["quota"]])
    assert table["index_cpue"][today] == pytest.approx(INDEXED["cpue"][-1], rel=0.2)


@pytest.mark.parametrize("analysis", ["policy", "options", "rules"])
def test_no_slider_of_the_economics_samples_or_simulates(analysis):
    tally = memo.Tally()
    advise(analysis=analysis, target=0.8, trigger=1)
    with memo.counting(tally):
        changes = {"price": 3, "cost_share": 0.3, "discount_rate": 0.1, "risk_limit": 0.2}
        advise(analysis=analysis, target=0.8, trigger=1, **changes)
    assert (tally.solved, tally.found > 0) == (0, True)


def test_a_new_risk_limit_picks_another_rule_from_the_same_futures():
    loose, tally = advise(SUMMARY, **BINDING, risk_limit=1), memo.Tally()
    with memo.counting(tally):
        strict = advise(SUMMARY, **BINDING, risk_limit=0.02)
    assert tally.solved == 0
    assert strict.summary["risk"] <= 0.02 < loose.summary["risk"]
    assert strict.summary["value"] < 0.999 * loose.summary["value"]


def test_no_setting_of_the_rule_samples_again(monkeypatch):
    advise()
    monkeypatch.setattr(sampler, "warmed_up", pytest.fail)
    changes = {
        "max_change": 0.1,
        "assessment_cv": 0.3,
        "years": 12,
        "interim_catch": 70,
        "fmsy": 0.1,
    }
    assert advise(last_quota=60, **changes).summary["quota"] <= 66.001


def test_value_is_in_catch_until_there_is_a_price():
    plain, priced = advise(), advise(price=250, currency="EUR")
    assert priced.summary["value"] == pytest.approx(250 * plain.summary["value"])
    assert (
        "value_given_up_eur"
        in advise(analysis="options", price=1, currency="EUR").tables["options"]
    )
    closed = advise(cost_share=3)
    assert (closed.summary["quota"], closed.summary["value"]) == (0, 0)
    assert "No safe rule earns a profit" in closed.answer


def test_an_adopted_rule_is_applied_even_if_it_is_not_safe():
    result = advise(target=2.5, trigger=0.3, max_change=None)
    status = advise(analysis="status").summary
    assert result.summary["quota"] == pytest.approx(
        2.5 * status["growth_rate"] / 2 * status["stock"]
    )
    assert result.answer.startswith("Your rule breaks the risk limit. It would set the 2024 quota")
    assert "rule_breaks_limit" in result.warning_codes


def test_an_interim_catch_moves_the_quota_on_a_year():
    light, heavy = (advise(interim_catch=catch).summary for catch in (50, 250))
    assert (light["quota_year"], light["quota"]) == (2025, pytest.approx(60))
    assert heavy["ices_quota"] < 0.8 * light["ices_quota"]


def test_a_depleted_stock_gets_time_to_rebuild():
    result = advise(history("biomass", last_rate=0.5))
    summary, below = result.summary, result.tables["outlook"]["below_limit_probability"]
    assert summary["quota"] == 0
    assert summary["rebuild_years"] >= 4
    assert summary["next_year_risk"] == below[0] > 0.3
    assert summary["risk"] == below[summary["rebuild_years"] - 1 :].max() <= 0.05
    hopeless = advise(history("biomass", last_rate=0.5), years=1)
    assert (hopeless.summary["quota"], hopeless.summary["rebuild_years"]) == (0, None)
    assert "Even with no fishing" in hopeless.answer


def test_a_quota_that_turns_on_the_risk_gets_more_futures_and_a_range():
    values = advise(SUMMARY, **BINDING, max_change=None).parameters | {"futures": 100}
    found = advice.Advice(stock.Stock(values))
    assert found.trial.futures == 500
    low, high = found.quota_range
    assert low <= found.quota <= high
    assert "could move it anywhere from" in fishdash.solve("your-stock", **values).answer


def test_the_users_reference_points_lead():
    given = {"blim": 100_000, "btrigger": 500_000, "fmsy": 0.1}
    result, status = (
        advise(SUMMARY, max_change=None, **given),
        advise(SUMMARY, "status", **given).summary,
    )
    share = -np.expm1(-0.1 * SUMMARY["ssb"][-1] / 500_000)
    assert result.summary["official_quota"] == pytest.approx(share * status["stock"])
    table = result.tables["policy"]
    shares = table["wanted"][1:] / table["stock"][1:]
    assert shares.max() == pytest.approx(-np.expm1(-0.1))
    assert table["stock"][1:][shares == 0].max() == pytest.approx(100_000 / 600, rel=0.1)
    assert table["stock"][1:][shares > 0.9999 * shares.max()].min() == pytest.approx(833, rel=0.1)
    assert status["stock_to_blim"] == pytest.approx(5 * status["stock_to_btrigger"])
    assert "your Btrigger" in result.answer


def test_reference_points_with_no_ssb_wait_to_be_told_what_they_measure():
    unplaced = advise(analysis="status", blim=0.4)
    assert unplaced.summary["stock_to_blim"] is None
    assert "What do they measure" in " ".join(unplaced.warnings)
    for measure, blim in (("index", 0.4), ("biomass", 200)):
        placed = advise(analysis="status", blim=blim, references_measure=measure).summary
        assert placed["stock_to_blim"] == pytest.approx(placed["stock"] / 200, rel=0.25)


def test_every_option_is_followed_by_the_advised_rule():
    result, policy = advise(analysis="options", own_quota=400), advise().summary
    table = result.tables["options"]
    quotas = dict(zip(table["basis"], table["quota"], strict=True))
    assert (quotas["advice"], quotas["ices"]) == (policy["quota"], policy["ices_quota"])
    assert quotas["last-catch-minus-15"] == pytest.approx(0.85 * policy["last_catch"])
    assert (table["risk"][0], table["value_given_up"][0]) == (policy["risk"], 0)
    assert np.all(np.diff(table["next_stock"][np.argsort(table["quota"])]) <= 1e-9)
    assert result.summary["own_risk"] > policy["risk"] + 0.02


def test_the_costs_of_safety_and_the_cap_are_those_of_dropping_them():
    summary = advise(SUMMARY, "rules", **BINDING).summary
    assert summary["value"] == advise(SUMMARY, **BINDING).summary["value"]
    reckless = advise(SUMMARY, risk_limit=1, **BINDING).summary["value"]
    assert summary["safety_cost"] == pytest.approx(reckless - summary["value"])
    assert 0 < summary["safety_cost"] < summary["knowledge_gain"]
    usual = advise(SUMMARY, "rules").summary
    assert 0 < usual["constant_catch_value"] < 0.99 * usual["value"]


def test_checks_give_the_quota_that_each_answer_would():
    result = fishdash.solve("your-stock", "checks")
    table = result.tables["refits"]
    quotas = dict(zip(table["change"], table["quota_t"], strict=True))
    assert (
        quotas["Start: depleted"] == fishdash.solve("your-stock", start="depleted").summary["quota"]
    )
    assert (
        quotas["Without CPUE"]
        == fishdash.advise(SAMPLE, columns={"CPUE": "unused"}, assumptions="basic").summary["quota"]
    )
    assert abs(result.summary["retrospective_bias"]) < 0.15
    assert 0.2 < result.summary["prediction_skill"] < 2


@pytest.mark.parametrize(
    ("first_catch", "first_index", "start"),
    [(24, 1.0, "unfished"), (26, 1.0, "fished"), (24, 0.49, "fished"), (24, np.nan, "unfished")],
)
def test_the_start_is_judged_from_the_first_three_years(first_catch, first_index, start):
    catch, index = np.array([first_catch] * 3 + [100.0]), np.array([[first_index] * 3 + [1.0, 0.5]])
    for assumptions, absolute, otherwise in (
        ("basic", False, "fished"),
        ("robust", True, "fished"),
        ("robust", False, "unknown"),
    ):
        data = Data(catch, index, 0 * index, np.array([absolute]), np.zeros(1), np.zeros((1, 2)))
        found = start_of({"start": "auto", "assumptions": assumptions}, data)
        assert found == (start if start == "unfished" else otherwise)


def test_options_show_next_years_risk_while_a_stock_rebuilds():
    result = advise(history("biomass", last_rate=0.5), "options", own_quota=5000)
    assert result.summary["next_year_risk"] > 0.3 > 0.05 >= result.summary["risk"]
    assert result.answer.count("chance of being below Blim") == 2
    assert "at a risk of" not in result.answer
    assert "more than can be caught" in result.warnings[0]


def test_a_stock_above_a_low_btrigger_is_not_called_healthy():
    answer = advise(history("ssb", "f", last_rate=0.3), "status", btrigger=100_000).answer
    assert answer.startswith("The stock is above your Btrigger")
    assert "times FishDash's own Bmsy" in answer


def test_the_answer_owns_up_to_a_belief_and_to_a_quota_in_another_unit():
    assert "Your belief about today's stock counts as data" in advise(belief="poor").answer
    result = advise(last_quota=70_000)
    assert "may be in another unit" in result.warnings[0]
    assert "never left more than a quarter above" in result.answer


def test_the_order_of_the_columns_changes_nothing():
    columns = history("cpue", "survey")
    assert advise(dict(reversed(columns.items()))).summary == advise(columns).summary


def test_the_look_up_table_puts_blim_at_its_own_ssb():
    data = history("ssb", "f")
    data["ssb"] *= np.linspace(0.4, 1, len(data["ssb"]))  # Its share of the stock has grown.
    rows = fishdash.advise(data, blim=90_000, futures=200, target=1, trigger=1).tables["policy"]
    assert rows["index_ssb"][rows["wanted"] == 0].max() == pytest.approx(90_000)
