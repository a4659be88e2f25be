"""OpenDocument spreadsheets.

They are read here and not by calamine, which shows an error as empty or 0, and which unrolls a
repeated cell before its size can be checked.
"""

from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from fishdash.data import limits
from fishdash.data.cells.contents import is_error
from fishdash.data.cells.grid import Sheet
from fishdash.data.reading import Source

_TABLE, _OFFICE, _STYLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("table", "office", "style", "text")
)
_CELLS = (f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell")
_CONTENT = "content.xml"


def fits(archive: ZipFile) -> bool:
    names = archive.namelist()
    kind = archive.read("mimetype") if "mimetype" in names else b"spreadsheet"
    return _CONTENT in names and b"spreadsheet" in kind


def sheets(source: Source, archive: ZipFile) -> list[Sheet]:
    found: list[Sheet] = []
    rows: list[list[object]] = []
    hiding_styles, height, width, cells = set(), 0, 0, 0
    for _, element in iterparse(archive.open(_CONTENT)):
        if element.tag == f"{_TABLE}table-row":
            repeats = _repeats(element, "rows")
            if row := _row(source, element):  # Empty rows cost nothing until a full one follows.
                width = max(width, len(row))
                limits.check_sheet(source.name, height + repeats, width, cells)
                rows += [[]] * (height - len(rows)) + [row] * repeats
            height += repeats
            element.clear()
        elif element.tag == f"{_TABLE}table":
            hidden = element.get(f"{_TABLE}style-name") in hiding_styles
            found.append(Sheet(element.get(f"{_TABLE}name", ""), rows, hidden))
            cells += len(rows) * width
            rows, height, width = [], 0, 0
            element.clear()
        elif element.tag == f"{_STYLE}style" and any(
            part.get(f"{_TABLE}display") == "false" for part in element
        ):
            hiding_styles.add(element.get(f"{_STYLE}name"))
    return found


def _row(source: Source, element: Element) -> list[object]:
    row: list[object] = []
    width = 0
    for cell in element:
        repeats = _repeats(cell, "columns") if cell.tag in _CELLS else 0
        if repeats and (value := _value(cell)) != "":
            limits.check_sheet(source.name, 1, width + repeats, 0)
            row += [""] * (width - len(row)) + [value] * repeats
        width += repeats
    return row


def _repeats(element: Element, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}-repeated", 1)))


def _value(cell: Element) -> object:
    for space in cell.iter(f"{_TEXT}s"):
        space.text = " "
    shown = " ".join("".join(line.itertext()) for line in cell.iterfind(f"{_TEXT}p"))
    if is_error(shown) and shown.strip("#"):  # Hash marks alone mean that the column is narrow.
        return shown
    if any(key.endswith("}value-type") and value == "error" for key, value in cell.items()):
        return "#ERROR!"
    if number := cell.get(f"{_OFFICE}value"):
        return float(number)
    if date := cell.get(f"{_OFFICE}date-value"):
        return date
    if not shown and cell.get(f"{_TABLE}formula") and not cell.get(f"{_OFFICE}value-type"):
        return "" if len(cell) else "#UNCALCULATED!"
    return cell.get(f"{_OFFICE}string-value") or shown
