"""Tells a file that holds a scenario from a file of data, and puts a scenario into an advice sheet.

A page holds it in a script element that is never run. A workbook holds it in the cells of one
sheet, in base64 and in numbered parts: a cell takes only 32,767 characters, and cells survive
where the workbook is saved again.
"""

import base64
import binascii
import io
import json
import re
import zipfile
import zlib

from fishdash.core.errors import InputError

SHEET = "FishDash scenario"
LARGEST_SHEET = 16_000_000
"""In bytes, of a file and of any one part of a workbook."""

_OPENING, _CLOSING = '<script type="application/json" id="fishdash-scenario">', "</script>"
_ZIP = b"PK\x03\x04"
_CELL = 32_000
_PART = re.compile(rb">scenario part (\d{1,4}) of (\d{1,4}):([A-Za-z0-9+/=]+)<")
_DAMAGED = "The scenario in this advice sheet is damaged. Use the sheet as FishDash wrote it."


def scenario_in(content: bytes) -> bytes | None:
    """Its JSON, which is yet to be checked. Raises `InputError` for a sheet with only a part of it."""
    if content.startswith(_ZIP):
        return _in_workbook(content)
    start = _start(content)
    if start.startswith("<"):
        return _in_page(content)
    return content if start.startswith("{") else None


def is_page_or_workbook(content: bytes) -> bool:
    return content.startswith(_ZIP) or _start(content).startswith("<")


def as_element(text: str) -> str:
    """No text in the scenario can end the element, since none is left with a "<"."""
    return _OPENING + text.replace("<", "\\u003c") + _CLOSING


def as_cells(text: str) -> list[str]:
    coded = base64.b64encode(text.encode()).decode()
    parts = [coded[start : start + _CELL] for start in range(0, len(coded), _CELL)]
    return [f"scenario part {k} of {len(parts)}:{part}" for k, part in enumerate(parts, 1)]


def _start(content: bytes) -> str:
    return content[:64].decode(json.detect_encoding(content), "ignore").lstrip()


def _in_page(content: bytes) -> bytes | None:
    _, opening, rest = content.partition(_OPENING.encode())
    if not opening:
        return None
    text, closing, _ = rest.partition(_CLOSING.encode())
    if not closing:
        raise InputError(_DAMAGED)
    return text


def _in_workbook(content: bytes) -> bytes | None:
    """Of any other workbook, only the list of sheets is read."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if f'name="{SHEET}"'.encode() not in _read(archive, "xl/workbook.xml"):
                return None
            # Most programs keep all text in one list, and some keep it in each sheet.
            names = [
                n for n in archive.namelist() if re.match(r"xl/(sharedStrings|worksheets/s)", n)
            ]
            found = next(filter(None, (_PART.findall(_read(archive, n)) for n in names[:50])), [])
    except (zipfile.BadZipFile, zlib.error, KeyError, EOFError, RuntimeError, ValueError, OSError):
        return None  # The reader of data says what is wrong with it.
    parts = {int(number): part for number, _, part in found}
    try:
        return base64.b64decode(b"".join(parts[k + 1] for k in range(int(found[-1][1]))))
    except (IndexError, KeyError, binascii.Error):
        raise InputError(_DAMAGED) from None


def _read(archive: zipfile.ZipFile, name: str) -> bytes:
    with archive.open(name) as file:
        return file.read(LARGEST_SHEET)
