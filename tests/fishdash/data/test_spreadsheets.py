"""Error cells, hidden sheets, the limits of each format, and odd files among good ones."""

import io

import pytest
import xlsxwriter

from fishdash.core.errors import InputError
from tests.fishdash.data.files import columns, noted, ods, read_files

GOOD = "year,catch\n2001,1\n2002,2\n"


def xlsx(rows, hidden=()):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        for table in (rows, hidden):
            sheet = book.add_worksheet()
            for number, row in enumerate(table):
                for column, cell in enumerate(row):
                    if str(cell).startswith("#"):
                        sheet.write_formula(number, column, "=1/0", None, cell)
                    else:
                        sheet.write(number, column, cell)
        if hidden:
            sheet.hide()
    return content.getvalue()


def csv(rows):
    return "\n".join(",".join(map(str, row)) for row in rows)


@pytest.mark.parametrize("error", ["#REF!", "#N/A", "#DIV/0!"])
@pytest.mark.parametrize("form", [csv, xlsx, ods])
def test_an_error_is_refused_or_in_an_index_is_a_gap(form, error):
    def table(column):
        last = [2003, 3, 4, 5, 6, 7]
        last[column] = error
        headings = ["year", "landings", "discards", "ssb", "cpue", "price"]
        return form([headings, [2001, 1, 1, 1, 1, 1], [2002, 2, 2, 2, 2, 2], last])

    for column in range(4):
        with pytest.raises(InputError, match=f'row 4: "{error}"'):
            read_files(table(column))
    assert columns(table(4))["index"] == [1, 2, None]
    assert noted(read_files(table(4)), "gap in 2003")
    assert columns(table(5))["catch"] == [2, 4, 7]


def test_an_ods_error_that_holds_a_zero_is_no_zero():
    cell = (
        '<table:table-cell office:value-type="float" office:value="0">'
        "<text:p>#VALUE!</text:p></table:table-cell>"
    )
    with pytest.raises(InputError, match='row 3: "#VALUE!"'):
        read_files(ods([["year", "catch"], [2001, 1], [2002, cell]]))


def test_repeated_ods_cells_are_unrolled_within_the_limits():
    def repeated(times, value='office:value="4"'):
        return f'<table:table-cell table:number-columns-repeated="{times}" {value}/>'

    rows = [["year", "landings", "discards"], [2001, repeated(2), repeated(10**9, "")]]
    assert columns(ods(rows))["catch"] == [8]
    with pytest.raises(InputError, match="column 1,000,000,001"):
        read_files(ods([[2001, repeated(10**9)]]))
    with pytest.raises(InputError, match="row 1,000,000,000"):
        read_files(ods(rows, 'table:number-rows-repeated="1000000000"'))


def test_a_hidden_sheet_is_reported():
    rows = [["year", "catch"], [2001, 1]]
    assert noted(read_files(xlsx(rows, hidden=rows)), 'sheet "Sheet2". It is hidden')


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("report.pdf", b"%PDF-1.7"),
        ("notes.txt", "The catch was sampled at sea.\n"),
        ("empty.csv", ""),
        ("page.xls", "<html><table></table></html>"),
        ("prices.csv", "year,price\n2001,5\n20O2,6\n2003,7\n"),
    ],
)
def test_an_odd_file_is_left_out_beside_a_good_one_and_refused_alone(name, content):
    reading = read_files({"a.csv": GOOD, name: content})
    assert reading.one_of("catch").values.tolist() == [1, 2]
    assert noted(reading, f"Left out: {name}")
    with pytest.raises(InputError, match=name):
        read_files({name: content})


def test_a_faulty_file_that_is_needed_is_never_passed_over():
    with pytest.raises(InputError, match=r"b\.csv, row 3"):
        read_files({"a.csv": GOOD, "b.csv": "year,cpue\n2001,5\n20O2,6\n2003,7\n"})
    assert "cpue.rds" in read_files({"a.csv": GOOD, "cpue.rds": b"\x1f\x8b"}).doubts[0]
