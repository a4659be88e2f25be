import re

import numpy as np
import pytest

import fishdash
from fishdash.models import MODELS
from fishdash.report.content import report_on
from fishdash.report.web_page import to_html
from fishdash.studies.compare import compare, differences
from fishdash.studies.what_if import what_if
from tests.fishdash.studies.scenarios import scenario


def test_a_comparison_gives_the_change_and_a_map_of_it():
    pinned, current = scenario("cod-capelin"), scenario("cod-capelin", cod_price=14)
    outcome = compare(pinned, current, pinned.model.analysis())
    old, new = fishdash.solve("cod-capelin"), fishdash.solve("cod-capelin", cod_price=14)
    rows = outcome.findings.tables["comparison"]
    changes = {key: new.summary[key] - old.summary[key] for key in new.summary}
    assert dict(zip(rows["figure"], rows["change"], strict=True)) == changes
    assert "cod price at 14 NOK/kg instead of 12.65 NOK/kg" in outcome.findings.answer
    charts = {exhibit.name: exhibit for exhibit in outcome.findings.exhibits()}
    catches = [r.tables["policy"]["cod_catch_kt_per_year"].reshape(101, 101) for r in (old, new)]
    assert (
        pytest.approx(catches[1] - catches[0], abs=0.02)
        == charts["cod_catch"].figure["data"][0]["z"].T
    )
    assert any(
        t["name"] == "Median, pinned"
        for c in charts.values()
        for t in getattr(c, "figure", {}).get("data", ())
    )


@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.name)
def test_every_view_compares_across_presets_and_with_itself(model):
    few = {"realisations": 20} if "realisations" in model.by_name else {}
    first, last = (
        scenario(model.name, preset.name, **few) for preset in (model.presets[0], model.presets[-1])
    )
    for analysis in model.analyses:
        names = [exhibit.name for exhibit in compare(first, last, analysis).findings.exhibits()]
        assert len(set(names)) == len(names) > 2
        same = compare(first, first, analysis).findings
        assert not np.nan_to_num(same.tables["comparison"]["change"]).any()
    trial = what_if(first, first)
    assert trial.findings.summary["value_lost"] == 0
    assert len(trial.tiles) > 1


def test_figures_in_other_units_are_not_subtracted():
    pinned, current = scenario("stochastic-logistic"), scenario("stochastic-logistic", "shrimp")
    rows = compare(pinned, current, pinned.model.analysis()).findings.tables["comparison"]
    assert (rows["pinned_unit"][0], rows["current_unit"][0]) == ("USD", "Taka")
    assert np.isnan(rows["change"][0])


def test_a_quota_for_a_month_is_not_set_against_one_for_a_year():
    pinned, current = (scenario("stochastic-logistic", time_unit=t) for t in ("year", "month"))
    findings = compare(pinned, current, pinned.model.analysis()).findings
    rows = findings.tables["comparison"]
    assert np.isnan(rows["change"][rows["figure"] == "quota"]).all()
    heading = list(findings.exhibits())[1].rows[0][0].text
    assert heading == "Quota in year 1 / Quota in month 1"


def test_a_comparison_gives_no_percentage_of_a_figure_that_it_does_not_give():
    pinned, current = scenario("stochastic-logistic"), scenario("stochastic-logistic", "shrimp")
    answer = compare(pinned, current, pinned.model.analysis("risk")).findings.answer
    assert answer.endswith("from 89.6 years to practically never.")


def test_an_overlay_keeps_the_pinned_limit_and_dots_nothing_else():
    pinned, current = (scenario("stochastic-logistic", blim=blim) for blim in (9000, 15000))
    shown = list(compare(pinned, current, pinned.model.analysis()).findings.exhibits())
    figures = [e.figure for e in shown if e.caption.startswith("Dotted")]
    levels = {n["text"]: n["y"] for f in figures for n in f["layout"]["annotations"]}
    assert (levels["Blim, pinned"], levels["Blim"]) == (9000, 15000)
    dotted = [t for f in figures for t in f["data"] if t.get("line", {}).get("dash") == "dot"]
    assert all(trace["name"].lower().endswith("pinned") for trace in dotted)


def test_a_diagram_is_shown_twice_and_a_long_table_fits_the_paper():
    case = scenario("multispecies", years=14)
    analysis = case.model.analysis()
    names = [exhibit.name for exhibit in compare(case, case, analysis).findings.exhibits()]
    assert names[-2:] == ["pinned_interactions", "interactions"]
    heads = re.findall("<thead>(.*?)</thead>", to_html(report_on([case], analysis)))
    assert [head.count(">Year ") for head in heads if ">Year " in head][:2] == [8, 6]


def test_values_have_only_the_digits_that_tell_them_apart():
    pinned = scenario("seasonal-cod")
    for rate, texts in ((0.05, ("3.09278", "5")), (0.03092784, ("3.09278351", "3.092784"))):
        (row,) = differences(pinned, scenario("seasonal-cod", discount_rate=rate))
        assert row[1:] == tuple(f"{text}% a year" for text in texts)


@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.name)
def test_every_figure_has_a_name_that_stands_alone(model):
    for analysis in model.analyses:
        names = [q.name_in(model.preset().values) for q in analysis.quantities.values()]
        assert len(set(names)) == len(names)
        assert not [name for name in names if name.split()[0] in ("Its", "The", "What", "With")]


def test_a_table_is_compared_cell_by_cell():
    rows = [dict(row) for row in scenario("mackerel").values["at_age"]]
    rows[4]["weight"] = 0.3
    found = list(differences(scenario("mackerel"), scenario("mackerel", at_age=rows)))
    assert found == [("Weight, age 4", "0.22 kg", "0.3 kg")]


def test_a_failed_fit_marks_a_study_from_either_side():
    sound, failed = (
        scenario("stochastic-logistic", fit_warning=text) for text in ("", "No contrast.")
    )
    for pair in ((sound, failed), (failed, sound)):
        for outcome in (compare(*pair, sound.model.analysis()), what_if(*pair)):
            assert outcome.findings.answer.startswith("Unreliable fit")


def test_quotas_for_different_years_are_named_so():
    pinned, current = scenario("your-stock"), scenario("your-stock", interim_catch=6000)
    answer = compare(pinned, current, pinned.model.analysis()).findings.answer
    assert answer.endswith("The pinned figures are for 2026, and the current ones for 2027.")


def test_a_year_that_is_a_result_is_not_taken_for_the_year_of_the_advice():
    pinned, current = scenario("seasonal-cod"), scenario("seasonal-cod", mature_floor=1000)
    assert (
        "figures are for" not in compare(pinned, current, pinned.model.analysis()).findings.answer
    )


def test_each_row_of_a_comparison_ends_with_its_label_and_unit():
    pinned, current = scenario("stochastic-logistic"), scenario("stochastic-logistic", "shrimp")
    analysis = pinned.model.analysis()
    rows = compare(pinned, current, analysis).findings.tables["comparison"]
    released = ["figure", "pinned", "pinned_unit", "current", "current_unit", "change"]
    assert list(rows) == [*released, "label", "unit"]
    assert rows["label"][0] == analysis.quantities[rows["figure"][0]].name_in(current.values)
    assert rows["unit"][0] == "USD / Taka"
    assert compare(pinned, pinned, analysis).findings.tables["comparison"]["unit"][0] == "USD"
