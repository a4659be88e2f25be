"""The families of time series, and the user's corrections."""

import pytest

from fishdash.core.errors import InputError
from fishdash.data.reading import WhichStockError
from fishdash.data.words.headings import meaning_of
from fishdash.data.words.unit_words import unit_in
from tests.fishdash.data.files import columns, noted, read_files, workbook

HEADINGS = {
    "catch": ["Catch (kt)", "catch_kt", "TotalCatch", "Yield", "Catch weight", "Captura", "C"],
    "index": ["CPUE (kg/h)", "Catch per unit effort", "catch rate", "Survey biomass", "I", "bt"],
    "index_error": ["cpue_se", "CV", "index.sd"],
    "biomass": ["TBiomass", "Total stock biomass (t)", "TSB", "B3plus", "Biomass age 3+"],
    "ssb": ["SSB", "Spawning stock biomass", "StockSize"],
    "f": ["F", "Fbar(3-6)", "F5_10", "FishingPressure", "F ages 4-8"],
    "recruitment": ["Rec", "Recruits (age 1)", "Recruitment age 3", "R"],
    "effort": ["Effort", "Days at sea", "Esfuerzo"],
    "other": ["SSB/Bmsy", "YoverSSB", "catch_pred", "SSB_sd", "Catch (numbers)", "TAC"],
    "landings": ["Retained catch", "Wanted catch", "Landed biomass"],
    "discards": ["Discarded catch", "Unwanted catch", "Discard biomass"],
    "": ["Index variance", "Survey stations", "NAO index", "Recruitment index", "Recruit biomass"],
    "bound": ["low_SSB", "High_FishingPressure", "cpue upper"],
}


@pytest.mark.parametrize("kind", HEADINGS)
def test_headings(kind):
    assert {h: meaning_of(h).kind for h in HEADINGS[kind]} == dict.fromkeys(HEADINGS[kind], kind)


@pytest.mark.parametrize(
    ("role", "units"),
    [
        ("catch", {"Catch (kt)": "kt", "catch_t": "t", "Catch ('000 t)": "kt", "catch": ""}),
        ("catch", {"1000 tonnes": "kt", "Thousand Metric Tons": "kt", "10^6 t": "million t"}),
        ("catch", {"Catch (100 t)": "", "Catch (Mt)": "", "tons": "", "kg/tow": "", "10^4 t": ""}),
        ("catch", {"(tusen tonn)": "kt", "(miles de toneladas)": "kt", "(mln t)": "million t"}),
        ("catch", {"(mil t)": "", "catch_m_lbs": "", "(103 t)": "", "(tuhat t)": ""}),
        ("catch", {"Catch (in tonnes)": "t", "Catch (live weight t)": "t", "(metric tons)": "t"}),
        ("catch", {"Thousand Pounds": "thousand lb", "catch (000s)": "", "Catch (t/yr)": "t"}),
        ("recruitment", {"Number x 1,000,000": "millions", "Recruits": "", "(Number)": "fish"}),
        ("stock_weight", {"(units : Kg )": "kg", "grams": "g"}),
    ],
)
def test_units(role, units):
    assert {text: unit_in(text, role) for text in units} == units


def test_an_unknown_column_reads_and_can_be_corrected():
    text = "year,catch,price,foo,version\n2001,5,10,7,1\n2002,6,11,8,1\n"
    assert [series.role for series in read_files(text).series] == ["catch", "", ""]
    reading = read_files(text, roles={"a.csv:foo": "catch"}, units={"a.csv:foo": "kt", "b:c": "t"})
    assert [(s.role, s.unit) for s in reading.series] == [("", ""), ("", ""), ("catch", "kt")]


def test_a_correction_sets_aside_the_faults_of_the_guess():
    text = "year,catch,foo\n2001,5,1\n2002,,2\n2003,-1,3\n"
    assert columns(text, roles={"foo": "catch"})["catch"] == [1, 2, 3]


SUMMARY = """\
Year,StockKeyLabel,Purpose,low_SSB,SSB,F,catches,landings,discards,units,stockSizeDescription,\
fishingPressureDescription,Blim,FMSY
2001,aaa.1,Advice,80,100,0.3,12,10,2,tonnes,SSB,F,50,0.25
2002,aaa.1,Advice,90,110,0.2,13,11,2,tonnes,SSB,F,50,0.25
2002,aaa.1,Bench,95,999,0.9,13,11,2,tonnes,SSB,F,60,0.25
2001,bbb.2,Advice,NA,1.5,0.9,NA,20,3,tonnes,B/Bmsy,F/Fmsy,0.3,1
2002,bbb.2,Advice,NA,1.2,1.1,NA,21,4,tonnes,B/Bmsy,F/Fmsy,0.3,1
2001,ccc.3,Advice,NA,NA,NA,NA,30,NA,tonnes,SSB,F,NA,NA
2002,ccc.3,Advice,NA,NA,NA,NA,31,9,tonnes,SSB,F,NA,NA
"""


