import io
import re
import zipfile
from dataclasses import replace
from functools import partial
from html import unescape

import numpy as np
import pytest
import xlsxwriter
from python_calamine import CalamineWorkbook

from fishdash.api import build_scenario
from fishdash.core.errors import InputError
from fishdash.exchange import embedded, scenario_file
from fishdash.report import sheet
from tests.fishdash.report.sheets import CASES, NAME, case

sheet_html = partial(sheet.sheet_html, with_checks=False)
sheet_workbook = partial(sheet.sheet_workbook, with_checks=False)


def run(scenario, analysis):
    return scenario.run(scenario.model.analysis(analysis))


def words(page):
    body = page.partition("<body>")[2].partition("</main>")[0]
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", body)).split())


def first_page(scenario):
    return words(sheet_html(scenario).partition('<div class="page">')[0])


def table(workbook, name):
    """Its headings, and its rows down to the caption."""
    rows = CalamineWorkbook.from_filelike(io.BytesIO(workbook)).get_sheet_by_name(name).to_python()
    end = next((k for k in range(4, len(rows)) if not any(cell != "" for cell in rows[k])), None)
    return rows[3], rows[4:end]


def numbers(cells):
    return [cell if isinstance(cell, float) else np.nan for cell in cells]


@pytest.mark.parametrize("name", CASES)
def test_a_sheet_has_the_figures_of_the_analyses_and_reopens_the_work(name):
    scenario = case(name)
    page, workbook, policy = sheet_html(scenario), sheet_workbook(scenario), run(scenario, "policy")
    opening = first_page(scenario)
    assert re.search(r"[Ss]et the \d+ quota at .*", policy.lead)[0] in opening
    assert "not official advice" in opening
    assert ("Not reliable" in opening) == (not policy.reliable)
    assert not re.search(r"\b(nan|inf|None)\b|\de−\d", page.partition("</main>")[0])
    assert len(page) < 150_000
    options = run(scenario, "options").tables["options"]
    catches = next(
        column for key, column in options.items() if key.startswith(("quota", "catch_t"))
    )
    headings, rows = table(workbook, "Catch options")
    assert numbers(row[1] for row in rows) == pytest.approx(catches, nan_ok=True)
    assert rows[0][1] == pytest.approx(policy.summary["quota"])
    if policy.summary["risk"] is not None:
        risk = next(k for k, heading in enumerate(headings) if heading.startswith("Risk"))
        assert headings[risk + 1].startswith("Value given up")
        for place, key in ((risk, "risk"), (-1, "kept_below_limit_probability")):
            assert numbers(row[place] for row in rows) == pytest.approx(options[key], nan_ok=True)
        stress = run(scenario, "stress")
        assert re.search("The hardest stress test .*", stress.lead)[0] in opening
        assert [row[2] for row in table(workbook, "Stress tests")[1]] == pytest.approx(
            stress.tables["stress"]["risk"]
        )
    for content in (page.encode(), workbook):
        assert scenario_file.read_bytes(content, "sheet").checked() == scenario


def by_the_clauses(text, seen):
    """The rate and the first quota that a reader gets, who has only the words of the rule."""

    def figure(pattern, otherwise):
        found = re.search(pattern.replace("#", r"(\d[\d,]*(?:\.\d+)?)"), text)
        return float(found[1].replace(",", "")) if found else otherwise

    trigger, limit = (
        figure("Where S is # ", 0),
        figure("S is under #[^,]*, the quota shall be z", 0),
    )
    rate = figure("shall be #% of S", 0) / 100 or figure("catch at F = #", 0)
    if seen < trigger - 0.5:
        rate *= (seen - limit) / (trigger - limit) if seen > limit else 0

    def quota(base):
        if cap := figure("no more than #% above or below", 0) / 100:
            last = figure("(?:previous quota was|(?:last|interim) catch,) #", None)
            found = min(max(base, (1 - cap) * last), (1 + cap) * last)
            found = min(found, (1 + figure("base quota by more than #%", None) / 100) * base)
            if last < figure("previous year's quota was under #", 0):
                found = max(found, min(base, figure("rise to the base quota or #", None)))
            base = found
        return min(base, figure("in any case be at most #", np.inf))

    return rate, quota


@pytest.mark.parametrize(
    "name", [name for name in CASES if name not in ("closure", "out of reach", "crowded")]
)
def test_the_words_of_the_rule_give_its_look_up_table_and_the_quota(name):
    scenario = case(name)
    text = words(sheet_html(scenario)).partition(" The rule S is ")[2].partition("The risk ")[0]
    headings, rows = table(sheet_workbook(scenario), "Look-up table")
    by_age = "Base F" in headings
    close = {"rel": 1e-3, "abs": 1e-4 * rows[-1][2]}
    for seen, *rest in rows:
        rate, quota = by_the_clauses(text, seen)
        base, found = rest[1:3] if by_age else rest[:2]
        assert rate == pytest.approx(rest[0] if by_age else base / seen, rel=1e-3, abs=1e-4)
        assert quota(base) == pytest.approx(found, **close)
    today = float(re.search(r"For \d+, S is ([\d,.]*\d)", text)[1].replace(",", ""))
    row = min(rows, key=lambda row: abs(row[0] - today))
    assert row[2 + by_age] == pytest.approx(run(scenario, "policy").summary["quota"])


