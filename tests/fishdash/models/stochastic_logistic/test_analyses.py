from functools import partial

import numpy as np
import pytest

import fishdash
from fishdash.models.stochastic_logistic import advice
from tests.support import values_of

solve = partial(fishdash.solve, "stochastic-logistic")
ANALYSES = ("policy", "profit", "risk", "rules", "advice")


def test_the_quota_is_well_below_the_rate_and_matches_the_catch_options():
    policy = solve()
    assert policy.summary["quota"] / policy.summary["catch"] == pytest.approx(0.82, abs=0.02)
    assert solve("advice").summary["quota"] == pytest.approx(policy.summary["quota"])
    assert "fishes the stock down" in policy.warnings[0]


def test_the_answer_prices_a_steady_rule_against_the_most_profitable_safe_one():
    result = solve("rules")
    table = result.tables["rules"]
    safe = table["risk"] <= 0.05
    assert len(safe) == 11
    assert table["rule"][safe][np.argmax(table["value_usd"][safe])] == "fastest"
    assert result.answer.startswith("Of these rules, constant F for the largest catch")
    assert "earns 1% less than the fastest approach, which is less steady." in result.answer
    assert result.summary["safe_rule_value"] == pytest.approx(403.5e6, rel=0.002)
    assert result.summary["recommended_rule_value"] == pytest.approx(399.3e6, rel=0.002)
    assert result.summary["recommended_rule_change"] == pytest.approx(0.115, abs=0.003)
    assert "feedback_beaten" in result.warning_codes


def test_no_rule_may_be_safe():
    result = solve("rules", volatility=0.9)
    assert result.answer.startswith("No rule keeps the risk")
    assert result.summary["safe_rule_value"] is None


def test_catch_options_include_last_years_catch():
    table = solve("advice", last_catch=10000).tables["advice"]
    np.testing.assert_allclose(table["catch_t"][-3:], [10000, 11500, 8500], rtol=0.005)
    assert table["value_given_up_usd"][0] == 0
    assert np.all(table["value_given_up_usd"][1:] > 0)
    assert table["basis"][np.argmax(table["next_stock_t"])] == "no-fishing"


def test_catch_options_tell_a_quota_from_its_landings():
    findings = advice.run(values_of("stochastic-logistic"))
    bars, _, sheet = findings.exhibits()
    quota, landed = (cell.text for cell in sheet.rows[0][1:3])
    assert quota == f"{findings.summary['steady_quota']:,.0f}" != landed
    assert f"quota of {quota} t lands {landed} t" in bars.caption


def test_a_floor_above_the_cap_is_refused():
    with pytest.raises(fishdash.InputError, match=r"effort_floor: .*may not exceed"):
        solve(effort_floor=0.9)


def test_a_threshold_at_todays_stock_is_already_touched():
    result = solve("risk", threshold=40250)
    assert result.summary["mean_passage_time"] == 0
    assert "at the threshold today" in result.answer


def test_an_astronomical_wait_reads_as_practically_never():
    assert "practically never" in solve("risk", threshold=4025).answer
    assert "practically never" in solve("risk", threshold=100, volatility=0.01).answer


def test_the_edge_of_extinction_is_warned_of():
    assert (
        "edge of extinction"
        in solve("profit", preset="halibut-allee", allee_level=-0.1).warnings[0]
    )
    assert "no stationary distribution" in solve("risk", effort_multiple=2.1).warnings[0]


@pytest.mark.parametrize(
    ("changes", "analysis", "words"),
    [
        ({"volatility": 1.3}, "profit", "No effort is sustainable"),
        ({"price": 0}, "policy", "fishing never pays"),
        ({"preset": "shrimp", "price": 10}, "rules", "fishing never pays"),
        ({"volatility": 0, "discount_rate": 0, "years": 1}, "risk", "never falls"),
    ],
)
def test_extremes_get_a_plain_answer_in_every_view(changes, analysis, words):
    results = {name: solve(name, **changes) for name in ANALYSES}
    assert words in results[analysis].answer
    for result in results.values():
        assert all(figure.data for figure in result.figures().values())


def test_a_users_units_stay_text():
    result = solve(currency="=1+1", stock_unit="<b>{x}", time_unit="month")
    assert list(result.tables["policy"])[:2] == ["month", "stock_b_x"]
    assert result.figures()["effort"].layout.yaxis.title.text == "Stock (&lt;b&gt;{x})"


def test_a_depleted_stock_and_a_short_horizon_are_named_in_the_answer():
    assert "already below Blim" in solve(stock=5000).answer
    assert "fishing the stock down at the end" in solve(years=1).answer


def test_risk_is_measured_against_the_users_own_blim():
    futures = fishdash.solve("stochastic-logistic", years=1).tables["futures"]
    blim = futures["end_stock_p25_t"][0]
    for analysis, key in (("policy", "risk"), ("advice", "below_limit_probability")):
        result = fishdash.solve("stochastic-logistic", analysis, years=1, blim=blim)
        assert result.summary[key] == pytest.approx(0.25, abs=0.03)
    assert (
        fishdash.solve("stochastic-logistic", "rules", blim=200_000).tables["rules"]["risk"].min()
        > 0.99
    )


def test_the_ices_rule_has_its_last_step_as_an_option():
    result = solve("advice")
    table = result.tables["advice"]
    catches = dict(zip(table["basis"], table["catch_t"], strict=True))
    assert result.summary["ices_catch"] == pytest.approx(14264, rel=0.002)
    assert result.summary["ices_percentile_catch"] == pytest.approx(13657, rel=0.002)
    assert catches["ices-percentile"] == pytest.approx(13657, rel=0.002)
    assert "ICES itself would advise about 13,700 t" in result.answer
    small_fleet = solve("advice", effort_cap=0.3)
    assert small_fleet.summary["ices_percentile_catch"] == pytest.approx(13657, rel=0.002)
    assert "fleet_limit" in small_fleet.warning_codes
    assert solve("advice", stock=5000).summary["ices_percentile_catch"] == 0


@pytest.mark.parametrize(
    ("stock", "words"),
    [(40250, "quota of about 9,000 t"), (25000, "Set a quota"), (5000, "closed in year 1")],
)
def test_the_fishery_is_called_closed_only_if_it_has_no_quota(stock, words):
    result = solve(preset="halibut-allee", stock=stock)
    assert words in result.answer
    assert ("closed" in result.answer) == (result.summary["steady_quota"] == 0)


def test_the_risk_view_sets_the_best_policy_against_blim():
    blim = solve().tables["futures"]["end_stock_p25_t"][0]
    result = solve("risk", blim=blim)
    chances = result.tables["policy_risk"]["below_limit_probability"]
    assert chances[0] == pytest.approx(0.25, abs=0.01)
    assert result.summary["policy_risk"] == solve(blim=blim).summary["risk"] < chances[-1]
    assert f"is at most {result.summary['policy_risk']:.0%}" in result.answer
