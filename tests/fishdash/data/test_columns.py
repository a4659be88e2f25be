"""What a column means: stacked headings, catch in parts, effort, units and other languages."""

import pytest

import fishdash
from fishdash.core.errors import InputError
from tests.fishdash.data.files import columns, read_files

ROWS = "2001,1,10,5\n2002,2,10,6\n2003,3,10,7\n"
WHOLE = {"year": [2001, 2002, 2003], "catch": [11, 12, 13], "index": [5, 6, 7]}


@pytest.mark.parametrize(
    "headings",
    [
        "Year,Catch,,CPUE\n,Pots,Dredge,",
        ",Catch (t),,\nYear,Inner,Outer,CPUE",
        "Year,Catch,Catch,Survey\n,Inner,Outer,Spring",
        "Year,Landings,,Index\n,5,9,\n,t,t,kg/h",
        "Year,Catch,,\n,Landings,Discards,CPUE",
        "Year,Commercial,Recreational,Survey\n,landings,catch,index",
        "year,Landings,Recreational catch,cpue",
        "year,landings,sport landings,cpue",
        "year,catch_north,catch_south,cpue",
        "year,Catch (trawl),Catch (longline),cpue",
        "year,Landings Norway,Landings Russia,cpue",
        "Catches in tonnes\nYear,Inner,Outer,Other (%)".replace("Other (%)", "TAC"),
        "Année,Débarquements,Rejets,Indice d'abondance",
        "Año,Desembarques (t),Descartes (t),Captura por unidad de esfuerzo",
        "Ano,Descargas,Rejeições,Índice de abundância",
        "Jahr,Anlandungen,Rückwürfe,Bestandsindex",
        "År,Landinger (tonn),Utkast (tonn),Toktindeks",
    ],
)
def test_catch_in_parts(headings):
    table = columns(f"{headings}\n{ROWS}")
    assert table == {
        name: WHOLE[name] for name in WHOLE if name != "index" or "TAC" not in headings
    }
    assert not read_files(f"{headings}\n{ROWS}").doubts


@pytest.mark.parametrize(
    "word",
    [
        "Captures totales",
        "Prises",
        "Capturas",
        "Fänge",
        "Gesamtfang",
        "Fangstmengde",
        "Totalfangst",
    ],
)
def test_words_for_catch(word):
    assert columns(f"year,{word} (t)\n2001,5\n")["catch"] == [5]


def test_species_under_one_heading_are_not_added():
    reading = read_files(f"Year,Catch,,CPUE\n,Cod,Haddock,\n{ROWS}")
    assert reading.one_of("catch") is None
    assert "could each be the catch" in reading.doubts[0]


@pytest.mark.parametrize(
    "heading", ["Recreational", "Recreational catch", "discards", "bycatch", "Acoustic", "Zeta"]
)
def test_what_might_be_catch_or_abundance_is_a_doubt(heading):
    reading = read_files(f"year,{heading},catch,cpue\n{ROWS}")
    assert [series.heading for series in reading.series if series.in_doubt] == [heading]
    assert heading in reading.doubts[0]


@pytest.mark.parametrize("heading", ["TAC", "price", "catch low", "SST", "effort"])
def test_what_is_known_to_be_neither_is_only_listed(heading):
    reading = read_files(f"year,{heading},catch,cpue\n{ROWS}")
    assert not reading.doubts
    assert heading in reading.left_out[0].what


def test_a_doubt_stands_beside_the_quota():
    years = range(2001, 2016)
    data = {"year": years, "catch": [50] * 15, "cpue": [3, 2.5, 2.8] * 5, "Anglers": range(15)}
    result = fishdash.advise(data, futures=200)
    assert "Anglers" in result.warnings[result.warning_codes.index("data_in_doubt")]


def test_effort_gives_an_index_for_each_fleet():
    text = "year,gear,catch,effort\n2001,a,6,2\n2001,b,8,1\n2002,a,9,0\n2002,b,8,4\n"
    table = columns(text)
    assert table["index_catch_per_effort_a"] == [3, None]
    assert table["index_catch_per_effort_b"] == [8, 2]
    months = "year,month,catch,days fished\n2001,1,6,1\n2001,2,6,3\n"
    assert columns(months)["index"] == [3]


@pytest.mark.parametrize(
    ("heading", "role"),
    [
        ("SSB (kg/hour)", "index"),
        ("Biomass (kg per tow)", "index"),
        ("Stock size (millions)", "index"),
        ("Biomass (numbers)", "index"),
        ("SSB (thousand tons)", "ssb"),
        ("Biomass (million t)", "biomass"),
    ],
)
def test_the_unit_decides_what_a_stock_size_is(heading, role):
    assert read_files(f"year,catch (t),{heading}\n2001,1,2\n").series[1].role == role


