import base64
import re

import pytest

from fishdash.report.sheet import sheet_html
from tests.fishdash.report.sheets import NAME, case

PAPERS = {"A4": (8.27, 11.69), "Letter": (8.5, 11)}


def printed_pages(page, paper):
    size = dict(zip(("paperWidth", "paperHeight"), PAPERS[paper], strict=True))
    printed = base64.b64decode(page.driver.execute_cdp_cmd("Page.printToPDF", size)["data"])
    return len(re.findall(rb"/Type /Page\b", printed))


@pytest.mark.parametrize(
    "name", ["sample", "catch alone", "crowded", "out of reach", "no history", "troubled by age"]
)
def test_page_one_stands_alone_among_at_most_four(name, page, tmp_path):
    path = tmp_path / "sheet.html"
    path.write_text(
        sheet_html(case(name), with_checks=name in ("sample", "troubled by age")), "utf-8"
    )
    page.driver.get(path.as_uri())
    assert page.run("return performance.getEntriesByType('resource').length") == 0
    too_wide = "[...document.querySelectorAll('.table, .tiles, .settings')]"
    assert not page.run(
        f"return {too_wide}.some((part) => part.scrollWidth > part.clientWidth + 1)"
    )
    assert all(2 <= printed_pages(page, paper) <= 4 for paper in PAPERS)
    page.run("document.querySelector('.page + .page').remove()")
    assert [printed_pages(page, paper) for paper in PAPERS] == [1, 1]


def test_the_button_says_why_there_is_no_sheet(page):
    page.open("your-stock-at-age?interim_catch=1e9", until="failed")
    page.click("#sheet")
    page.shows("#download-problem", "There is no advice sheet. Interim catch:")


@pytest.mark.parametrize("model", ["your-stock", "your-stock-at-age"])
def test_one_button_gives_the_sheet_which_reopens_the_work(model, page):
    page.resize(1366, 768)
    page.open(f"{model}?max_change=0.1&futures=300")
    page.fill("#scenario-name", NAME)
    page.shows("#scenario-title", NAME)
    assert len({page.one(f"#{name}").rect["y"] for name in ("sheet", "report", "copy-link")}) == 1
    sheet = page.downloaded("#sheet", "1-1-script-*-advice.html")
    page.click("[aria-label='Advice sheet options']")
    workbook = page.downloaded("#sheet-workbook", "*-advice.xlsx")
    for path in (sheet, workbook):
        page.open("seasonal-cod")
        assert not page.all("#sheet")
        page.upload("#open-scenario", path)
        page.shows("#scenario-title", NAME)
        page.shows("#answer", "Set the 2026 quota")
        assert page.entry("max_change") == "10"
    page.driver.get(sheet.as_uri())
    assert page.text("h1") == NAME
