from pathlib import Path

import numpy as np
import pytest

import fishdash
from fishdash.cache.memo import Tally, counting
from fishdash.models.your_stock_at_age import MODEL
from tests.fishdash.report.sheets import case
from validation.simulated_ages import KnownStock

SAMPLE = Path(__file__).parents[4] / "assets/samples/invented-at-age.csv"
OWN = {"fmsy": 0.3, "blim": 25_000, "btrigger": 60_000, "futures": 300}


def solved(analysis="policy", **changes):
    return fishdash.solve(MODEL.name, analysis, **OWN | changes)


def options(**changes):
    rows = solved("options", **changes).tables["options"]
    return {basis: {n: c[k] for n, c in rows.items()} for k, basis in enumerate(rows["basis"])}


def test_the_preset_is_the_shipped_sample_and_advise_picks_this_model():
    result = fishdash.advise(SAMPLE, "status", f_ages="4–8")
    assert result.model == "your-stock-at-age"
    assert result.parameters["tables"] == MODEL.preset().values["tables"]


@pytest.mark.parametrize("changes", [{}, {"f_before": 0.5, "m_before": 0.5}, {"interim_f": 0.2}])
def test_each_basis_means_what_it_says(changes):
    rows, policy = options(own_f=0.11, **changes), solved(**changes).summary
    assert rows["advice"]["catch_t"] == pytest.approx(policy["quota"])
    assert rows["advice"]["ssb_t"] == pytest.approx(policy["ssb"])
    assert rows["official"]["catch_t"] == pytest.approx(policy["official_quota"])
    assert rows["official"]["f"] == pytest.approx(0.3 * min(1, rows["official"]["ssb_t"] / 60_000))
    assert [rows[basis]["f"] for basis in ("own", "f-msy", "no-fishing")] == [0.11, 0.3, 0]
    assert rows["last-f"]["f"] == pytest.approx(changes.get("interim_f", 0.3844))
    assert rows["last-catch"]["catch_change_percent"] == pytest.approx(0, abs=1e-6)
    assert rows["ssb-blim"]["next_ssb_t"] == pytest.approx(25_000)
    assert rows["ssb-blim"]["below_limit_probability"] == pytest.approx(0.5, abs=0.1)
    assert policy["quota_year"] == 2026 + ("interim_f" in changes)


def test_a_basis_out_of_reach_says_so_in_its_row():
    rows = options(blim=90_000, btrigger=95_000, own_quota=1e7)
    assert "stays under Blim even with no fishing" in rows["ssb-blim"]["note"]
    assert rows["own"]["note"] == "More than the stock can give"
    assert np.isnan([rows["ssb-blim"]["catch_t"], rows["own"]["f"]]).all()
    assert rows["advice"]["catch_t"] == 0


def test_an_interim_catch_and_its_f_give_the_same_forecast():
    catch = options(own_f=0.25)["own"]["catch_t"]
    by_catch, by_f = options(interim_catch=catch), options(interim_f=0.25)
    assert by_catch["f-msy"]["catch_t"] == pytest.approx(by_f["f-msy"]["catch_t"])


def test_an_adopted_rule_gives_the_forecast_at_its_f_and_the_cap_holds():
    rule = {"target": 0.8, "trigger": 1.2}
    free = solved(max_change=None, **rule).summary
    f = 0.8 * 0.3 * (free["ssb"] - 25_000) / (72_000 - 25_000)
    assert free["quota"] == pytest.approx(options(own_f=f)["own"]["catch_t"])
    assert solved(last_quota=free["quota"] / 0.9, max_change=0.05, **rule).summary["quota"] == (
        pytest.approx(free["quota"] * 0.95 / 0.9)
    )


@pytest.mark.parametrize(
    ("changes", "why"),
    [
        (
            {"btrigger": 30_000, "last_quota": 8000},
            "the cap on change holds it near the last quota",
        ),
        ({"btrigger": 30_000, "fmsy": 0.9, "max_change": None}, "that rule would run a risk of"),
        ({"target": 0.5, "trigger": 1, "max_change": None}, "it follows your own rule"),
    ],
)
def test_the_answer_says_why_it_differs_from_the_official_rule(changes, why):
    result = solved(**changes)
    assert f"The official rule gives {result.summary['official_quota']:,.0f} t" in result.answer
    assert why in result.answer
    assert result.summary["risk"] <= 0.05


