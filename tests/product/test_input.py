"""Typed numbers, scenario files, links and CSV."""

import csv
import io
import json
import pickle

import numpy as np
import pytest

import fishdash
from fishdash import scenario_file, wording
from fishdash.csv_file import to_csv
from fishdash.findings import table
from fishdash.links import link_to, link_to_draft, read_link
from fishdash.models import find_model
from fishdash.scenario import Draft, settle
from fishdash.typed_numbers import read_number, write_number
from tests.support import SAMPLES

MODEL = find_model("cod-capelin")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        (" 12,65 ", 12.65),
        ("0,125", 0.125),
        ("2\u00a0500", 2500),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1,234,567", 1234567),
        ("−1E-3", -0.001),
        ("7 %", 0.07),
    ],
)
def test_numbers_as_people_type_them(text, value):
    assert read_number(text) == value


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ("", "empty"),
        (None, "empty"),
        ("abc", "not a number"),
        ("1_0", "not a number"),
        ("nan", "not a number"),
        (True, "not a number"),
        ([1], "not a number"),
        ("2,500", "two ways"),
        ("5%", "percentage"),
        (float("nan"), "not a finite"),
        ("1e999", "not a finite"),
        (10**400, "not a finite"),
        (-1, "too low"),
        (1e9, "too high"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_bad_value_names_the_parameter_the_fault_and_the_limits(value, message):
    with pytest.raises(fishdash.InputError, match=f"cod_price: .*{message}.*Allowed: 0 to 1000"):
        fishdash.solve("cod-capelin", cod_price=value)
    parameter = MODEL.by_name["cod_price"]
    with pytest.raises(fishdash.InputError):
        parameter.read_entry(parameter.rejected_entry(value))


def test_an_error_can_cross_between_processes():
    with pytest.raises(fishdash.InputError) as caught:
        fishdash.solve("cod-capelin", cod_price=-1)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_percentages_survive_the_box_exactly():
    for value in [0.07, 0.29, 1 / 0.97 - 1, *np.random.default_rng(1).random(200).tolist()]:
        assert read_number(write_number(value, True), True) == value


def test_a_conflict_is_blamed_on_what_was_changed_and_the_rest_is_kept():
    values, problems = settle(MODEL, MODEL.preset().values, {"cod_ceiling": 2000, "cod_price": 9})
    assert list(problems) == ["cod_ceiling"]
    assert (values["cod_ceiling"], values["cod_price"]) == (12000, 9)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_format_1_opens_whole(encoding):
    text = (SAMPLES / "format-1.json").read_text("utf-8")
    scenario = scenario_file.read_bytes(text.encode(encoding), "sample").checked()
    assert scenario.name == "Høy torskepris"
    assert json.loads(text)["parameters"].items() <= scenario.values.items()
    assert scenario.changes() == {"cod_price": 14}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"[]", "not a scenario"),
        (b'{"format": 1,\n}', "line 2"),
        (b'{"format": 99, "model": "cod-capelin"}', "format 99"),
        (b'{"format": 1, "model": "cod-caplin"}', 'Did you mean "cod-capelin"'),
        (b'{"format": 1, "model": "cod-capelin", "parameter": {}}', 'mean "parameters"'),
        (b'{"format": 1, "model": "cod-capelin", "parameters": {"seed": 1, "seed": 2}}', "twice"),
        (b'{"format": 1, "model": "cod-capelin", "parameters": {"seed": NaN}}', "seed: .*finite"),
        (b'{"format": 1, "model": "cod-capelin", "name": "H\xf8y"}', "not UTF-8"),
        (b"[" * 100000, "nested"),
        (b" " * 3000000, "too large"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_named_with_the_cause(tmp_path, content, message):
    (tmp_path / "mine.json").write_bytes(content)
    with pytest.raises(fishdash.InputError, match=f"mine.json: .*{message}"):
        fishdash.solve("cod-capelin", scenario=tmp_path / "mine.json")


def reopened(link):
    address, _, fragment = link.partition("#")
    return read_link(MODEL, address.partition("?")[2], fragment)


def test_a_link_restores_the_scenario_and_keeps_its_name_out_of_the_query():
    scenario = Draft(MODEL, MODEL.preset(), {"cod_price": 14}, "A & <b>").checked()
    link = link_to(scenario, "recovery")
    assert link.startswith("cod-capelin?preset=barents&view=recovery&cod_price=14#name=")
    assert reopened(link).draft.checked() == scenario


def test_a_link_reports_what_is_wrong_and_loads_the_rest():
    link = read_link(MODEL, "?preset=nope&view=plan&cod_prise=1&cod_cost=7000", "")
    assert len(link.notices) == 3
    assert link.draft.checked().changes() == {"cod_cost": 7000}


def test_a_files_bad_values_reach_the_page():
    draft = Draft(MODEL, MODEL.preset(), {"cod_price": None, "cod_cost": 1, "seed": 1})
    given = reopened(link_to_draft(draft, "policy")).draft.given
    assert given == {"cod_price": "null", "cod_cost": "1"}


def test_csv_has_full_precision_and_no_formulas():
    data = table(name=["=1+1", "a;@b", "plain"], amount=[-1 / 3, None, 1e-30])
    assert list(csv.reader(io.StringIO(to_csv(data)))) == [
        ["name", "amount"],
        ["'=1+1", repr(-1 / 3)],
        ["a;'@b", ""],
        ["plain", "1e-30"],
    ]
    assert to_csv(data, decimal_comma=True).splitlines()[1] == "'=1+1;-0,3333333333333333"


def test_figures_read_as_a_manager_would_say_them():
    assert wording.money(43073.061e6, "NOK") == "NOK 43.1 bn"
    assert wording.money(-999.7e6, "USD") == "−USD 1 bn"
    assert [wording.about(x) for x in (648.1, 1143, 217.5, 12.8)] == ["650", "1,140", "220", "13"]
    assert [wording.chance(p) for p in (0.001, 0.052, 0.999)] == ["under 1%", "5.2%", "over 99%"]
    assert [wording.chance(p) for p in (0, 1)] == ["under 1%", "over 99%"]
    assert wording.chance_of(0, "collapse") == "under a 1% chance of collapse"
    assert [wording.portion(p) for p in (0, 0.001, 1)] == ["0%", "under 1%", "100%"]


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("format-*.json")), ids=lambda path: path.stem)
def test_every_sample_of_a_released_format_opens_whole(path):
    stored, values = (
        json.loads(path.read_text("utf-8")),
        scenario_file.read_path(path).checked().values,
    )
    for name, value in stored["parameters"].items():
        if isinstance(value, list):  # A table may have gained columns.
            assert all(
                old.items() <= new.items() for old, new in zip(value, values[name], strict=True)
            )
        else:
            assert values[name] == value
