"""Answers that could reassure more than the data allow."""

import re

import numpy as np
import pytest

import fishdash
from fishdash.models.advising import refits
from fishdash.models.advising.refits import Refit
from tests.fishdash.models.your_stock.histories import history
from tests.support import shared

INDEXED, SUMMARY = history("cpue"), history("ssb", "f")
FLAT = INDEXED | {"catch": np.full(24, 100.0), "cpue": np.ones(24)}


def advise(data=INDEXED, analysis="policy", **parameters):
    return fishdash.advise(data, analysis, futures=500, **parameters)


def test_the_quota_does_not_rise_on_a_stock_of_unknown_size():
    robust, basic = (advise(FLAT, assumptions=name) for name in ("robust", "basic"))
    assert (robust.summary["quota"], basic.summary["quota"]) == pytest.approx((100, 120))
    assert "scale_unknown" in robust.warning_codes
    assert "scale_unknown" in basic.warning_codes
    assert "held down" in robust.answer
    assert "close to Bmsy" not in robust.answer


def test_a_rise_on_a_stock_under_its_btrigger_owns_up_to_the_conflict():
    result = advise(SUMMARY, btrigger=450_000, last_quota=40)
    assert result.summary["quota"] == pytest.approx(48)
    assert "rises although the stock is probably below your Btrigger" in " ".join(result.warnings)


def test_an_index_that_ended_long_ago_is_a_failure_but_under_basic_only_warns():
    ended = INDEXED | {"cpue": np.where(INDEXED["year"] < 2019, INDEXED["cpue"], np.nan)}
    for assumptions, reliable in (("robust", False), ("basic", True)):
        result = advise(ended, assumptions=assumptions)
        assert result.reliable is reliable
        assert "no_recent_abundance" in result.warning_codes


def test_a_status_that_spans_a_hundredfold_is_a_failure():
    """The last catch is as large as the stock, and nobody has seen what it left."""
    data = history("biomass")
    data["catch"][-1] = 1.1 * data["biomass"][-1]
    for assumptions, reliable in (("robust", False), ("basic", True)):
        result = advise(data, "status", assumptions=assumptions)
        assert result.summary["relative_stock_high"] > 100 * result.summary["relative_stock_low"]
        assert (result.reliable, "status_unknown" in result.warning_codes) == (reliable, True)


def test_twice_the_msy_does_not_look_free():
    result = advise(analysis="options", own_quota=200, last_quota=70)
    table = result.tables["options"]
    own = list(table["basis"]).index("own")
    assert table["overfishing_probability"][own] > 0.95
    assert (
        table["kept_below_limit_probability"][own]
        > 0.5
        > 10 * table["kept_below_limit_probability"][0]
    )
    assert (table["basis"][-1], table["quota"][-1]) == ("last-quota", 70)
    assert table["quota_change_percent"] == pytest.approx(100 * (table["quota"] / 70 - 1))
    assert "worth" not in result.answer
    kobe = result.tables["kobe_matrix"]
    shares = [0, 0.6, 0.7, 0.8, 0.9, 1, 1.1, 1.2, 1.3, 1.4]
    assert kobe["catch"] == pytest.approx(np.repeat(shares, 10) * INDEXED["catch"][-1])
    assert kobe["year"].tolist() == 10 * list(range(2024, 2034))
    assert np.all(np.diff(kobe["green_probability"].reshape(10, 10), axis=0) <= 0)


def test_checks_look_past_the_cap():
    data = INDEXED | {"survey": np.linspace(1, 1.6, 24)}
    result = advise(data, "checks", last_quota=40, resilience="medium")
    table, summary = result.tables["refits"], result.summary
    assert list(table["change"][-2:]) == ["No creep", "Basic assumptions"]
    assert summary["highest_uncapped_quota"] == np.nanmax(table["uncapped_quota"])
    assert summary["highest_uncapped_quota"] > 3 * summary["highest_quota"]
    assert "sensitive" in result.warning_codes
    assert "the quota before the cap runs from" in result.answer


@pytest.mark.parametrize(
    ("uncapped", "status", "sensitive"),
    [(149, 1.01, False), (151, 1.2, True), (49, 1.2, True), (100, 0.99, True)],
)
def test_a_refit_is_sensitive_by_its_uncapped_quota_or_its_side_of_bmsy(
    uncapped, status, sensitive
):
    tried = [Refit("As given", False, 60, 100, 1.2), Refit("Other", True, 60, uncapped, status)]
    assert [found.code for found in refits.cautions(tried)] == ["sensitive"] * sensitive


def test_the_official_rule_closes_under_blim():
    levels = {"btrigger": 600_000, "fmsy": 0.2}
    open_, closed = (
        advise(SUMMARY, blim=factor * SUMMARY["ssb"][-1], **levels).summary["official_quota"]
        for factor in (0.99, 1.01)
    )
    assert closed == 0 < open_


def test_a_risk_is_no_promise_and_a_cap_reads_as_typed():
    answer = advise(max_change=0.125).answer
    assert re.search(r"is about [\d.]+%, if these data and assumptions hold", answer)
    assert "12.5% above the last catch" in answer
    assert "at most 12.5% a year" in answer


def test_a_rule_expires():
    rule = {"target": 0.8, "trigger": 1, "rule_year": 2019}
    assert "rule_expired" not in advise(**rule).warning_codes
    assert "rule_expired" in advise(**rule, review_years=5).warning_codes


def test_plaice_gets_less_than_its_last_catch():
    summary = advise([*shared("plaice-7e/*catch.csv"), *shared("plaice-7e/*idx.csv")]).summary
    assert summary["quota"] < summary["last_catch"]
