"""Finds the table among a grid's titles, notes and empty rows."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, zip_longest

from fishdash.core.errors import InputError, quoted
from fishdash.data.cells.contents import age_in, is_missing, is_number, year_in
from fishdash.data.cells.grid import Grid, Origin, Row, cell_at
from fishdash.data.limits import FIRST_YEAR, LAST_YEAR
from fishdash.data.series.headings import compact, is_second_year_heading, is_year_heading

Record = tuple[int, int, Row]
"""A row's number in the file, its year, and a cell for each heading."""

_SEARCHED_ROWS = 500
_SUMMARY = re.compile(r"(grand )?(totals?|sum|mean|average|avg|median|min|max)\b", re.IGNORECASE)


@dataclass(frozen=True)
class Frame:
    origin: Origin
    title: str
    headings: Row
    year_column: int
    records: list[Record]

    def column(self, *names: str) -> int | None:
        """The first of these compact headings that is there."""
        known = [compact(heading) for heading in self.headings]
        return next((known.index(name) for name in names if name in known), None)

    def only(self, records: list[Record]) -> "Frame":
        return replace(self, records=records)

    def texts(self, column: int | None) -> list[str]:
        """The different things that a column holds."""
        if column is None:
            return []
        cells = dict.fromkeys(row[column] for _, _, row in self.records)
        return [cell for cell in cells if not is_missing(cell)]


class NoTableError(InputError):
    """There is no table with years, as on a workbook's sheet of notes."""


def frames(grid: Grid, notes: list[str]) -> list[Frame]:
    """One, unless tables with their own years stand side by side."""
    place = _named_header(grid.rows)
    if place is None and (turned := _turned(grid)):
        notes.append(
            f"{grid.origin} has its years across the top, so its rows are read as columns."
        )
        grid, place = turned, (0, 0)
    if place is None:
        return [_unnamed(grid, notes)]
    top, column = place
    header = grid.rows[top]
    starts = [i for i, cell in enumerate(header) if cell.lower() == header[column].lower()]
    own = [
        i for i, cell in enumerate(header[:200]) if i > column + 1 and is_second_year_heading(cell)
    ]
    own = [i for i in own if any(year_in(cell_at(row, i)) for row in grid.rows[top : top + 200])]
    starts = sorted({*starts, *own})
    if len(starts) < 2 or len(starts) > 50:
        return [_frame(grid, top, header, column, notes)]
    notes.append(
        f"{grid.origin} has several columns of years. Each dates the columns to its right."
    )
    found = []
    for left, right in pairwise([0, *starts[1:], None]):
        part = replace(grid, rows=[row[left:right] for row in grid.rows])
        found.append(_frame(part, top, part.rows[top], 0 if left else column, notes))
    return found


def body(grid: Grid, start: int, headings: Row, column: int, notes: list[str]) -> list[Record]:
    """The rows with years from `start` on, as far as the table goes."""
    records: list[Record] = []
    width, apart, short = len(headings), False, 0
    for number, row in enumerate(grid.rows[start:], start + 1):
        year = year_in(cell_at(row, column))
        if year is not None and not (apart and records and _is_prose(row, records[-1][2])):
            if len(row) != width:
                _check_width(grid, number, row, width)
                short = short or (number if len(row) < width else 0)
                row = (row + ("",) * width)[:width]
            records.append((number, year, row))
            apart = False
        elif not any(row):
            apart = True
        elif _is_decoration(row) or (row == headings and not apart):
            continue
        elif _ends_table(grid, number, column, apart and bool(records), notes):
            break
    if short:
        notes.append(grid.origin.at(short, "cells are lacking at the end, and count as empty."))
    if any(re.search(r"\d\s?[/–-]", row[column]) for _, _, row in records[:1]):
        notes.append(f"{grid.origin}: each season is counted as the year in which it starts.")
    return records