def test_custom_series_go_by_their_own_name_and_unit():
    headings = (
        "Year,Catches,CustomSeries1,CustomSeriesName1,CustomSeriesUnits1,CustomSeries2,CustomName2"
    )
    rows = "2001,5,2,Spring survey,kg/h,9,model catch\n2002,6,3,Spring survey,kg/h,8,model catch\n"
    reading = read_files(f"{headings}\n{rows}")
    assert [(s.heading, s.role) for s in reading.series] == [
        ("Catches", "catch"),
        ("Spring survey", "index"),
        ("model catch", ""),
    ]
    assert "index" not in columns(f"{headings}\n{rows}", roles={"CustomSeries1": ""})


FAO = """\
Country (Name),ASFIS species (Name),Unit (Name),[2001],S,[2002],S,[2003],S,[2004],S
Northland,Dab,Tonnes - live weight,0,...,2,,3,E,4,
Northland,Ling,Tonnes - live weight,5,,6 F,,-,,8,
Southland,Ling,Tonnes - live weight,1,,1,,1,,1,
Totals - Tonnes - live weight,,,6,,9,,4,,13,
"""


def test_fao_rows_are_stocks():
    assert columns(FAO, stock="dab") == {"year": [2002, 2003, 2004], "catch": [2, 3, 4]}
    reading = read_files(FAO, stock="Ling, Northland")
    assert reading.stocks == ("Dab", "Ling, Northland", "Ling, Southland")
    assert (reading.series[0].unit, reading.series[0].values.tolist()) == ("t", [5, 6, 0, 8])
    with pytest.raises(InputError, match="fits Ling, Northland and Ling, Southland"):
        read_files(FAO, stock="Ling")


def test_dlmtool():
    text = (
        "Name,Dab,,,\nYear,2001,2002,2003,2004\nCatch,1,2,3,4\nCV Catch,0.1,0.1,0.1,0.1\n,,,,\n"
        "Effort,,,,\nAbundance index,NA,6,7,8\nCV Abundance index,NA,0.2,0.2,0.3\n"
        "Recruitment index,1,1,2,1\nAverage catch over time t,2.5,,,\nCurrent stock abundance,90,,,\n"
        "CAA 2004,5,4,3,2,1,1\nUnits,thousand tonnes,,,\n"
    )
    assert columns(text) == {
        "year": [2001, 2002, 2003, 2004],
        "catch": [1, 2, 3, 4],
        "index": [None, 6, 7, 8],
        "index_error": [None, 0.2, 0.2, 0.3],
    }
    assert read_files(text).one_of("catch").unit == "kt"
    assert not read_files(text).doubts


@pytest.mark.parametrize(
    "text",
    [
        "Landings (t)\nCountry,2001,2002,2003,Total\nA,1,2,3,6\nB,10,10,10,30\n",
        ",2001,2002,2003\nLandings,,,\nTrawl,1,2,3\nPots,10,10,10\nTotal,11,12,13\n",
        "Gear,Unit,2003,2002,2001\nTrawl,t,3,2,1\n\nPots,t,10,10,10\n",
    ],
)
def test_parts_in_rows_with_years_across(text):
    assert columns(text)["catch"] == [11, 12, 13]


def test_a_second_table_is_read_unless_it_repeats_the_first():
    first = "year,catch\n2001,1\n2002,2\n\n"
    assert columns(f"{first}Survey\nyear,index\n2002,7\n")["index"] == [None, 7]
    reading = read_files(f"{first}Another stock\nyear,catch,index\n2001,5,7\n2002,6,8\n")
    assert [series.role for series in reading.series] == ["catch", "", ""]
    assert "second table" in reading.doubts[0]
    assert "rows 6–7" in read_files(f"{first}Acoustic\n1999,7\n2000,8\n").doubts[0]


def test_one_row_for_each_age_needs_no_years():
    text = "Age,N,M,Mat,PF,PM,SWt,Sel,CWt\n"
    text += "1,90,0.2,0,0.1,0.3,0.1,0.2,0.2\n2+,50,0.2,1,0.1,0.3,0.3,1,0.4\n"
    reading = read_files({"inputs 2019.csv": text})
    assert {table.years for table in reading.tables} == {(2019,)}
    assert " ".join(table.role for table in reading.tables) == (
        "numbers natural_mortality maturity f_before m_before stock_weight selectivity catch_weight"
    )
