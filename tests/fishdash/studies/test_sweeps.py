import csv
import json
from dataclasses import replace

import numpy as np
import pytest

import fishdash
from fishdash.api import build_scenario
from fishdash.models import MODELS
from fishdash.studies import points
from fishdash.studies.levers import levers
from fishdash.studies.ranges import read_ranges
from fishdash.studies.sweep import sweep
from fishdash.studies.tornado import tornado
from solvers.runtime import threads


def scenario(model, **changes):
    return build_scenario(model, None, None, changes)


def swept(case, *texts, key=""):
    analysis = case.model.analysis()
    return sweep(case, analysis, read_ranges(texts, case, analysis), key).findings


def test_a_sweep_from_neighbours_equals_single_solves(command, own_cache):
    vary = ("--vary", "discount_rate=2%:0.08:3", "--vary", "cod_price=10:16:4")
    status, output, _ = command("sweep", "cod-capelin", *vary, "--set", "grid_points=41")
    rows = list(csv.DictReader(output.splitlines()))
    assert (status, len(rows), rows[5]["discount_rate"], rows[5]["cod_price"]) == (
        0,
        12,
        "0.05",
        "12.0",
    )
    for row in rows:
        given = {name: float(row[name]) for name in ("discount_rate", "cod_price")}
        single = fishdash.solve("cod-capelin", grid_points=41, **given)
        assert float(row["value"]) == pytest.approx(single.summary["value"], rel=2e-6)
        assert {key: float(row[key]) for key in single.summary} == pytest.approx(
            single.summary, rel=1e-3, abs=1e-3
        )
        assert (row["status"], bool(row["warnings"])) == ("ok", bool(single.warnings))


def test_a_sweep_does_not_depend_on_the_threads_and_is_cached(own_cache, monkeypatch):
    case, found = scenario("cod-capelin", grid_points=31), []
    for count in (1, 3):
        monkeypatch.setenv("FISHDASH_CACHE_DIR", str(own_cache / str(count)))
        with threads.limited_to(count):
            found.append(swept(case, "cod_cost=4000:9000:8").tables["sweep"]["value"].tolist())
    monkeypatch.setattr(points, "Draft", None)  # Any solve would now fail.
    found.append(swept(case, "cod_cost=4000:9000:8").tables["sweep"]["value"].tolist())
    assert found[0] == found[1] == found[2]


def test_a_point_that_fails_is_marked_and_the_rest_are_kept(command):
    arguments = ("mackerel", "--set", "years=10", "--vary", "ssb_floor=1000:41000:3")
    result = json.loads(command("sweep", *arguments, "--format", "json")[1])
    assert [point["status"] for point in result["points"]] == ["ok", "failed", "failed"]
    assert (
        result["points"][0]["value"]
        == fishdash.solve("mackerel", years=10, ssb_floor=1000).summary["value"]
    )
    assert result["points"][1]["value"] is None
    assert "cannot be met" in result["points"][1]["problem"]
    assert (
        "2 of 3 points could not be solved" in command("sweep", *arguments, "--format", "text")[1]
    )
    findings = swept(
        scenario("mackerel", years=10), "ssb_floor=41000:1000:3", "cost=1:9000:2", key="value"
    )
    heat, *_, crosses = next(iter(findings.exhibits())).figure["data"]
    assert np.isnan(heat["z"]).tolist() == [[False, True, True]] * 2
    assert crosses["x"].tolist() == [41000, 41000, 21000, 21000]
    assert heat["x"].tolist() == [1000, 21000, 41000]
    assert "ssb_floor" not in str(findings.warnings[0])


def test_a_line_passes_through_the_scenario_itself():
    case = scenario("stochastic-logistic", years=10)
    findings = swept(case, "discount_rate=0.3:0:2", key="quota")
    line, own = next(iter(findings.exhibits())).figure["data"]
    quota = fishdash.solve("stochastic-logistic", years=10).summary["quota"]
    assert (line["x"].tolist(), line["y"][1], own["y"][0]) == ([0, 5, 30], quota, quota)
    assert len(findings.tables["sweep"]["quota"]) == 2


def test_a_sweep_claims_no_more_than_it_found():
    case = scenario("mackerel", years=10)
    assert swept(case, "ssb_floor=1000:41000:2").answer.endswith("No other point gives it.")
    for name, words in (("price", "is not used while"), ("realisations", "Choose Uncertainty")):
        idle, shared = map(str, swept(case, f"{name}=::2").warnings[:2])
        assert words in idle
        assert shared.startswith("The cost of fishing was not measured")