def test_ices_summary():
    expected = {"year": [2001, 2002], "catch": [12, 13], "ssb": [100, 110], "f": [0.3, 0.2]}
    assert columns(SUMMARY, stock="AAA.1") == expected
    reading = read_files(SUMMARY, stock="aaa.1")
    assert (reading.one_of("catch").unit, reading.references) == ("t", {"blim": 50, "fmsy": 0.25})


def test_relative_figures_are_not_ssb_or_f():
    expected = {"year": [2001, 2002], "catch": [23, 25], "index": [1.5, 1.2]}
    assert columns(SUMMARY, stock="bbb.2") == expected
    assert not read_files(SUMMARY, stock="bbb.2").references


def test_discards_of_some_years_are_not_added():
    assert columns(SUMMARY, stock="ccc.3")["catch"] == [30, 31]


def test_several_stocks_ask_which():
    with pytest.raises(WhichStockError, match="--stock") as error:
        read_files(SUMMARY)
    assert error.value.stocks == ("aaa.1", "bbb.2", "ccc.3")
    with pytest.raises(WhichStockError, match=r'Did you mean "bbb\.2"'):
        read_files(SUMMARY, stock="bb.2")


def test_ram_legacy():
    series = {"TL-MT": 4, "TC-MT": 5, "TCbest-MT": 6, "TB-MT": 70, "SSB-E03eggs": 9, "R-E03": 800}
    series |= {"F-1/yr": 0.1, "BdivBmsypref-dimensionless": 1.1, "CPUE-kg/hour": 2}
    text = "assessid,stockid,stocklong,tsid,tsyear,tsvalue\n" + "".join(
        f'X-{stock},{stock},"{name}",{tsid},{2000 + step},{value * step}\n'
        for stock, name in (("AA", "Dab, north"), ("BB", "Dab, south"))
        for tsid, value in series.items()
        for step in (1, 2)
    )
    reading = read_files(text, stock="dab, SOUTH")
    assert {s.role: (s.unit, s.values[1]) for s in reading.series if s.role} == {
        "catch": ("t", 12),
        "biomass": ("t", 140),
        "recruitment": ("thousands", 1600),
        "f": ("", 0.2),
        "index": ("", 4),
    }


def test_cmsy_takes_bt_as_an_index_until_corrected():
    text = "Stock,yr,ct,bt\nA,2001,5,50\nA,2002,6,40\n"
    assert columns(text)["index"] == [50, 40]
    assert noted(read_files(text), "correct")
    assert columns(text, roles={"a.csv:bt": "biomass"})["biomass"] == [50, 40]


JABBA = {
    "catchXYZ.csv": "Yr,North,South\n2001,5,\n2002,6,2\n",
    "cpueXYZ.csv": "Yr,North,South\n2001,1.5,\n2002,1.4,30\n",
    "seXYZ.csv": "Yr,North,South\n2001,0.1,\n2002,0.1,0.2\n",
}


def test_jabba():
    assert columns(JABBA) == {
        "year": [2001, 2002],
        "catch": [5, 8],
        "index_north": [1.5, 1.4],
        "index_south": [None, 30],
        "index_error_north": [0.1, 0.1],
        "index_error_south": [None, 0.2],
    }
    assert noted(read_files(JABBA), "sum of")


def test_files_that_their_names_do_not_tell_apart():
    texts = [text.replace("North,South", "cpue1,cpue2") for text in JABBA.values()]
    files = {"x.csv": texts[1], "y.csv": texts[2]}
    assert not read_files(files).all_of("index")
    assert noted(read_files(files), "same headings")
    roles = {"x.csv": "index", "y.csv": "index_error"}
    assert columns(files, roles=roles)["index_error_cpue2"] == [None, 0.2]


def test_fleets_are_summed_but_other_catches_are_asked_about():
    assert columns("year,catch_trawl,catch_longline\n2001,1,2\n")["catch"] == [3]
    assert columns("year,catch_trawl,total catch\n2001,1,4\n")["catch"] == [4]
    rows = "year,fleet,catch\n2001,A,1\n2001,B,2\n2002,A,3\n2002,B,4\n"
    assert columns(rows)["catch"] == [3, 7]
    species = "year,cod catch,ling catch\n2001,1,2\n"
    assert "catch" not in columns(species)
    assert columns(species, roles={"cod catch": "catch", "ling catch": "catch"})["catch"] == [3]
    with pytest.raises(InputError, match="units differ"):
        read_files("year,trawl catch (t),seine catch (kt)\n2001,1,2\n")


