"""Finds the tables among a grid's titles, notes and empty rows."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import islice, pairwise

from fishdash.core.errors import InputError
from fishdash.data.cells.contents import age_in, is_number
from fishdash.data.cells.grid import Grid, Row, cell_at
from fishdash.data.cells.times import is_season, shares_of_year, year_in
from fishdash.data.ledger import Ledger, Reason, Rows
from fishdash.data.limits import FIRST_YEAR, LAST_YEAR, MOST_BLOCKS
from fishdash.data.reading import NoTableError
from fishdash.data.series import across
from fishdash.data.series.across import Across
from fishdash.data.series.body import body, is_comment, not_a_year, year_of
from fishdash.data.series.frame import Frame, named
from fishdash.data.series.header import SEARCHED_ROWS, header_at
from fishdash.data.words.headings import is_second_year_heading, is_start_heading, is_year_heading
from fishdash.data.words.spelling import compact

Block = Frame | Across
_MOST_SIDE_BY_SIDE, _LOOKED_AT = 50, 60


def blocks(grid: Grid, ledger: Ledger) -> list[Block]:
    """Every row with numbers ends in one of them, or in the ledger."""
    rows, found, start = Rows(grid), list[Block](), 0
    while len(found) < MOST_BLOCKS:
        try:
            more, end = _next(grid, start, rows, ledger)
        except InputError as error:
            if not found:
                raise
            ledger.leave(f"a later table in {grid.origin}", Reason(str(error), "doubtful"))
            break
        if not more:
            break
        found += [replace(block, later=True) for block in more] if found else more
        start = end
    rows.close(ledger)
    return found


def _next(grid: Grid, start: int, rows: Rows, ledger: Ledger) -> tuple[Sequence[Block], int]:
    """The first table from `start` on, or several that stand side by side, and where it ends."""
    place, top = _named_header(grid, start), across.header_row(grid, start)
    if top is not None and (place is None or top < place[0]):
        table, end = across.table(grid, top, _title(grid, start, top), rows)
        ledger.notes.append(
            f"{grid.origin} has its years across the top, and a series in each row."
        )
        return [table], end
    if place is None:
        return (
            ([], start)
            if start
            else _ages_alone(grid, rows, ledger) or _unnamed(grid, rows, ledger)
        )
    top, column = place
    starts = _year_columns(grid, top, column)
    if not 1 < len(starts) <= _MOST_SIDE_BY_SIDE:
        frame, end = _frame(grid, start, top, grid.rows[top], column, rows, ledger)
        return [frame], end
    ledger.notes.append(
        f"{grid.origin} has several columns of years. Each dates the columns to its right."
    )
    frames = []
    for left, right in pairwise([0, *starts[1:], None]):
        part = replace(grid, rows=[row[left:right] for row in grid.rows])
        own = Rows(part)
        own.take(range(1, top + 1))
        frames.append(
            _frame(part, start, top, part.rows[top], 0 if left else column, own, ledger)[0]
        )
        own.close(ledger)
    rows.take(range(top + 1, len(grid.rows) + 1))
    return frames, len(grid.rows)


def _named_header(grid: Grid, start: int) -> tuple[int, int] | None:
    for top, row in enumerate(islice(grid.rows, start, start + SEARCHED_ROWS), start):
        places = [i for i, cell in enumerate(row[:200]) if is_year_heading(cell)]
        places = places or [i for i, cell in enumerate(row[:200]) if is_start_heading(cell)]
        if not places or sum(map(bool, row)) < 2 or across.years_in(row):
            continue
        rest = grid.rows[top + 1 : top + SEARCHED_ROWS]
        below = [other for other in rest if any(other) and not is_comment(other)][:5] or rest[:5]
        for column in sorted(places, key=lambda i: compact(row[i]) not in ("year", "yr", "tsyear")):
            for other in below:
                if len(other) > 1 and is_year_heading(cell_at(other, column)):
                    break  # This row was a title.
                shifted = len(other) == len(row) + 1 and year_in(cell_at(other, column + 1))
                if year_of(cell_at(other, column)) or shifted:
                    if not (any(map(year_in, row)) and len(row) != len(other)):
                        return top, column
                    break
    return None


def _year_columns(grid: Grid, top: int, column: int) -> list[int]:
    header, below = grid.rows[top], grid.rows[top : top + 200]
    same = [i for i, cell in enumerate(header) if cell.lower() == header[column].lower()]
    own = [
        i for i, cell in enumerate(header[:200]) if i > column + 1 and is_second_year_heading(cell)
    ]
    return sorted({*same, *(i for i in own if any(year_of(cell_at(row, i)) for row in below))})


def _frame(
    grid: Grid, start: int, top: int, cells: Row, column: int, rows: Rows, ledger: Ledger
) -> tuple[Frame, int]:
    header = header_at(grid, top, cells, column)
    column = header.year_column
    records, end = body(grid, header.end, header.cells, column, rows, ledger.notes)
    if not records:
        raise NoTableError(f"{grid.origin} has headings but no rows with years under them.")
    heading_rows = range(header.first + 1, header.end + 1)
    rows.take(n for n in heading_rows if n == top + 1 or not is_comment(grid.rows[n - 1]))
    times = [row[column] for _, _, row in records[:50]]
    if is_season(times[0]) and not any(shares_of_year(times).values()):
        ledger.notes.append(
            f"{grid.origin}: each season is counted as the year in which it starts."
        )
    title = f"{_title(grid, start, header.first)} {header.caption}".strip()
    texts = (" ".join(filter(None, row)) for row in grid.rows[end : end + 20])
    footnotes = tuple(text for text in texts if text.startswith("*"))
    return Frame(
        grid.origin, title, named(header.cells), column, records, header.parts, footnotes
    ), end


def _ages_alone(grid: Grid, rows: Rows, ledger: Ledger) -> tuple[list[Frame], int] | None:
    """A row for each age and no years, as in the inputs of a forecast."""
    for top, header in enumerate(grid.rows[:20]):
        column = next(
            (i for i, cell in enumerate(header) if compact(cell) in ("age", "ages")), None
        )
        if column is None or not all(
            age_in(cell_at(row, column)) for row in grid.rows[top + 1 : top + 3]
        ):
            continue
        title = _title(grid, 0, top)
        texts = re.findall(r"(?<!\d)\d{4}(?!\d)", " ".join([*reversed(grid.origin.names), title]))
        stated = [year for text in texts if (year := year_in(text))]
        year = stated[-1] if stated else date.today().year
        records = []
        for number, row in enumerate(islice(grid.rows, top + 1, None), top + 2):
            if not age_in(cell_at(row, column)):
                break
            records.append((number, year, (str(year), *(row + ("",) * len(header))[: len(header)])))
        if len(records) < 2:
            continue
        rows.take(range(top + 1, records[-1][0] + 1))
        source = "as its name or title says" if stated else 'this year. Add a column "year" if not'
        ledger.notes.append(
            f"{grid.origin} has no column of years, and is taken as of {year}, {source}."
        )
        return [Frame(grid.origin, title, named(("Year", *header)), 0, records)], records[-1][0]
    return None


def _unnamed(grid: Grid, rows: Rows, ledger: Ledger) -> tuple[list[Frame], int]:
    """No heading says "year", so the years are known by their look."""
    filled = [(i, row) for i, row in enumerate(grid.rows[:SEARCHED_ROWS]) if any(row)]
    for place, (first, row) in enumerate(filled[:-1]):
        following = [other for _, other in filled[place : place + _LOOKED_AT]]
        column = None if is_comment(row) else _like_years(following)
        if column is None or sum(map(bool, row)) < 2 > sum(map(bool, following[1])):
            continue
        earlier = [pair for pair in filled[:place] if not _is_switched_off(pair[1])]
        top, above = earlier[-1] if earlier else (-1, ())
        if len(earlier) > 1 and not cell_at(above, column) and len(earlier[-2][1]) == len(row):
            upper = earlier[-2][1]  # The first of two rows of headings.
            top, above = earlier[-2] if upper[column] and sum(map(bool, upper)) > 1 else earlier[-1]
        names = [cell for i, cell in enumerate(above) if cell and i != column]
        if names and all(is_number(cell) and not age_in(cell) for cell in names):
            raise not_a_year(grid, top + 1, cell_at(above, column))
        if names and len(above) in (len(row), len(row) - 1):
            header = above if len(above) == len(row) else ("", *above)
            frame, end = _frame(grid, 0, top, header, column, rows, ledger)
            return [frame], end
        ledger.notes.append(
            f"{grid.origin} has no headings. Column {column + 1} is taken as the year."
        )
        width = max(len(other) for _, other in filled[place:] if year_in(cell_at(other, column)))
        records, end = body(grid, top + 1, ("",) * width, column, rows, ledger.notes)
        return [
            Frame(grid.origin, _title(grid, 0, first), named(("",) * width), column, records)
        ], end
    raise _no_table(grid, filled)


def _no_table(grid: Grid, filled: list[tuple[int, Row]]) -> NoTableError:
    if any(is_year_heading(cell) for _, row in filled[-1:] for cell in row[:200]):
        return NoTableError(f"{grid.origin} has headings but no rows under them.")
    for (_, row), (place, below) in pairwise(filled[:20]):
        for heading, cell in zip(row[:200], below, strict=False):
            if is_year_heading(heading) and is_number(cell) and not year_of(cell):
                return NoTableError(str(not_a_year(grid, place + 1, cell)))
    return NoTableError(
        f'{grid.origin} holds no table of years. It needs a column headed "year", with years from '
        f"{FIRST_YEAR} to {LAST_YEAR} in four digits, and a column of numbers beside it."
    )


def _is_switched_off(row: Row) -> bool:
    return is_comment(row) and any(map(is_number, row))


def _like_years(rows: Sequence[Row]) -> int | None:
    """The column with the most years, of those that start with years close together."""
    counts = {}
    for column in range(min(len(rows[0]), 20)):
        cells = [cell_at(row, column) for row in rows]
        if not (year_in(cells[0]) and year_in(cells[1])):
            continue
        dated = {cell: year for cell in cells if (year := year_in(cell))}
        close = all(abs(b - a) <= 60 for a, b in pairwise(list(dated.values())[:4]))
        if len(dated) > 1 and close:
            counts[column] = sum(cell in dated for cell in cells)
    return max(counts, key=lambda column: counts[column], default=None)


def _title(grid: Grid, start: int, top: int) -> str:
    return " ".join(cell for row in grid.rows[start:top] for cell in row if cell)[:200]