def _named_header(rows: list[Row]) -> tuple[int, int] | None:
    for top, row in enumerate(rows[:_SEARCHED_ROWS]):
        named = [i for i, cell in enumerate(row[:200]) if is_year_heading(cell)]
        if not named or sum(map(bool, row)) < 2 or _is_run_of_years(row):
            continue
        below = [other for other in rows[top + 1 : top + 30] if any(other)][:4]
        for column in sorted(named, key=lambda i: compact(row[i]) not in ("year", "yr", "tsyear")):
            for other in below:
                if len(other) > 1 and is_year_heading(cell_at(other, column)):
                    break  # This row was a title.
                shifted = len(other) == len(row) + 1 and year_in(cell_at(other, column + 1))
                if year_in(cell_at(other, column)) or shifted:
                    if not _is_title(row, other):
                        return top, column
                    break
    return None


def _is_title(row: Row, below: Row) -> bool:
    return any(map(year_in, row)) and len(row) != len(below)


def _is_run_of_years(row: Row) -> bool:
    years = [year_in(cell) for cell in row[1:] if cell]
    steps = {b - a for a, b in pairwise(years) if a and b}
    return len(years) > 2 and None not in years and steps in ({1}, {-1})


def _turned(grid: Grid) -> Grid | None:
    for top, row in enumerate(grid.rows[:50]):
        if _is_run_of_years(row):
            if year_in(row[0]) and len(_row_at(grid, top + 1)) == len(row) + 1:
                row = ("", *row)
            if year_in(row[0]):
                return None
            rows = [("Year", *row[1:])]
            for number, other in enumerate(grid.rows[top + 1 :], top + 2):
                if not any(other[1:]) and len(rows) > 1:
                    break
                _check_width(grid, number, other, len(row))
                rows.append(other)
            origin = replace(grid.origin, turned=True)
            return Grid(origin, list(zip_longest(*rows, fillvalue="")), grid.separator)
    return None


def _row_at(grid: Grid, index: int) -> Row:
    return grid.rows[index] if index < len(grid.rows) else ()


def _unnamed(grid: Grid, notes: list[str]) -> Frame:
    """No heading says "year", so the years are known by their look."""
    filled = [(i, row) for i, row in enumerate(grid.rows[:_SEARCHED_ROWS]) if any(row)]
    for place, (first, row) in enumerate(filled[:-1]):
        following = [other for _, other in filled[place : place + 4]]
        column = next(_year_columns(following), None)
        if column is None or sum(map(bool, row)) < 2 > sum(map(bool, following[1])):
            continue
        top, above = filled[place - 1] if place else (-1, ())
        names = [cell for i, cell in enumerate(above) if cell and i != column]
        if names and all(is_number(cell) and not age_in(cell) for cell in names):
            raise _not_a_year(grid, top + 1, cell_at(above, column))
        if names and len(above) in (len(row), len(row) - 1):
            header = above if len(above) == len(row) else ("", *above)
            return _frame(grid, top, header, column, notes)
        notes.append(f"{grid.origin} has no headings. Column {column + 1} is taken as the year.")
        headings = ("",) * max(
            len(other) for _, other in filled[place:] if year_in(cell_at(other, column))
        )
        records = body(grid, first, headings, column, notes)
        return Frame(grid.origin, _title(grid, first), _named(headings), column, records)
    if any(is_year_heading(cell) for _, row in filled[-1:] for cell in row[:200]):
        raise NoTableError(f"{grid.origin} has headings but no rows under them.")
    raise NoTableError(
        f'{grid.origin} holds no table of years. It needs a column headed "year", with years from '
        f"{FIRST_YEAR} to {LAST_YEAR} in four digits, and a column of numbers beside it."
    )


def _year_columns(rows: Sequence[Row]) -> Iterator[int]:
    for column in range(min(len(rows[0]), 20)):
        years = [year_in(cell_at(row, column)) for row in rows]
        known = [year for year in years if year]
        close = all(abs(b - a) <= 60 for a, b in pairwise(known))
        if years[0] and years[1] and len(set(known)) > 1 and close:
            yield column


