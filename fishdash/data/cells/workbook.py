"""The sheets of a workbook as cells, whatever its format."""

import io
import zipfile

from fishdash.core.errors import InputError
from fishdash.data import limits
from fishdash.data.cells import ods, xls, xlsx
from fishdash.data.cells.decoding import plain
from fishdash.data.cells.grid import Exact, Grid, Origin, Row, Sheet
from fishdash.data.reading import NoTableError, Source

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(source: Source) -> bool:
    return source.content.startswith((_ZIP, _OLE))


def sheets(source: Source) -> tuple[list[Grid], list[str]]:
    """Those that are visible and not empty, and the names of those that are hidden."""
    try:
        found = xls.sheets(source) if source.content.startswith(_OLE) else _zipped(source)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # A panic in a Rust library is not an Exception.
        raise InputError(
            f"{source.name} is a damaged workbook. Save it again as xlsx or as CSV."
        ) from None
    filled = [sheet for sheet in found if not sheet.hidden and any(sheet.rows)]
    if not filled:
        raise NoTableError(f"{source.name} is empty.")
    grids = []
    for sheet in filled:
        rows = _rectangle(sheet.rows)
        grids.append(Grid(Origin(source.name, sheet.name if len(filled) > 1 else "", rows), rows))
    return grids, [sheet.name for sheet in found if sheet.hidden]


def _zipped(source: Source) -> list[Sheet]:
    with zipfile.ZipFile(io.BytesIO(source.content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > limits.LARGEST_UNPACKED_BYTES:
            limit = limits.megabytes(limits.LARGEST_UNPACKED_BYTES)
            raise InputError(f"{source.name} unpacks to more than {limit}, which is the limit.")
        if xlsx.fits(archive):
            return xlsx.sheets(source, archive)
        if ods.fits(archive):
            return ods.sheets(source, archive)
    raise NoTableError(
        f"{source.name} is not a table but a binary file: an archive, or a document other than a "
        "workbook. Save the table as CSV, text, xlsx, xls or ods."
    )


def _rectangle(rows: list[list[object]]) -> list[Row]:
    width = max(map(len, rows))
    return [tuple(map(_cell, row)) + ("",) * (width - len(row)) for row in rows]


def _cell(value: object) -> str:
    if isinstance(value, str):
        return plain(value).strip() if value else ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Exact(repr(value).removesuffix(".0"))
    return str(value)
