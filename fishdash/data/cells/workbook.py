"""The sheets of an xlsx workbook as cells."""

import io
import re
import zipfile

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from fishdash.core.errors import InputError
from fishdash.data import limits
from fishdash.data.cells.decoding import plain
from fishdash.data.cells.grid import Exact, Grid, Origin
from fishdash.data.reading import Source

_PLACED = re.compile(rb"""[<:]c\s(?:[^<>]*?\s)?r\s*=\s*["']([A-Za-z]+)(\d+)["'][^<>]*(?<!/)>""")
_UNPLACED = re.compile(rb"[<:]c(?=[\s>/])(?![^<>]*\sr\s*=)")
_ROW = re.compile(rb"""[<:]row(?=[\s>/])(?:[^<>]*?\sr\s*=\s*["'](\d+))?""")


def is_workbook(source: Source) -> bool:
    return source.content.startswith(b"PK\x03\x04")


def sheets(source: Source) -> list[Grid]:
    """Those that are visible and not empty."""
    try:
        _check_size(source)
        book = CalamineWorkbook.from_filelike(io.BytesIO(source.content))
        contents = {
            sheet.name: book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            for sheet in book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
        }
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # A panic in the Rust library is not an Exception.
        raise InputError(
            f"{source.name} is a damaged workbook. Save it again as xlsx or as CSV."
        ) from None
    filled = {name: rows for name, rows in contents.items() if rows}
    if not filled:
        raise InputError(f"{source.name} is empty.")
    return [
        Grid(
            Origin(source.name, name if len(filled) > 1 else ""),
            [tuple(map(_cell, row)) for row in rows],
        )
        for name, rows in filled.items()
    ]


def _cell(value: object) -> str:
    if isinstance(value, str):
        return plain(value).strip() if value else ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Exact(repr(value).removesuffix(".0"))
    return str(value)


def _check_size(source: Source) -> None:
    """The library fills the whole rectangle of a sheet, so that is measured before it starts."""
    with zipfile.ZipFile(io.BytesIO(source.content)) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError(
                f"{source.name} is not a table but a binary file: an archive, or a document other "
                "than an xlsx workbook. Save the table as CSV, text or xlsx."
            )
        if sum(part.file_size for part in archive.infolist()) > limits.LARGEST_UNPACKED_BYTES:
            limit = limits.megabytes(limits.LARGEST_UNPACKED_BYTES)
            raise InputError(f"{source.name} unpacks to more than {limit}, which is the limit.")
        cells = 0
        for part in archive.infolist():
            with archive.open(part) as file:
                rows, columns = _extent(file.read(part.file_size))
            cells += rows * columns
            if rows > limits.MOST_ROWS or cells > limits.MOST_CELLS:
                raise InputError(
                    f"{source.name} has a sheet that reaches row {rows:,} and column {columns:,}. "
                    f"The limits are {limits.MOST_ROWS:,} rows, and {limits.MOST_CELLS:,} cells in "
                    "all. Delete any stray cells, or copy the table to a new workbook."
                )


def _extent(xml: bytes) -> tuple[int, int]:
    if b"sheetData" not in xml:
        return 0, 0
    rows, letters = 0, set()
    for match in _PLACED.finditer(xml):
        letters.add(match[1])
        rows = max(rows, int(match[2]))
    columns = max(map(_column_number, letters), default=0)
    if _UNPLACED.search(xml):  # Such a cell follows the one before it.
        row = 0
        for match in _ROW.finditer(xml):
            row = int(match[1] or row + 1)
            rows = max(rows, row)
        columns += max(len(_UNPLACED.findall(piece)) for piece in re.split(rb"[/:]row>", xml))
    return rows, columns


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters[:8].upper()[::-1]))