def _frame(grid: Grid, top: int, header: Row, column: int, notes: list[str]) -> Frame:
    below = [(i, row) for i, row in enumerate(grid.rows[top + 1 : top + 30], top + 1) if any(row)]
    data = [row for _, row in below if any(map(year_in, row[column : column + 2]))]
    if data and len(header) < len(data[0]):
        header, column = _widened(header, column, data, grid.separator)
    start = top + 1
    if below and _is_units_row(below[0][1], column):
        units = zip_longest(header, below[0][1][: len(header)], fillvalue="")
        header = tuple(f"{a} ({b.strip('()[]')})" if a and b else a for a, b in units)
        start = below[0][0] + 1
    records = body(grid, start, header, column, notes)
    if not records:
        raise NoTableError(f"{grid.origin} has headings but no rows with years under them.")
    if column > 0 and not header[0]:  # Row names, as R and pandas write them.
        header = ("row names", *header[1:])
    return Frame(grid.origin, _title(grid, top), _named(header), column, records)


def _widened(header: Row, column: int, data: list[Row], separator: str) -> tuple[Row, int]:
    """A header may mix spaces with tabs, or have no cell over R's row names."""
    width = len(data[0])
    for pattern in (r"\s{2,}", r"\s+(?![(\[])") if separator == "\t" else ():
        parts = tuple(part for cell in header for part in re.split(pattern, cell))
        if len(parts) == width:
            return parts, next((i for i, c in enumerate(parts) if is_year_heading(c)), column)
    if len(header) == width - 1 and all(year_in(cell_at(row, column + 1)) for row in data):
        same = all(row[0] == row[column + 1] for row in data)
        if same or not any(year_in(row[column]) for row in data):
            return ("", *header), column + 1
    return header, column


def _is_units_row(row: Row, column: int) -> bool:
    others = [cell for i, cell in enumerate(row) if i != column and cell.strip("-=:")]
    if year_in(cell_at(row, column)) or row[0].startswith("#"):
        return False
    return bool(others) and not any(is_number(cell) and cell != "1000" for cell in others)


def _named(header: Row) -> Row:
    return tuple(" ".join(cell.split())[:200] or f"Column {i}" for i, cell in enumerate(header, 1))


def _title(grid: Grid, top: int) -> str:
    return " ".join(cell for row in grid.rows[:top] for cell in row if cell)[:200]


def _check_width(grid: Grid, number: int, row: Row, width: int) -> None:
    if grid.separator == " " and 1 < len(row) != width:
        advice = "Write NA for a missing value, and no spaces within a number or a heading."
    elif any(is_number(cell) for cell in row[width:]):
        advice = "A number with a comma in it needs quotation marks, and each column a heading."
    else:
        return
    raise grid.origin.error(number, f"there are {len(row)} cells for {width} columns. {advice}")


def _is_decoration(row: Row) -> bool:
    return row[0].startswith("#") or all(set(cell) <= set("-=:") for cell in row)


def _is_prose(row: Row, above: Row) -> bool:
    """A footnote that starts with a year."""
    pairs = list(zip(row, above, strict=False))
    worded = any(is_number(b) and not is_number(a) and not is_missing(a) for a, b in pairs)
    return worded and sum(map(is_number, row)) < 2 and sum(len(c.split()) for c in row) > 3


def _ends_table(grid: Grid, number: int, column: int, apart: bool, notes: list[str]) -> bool:
    """Judges a row with no year: a remark within the table, its end, or a mistake."""
    row = grid.rows[number - 1]
    label = cell_at(row, column)
    following = next((other for other in grid.rows[number : number + 20] if any(other)), ())
    continues = year_in(cell_at(following, column)) is not None
    values = [cell for i, cell in enumerate(row) if i != column and cell]
    numeric = bool(values) and 2 * sum(map(is_number, values)) >= len(values)
    summary = any(_SUMMARY.match(cell) for cell in row[: column + 1])
    mistyped = bool(re.match(r"\W?\d", label)) and len(label) < 12
    within = (continues or not apart) if mistyped else (continues and not apart)
    if numeric and within and not summary:
        raise _not_a_year(grid, number, label)
    if continues and not apart and not any(map(is_year_heading, row[:200])):
        notes.append(grid.origin.at(number, "this row has no year, and is left out."))
        return False
    notes.append(grid.origin.at(number, "the table ends above this row, and the rest is left out."))
    return True


def _not_a_year(grid: Grid, number: int, cell: str) -> InputError:
    if is_missing(cell):
        return grid.origin.error(number, "there are numbers but no year.")
    cause = f"{quoted(cell)} is not a year from {FIRST_YEAR} to {LAST_YEAR}."
    return grid.origin.error(number, cause)
