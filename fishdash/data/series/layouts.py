"""Tells which layout each table of a file has."""

import re
from functools import partial
from itertools import compress

from fishdash.data.cells import workbook
from fishdash.data.cells.contents import decimal_mark
from fishdash.data.cells.decoding import decoded
from fishdash.data.cells.grid import Grid, Origin
from fishdash.data.cells.splitting import lines_of, split
from fishdash.data.reading import Source
from fishdash.data.series import age_layout, lowestoft, series_layout, stock_smart
from fishdash.data.series.drafts import Found, Part
from fishdash.data.series.frame import Frame, NoTableError, Record, frames
from fishdash.data.series.headings import words_of
from fishdash.data.series.stocks import by_stock

_CODES = re.compile(r"^(ices |fao )?((sub ?)?(area|division)|region|zone|version|code|id|date)$")


def parts_of(source: Source, decimal: str, notes: list[str]) -> list[Part]:
    if not workbook.is_workbook(source):
        origin = Origin(source.name)
        lines = lines_of(origin, decoded(source))
        part = lowestoft.part(origin, lines, decimal)
        return [part] if part else _parts(split(origin, lines), decimal, notes)
    parts: list[Part] = []
    refusals = []
    for grid in workbook.sheets(source):
        try:
            parts += _parts(grid, decimal, notes)
        except NoTableError as error:
            refusals.append(error)
            notes.append(f"{grid.origin} holds no table of years, and is left out.")
    if not parts:
        raise refusals[0]
    return parts


def _parts(grid: Grid, decimal: str, notes: list[str]) -> list[Part]:
    if part := stock_smart.part(grid, decimal, notes):
        return [part]
    return [_part(frame, grid.separator, decimal) for frame in frames(grid, notes)]


def _part(frame: Frame, separator: str, decimal: str) -> Part:
    # A code such as area 27.4 says nothing of the decimal mark.
    measured = [not _CODES.search(words_of(heading)) for heading in frame.headings]
    measured[frame.year_column] = False
    rows = ((number, compress(row, measured)) for number, _, row in frame.records)
    mark = decimal_mark(frame.origin, rows, decimal, trust_point=separator == ",")
    groups, names = by_stock(frame)
    names = names or {name: name for name in series_layout.stocks_in_headings(frame)}
    return Part(frame.origin, names, partial(_collect, frame, groups, mark))


def _collect(
    frame: Frame, groups: dict[str, list[Record]], decimal: str, stock: str, found: Found
) -> None:
    frame = frame.only(groups.get(stock, frame.records))
    collect = age_layout.collect if age_layout.is_at_age(frame) else series_layout.collect
    collect(frame, decimal, stock, found)
