"""However a table was saved, it gives the same numbers or a message that names the cause."""

import gzip
import io
import zipfile

import pytest

from fishdash.core.errors import InputError
from fishdash.data import limits
from fishdash.data.reading import WhichDecimalError
from tests.fishdash.data.files import columns, noted, read_files, workbook

CLEAN = "year,catch,cpue\n2001,1200.5,0.8\n2002,950,\n2003,1100,1.25\n"
NUMBERS = {"year": [2001, 2002, 2003], "catch": [1200.5, 950, 1100], "index": [0.8, None, 1.25]}
ROWS = [["year", "catch", "cpue"], [2001, 1200.5, 0.8], [2002, 950], [2003, 1100, 1.25]]
FORMS = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")},
    "windows": f"Pêche côtière\n{CLEAN}".replace("\n", "\r\n").encode("cp1252"),
    "old mac": CLEAN.replace("\n", "\r"),
    "capitals": CLEAN.upper(),
    "tabs": CLEAN.replace(",", "\t"),
    "single spaces": CLEAN.replace(",", " "),
    "aligned": "Year  Catch (t)  CPUE\n2001  1200.5  0.8\n2002   950   NA\n2003\t1100 1.25\n",
    "long headings": "Year  Total catch  Survey index\n2001 1200.5 .8\n2002 950 -\n2003 1100 1.25",
    "mixed header": CLEAN.replace(",", "\t").replace("catch\t", "catch  "),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "grouped by points": "year;catch;cpue\n2001;1.200,5;0,8\n2002;950;-\n2003;1.100;1,25\n",
    "grouped by commas": 'year,catch,cpue\n2001,"1,200.5",.8\n2002,950,NA\n2003,"1,100",1.25\n',
    "grouped by spaces": "year\tcatch\tcpue\n2001\t1 200,5\t0,8\n2002\t950\t\n2003\t1\xa0100\t1,25",
    "titles": f"sep=,\nCatch by year, 2001 to 2003\nYear,2024\n\n{CLEAN}",
    "notes": f"{CLEAN}Total,3250.5,\n\nSource: invented\n2003,still provisional,\n",
    "another block": f"{CLEAN}\nyear,price,cost\n2001,3,4\n2004,5,6\n",
    "empty rows and columns": "\n".join(f",,{line},\n,,,,," for line in CLEAN.splitlines()),
    "out of order": "cpue,year,catch\n1.25,2003,1100\n0.8,2001,1200.5\nNA,2002,950\n",
    "repeats": f"{CLEAN}2002,950,\n",
    "row names": '"year" "catch" "cpue"\n"1" 2001 1200.5 0.8\n"2" 2002 950 NA\n"3" 2003 1100 1.25',
    "units row": CLEAN.replace("cpue\n", "cpue\n,t,kg/h\n"),
    "comment": CLEAN.replace("2002", "# a new gear\n2002"),
    "across": ",2001,2002,2003\ncatch,1200.5,950,1100\ncpue,0.8,,1.25\n",
    "side by side": "year,catch,year,cpue\n2001,1200.5,2001,0.8\n2002,950,2003,1.25\n2003,1100,,",
    "seasons": CLEAN.replace("2001", "2001/02").replace("2002", "2002/03"),
    "missing code": CLEAN.replace("950,", "950,-999"),
    "workbook": workbook(notes=[["Invented"]], data=[["A title"], [], *ROWS]),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_numbers(form):
    assert columns(FORMS[form]) == NUMBERS


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "a.csv is empty"),
        ("\ufeff \n", "a.csv is empty"),
        (gzip.compress(CLEAN.encode()), "a.csv is not a table.*compressed"),
        (bytes(range(256)), "a.csv is not a table"),
        (workbook(data=ROWS)[:900], "damaged workbook"),
        ("year,catch\n", "headings but no rows"),
        ("hello\nworld\n", "no table of years"),
        (CLEAN.replace("950", "NA"), "a.csv, row 3: the catch of 2002 is missing"),
        (CLEAN.replace("2002,950,\n", ""), "row 3: the catch of 2002 is missing"),
        (CLEAN.replace("950", "-9"), "a.csv, row 3: the catch of 2002.* is negative"),
        (CLEAN.replace("950", "95O"), 'row 3: "95O", under "catch", is not a number'),
        (CLEAN.replace("950", "1e999"), "row 3: .* is not a number"),
        (CLEAN.replace("950", '"9,5"'), "row 3: .* decimal point"),
        (CLEAN.replace("950", '"950'), "row 3: a quotation mark"),
        (CLEAN.replace("1200.5", "1200,5"), "row 2: there are 4 cells for 3 columns"),
        (CLEAN.replace("2001", "20O1"), 'row 2: "20O1" is not a year'),
        (CLEAN.replace("2003", "20033"), 'row 4: "20033" is not a year'),
        (CLEAN.replace("2002", ""), "row 3: there are numbers but no year"),
        (f"{CLEAN}2002,951,\n", "row 5: 2002 is repeated .* row 3"),
        ("year catch cpue\n2001  5  1\n2002     2\n", "row 3: .* Write NA"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_bad_files_name_the_cause(content, message):
    with pytest.raises(InputError, match=message):
        read_files(content)


@pytest.mark.parametrize(("mark", "point", "comma"), [(".", 1.234, 1234), (",", 1234, 1.234)])
def test_an_ambiguous_number_is_asked_about(mark, point, comma):
    text = f"year;catch\n2001;987\n2002;1{mark}234\n"
    with pytest.raises(WhichDecimalError, match="row 3"):
        read_files(text)
    assert columns(text, decimal=".")["catch"] == [987, point]
    assert columns(text, decimal=",")["catch"] == [987, comma]


def test_an_area_code_is_no_evidence_of_the_decimal_mark():
    with pytest.raises(WhichDecimalError):
        read_files("year;area;catch\n2001;27.4;1.234\n")


def test_points_are_decimal_between_commas_and_in_a_workbook():
    assert columns("year,catch\n2001,1.234\n")["catch"] == [1.234]
    assert columns(workbook(a=[["year", "catch"], [2001, 1.234]]), decimal=",")["catch"] == [1.234]


def test_a_table_without_headings_keeps_its_first_row():
    text = "2001,5,0.8\n2002,6,0.7\n2003,7,0.6\n"
    assert noted(read_files(text), "no headings")
    assert columns(text, roles={"a.csv:Column 2": "catch"})["catch"] == [5, 6, 7]


def test_years_without_catch_at_the_ends_are_fine():
    text = "year,catch,cpue\n2000,,3\n2001,5,2\n2002,NA,1\n2003,NA,NA\n"
    assert columns(text)["catch"] == [None, 5, None]


def test_limits_allow_what_is_promised():
    assert limits.LARGEST_BYTES >= 20 * 2**20
    assert limits.MOST_ROWS > 200_000


def test_files_past_the_limits_are_refused(monkeypatch):
    with pytest.raises(InputError, match="32 MB"):
        read_files(bytes(limits.LARGEST_BYTES + 1))
    with pytest.raises(InputError, match="500,000 rows"):
        read_files("1\n" * (limits.MOST_ROWS + 1))
    with pytest.raises(InputError, match="16,384 columns"):
        read_files(CLEAN + "," * 20_000)
    monkeypatch.setattr(limits, "LARGEST_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to more than"):
        read_files(workbook(data=ROWS))


@pytest.mark.parametrize("placed", [True, False])
def test_a_stray_cell_does_not_fill_memory(placed):
    far = workbook(data={0: ["year"], 1_048_575: [None] * 16_383 + [1]})
    changed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(far)) as old, zipfile.ZipFile(changed, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b' r="XFD1048576"' * (not placed), b""))
    with pytest.raises(InputError, match="row 1,048,576"):
        read_files(changed.getvalue())
