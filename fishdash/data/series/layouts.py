"""Tells which layout each table of a file has."""

import re
from collections.abc import Iterable
from functools import partial
from itertools import compress

from fishdash.core.errors import InputError
from fishdash.data.cells import workbook
from fishdash.data.cells.contents import decimal_mark
from fishdash.data.cells.decoding import decoded
from fishdash.data.cells.grid import Grid, Origin
from fishdash.data.cells.splitting import lines_of, split
from fishdash.data.drafts import Found, Part
from fishdash.data.ledger import Ledger, Reason
from fishdash.data.reading import NoTableError, Source
from fishdash.data.series import across, age_layout, lowestoft, series_layout, stock_smart
from fishdash.data.series.blocks import blocks
from fishdash.data.series.frame import Frame, Record
from fishdash.data.series.stocks import by_stock
from fishdash.data.words.age_names import quantity_in
from fishdash.data.words.headings import OTHER, hints_in, is_end_heading
from fishdash.data.words.spelling import words_of

_CODES = re.compile(r"^(ices |fao )?((sub ?)?(area|division)|region|zone|version|code|id|date)$")
_FIRST_ROWS = 10


def parts_of(source: Source, decimal: str, found: Found) -> list[Part]:
    """A file or sheet that cannot be read is left out, unless it seems to be needed."""
    origin = Origin(source.name)
    try:
        if workbook.is_workbook(source):
            grids, hidden = workbook.sheets(source)
            for name in hidden:
                found.leave(Origin(source.name, name), Reason("It is hidden."))
            return [part for grid in grids for part in _sheet(grid, decimal, found)]
        lines = lines_of(origin, decoded(source))
    except NoTableError as error:
        leave_unread(origin, error, found)
        return []
    origin = Origin(source.name, cells=[(line,) for line in lines[:_FIRST_ROWS]])
    try:
        if part := lowestoft.part(Origin(source.name), lines, decimal):
            return [part]
        return _sheet(split(origin, lines), decimal, found)
    except InputError as error:
        leave_unread(origin, error, found)
        return []


def leave_unread(origin: Origin, error: InputError, found: Found) -> None:
    """Raises the error if this is a table whose name or headings promise something that is used."""
    texts = [*origin.names, *(cell for row in origin.cells[:_FIRST_ROWS] for cell in row[:50])]
    promising = _promises(texts)
    if promising and not isinstance(error, NoTableError):
        raise error
    found.refusals.append(error)
    cause = re.sub(rf"^{re.escape(str(origin))}(?= (is|has|holds) )", "It", str(error))
    numbers = sum(letter.isdigit() for row in origin.cells[:_FIRST_ROWS] for letter in "".join(row))
    # A workbook's name says nothing of its sheet of notes.
    doubtful = _promises([origin.sheet] if origin.sheet else origin.names) or (
        promising and numbers > 2 * _FIRST_ROWS
    )
    found.leave(origin, Reason(cause, "doubtful" if doubtful else "notable"))


def _promises(texts: Iterable[str]) -> bool:
    return any(hints_in(text) or quantity_in(text) not in ("", OTHER) for text in texts)


def _sheet(grid: Grid, decimal: str, found: Found) -> list[Part]:
    try:
        if part := stock_smart.part(grid, decimal, found):
            return [part]
        return [
            _down(block, grid.separator, decimal)
            if isinstance(block, Frame)
            else _across(block, grid.separator, decimal, found)
            for block in blocks(grid, found)
        ]
    except InputError as error:
        leave_unread(grid.origin, error, found)
        return []


def _down(frame: Frame, separator: str, decimal: str) -> Part:
    # A code such as area 27.4 says nothing of the decimal mark.
    measured = [not (_CODES.search(words_of(h)) or is_end_heading(h)) for h in frame.headings]
    measured[frame.year_column] = False
    rows = ((number, compress(row, measured)) for number, _, row in frame.records)
    mark = decimal_mark(frame.origin, rows, decimal, trust_point=separator == ",")
    groups, names = by_stock(frame)
    names = names or {name: name for name in series_layout.stocks_in_headings(frame)}
    return Part(frame.origin, names, partial(_collect, frame, groups, mark))


def _across(table: across.Across, separator: str, decimal: str, ledger: Ledger) -> Part:
    for what, reason in table.beside():
        ledger.leave(what, reason)
    rows = ((number, row[len(table.labels) :]) for number, row in table.lines)
    mark = decimal_mark(table.origin, rows, decimal, trust_point=separator == ",")
    groups, names = across.by_stock(table, ledger)

    def collect(stock: str, found: Found) -> None:
        frame = across.turned(table, groups.get(stock, table.lines))
        _collect(frame, {}, mark, stock, found)

    if not groups:
        headed = series_layout.stocks_in_headings(across.turned(table, table.lines))
        names = {name: name for name in headed}
    return Part(table.origin, names, collect)


def _collect(
    frame: Frame, groups: dict[str, list[Record]], decimal: str, stock: str, found: Found
) -> None:
    frame = frame.only(groups.get(stock, frame.records))
    collect = age_layout.collect if age_layout.is_at_age(frame) else series_layout.collect
    collect(frame, decimal, stock, found)
