"""Tables as agencies, working groups and assessment programs write them."""

import pytest

from fishdash.core.errors import InputError
from fishdash.data.reading import WhichStockError
from fishdash.data.series import history
from tests.fishdash.data.files import columns, read_files, workbook

YEARS = [2005, 2006, 2007, 2008]
A, B, D = [412, 530, 618, 745], [120, 95, 143, 171], [31, 44, 28, 52]
INDEX = [2.41, 2.2, 2.05, 1.72]
AB = [a + b for a, b in zip(A, B, strict=True)]
ABD = [ab + d for ab, d in zip(AB, D, strict=True)]
ACROSS = "Year,2005,2006,2007,2008"


def table(headings, *rows, foot=""):
    """Each of `rows` is written for every year."""
    years = zip(YEARS, A, B, D, AB, ABD, INDEX, strict=True)
    named = [dict(zip(("y", "a", "b", "d", "ab", "abd", "i"), year, strict=True)) for year in years]
    return "\n".join([headings, *(row.format(**year) for year in named for row in rows), foot])


PLAIN = {
    "a total with the others": (
        table("Year,Area,Catch", "{y},N,{a}", "{y},S,{b}", "{y},Total incl. others,{abd}"),
        ABD,
    ),
    "fleets named for their quota": (
        table("Year,Fleet,Catch", "{y},Quota,{a}", "{y},Non-quota,{b}"),
        AB,
    ),
    "a gear that sounds like a mean": (
        table("Year,Gear,Catch", "{y},Cerco,{a}", "{y},Media agua,{b}"),
        AB,
    ),
    "remarks above the headings": (
        table(",Source: ICES,Landings in tonnes\nYear,Catch,CPUE", "{y},{a},{i}"),
        A,
    ),
    "halves named by their months": (
        table("Year,Period,Catch", "{y},Jan-Jun,{a}", "{y},Jul-Dec,{b}"),
        AB,
    ),
    "sectors over quantities": (
        table(",Commercial,Recreational\nYear,Landings,Harvest", "{y},{a},{b}"),
        AB,
    ),
    "a model's catch beside the landings": (
        table(",Predicted,Observed\nYear,Catch,Landings", "{y},{ab},{a}"),
        A,
    ),
    "two rows above the year": (
        table(
            ",Commercial,,Recreational,\n,Landings,Discards,Landings,Total\nYear,(t),(t),(t),(t)",
            "{y},{a},{d},{b},{abd}",
        ),
        ABD,
    ),
    "abbreviated sectors": (table("Year,Comm. landings,Rec. catch", "{y},{a},{b}"), AB),
    "all other gears": (table("Year,Fleet,Catch", "{y},Trawl,{a}", "{y},All other gears,{b}"), AB),
    "all other areas": (table("Year,Area,Catch", "{y},North,{a}", "{y},All others,{b}"), AB),
    "of which, in a row": (
        table("Year,Area,Catch", "{y},N,{a}", "{y},of which bay,{d}", "{y},S,{b}"),
        AB,
    ),
    "of which, in a column": (table("Jahr;Fang;darunter Schleppnetz", "{y};{a};{b}"), A),
    "a quota among countries": (
        table("Year,Country,Catch", "{y},Peru,{a}", "{y},Chile,{b}", "{y},TAC,{abd}"),
        AB,
    ),
    "a mean among quarters": (
        table("Year,Quarter,Catch", "{y},1,{a}", "{y},2,{b}", "{y},Mean,{d}"),
        AB,
    ),
    "a quota among fleets": (
        {"catch.csv": table("Year,Trawl,Line,TACC,Depletion", "{y},{a},{b},{abd},{i}")},
        AB,
    ),
    "the year's catch beside each survey": (
        table("Year,Survey,Index,Total catch", "{y},Spring,{i},{a}", "{y},Fall,{d},{a}"),
        A,
    ),
    "parts in unknown words": (
        table("Année;Fileyeurs;Bolincheurs;Captures", "{y};{a};{b};{ab}"),
        AB,
    ),
    "retained, discarded and total": (
        table("Year,Retained,Discarded,Total", "{y},{a},{b},{ab}"),
        AB,
    ),
    "advice after history": (
        table("Year,Catch,Type", "{y},{a},Observed", foot="2009,500,Assumed\n2010,500,Advice"),
        A,
    ),
    "a forecast marked above the years": (
        f",Actual,,,,Forecast,\n{ACROSS},2009,2010\nCatch,412,530,618,745,500,500",
        A,
    ),
    "a span of years below them": (table("Year,Catch", "{y},{a}", foot="2005-2008,576"), A),
    "fiscal years": (table("Year,Catch", "FY{y},{a}"), A),
    "a pivot table in outline": (
        table(
            "Row Labels,Sum of Catch", "{y},{ab}", "Trawl,{a}", "Line,{b}", foot="Grand Total,2834"
        ),
        AB,
    ),
    "two halves side by side": ("Year,Catch,Year,Catch\n2005,412,2007,618\n2006,530,2008,745", A),
    "pounds and tons by sector": (
        table(
            "Year,Collection,Pounds,Metric Tons,Dollars",
            "{y},Commercial,{a}000,{a},{d}",
            "{y},Recreational,{b}000,{b},",
        ),
        AB,
    ),
    "FAO's long layout": (
        table("COUNTRY.UN_CODE,MEASURE,PERIOD,VALUE", "578,Q_tlw,{y},{a}", "724,Q_tlw,{y},{b}"),
        AB,
    ),
    "tonnes by their fate": (
        table("year,catch_type,tonnes,landed_value", "{y},Landings,{a},{d}", "{y},Discards,{b},0"),
        AB,
    ),
    "Stock Synthesis's time series": (
        table(
            "Yr Seas SpawnBio sel(B):_1 dead(B):_1 dead(N):_1 dead(B):_2",
            "{y} 1 {abd} {a} {a} {d} {b}",
            "{y} 2 _ 0 0 0 0",
        ),
        AB,
    ),
    "Stock Synthesis's catch": (
        table(
            "#_year seas fleet catch\n-999 1 1 0", "{y} 1 1 {a}", "{y} 1 2 {b}", foot="-9999 0 0 0"
        ),
        AB,
    ),
}


