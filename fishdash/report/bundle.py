"""The table of all stocks as a workbook, and as a zip with each stock's advice sheet."""

import io
import zipfile
from collections.abc import Sequence

from fishdash.exchange.csv_file import to_csv
from fishdash.report.sheet import sheet_html
from fishdash.report.workbook import table_workbook
from fishdash.rounds.all_stocks import Case, Row, scenario_in, table_of
from fishdash.text import wording
from solvers.runtime import pieces, progress

_LONGEST_NAME = 60


def stocks_workbook(rows: Sequence[Row]) -> bytes:
    return table_workbook("All stocks", table_of(rows))


def bundle(cases: Sequence[Case], rows: Sequence[Row]) -> bytes:
    advised = [case for case, row in zip(cases, rows, strict=True) if not row.problem]
    with progress.stage(0.0, 1.0, f"Writing {wording.count(len(advised), 'sheet')}"):
        sheets = pieces.each(write_sheet, (), advised, apart=True)
    content, taken = io.BytesIO(), set[str]()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("all-stocks.csv", to_csv(table_of(rows)))
        archive.writestr("all-stocks.xlsx", stocks_workbook(rows))
        for case, sheet in zip(advised, sheets, strict=True):
            archive.writestr(f"sheets/{_file_name(case.stock, taken)}", sheet)
    return content.getvalue()


def write_sheet(case: Case) -> str:
    """Never cached, since a sheet holds the user's data."""
    return sheet_html(scenario_in(case), with_checks=False)


def _file_name(stock: str, taken: set[str]) -> str:
    """Letters and digits alone, so that no name leaves its folder, and never just "con" or "nul"."""
    stem = wording.slug(stock)[:_LONGEST_NAME].replace("_", "-") or "stock"
    name, copy = f"{stem}-advice.html", 1
    while name in taken:
        copy += 1
        name = f"{stem}-{copy}-advice.html"
    taken.add(name)
    return name