def test_the_look_up_table_offers_only_indices_that_tell_the_stock():
    scenario = case("sample")
    headings, rows = table(sheet_workbook(scenario), "Look-up table")
    policy = run(scenario, "policy").tables["policy"]
    expected = np.interp(rows[3][0], policy["stock_t"], policy["index_cpue"])
    assert rows[3][headings.index("Index: CPUE")] == pytest.approx(expected)
    catch, cpue, survey = scenario.values["series"]
    ended = {**survey, "values": survey["values"][:-6]}
    shorter = build_scenario(
        "your-stock", None, None, {"series": [catch, cpue, ended], "futures": 300}
    )
    assert table(sheet_workbook(shorter), "Look-up table")[0][3:] == ["Index: CPUE"]
    assert table(sheet_workbook(case("own levels")), "Look-up table")[0][3:] == []


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("catch alone", "As a cautious stopgap"),
        ("catch alone", "Amounts are in the unit of your catch"),
        ("closure", "quota at zero"),
        ("rebuilding", "Chance below Blim"),
        ("own levels", "× Btrigger"),
        ("interim", "Catch advice for 2027"),
        ("out of reach", "Out of reach: the SSB stays under Blim even with no fishing"),
        ("no history", "Risk not known"),
    ],
)
def test_page_one_says_what_is_unusual(name, said):
    assert said in first_page(case(name))


def test_failures_are_on_page_one_and_the_workbook_has_every_warning_in_full():
    scenario = case("troubled by age")
    warnings = run(scenario, "policy").warnings
    failures = [warning for warning in warnings if warning.severity == "failure"]
    assert len(failures) > 2
    assert all(failure.gist[1:] in first_page(scenario) for failure in failures)
    lines = [row[1] for row in table(sheet_workbook(scenario), "Advice")[1]]
    assert all(str(warning) in lines for warning in warnings)


def test_names_stay_text():
    scenario = case("crowded")
    page = sheet_html(scenario)
    assert page.count("<script") == page.count("</script") == 1
    assert "<i>" not in page
    assert NAME in words(page)
    with zipfile.ZipFile(io.BytesIO(sheet_workbook(scenario))) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    assert not any("<f>" in text or "<hyperlink" in text for text in parts.values())
    charts = [text for name, text in parts.items() if name.startswith("xl/charts/chart")]
    assert len(charts) == 7
    formulas = re.findall(r"<c:f>(.*?)</c:f>", "".join(charts))
    assert all(formula.startswith("'Chart data'!$") for formula in formulas)


def test_a_check_that_only_the_checks_view_makes_is_on_page_one():
    scenario = case("drifting")
    codes = {
        name: {warning.code: warning for warning in run(scenario, name).warnings}
        for name in ("policy", "checks")
    }
    failed = [warning for code, warning in codes["checks"].items() if code not in codes["policy"]]
    assert failed
    opening, _, rest = sheet.sheet_html(scenario).partition('<div class="page">')
    assert all(warning.gist in words(opening) for warning in failed)
    assert all(str(warning) in unescape(rest) for warning in failed)
    assert "not run for this sheet" not in rest


def test_without_the_checks_a_sheet_says_so_and_waits_for_no_slow_analysis():
    scenario = case("sample")
    quick = [a for a in scenario.model.analyses if not a.slow]
    page = sheet_html(replace(scenario, model=replace(scenario.model, analyses=tuple(quick))))
    assert "not run for this sheet" in page


def test_a_research_model_has_no_sheet():
    with pytest.raises(InputError, match="for your own stock"):
        sheet_html(build_scenario("mackerel", None, None, {}))


def workbook_of(name, cells, **options):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, options) as book:
        book.add_worksheet(name).write_column(0, 0, cells)
    return file.getvalue()


@pytest.mark.parametrize("options", [{}, {"constant_memory": True}])
def test_a_long_scenario_spans_cells_and_a_lost_cell_is_noticed(options):
    text = '{"name": "' + " é_x000D_</t>" * 20_000 + '"}'
    cells = embedded.as_cells(text)
    assert embedded.scenario_in(workbook_of(embedded.SHEET, cells, **options)) == text.encode()
    with pytest.raises(InputError, match="damaged"):
        embedded.scenario_in(workbook_of(embedded.SHEET, cells[:-1], **options))


def test_other_files_hold_no_scenario():
    data, page = workbook_of("Catch", ["year", 2000]), b"<html><table></table></html>"
    for content in (data, data[:200], page, b"year,catch\n", b""):
        assert embedded.scenario_in(content) is None
    for content in (data, page):
        with pytest.raises(InputError, match="nor an advice sheet"):
            scenario_file.read_bytes(content, "file")
    with pytest.raises(InputError, match="damaged"):
        scenario_file.read_bytes(sheet_html(case("sample")).encode()[:-500], "file")


@pytest.mark.parametrize("ending", ["html", "xlsx"])
def test_commands_take_a_sheet_as_a_scenario(ending, command, tmp_path):
    scenario, path = case("interim"), tmp_path / f"sheet.{ending}"
    path.write_bytes(
        sheet_html(scenario).encode() if ending == "html" else sheet_workbook(scenario)
    )
    status, output, _ = command("solve", "your-stock", "--scenario", path)
    assert status == 0
    assert run(scenario, "policy").lead in " ".join(output.split())
    assert command("report", path, "--output", tmp_path / "report.xlsx")[0] == 0