@pytest.mark.parametrize(("files", "catch"), PLAIN.values(), ids=PLAIN)
def test_the_catch_is_read_with_no_warning(files, catch):
    assert columns(files)["catch"] == catch
    assert not read_files(files).doubts


WARNED = {
    "repeats 4 rows": table("Year,Port,Catch", "{y},A,{a}", "{y},A,{a}", "{y},B,{b}"),
    "by age in weight": table("Year,Age,Catch (t)", "{y},1,{a}", "{y},2,{b}"),
    "WG estimate": table("Year,Area,Catch", "{y},N,{a}", "{y},S,{b}", "{y},WG estimate,{abd}"),
    "quota holders": table("Year,Catch by quota holders,Trawl catch", "{y},{a},{b}"),
    "more than the catch": table("Year,Landings,Harvest", "{y},{a},{b}"),
    "add up to more": table(
        "Year,Country,Area,Catch", "{y},NO,4,{a}", "{y},DK,4,{b}", "{y},All,4,{ab}", "{y},NO,6,{b}"
    ),
    "the same in each row": table("Year,Fleet,Catch", "{y},JPN,{a}", "{y},TWN,{a}"),
    "counts once": table("Year,Month,Total catch", "{y},1,{a}", "{y},2,{a}"),
    "drops to 0 in 2009": table("Year,Catch", "{y},{a}", foot="2009,0"),
    "a catch but no effort": table("Year,Area,Catch,Effort", "{y},N,{a},{d}", "{y},S,{b},"),
    "Recreational harvest": table(
        "Year,Commercial landings (t),Recreational harvest (numbers)", "{y},{a},{b}"
    ),
    "Not recognised": table("Year,Country,Element,Tonnes", "{y},Peru,Exports,{a}"),
}


