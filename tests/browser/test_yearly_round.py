import zipfile

from tests.support import ROOT, eventually

SAMPLES = ROOT / "assets" / "samples"


def column(page, place):
    script = "return [...document.querySelectorAll('#stocks-table tbody tr')]"
    return page.run(f"{script}.map((row) => row.children[{place}].textContent)")


def test_last_years_sheet_and_this_years_file(page, tmp_path):
    page.open("your-stock")
    page.upload("#file-slot", SAMPLES / "invented-a-year-earlier.csv")
    page.shows("#answer", "Set the 2025 quota")
    page.type("max_change", 15)
    page.shows("#answer", "15% above")
    sheet = page.downloaded("#sheet", "*.html")
    page.upload("#file-slot", sheet, SAMPLES / "invented-catch-and-index.csv")
    page.shows("#answer", "From the 2025 quota of 6,45")
    assert page.entry("max_change") == "15"
    page.plot("change")
    page.type("last_quota", 6000)
    page.shows("#answer", "From the 2025 quota of 6,000 t")

    other = tmp_path / "other.csv"
    other.write_text(
        (SAMPLES / "invented-catch-and-index.csv").read_text().replace("snapper", "dab")
    )
    page.upload("#file-slot", sheet, other)
    page.shows("#quota-offer", "of the same stock as last year's scenario?")
    page.click("#same-stock")
    page.shows("#answer", "Set the 2026 quota")


def test_all_stocks_are_sorted_opened_and_downloaded(page, tmp_path):
    text = (SAMPLES / "invented-three-stocks.csv").read_text()
    (tmp_path / "three.csv").write_text(text.replace("Invented bream", "<img src=x> bream"))
    page.open("your-stock")
    page.upload("#file-slot", tmp_path / "three.csv")
    page.click("#advise-all")
    page.shows("#stocks-count", "3 of 3 stocks done, 1 with no quota")
    assert column(page, 0) == ["<img src=x> bream", "Invented grouper", "Invented mullet"]
    assert "Catches alone" in column(page, 8)[2]
    page.click("[data-setting=belief] option[value=middling]")
    eventually(lambda: page.text("#stocks-count") == "3 of 3 stocks done")
    eventually(lambda: len(page.all("#stocks-kobe .point")) == 3)
    page.click("#stocks-table .sort[value='2']")
    assert column(page, 2) == sorted(column(page, 2))
    name, quota = column(page, 0)[0], column(page, 5)[0]
    with zipfile.ZipFile(page.downloaded("#download-stocks", "all-stocks.zip")) as archive:
        assert len(archive.namelist()) == 5
    page.click("#stocks-table .open-stock")
    page.shows("#answer", f"quota at {quota}")
    assert page.text("#scenario-title") == name
    page.driver.back()
    page.shows("#stocks-count", "3 of 3 stocks done")
