"""Excel's workbooks. The library reads an error cell as empty, so those are looked up in the XML."""

import io
import re
from collections.abc import Iterator
from pathlib import PurePosixPath
from xml.etree import ElementTree
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from fishdash.data import limits
from fishdash.data.cells.grid import Sheet
from fishdash.data.reading import Source

_PLACED = re.compile(rb"""[<:]c\s(?:[^<>]*?\s)?r\s*=\s*["']([A-Za-z]+)(\d+)["'][^<>]*(?<!/)>""")
_UNPLACED = re.compile(rb"[<:]c(?=[\s>/])(?![^<>]*\sr\s*=)")
_ROW = re.compile(rb"""[<:]row(?=[\s>/])(?:[^<>]*?\sr\s*=\s*["'](\d+))?""")
_ERROR_OR_FORMULA = re.compile(rb"""\st\s*=\s*["']e["']|[<:]f[\s>/]""")
_BOOK = "xl/workbook.xml"


def fits(archive: ZipFile) -> bool:
    return _BOOK in archive.namelist()


def sheets(source: Source, archive: ZipFile) -> list[Sheet]:
    _check_size(source, archive)
    book, parts = CalamineWorkbook.from_filelike(io.BytesIO(source.content)), _parts(archive)
    found = []
    for sheet in book.sheets_metadata:
        if sheet.visible != SheetVisibleEnum.Visible:
            found.append(Sheet(sheet.name, [], hidden=True))
        elif sheet.typ == SheetTypeEnum.WorkSheet:
            cells = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            rows: list[list[object]] = [list(row) for row in cells]
            for row, column, error in _errors(archive.read(parts[sheet.name])):
                rows += [[] for _ in range(row - len(rows))]
                rows[row - 1] += [""] * (column - len(rows[row - 1]))
                rows[row - 1][column - 1] = error
            found.append(Sheet(sheet.name, rows))
    return found


def _parts(archive: ZipFile) -> dict[str, str]:
    """Where in the archive each sheet is, by its name."""
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    spelt = {f"/{name}".lower(): name for name in archive.namelist()}
    parts = {}
    for sheet in ElementTree.fromstring(archive.read(_BOOK)).iterfind(".//{*}sheet"):
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        parts[sheet.get("name", "")] = spelt.get(
            str(PurePosixPath("/xl", targets[link])).lower(), ""
        )
    return parts


def _errors(xml: bytes) -> Iterator[tuple[int, int, str]]:
    """Row, column and text. A formula that was never calculated is an error too."""
    if not _ERROR_OR_FORMULA.search(xml):
        return
    row = 0
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if element.tag.rpartition("}")[2] != "row":
            continue
        row, column = int(element.get("r", row + 1)), 0
        for cell in element.iterfind("{*}c"):
            letters = cell.get("r", "").rstrip("0123456789")
            column = _column_number(letters.encode()) or column + 1
            value, kind = cell.findtext("{*}v"), cell.get("t")
            if kind == "e":
                yield row, column, value or "#ERROR!"
            elif not value and kind not in ("str", "inlineStr") and cell.find("{*}f") is not None:
                yield row, column, "#UNCALCULATED!"
        element.clear()


def _check_size(source: Source, archive: ZipFile) -> None:
    """The library fills the whole rectangle of a sheet, so that is measured before it starts."""
    cells = 0
    for part in archive.infolist():
        with archive.open(part) as file:
            rows, columns = _extent(file.read(part.file_size))
        limits.check_sheet(source.name, rows, columns, cells)
        cells += rows * columns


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