@pytest.mark.parametrize(("words", "text"), WARNED.items(), ids=WARNED)
def test_what_may_be_misread_gets_a_warning(words, text):
    assert words in " ".join(read_files(text).doubts)


@pytest.mark.parametrize(
    "text",
    [
        table("Year,Catch,Comment", "{y},{a},", foot="2009,133,to 30 June"),
        table("Año;Captura;Nota", "{y};{a};", foot="2009;133;hasta el 30 de junio"),
        f"{ACROSS},2009*\nCatch,412,530,618,745,133\n* January to June only",
    ],
)
def test_a_part_year_is_known_by_its_remark(text):
    assert columns(text)["catch"] == A


@pytest.mark.parametrize(
    "files",
    [
        table(",Survey,Commercial\nYear,Biomass,Catch", "{y},{i},{a}"),
        table("Année,Captures,Rendement (kg/jour)", "{y},{a},{i}"),
        table(",Total,Catch\nYear,catch,rate", "{y},{a},{i}"),
        {"survey.csv": table("Year,Mean,SE", "{y},{i},0.2")},
    ],
)
def test_an_index_is_known_by_its_surroundings(files):
    assert columns(files)["index"] == INDEX


def test_a_column_named_index_may_number_the_surveys():
    text = table("year,seas,index,obs,se_log", "{y},7,2,{i},0.2", "{y},7,3,{d},0.3")
    indices = read_files({"cpue.csv": text}).all_of("index")
    assert [index.values.tolist() for index in indices] == [INDEX, D]


def test_days_under_effort_beat_boats():
    text = table(",Catch,Effort,\nYear,,Days,Boats", "{y},{a},2,{d}")
    assert columns(text)["index"] == [a / 2 for a in A]


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        (table("Table 3. Landings in thousand tonnes\nYear,Landings", "{y},{a}"), "kt"),
        (table(",tonnes,kg/h\nYear,Catch,CPUE", "{y},{a},{i}"), "t"),
        (table("Landings (t)\nYear,Landings (kg)", "{y},{a}"), "kg"),
        (table("Landings and SSB (kt)\nYear,Landings", "{y},{a}"), ""),
        (f"Name,Cobia\nUnits,thousand lb\n{ACROSS}\nCatch,412,530,618,745", "thousand lb"),
    ],
)
def test_a_unit_may_stand_above_the_table(text, unit):
    assert read_files(text).one_of("catch").unit == unit


def test_the_rows_are_searched_for_remarks_as_often_however_many_columns_there_are(monkeypatch):
    searches = []
    monkeypatch.setattr(history, "standings", lambda frame: searches.append(frame) or {})
    read_files(table("Year," + ",".join(f"Catch area {n}" for n in range(50)), "{y}" + ",{a}" * 50))
    assert len(searches) <= 2


def test_a_sheet_of_notes_in_a_workbook_named_for_catch_gets_no_warning():
    book = workbook(
        Notes=[["Sent in", 2009]], Data=[["Year", "Catch"], *zip(YEARS, A, strict=True)]
    )
    assert not read_files({"catch.xlsx": book}).doubts


def test_dates_saved_as_serial_numbers_are_named_as_the_cause():
    with pytest.raises(InputError, match='row 2: "37986" is not a year'):
        read_files("Date,Catch\n37986,410\n38352,530")


def test_species_under_any_heading_are_not_added_up():
    with pytest.raises(WhichStockError):
        read_files(table("Year,Area,NMFS Name,Catch", "{y},N,COD,{a}", "{y},S,HADDOCK,{b}"))


def test_a_span_of_years_with_no_rows_of_its_own_is_refused_as_one():
    with pytest.raises(InputError, match="spans several years"):
        read_files(table("Year,Catch\n1995-2004,4000", "{y},{a}"))
