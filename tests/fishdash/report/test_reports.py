import json
import re
import zipfile
from html import unescape

import pytest
from python_calamine import CalamineWorkbook

import fishdash
from fishdash.core.parameters import Note
from fishdash.core.records import Records
from fishdash.core.study import Study
from fishdash.exchange import scenario_file
from fishdash.models import stochastic_logistic
from fishdash.report.content import names_of
from fishdash.ui import reports, state
from tests.fishdash.studies.scenarios import scenario

MARKUP = "</script><script>alert(1)</script>"


FORMULA = "=1+1"


def saved(path, model, name="", **parameters):
    path.write_text(
        json.dumps({"format": 1, "model": model, "name": name, "parameters": parameters})
    )
    return path


def test_the_page_holds_everything_and_keeps_names_as_text(command, tmp_path):
    paths = [
        saved(tmp_path / "a.json", "stochastic-logistic", FORMULA, stock_unit="<b>t"),
        saved(tmp_path / "b.json", "stochastic-logistic", MARKUP, stock_unit="<b>t", price=2000),
    ]
    assert command("report", *paths, "--sensitivity", "--output", tmp_path / "r.html")[0] == 0
    whole = (tmp_path / "r.html").read_text("utf-8")
    page = whole.partition("<script>")[0]
    assert (whole.count("<script>alert"), page.count("<b>")) == (0, 0)
    assert not re.search(r"""(src|href)=["']?(https?:)?//""", page)
    words, result = unescape(page), fishdash.solve("stochastic-logistic", scenario=paths[1])
    wanted = [
        result.answer,
        *result.warnings,
        MARKUP,
        "2000 USD/<b>t",
        "Brites (2017)",
        fishdash.__version__,
    ]
    wanted += ["Comparison", "If we are wrong", f"What matters most: {MARKUP}"]
    wanted += [
        p.label
        for p in stochastic_logistic.MODEL.parameters
        if not isinstance(p, Records | Note) and p.applies(result.parameters)
    ]
    assert [text for text in wanted if text not in words] == []
    assert "not official advice" in words
    assert "growth_rate" not in re.sub(r"(?s)<(script|details).*?</\1>", "", page)
    copies = [unescape(text).encode() for text in re.findall(r"<pre>(.*?)</pre>", page)]
    assert (
        scenario_file.read_bytes(copies[1], "").checked()
        == scenario_file.read_path(paths[1]).checked()
    )


@pytest.mark.parametrize("model", ["multispecies", "stochastic-logistic"])
def test_the_workbook_has_numbers_as_numbers_and_no_formula(command, tmp_path, model):
    own = {"stock_unit": FORMULA, "currency": FORMULA}
    if model == "multispecies":
        own = {
            "species": [scenario(model).values["species"][0] | {"name": FORMULA, "target": 900}],
            "interactions": [],
        }
    path = saved(tmp_path / "a.json", model, FORMULA, **own)
    assert command("report", path, "--output", tmp_path / "r.xlsx") == (0, "", "")
    book, result = (
        CalamineWorkbook.from_path(tmp_path / "r.xlsx"),
        fishdash.solve(model, scenario=path),
    )
    sheets = {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}
    for name, table in result.tables.items():
        for (heading, *cells), key in zip(zip(*sheets[name], strict=True), table, strict=True):
            assert heading == key
            wanted, is_text = table[key].tolist(), table[key].dtype.kind == "U"
            assert cells == (wanted if is_text else pytest.approx(wanted, rel=1e-15))
    assert {row[2]: row[3] for row in sheets["Figures"][1:]} == pytest.approx(result.summary)
    assert sheets["Assumptions"][0][2] == FORMULA
    copy = "\n".join(row[0] for row in sheets["Scenario"][1:]).encode()
    assert scenario_file.read_bytes(copy, "").checked().values == result.parameters
    with zipfile.ZipFile(tmp_path / "r.xlsx") as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert not any(b"<f>" in part for name, part in parts.items() if "worksheets" in name)
    formulas = [f for part in parts.values() for f in re.findall(rb"<c:f>(.*?)</c:f>", part)]
    assert {formula.partition(b"!")[0] for formula in formulas} == {b"'Chart data'"}