def test_estimates_are_marked_and_the_users_own_lead():
    estimated = fishdash.solve(MODEL.name, "status")
    assert "estimated_references" in estimated.warning_codes
    assert estimated.summary["btrigger"] == pytest.approx(1.4 * estimated.summary["blim"])
    assert {"pairs", "yield"} <= estimated.figures().keys()
    own = solved("status")
    assert [own.summary[name] for name in ("fmsy", "blim", "btrigger")] == [0.3, 25_000, 60_000]
    assert "FishDash's" not in own.answer + " ".join(own.warnings)


def test_no_economic_setting_simulates_again():
    solved(seed=5)
    with counting(tally := Tally()):
        solved(seed=5, price=3, cost_share=0.01, discount_rate=0.051, risk_limit=0.051)
    assert tally.solved == 0


def last_year(**more):
    data = KnownStock(0.2, 0.75).assessment(1)
    data["selectivity"] = data.pop("f")
    return {name: column[-12:] for name, column in data.items()} | more


@pytest.mark.parametrize("analysis", [analysis.name for analysis in MODEL.analyses])
def test_one_year_gives_the_official_rule_and_says_that_risk_needs_a_history(analysis):
    result = fishdash.advise(last_year(), analysis, f_ages="4-8", fmsy=0.2, blim=50_000)
    assert "no_history" in result.warning_codes
    assert result.figures() is not None
    if analysis == "policy":
        assert result.summary["quota"] == result.summary["official_quota"] > 0
        assert result.summary["risk"] is None


def test_what_is_missing_is_asked_for_at_once():
    data = {n: c for n, c in last_year().items() if n not in ("maturity", "natural mortality")}
    with pytest.raises(
        fishdash.InputError, match=r"^f_ages: .*natural_mortality.*mature_age.*fmsy"
    ):
        fishdash.advise(data)
    answers = {"f_ages": "4-8", "natural_mortality": 0.2, "mature_age": 4}
    assert fishdash.advise(data, "options", own_f=0.1, **answers).summary["own_next_stock"] > 0
    with pytest.raises(fishdash.InputError, match=r"^fmsy: "):
        fishdash.advise(data, **answers)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"f_ages": "4-15"}, "f_ages: Ages 4–15 are outside the tables, which cover 1–10"),
        ({"f_ages": "8-4"}, "f_ages: .* is not a range of ages"),
        ({"interim_catch": 1e6}, "interim_catch: .* is more than the whole fishable stock"),
        ({"interim_catch": 1, "interim_f": 0.1}, "not both"),
        ({"btrigger": 20_000}, "btrigger: Btrigger .* may not be below Blim"),
        ({"blim": 25}, "blim: .* different units"),
        ({"start_year": 1990}, "start_year: There are no numbers for 1990"),
    ],
)
def test_bad_settings_name_their_cause(changes, message):
    with pytest.raises(fishdash.InputError, match=message):
        solved(**changes)


def test_the_official_f_is_lowered_to_leave_next_years_ssb_at_blim():
    def official(blim):
        table = fishdash.solve(
            "your-stock-at-age", "options", blim=blim, btrigger=70_000, fmsy=0.6, futures=100
        ).tables["options"]
        return table["f"][1], table["next_ssb_t"][1]

    f, ssb = official(20_000)
    lower, at_blim = official(ssb + 3000)
    assert (lower < f, at_blim) == (True, pytest.approx(ssb + 3000))
    assert official(69_000)[0] == 0


def test_with_no_history_the_look_up_table_guards_blim_at_every_stock():
    values = case("no history").values | {
        "assumptions": "robust",
        "blim": 45_000,
        "btrigger": 50_000,
    }
    table = fishdash.solve("your-stock-at-age", **values).tables["policy"]
    assert not table["quota_t"][table["ssb_t"] < 15_000].any()
    assert table["f"][-1] == pytest.approx(values["fmsy"])
    assert table["quota_t"][-1] == pytest.approx(table["wanted_t"][-1])
