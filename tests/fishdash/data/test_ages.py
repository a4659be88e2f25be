"""At-age tables: TAF and Lowestoft."""

import pytest

from fishdash.core.errors import InputError
from fishdash.data.tidy import age_table
from tests.fishdash.data.files import columns, noted, read_files

WIDE = "Year,1,2,3+\n2001,0.1,0.2,0.3\n2002,0.4,0.5,0.6\n"
VALUES = [[0.1, 0.2, 0.3], [0.4, 0.5, 0.6]]
FULL = "0.1 0.2 0.3\n0.4 0.5 0.6\n"


def lowestoft(body=FULL, layout=1, title="Invented dab", code=2):
    return f"{title}\n1 {code}\n2001 2002\n1 3\n{layout}\n{body}"


def only(name, text, **choices):
    (table,) = read_files({name: text}, **choices).tables
    return table


@pytest.mark.parametrize(
    "text",
    [
        WIDE,
        WIDE.replace("1,2,3+", "X1,X2,X3."),
        WIDE.replace("Year", ""),
        WIDE.replace(",", ";").replace(".", ","),
        "year,age,value\n2001,1,.1\n2001,2,.2\n2001,3+,.3\n2002,1,.4\n2002,2,.5\n2002,3+,.6\n",
    ],
)
def test_taf(text):
    table = only("natmort.csv", text)
    assert (table.role, table.years, table.ages) == ("natural_mortality", (2001, 2002), (1, 2, 3))
    assert (table.values.tolist(), table.plus_group) == (VALUES, True)


@pytest.mark.parametrize(
    ("role", "names"),
    {
        "numbers": ["natage", "Dab-N", "stock.n"],
        "catch_numbers": ["catage", "CANUM", "cn", "catch.n"],
        "stock_weight": ["wstock", "Dab WEST", "sw", "stock.wt"],
        "catch_weight": ["wcatch", "weca", "cw", "catch weights"],
        "maturity": ["maturity", "matprop", "mo"],
        "natural_mortality": ["natmor", "nm", "M"],
        "f": ["fatage", "Dab-F", "harvest"],
        "f_before": ["fprop", "pf", "harvest.spwn"],
        "m_before": ["mprop", "pm", "m.spwn"],
        "selectivity": ["selectivity", "sel"],
        "": ["latage", "wdiscards", "survey_n", "table"],
    }.items(),
)
def test_the_name_tells_the_quantity(role, names):
    assert {name: only(f"{name}.csv", WIDE).role for name in names} == dict.fromkeys(names, role)


@pytest.mark.parametrize(
    ("layout", "body", "values"),
    [
        (1, FULL, VALUES),
        (1, "0.1 0.2\n0.3\n0.4 0.5\n0.6\nA note\n", VALUES),
        (1, "0.1,0.2,0.3,\n0.4,0.5,0.6,\n", VALUES),
        (1, "2001 0.1 0.2 0.3\n2002 0.4 0.5 0.6\n", VALUES),
        (2, "0.1 0.2 0.3\n", [VALUES[0]] * 2),
        (3, "0.2\n", [[0.2] * 3] * 2),
        (5, "0.1\n0.2\n", [[0.1] * 3, [0.2] * 3]),
    ],
)
def test_lowestoft_layouts(layout, body, values):
    assert only("nm.dat", lowestoft(body, layout)).values.tolist() == values


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (lowestoft("0.1 0.2 0.3\n"), "row 6: the file ends after 1 full rows"),
        (lowestoft("0.1 0.2\n0.4 0.5 0.6\n"), "row 6: the header calls for 3 numbers"),
        (lowestoft(layout=7), "row 5: the layout code is 7"),
        (lowestoft(FULL.replace("0.5", "-0.5")), "row 7: the value of age 2 in 2002 is negative"),
        ("Year,l,2,3,4\n2001,1,1,1,1\n", 'column 2 is headed "l", not by an age'),
        (WIDE + "2002,0.4,0.5,0.7\n", "row 4: age 3 in 2002 is repeated"),
    ],
)
def test_bad_tables(text, message):
    with pytest.raises(InputError, match=message):
        only("nm.dat", text)


def test_the_code_counts_last_and_never_if_it_is_2():
    assert (
        only("a.dat", lowestoft(title="Dab natural mortality", code=6)).role == "natural_mortality"
    )
    assert only("a.dat", lowestoft(code=6)).role == "maturity"
    assert only("a.dat", lowestoft()).role == ""
    assert only("mo.dat", lowestoft(title="Natural mortality")).role == ""
    assert only("a.dat", lowestoft(), roles={"a.dat": "f"}).role == "f"


def test_lowestoft_landings_are_a_series():
    files = {"caton.txt": lowestoft("120\n130\n", 5, code=1)}
    assert columns(files) == {"year": [2001, 2002], "catch": [120, 130]}


def test_the_other_files_of_a_lowestoft_set_are_left_out():
    files = {
        "index.txt": "Dab\n1\ncaton.txt\ncanum.txt\nweca.txt\n",
        "fleet.txt": "Dab\n101\nSurvey\n2001 2002\n1 1 0 1\n1 2\n1 5 6\n1 7 8\n",
        "nm.dat": lowestoft(),
    }
    assert [table.file for table in read_files(files).tables] == ["nm.dat"]


def test_units_are_inferred_only_with_a_note():
    grams = read_files({"wstock.csv": "Year,1,2\n2001,150,2400\n"})
    assert (grams.tables[0].unit, noted(grams, "grams")) == ("g", True)
    assert only("wstock.csv", "Year,1,2\n2001,15,240\n").unit == ""
    assert only("natage.csv", WIDE).unit == ""
    assert only("n.dat", lowestoft(title="Stock numbers (millions)")).unit == "millions"


def test_tables_of_other_years_and_ages_line_up():
    reading = read_files({"natage.csv": WIDE, "maturity.csv": "Year,2,3\n2002,0.5,1\n"})
    table = age_table(reading)
    assert table["age"].tolist() == [1, 2, 3, 1, 2, 3]
    assert str(table["maturity"].tolist()) == "[nan, nan, nan, nan, 0.5, 1.0]"
    assert noted(reading, "weights and natural mortality")
