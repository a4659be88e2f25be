import csv
import io
import json
import zipfile

import pytest
from python_calamine import CalamineWorkbook

import fishdash
from fishdash.cache.memo import Tally, counting
from fishdash.data import reader
from fishdash.exchange.csv_file import to_csv
from fishdash.rounds import all_stocks
from solvers.runtime import threads
from tests.fishdash.models.your_stock.histories import history

DATA = history("cpue")
ODD = "=1+1 <b>../../x"
QUICK = "--set=futures=200"


@pytest.fixture
def stocks(tmp_path):
    rows = [["stock", "year", "catch (t)", "cpue"]]
    for name, size, indexed in (
        ("Dab", 1, True),
        (ODD, 2, True),
        ("Ling", 3, False),
        ("Gap", 1, True),
    ):
        for year, catch, cpue in zip(*DATA.values(), strict=True):
            if (name, year) != ("Gap", 2010):
                rows.append([name, year, size * catch, cpue if indexed else ""])
    with (tmp_path / "stocks.csv").open("w", newline="") as file:
        csv.writer(file).writerows(rows)
    return tmp_path / "stocks.csv"


def advised(command, *arguments):
    status, output, errors = command("advise", *arguments, "--all", QUICK, "--format=json")
    assert status == 0, errors
    return {row["stock"]: row for row in json.loads(output)["stocks"]}


def test_each_row_is_that_stocks_own_run_and_a_bad_one_says_why(command, stocks, own_cache):
    with threads.limited_to(2):
        rows = advised(command, stocks)
    assert list(rows) == ["Dab", ODD, "Ling", "Gap"]
    own, status = (fishdash.advise(stocks, a, stock=ODD, futures=200) for a in ("policy", "status"))
    expected = own.summary | {k: status.summary[k] for k in ("relative_stock", "relative_fishing")}
    assert {key: rows[ODD][key] for key in expected} == expected
    assert [rows["Dab"][key] for key in ("unit", "reliable", "problem")] == ["t", True, ""]
    assert "Catches alone" in rows["Ling"]["problem"]
    assert "the catch of 2010 is missing" in rows["Gap"]["problem"]
    assert (rows["Gap"]["quota"], rows["Gap"]["reliable"]) == (None, False)


def test_a_table_gives_each_stock_its_settings(command, stocks, tmp_path):
    table = tmp_path / "settings.csv"
    table.write_text(
        "Stock;Belief;Last quota (kt);Cap on change (%);Resilience;Notes\n"
        f"dab;;0,04;10;;agreed\nLing;Middling;;;very low;\n{ODD};;;;fast;\nSole;good;;;;\n"
    )
    rows = advised(command, stocks, table, "--set=max_change=0.3")
    assert rows["Dab"]["quota"] == pytest.approx(44)
    assert fishdash.advise([table, stocks], stock="Dab", futures=200).summary[
        "quota"
    ] == pytest.approx(44)
    assert (rows["Ling"]["problem"], rows["Ling"]["reliable"]) == ("", False)
    assert rows[ODD]["problem"].startswith('resilience: There is no choice "fast"')
    assert '"sole"' in command("advise", stocks, table, "--all", QUICK)[2]
    table.write_text("stock,price,beleif\nDab,1,good\n")
    assert 'Did you mean "belief"' in command("advise", stocks, table, "--all")[2]


def test_the_file_is_read_once_and_a_rerun_does_only_what_is_missing(command, stocks, monkeypatch):
    advised(command, stocks)
    cut, original = [], reader.parts_of
    monkeypatch.setattr(reader, "parts_of", lambda *a: cut.append(a[0].name) or original(*a))
    with counting(tally := Tally()):
        advised(command, stocks)
    assert (cut, tally.solved) == (["stocks.csv"], 0)


def test_a_fault_with_one_stock_stops_no_other(command, stocks, monkeypatch, own_cache):
    original = all_stocks.scenario_in
    monkeypatch.setattr(
        all_stocks, "scenario_in", lambda c: [][0] if c.stock == ODD else original(c)
    )
    rows = advised(command, stocks)
    assert "a fault of its own" in rows[ODD]["problem"]
    assert rows["Dab"]["quota"] > 0


def test_one_download_has_the_table_and_the_sheets_and_names_stay_text(command, stocks, tmp_path):
    assert command("advise", stocks, "--all", QUICK, "--output", tmp_path / "all.zip")[0] == 0
    with zipfile.ZipFile(tmp_path / "all.zip") as archive:
        sheets = ["sheets/dab-advice.html", "sheets/1-1-b-x-advice.html"]
        assert archive.namelist() == ["all-stocks.csv", "all-stocks.xlsx", *sheets]
        rows = list(csv.DictReader(io.StringIO(archive.read("all-stocks.csv").decode())))
        book = CalamineWorkbook.from_filelike(io.BytesIO(archive.read("all-stocks.xlsx")))
        assert "<b>../" not in archive.read(sheets[1]).decode()
        reopened = fishdash.advise(archive.extract(sheets[1], tmp_path))
    assert (rows[1]["stock"], rows[1]["quota_year"], rows[3]["quota_year"]) == (
        f"'{ODD}",
        "2024",
        "",
    )
    assert book.get_sheet_by_index(0).to_python()[2][:3] == [
        ODD,
        2024,
        pytest.approx(reopened.summary["quota"]),
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--stock", "Dab"], "--stock does not go with --all"),
        (["--set", "beleif=good"], 'Did you mean "belief"'),
        (["--set", "risk_limit=7"], "risk_limit: "),
        (["--column", "cpeu=index"], 'Did you mean "cpue"'),
        (["--output", "all.html"], "FILE.zip"),
    ],
)
def test_what_is_wrong_for_every_stock_is_refused_at_once(command, stocks, arguments, message):
    status, _, errors = command("advise", stocks, "--all", *arguments)
    assert (status, message in errors) == (2, True)


def test_too_many_stocks_are_refused(command, tmp_path):
    rows = "".join(f"S{k},2001,5\n" for k in range(all_stocks.MOST_STOCKS + 1))
    (tmp_path / "many.csv").write_text(f"stock,year,catch\n{rows}")
    assert "the limit is 5,000" in command("advise", tmp_path / "many.csv", "--all")[2]


def test_the_status_goes_by_the_users_reference_points(command, tmp_path):
    """By FishDash's own Bmsy and Fmsy this stock is overfished, with overfishing."""
    path = tmp_path / "haddock.csv"
    path.write_text(to_csv(history("ssb", "f", last_rate=0.3)))
    (ours,) = advised(command, path).values()
    (theirs,) = advised(command, path, "--set=btrigger=100000", "--set=fmsy=0.5").values()
    assert (ours["status"], theirs["status"]) == ("Overfished, with overfishing", "Healthy")
    assert theirs["relative_stock"] == ours["relative_stock"] < 1 < theirs["stock_to_btrigger"]
    assert "× Btrigger" in command("advise", path, "--all", QUICK, "--set=btrigger=100000")[1]