def test_files_may_continue_but_not_contradict_each_other():
    first = {"a.csv": "year,catch\n2001,1\n2002,2\n"}
    assert columns(first | {"b.csv": "year,catch\n2002,2\n2003,3\n"})["catch"] == [1, 2, 3]
    with pytest.raises(InputError, match=r"b\.csv, row 2: the catch of 2002 is 9, but a\.csv"):
        read_files(first | {"b.csv": "year,catch\n2002,9\n"})


def test_columns_that_look_like_more_than_they_are():
    assert columns("year,landings,discard rate\n2001,5,0.2\n")["catch"] == [5]
    rows = "".join(f"{year},A,1\n{year},B,2\n{year},Total,3\n" for year in (2001, 2002))
    assert columns(f"year,fleet,catch\n{rows}")["catch"] == [3, 3]
    assert columns("year,month,catch\n2001,1,5\n2001,2,5\n")["catch"] == [10]


def test_an_index_keeps_its_own_years_and_errors():
    assert columns("timeC,obsC,timeI,obsI\n2001,5,2002,9\n2002,6,,\n")["index"] == [None, 9]
    table = columns("year,survey 1,survey 2,cv 1,cv 2\n2001,5,6,0.1,0.2\n")
    assert (table["index_error_survey_1"], table["index_error_survey_2"]) == ([0.1], [0.2])


def test_stocks_in_headings():
    text = "year,dab_biomass_kt,dab_catch_kt,ling_biomass_kt,ling_catch_kt\n2001,9,1,8,2\n"
    assert columns(text, stock="Ling") == {"year": [2001], "catch": [2], "biomass": [8]}


def test_stock_smart():
    rows = [
        ["Stock Name", "", "Dab - North", "Dab - North", "Dab - North", "Ling", "Ling"],
        ["Assessment Year", "", 2003, 2003, 2003, 2003, 2003],
        ["Parameter", "Year", "Catch", "Abundance", "Fmort", "Abundance", "Fmort"],
        ["Description", "", "Total", "Spawning Stock Biomass", "Apical F", "Survey", "1-SPR"],
        ["Unit", "", "Thousand Pounds", "Metric Tons", "Rate", "kg / tow", "Rate"],
        ["", 1900],
        ["", 2001, 5, 50, 0.1, 1.5, 0.4],
    ]
    content = workbook(data=rows, citation=[["Invented"]])
    reading = read_files(content, stock="dab - north")
    found = [(series.role, series.unit, *series.values) for series in reading.series]
    assert found == [("catch", "thousand lb", 5), ("ssb", "t", 50), ("f", "", 0.1)]
    assert columns(content, stock="Ling") == {"year": [2001], "index": [1.5]}


@pytest.mark.parametrize(
    ("headings", "rows"),
    [
        ("Year,Spain,France,Grand Total", ("{},1,9,10", "{},2,18,20", "{},5,25,30")),
        ("Year,Spain,France,Samtals", ("{},1,9,10", "{},2,18,20", "{},5,25,30")),
        ("Year,EU,Spain,France,Norway", ("{},3,1,2,7", "{},5,2,3,15", "{},9,4,5,21")),
        ("Year,Spain,France,EU,Norway,Alle", ("{},1,2,3,7,10", "{},2,3,5,15,20", "{},4,5,9,21,30")),
        ("X,Year,Trawl,Line", ("1,{},1,9", "2,{},2,18", "3,{},5,25")),
        ("index,Year,Catch biomass", ("0,{},10", "1,{},20", "2,{},30")),
        ("Year,Retained catch,Discarded catch", ("{},9,1", "{},18,2", "{},25,5")),
    ],
)
def test_each_tonne_is_counted_once(headings, rows):
    text = "\n".join([headings, *(row.format(2001 + k) for k, row in enumerate(rows))])
    assert columns({"catch.csv": text}) == {"year": [2001, 2002, 2003], "catch": [10, 20, 30]}


@pytest.mark.parametrize(
    "headings",
    ["Official,ICES estimate", "Gadus morhua,Pollachius virens", "Allowable catch,ABC"],
)
def test_columns_that_are_no_fleets_are_not_added_up(headings):
    assert not read_files({"catch.csv": f"Year,{headings}\n2001,1,2\n2002,3,5"}).one_of("catch")


def test_a_survey_file_s_sampling_is_no_index():
    reading = read_files({"survey.csv": "Year,Spring,Stations,Variance\n2001,1,2,3\n2002,3,5,4"})
    assert [series.heading for series in reading.all_of("index")] == ["Spring"]


def test_a_leap_is_pointed_out():
    assert noted(read_files("year,catch\n2001,987\n2002,1.102"), "987 in 2001 to 1.102 in 2002")
    assert not read_files("year,catch\n2001,987\n2002,0\n2003,10").notes


def test_a_faulty_second_catch_is_refused():
    with pytest.raises(InputError, match=r"b\.csv, row 2.*negative"):
        read_files(
            {"a.csv": "year,catch (t)\n2001,1\n2002,2", "b.csv": "year,catch\n2003,-4\n2004,1"}
        )
