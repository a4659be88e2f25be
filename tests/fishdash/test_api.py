import subprocess
import sys

import numpy as np
import pandas
import pytest

import fishdash
from tests.fishdash.models.your_stock.histories import SAMPLE, history
from tests.support import ROOT, SAMPLES


def test_a_released_scenario_still_gives_its_quota():
    summary = fishdash.solve("your-stock", scenario=SAMPLES / "format-1-your-stock.json").summary
    assert (summary["quota_year"], summary["quota"]) == (2026, pytest.approx(1.1 * 5000))


def test_columns_are_read_whole_and_as_a_file_would_be():
    columns = history("cpue") | {"extra": [None, *range(23)]}
    understood = fishdash.read(columns, columns={"extra": "index"}, units={"catch": "kt"})
    table = understood.tables["series"]
    np.testing.assert_array_equal(table["catch"], columns["catch"])
    np.testing.assert_array_equal(table["index_extra"], [np.nan, *range(23)])
    assert [column["unit"] for column in understood.columns if column["role"] == "catch"] == ["kt"]


@pytest.mark.parametrize("years", ["a column", "a named index", "a bare index"])
def test_a_data_frame_is_read(years):
    columns = history("cpue")
    frame = pandas.DataFrame(columns).astype({"cpue": "Float64"})
    frame.loc[3, "cpue"] = pandas.NA
    if years != "a column":
        frame = frame.set_index("year").rename_axis(None if years == "a bare index" else "Year")
    table = fishdash.read(frame).tables["series"]
    np.testing.assert_array_equal(table["year"], columns["year"])
    assert np.isnan(table["index"]).nonzero()[0].tolist() == [3]


@pytest.mark.parametrize(
    ("data", "keywords", "words"),
    [
        (None, {}, "Give a path"),
        ([1, 2], {}, "Give a path"),
        ([], {}, "no file"),
        ("absent.csv", {}, "absent.csv: cannot be read"),
        ({"year": [2000, 2001], "catch": [1]}, {}, '"catch" has 1 values'),
        ({"year": 2000}, {}, "not a list"),
        (SAMPLE, {"columns": ["CPUE"]}, "columns: Give a dict"),
        (SAMPLE, {"columns": {"CPEU": "index"}}, 'Did you mean "cpue"'),
        (SAMPLE, {"stock": 3}, "stock: .* not text"),
    ],
)
def test_what_is_not_data_is_refused(data, keywords, words):
    with pytest.raises(fishdash.InputError, match=words):
        fishdash.read(data, **keywords)


def test_advice_needs_no_dash():
    code = f"import fishdash, sys; fishdash.advise({str(SAMPLE)!r}); print('dash' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT).strip() == b"False"