@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.name)
def test_a_parameter_that_may_be_blank_has_a_range_to_sweep(model):
    blank = {name for p in model.presets for name, value in p.values.items() if value is None}
    assert all(model.by_name[name].slider for name in blank)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--vary cost=1:2:1000000000", "1,000,000,000 points, and the limit is 900"),
        ("--vary cost=1:2:31 --vary price=1:2:30", "930 points"),
        ("--analysis uncertainty --vary cost=1:2:26", "slow analysis uncertainty is 25"),
        ("--vary cots=1:2:3", 'Did you mean "cost"'),
        ("--vary pricing=1:2:3", "not a number"),
        ("--vary cost=1:2", "FROM:TO:COUNT"),
        ("--vary cost=-1:2:3", "cost: -1 is too low"),
        ("--vary cost=1:nan:3", "not a number"),
        ("--vary cost=1:2:0", "whole number"),
        ("--vary cost=1:2:1", "2 or more"),
        ("--vary max_change=none:0.2:3", "must be numbers"),
        ("--vary cost --vary cost", "twice"),
        ("--vary cost --vary price --vary years", "one or two"),
        ("", "--vary"),
    ],
)
def test_a_bad_sweep_is_refused(command, arguments, message):
    status, output, errors = command("sweep", "mackerel", *arguments.split())
    assert (status, output) == (2, "")
    assert message in errors


def test_the_tornado_holds_the_fleet_fixed():
    rows = tornado(scenario("stochastic-logistic", years=20)).findings.tables["sensitivity"]
    values = dict(
        zip(zip(rows["parameter"], rows["change_percent"], strict=True), rows["value"], strict=True)
    )
    for name, cap in (("growth_rate", 0.7 / 1.1), ("catchability", 0.7 * 1.1), ("price", 0.7)):
        moved = {name: 1.1 * scenario("stochastic-logistic").values[name], "effort_cap": cap}
        single = fishdash.solve("stochastic-logistic", years=20, **moved)
        assert values[name, 10] == pytest.approx(single.summary["value"], rel=1e-9)


@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.name)
def test_every_model_has_a_tornado_in_which_a_higher_price_pays(model):
    size = "years" if "years" in model.by_name else "grid_points"
    changes = {size: 10 if size == "years" else 31} if size in model.by_name else {}
    if model.preset().values.get("price", 1) is None:
        changes["price"] = 2
    case = scenario(model.name, **changes)
    findings = tornado(case).findings
    rows = findings.tables["sensitivity"]
    dearer = [
        name.split("_")[-1] in ("price", "weight", "factor") and "price" in name
        for name in rows["parameter"]
    ]
    signs = np.sign(rows["value_change"] * rows["change_percent"])[dearer]
    assert signs.min() >= 0 < signs.max()
    assert not any(rows["problem"])
    widest = rows["label"][2 * np.ptp(rows["value"].reshape(-1, 2), axis=1).argmax()]
    assert list(findings.exhibits())[-1].figure["data"][0]["y"][0].startswith(widest)
    for group in ("Prices and costs", "Biology"):
        unused = {"years", "blim", "recruits_sd", "weight_response"}
        numbers = {p.name for p in model.parameters if p.group == group and hasattr(p, "low")}
        assert numbers - unused <= set(model.sensitivity.drivers)


def test_a_lever_stops_at_its_limit_and_says_so():
    moved, zeros = levers(scenario("seasonal-cod", cannibalism=0), 0.1)
    survival = next(lever for lever in moved if lever.name == "immature_survival")
    assert survival.changes[1] == {"immature_survival": 1}
    assert survival.shares == pytest.approx((-0.1, 1 / 0.92 - 1))
    assert zeros == ["Cannibalism"]


def test_the_tornados_table_ends_with_labels_and_units():
    case = scenario("stochastic-logistic", years=20)
    rows = tornado(case).findings.tables["sensitivity"]
    keys, columns = case.model.sensitivity.figures, list(rows)
    named = [f"{key}_{part}" for part in ("label", "unit") for key in keys]
    assert columns[columns.index("problem") + 1 :] == ["unit", *named]
    assert set(rows["unit"][rows["parameter"] == "price"]) == {"USD/t"}
    label = case.model.analysis().quantities["value"].name_in(case.values)
    assert (set(rows["value_label"]), set(rows["value_unit"])) == ({label}, {"USD"})


@pytest.mark.parametrize("headline", [("quota", "value"), ("quota",)])
def test_a_sweep_leads_with_a_figure_that_moves(headline):
    """The fleet fishes flat out at both prices, so only the value differs."""
    case = scenario("stochastic-logistic", years=10, effort_cap=0.05)
    analysis = replace(case.model.analysis(), headline=headline)
    ranges = read_ranges(["price=4000:8000:2"], case, analysis)
    assert sweep(case, analysis, ranges, "quota").findings.answer.endswith("throughout.")
    findings = sweep(case, analysis, ranges).findings
    assert "runs from USD" in findings.answer
    assert [chart.name for chart in findings.exhibits()] == ["value", "quota"]
