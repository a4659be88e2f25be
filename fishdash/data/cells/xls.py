"""Excel's workbooks from before 2007. xlrd, unlike calamine, tells an error cell from an empty one."""

import io

import xlrd

from fishdash.data import limits
from fishdash.data.cells.grid import Sheet
from fishdash.data.reading import NoTableError, Source


def sheets(source: Source) -> list[Sheet]:
    try:
        book = xlrd.open_workbook(
            file_contents=source.content, logfile=io.StringIO(), on_demand=True, ragged_rows=True
        )
    except xlrd.XLRDError:
        raise NoTableError(
            f"{source.name} is not a table but a binary file: it has a password, or is a document "
            "other than a workbook. Save the table as CSV or xlsx, with no password."
        ) from None
    found, cells = [], 0
    for place in range(book.nsheets):
        sheet = book.sheet_by_index(place)
        limits.check_sheet(source.name, sheet.nrows, sheet.ncols, cells)
        cells += sheet.nrows * sheet.ncols
        rows = [[_value(cell, book.datemode) for cell in row] for row in sheet.get_rows()]
        found.append(Sheet(sheet.name, rows, hidden=bool(sheet.visibility)))
        book.unload_sheet(place)
    return found


def _value(cell: xlrd.sheet.Cell, date_mode: int) -> object:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#ERROR!")
    if cell.ctype == xlrd.XL_CELL_DATE:
        return xlrd.xldate_as_datetime(cell.value, date_mode)
    return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
