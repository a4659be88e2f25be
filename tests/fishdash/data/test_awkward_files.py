"""One small invented file for each kind that is easy to misread, with its right values."""

from pathlib import Path

import numpy as np
import pytest

import fishdash
from fishdash.core.errors import InputError

FILES = Path(__file__).parents[2] / "samples" / "awkward"


@pytest.mark.parametrize(
    ("name", "years", "total", "others", "note"),
    [
        ("years-across-empty-row-hides-index.csv", (2001, 2020), 16520, {"index"}, "across"),
        ("interval-years-with-commented-rows.txt", (2004, 2013), 10640, {"index"}, "rows 3–5"),
        ("forecast-rows-after-history.csv", (2001, 2015), 13370, {"biomass"}, "forecast"),
        ("part-year-catch-in-assessment-year.csv", (2003, 2019), 14070, {"ssb", "f"}, "part year"),
        ("survey-index-called-ssb.csv", (2003, 2020), None, {"index"}, "Kilograms per hour"),
        ("stock-size-in-millions-of-animals.csv", (1998, 2020), 17790, {"index"}, "an index"),
        ("two-row-heading-catch-by-gear.csv", (2001, 2020), 24780, {"index"}, "whole catch"),
        ("two-row-heading-numbered-areas.csv", (2001, 2020), 25380, set(), "Total catches"),
        ("commercial-landings-and-recreational-harvest.csv", (2001, 2020), 24780, {"index"}, "sum"),
        ("total-mortality-in-tonnes.csv", (2001, 2020), 16520, {"biomass"}, ""),
        ("species-rows-years-across.csv", (2001, 2020), 16520, set(), "across"),
        ("catch-and-effort.csv", (2001, 2020), 16520, {"index", "effort"}, "catch ÷ effort"),
        ("rows-by-quarter-and-area.csv", (2016, 2020), 4450, set(), "by quarter and area"),
        ("dates-for-years.csv", (2003, 2020), 13220, {"index"}, ""),
        ("plain.ods", (2003, 2020), 14650, {"index"}, ""),
        ("plain.xls", (2001, 2005), 1500, {"index"}, ""),
        ("error-in-index.xls", (2001, 2005), 1500, {"index"}, "gap in 2005"),
    ],
)
def test_the_history(name, years, total, others, note):
    read = fishdash.read(FILES / name)
    series = read.tables["series"]
    fished = series["year"][np.isfinite(series["catch"])]
    assert (fished[0], fished[-1]) == years
    assert total is None or np.nansum(series["catch"]) == total
    assert set(series) == {"year", "catch", *others}
    assert note in " ".join(read.warnings) if note else not read.warnings
    assert not any(block["in_doubt"] for block in read.left_out)


@pytest.mark.parametrize(
    ("name", "row"), [("error-cells-in-last-catches.xlsx", 20), ("error-in-catch.xls", 6)]
)
def test_an_error_in_the_catch_is_refused_by_its_row(name, row):
    with pytest.raises(InputError, match=f'row {row}: "#REF!"'):
        fishdash.read(FILES / name)


def test_components_are_stocks():
    file = FILES / "two-components-of-one-stock.csv"
    with pytest.raises(InputError, match=r'2 stocks.*"abc.27.4 North", "abc.27.4 South"'):
        fishdash.read(file)
    assert fishdash.read(file, stock="South").tables["series"]["catch"].sum() == 700


def test_a_survey_is_known_by_its_structure():
    read = fishdash.read([FILES / "survey-with-another-code.dat", FILES / "plain.ods"])
    assert "holds surveys by age" in read.left_out[0]["why"]
    assert read.tables["series"]["catch"].sum() == 14650


def test_maturity_in_per_cent():
    ages = fishdash.read(FILES / "maturity-in-per-cent.csv").tables["ages"]
    assert ages["maturity"][:6] == pytest.approx([0, 0.1, 0.45, 0.8, 1, 1])


def test_catch_numbers_add_up_over_steps_and_stock_numbers_do_not(tmp_path):
    file = FILES / "half-year-steps-catage.csv"
    assert fishdash.read(file).tables["ages"]["catch_numbers"][:4].tolist() == [154, 1500, 802, 240]
    (tmp_path / "natage.csv").write_bytes(file.read_bytes())
    with pytest.raises(InputError, match="several rows a year, by step"):
        fishdash.read(tmp_path / "natage.csv")
