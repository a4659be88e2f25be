import json
import subprocess
import sys

import numpy as np
import pandas
import pytest

import fishdash
from fishdash.models.your_stock.what_if import WHAT_IF
from tests.support import ROOT, SAMPLES, values_of
from tests.your_stock.histories import SAMPLE, history


def test_the_command_python_and_a_saved_scenario_agree(command, tmp_path):
    saved = tmp_path / "snapper.json"
    status, output, errors = command(
        "advise", SAMPLE, "--set", "max_change=10%", "--format", "json", "--save", saved
    )
    assert (status, errors) == (0, "")
    document = json.loads(output)
    assert document["reliable"] is True
    assert document["summary"] == fishdash.advise(SAMPLE, max_change=0.1).summary
    assert command("solve", "your-stock", "--scenario", saved, "--format", "json")[1] == output
    assert command("advise", SAMPLE)[1].startswith("Invented snapper\n\nSet the 2026 quota at")
    draws = command("advise", SAMPLE, "--analysis", "status", "--table", "draws")[1]
    assert draws.startswith("growth_rate,capacity_t,msy_t,")
    assert "reliable" not in json.loads(command("solve", "multispecies", "--format", "json")[1])


def test_a_report_holds_the_data_and_keeps_text_as_text(command, tmp_path):
    path, saved = tmp_path / "mine.csv", tmp_path / "mine.json"
    path.write_text(SAMPLE.read_text().replace("Survey index", "Survey <b>index"))
    assert command("advise", path, "--save", saved)[0] == 0
    for name in ("report.xlsx", "report.html"):
        assert command("report", saved, "--output", tmp_path / name) == (0, "", "")
    page = (tmp_path / "report.html").read_text("utf-8").partition("<script>")[0]
    assert "Survey &lt;b&gt;index (Index)" in page
    assert "<b>" not in page


def test_a_released_scenario_still_gives_its_quota():
    summary = fishdash.solve("your-stock", scenario=SAMPLES / "format-1-your-stock.json").summary
    assert (summary["quota_year"], summary["quota"]) == (2026, pytest.approx(1.1 * 5000))


def test_tables_by_age_get_a_plain_reason(command):
    status, _, errors = command("advise", ROOT / "assets" / "samples" / "invented-at-age.csv")
    assert status == 2
    assert "tables by age" in errors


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


def test_a_hopeful_rule_in_a_poorer_world():
    hopeful, poor = values_of("your-stock"), values_of("your-stock", start="depleted")
    assert WHAT_IF.run(hopeful, hopeful).summary["value_lost"] == 0
    summary = WHAT_IF.run(hopeful, poor).summary
    assert summary["followed_quota"] == fishdash.solve("your-stock").summary["quota"]
    assert summary["value"] == fishdash.solve("your-stock", start="depleted").summary["value"]
    timid = WHAT_IF.run(hopeful | {"target": 0.5, "trigger": 1.0}, hopeful).summary
    own = fishdash.solve("your-stock", target=0.5, trigger=1).summary["value"]
    assert timid["value_lost"] == pytest.approx(timid["value"] - own)
    with pytest.raises(fishdash.InputError, match="same stock and year"):
        WHAT_IF.run(hopeful | {"interim_catch": 6000.0}, hopeful)