def test_an_own_stock_in_a_research_tab_is_reported_as_itself(command, tmp_path):
    own = {
        "origin": "Read from cod.csv.",
        "pricing": "flat",
        "price_per_weight": 31.25,
        "years": 10,
    }
    path = saved(tmp_path / "a.json", "mackerel", "NEA cod", **own, ssb_floor=0)
    for form in ("html", "xlsx"):
        assert command("report", path, "--output", tmp_path / f"r.{form}")[0] == 0
    page = (tmp_path / "r.html").read_text("utf-8").partition("<details>")[0]
    assert "<h1>NEA cod</h1>" in page
    assert "not official advice" in page
    assert [text for text in ("ICES, 2019", "31.25 NOK", "ssb_floor") if text in page] == []
    book = CalamineWorkbook.from_path(tmp_path / "r.xlsx")
    title, imprint = (row[2] for row in book.get_sheet_by_name("Answer").to_python()[1:3])
    assert title == "NEA cod"
    assert imprint.endswith("not official advice.")
    rows = {row[1]: row for row in book.get_sheet_by_name("Assumptions").to_python()}
    assert rows["price_per_weight"][::2] == ["Price (not used)", 31.25, "not used"]


def test_a_report_that_cannot_be_made_says_why(command, tmp_path):
    cod, mackerel = (
        saved(tmp_path / "a.json", "cod-capelin"),
        saved(tmp_path / "b.json", "mackerel"),
    )
    for arguments, message in (
        ((cod, mackerel, "--output", tmp_path / "r.html"), "different models"),
        ((cod, "--output", tmp_path / "r.pdf"), ".html or .xlsx"),
        ((tmp_path / "none.json", "--output", tmp_path / "r.html"), "cannot be read"),
        (
            (saved(tmp_path / "c.json", "mackerel", cost=-1), "--output", tmp_path / "r.html"),
            "c.json: cost",
        ),
        ((*[cod] * 7, "--output", tmp_path / "r.html"), "at most 6"),
    ):
        status, _, errors = command("report", *arguments)
        assert status == 2
        assert message in errors
    assert not list(tmp_path.glob("r.*"))


@pytest.mark.parametrize(
    ("tool", "opening", "count"),
    [
        ("compare", "Comparison", 2),
        ("wrong", "If we are wrong", 2),
        ("sweep", "Sweep", 1),
        ("results", "Policy", 1),
    ],
)
def test_a_tabs_report_leads_with_what_the_tab_shows(tool, opening, count):
    pinned, current = (scenario("seasonal-cod", first_cost=cost) for cost in (7, 8))
    study = Study(tool, scenario_file.to_text(pinned), vary="first_cost=7:8:2")
    report = reports._report(state.pack(current, "policy", study))
    assert (report.sections[0].title.partition(":")[0], len(report.scenarios)) == (opening, count)


def test_unnamed_scenarios_are_named_by_what_differs():
    def names(*changes):
        cases = [scenario("stochastic-logistic", **change) for change in changes]
        return [name.removeprefix("Pacific halibut") for name in names_of(cases)]

    dear = " with price at 2000 USD/t"
    assert names({}, {"price": 2000}) == ["", dear]
    assert names({"price": 2000}) == [dear]
    shared = {"years": 10}
    assert names(shared, shared | {"price": 2000}) == [" with price at 1590 USD/t", dear]
    many = {"price": 2000, "years": 10, "capacity": 70000, "discount_rate": 0.1}
    assert names(many)[0].endswith(" and 2 more differences")
    assert names({}, {}) == [" (1)", " (2)"]
