"""The rows of a table, told from its comments, totals and footnotes."""

import re
from itertools import islice

from fishdash.core.errors import InputError, quoted
from fishdash.data.cells.contents import is_error, is_missing, is_number
from fishdash.data.cells.grid import Grid, Row, cell_at
from fishdash.data.cells.times import time_in
from fishdash.data.ledger import Reason, Rows
from fishdash.data.limits import FIRST_YEAR, LAST_YEAR
from fishdash.data.series.frame import Record
from fishdash.data.words.headings import is_year_heading
from fishdash.data.words.parts import is_average, is_part_heading, is_period_heading, is_total
from fishdash.data.words.standing import standing_in

COMMENT = Reason("Rows behind a comment mark are switched off.")
FORECAST = Reason("What is marked as a forecast is no history.")
EQUILIBRIUM = Reason("A model's starting state is no history.")
SUMMARY = Reason("A total or an average over rows would count them twice.", "routine")

_END_MARK = Reason("The year -9999 only marks the end of a table.", "routine")
_UNDER_YEAR = Reason("In a pivot table, the row of a year holds those under it.", "routine")
_CODED_YEARS = {"-999": EQUILIBRIUM, "-9999": _END_MARK}  # Of Stock Synthesis.
_YEARS = re.compile(r"(\d{4}) ?[-–] ?(\d{4}|\d\d)")
_REMARKED = re.compile(r"(\d{4})\s*([^\d\s].{2,40})")


def is_comment(row: Row) -> bool:
    first = row[0] if row else ""
    return first.startswith(("#", "//", "%", "!")) and not (is_error(first) and first.strip("#"))


def is_summary(cell: str) -> bool:
    return is_total(cell) or is_average(cell.partition(" ")[0])


def year_of(cell: str) -> int | None:
    """It may carry a remark, as in "2021 (forecast)"."""
    year = time_in(cell)
    remarked = None if year else _REMARKED.fullmatch(cell)
    return time_in(remarked[1]) if remarked and standing_in(remarked[2]) else year


def body(
    grid: Grid, start: int, headings: Row, column: int, rows: Rows, notes: list[str]
) -> tuple[list[Record], int]:
    """The rows with years from `start` on, and how many rows of the grid lie up to their end."""
    records: list[Record] = []
    width, apart, short, end = len(headings), False, 0, len(grid.rows)
    keys = [i for i, h in enumerate(headings[:200]) if is_period_heading(h) or is_part_heading(h)]
    outline = cell_at(headings, column).lower() == "row labels"  # Of Excel's pivot tables.
    # A first column of row numbers, such as "#1", holds no comments.
    comments = any(
        year_of(cell_at(row, column)) and not is_comment(row)
        for row in islice(grid.rows, start, None)
    )
    for number, row in enumerate(islice(grid.rows, start, None), start + 1):
        if comments and is_comment(row):
            rows.skip(number, COMMENT)
            continue
        if records and not apart and _shares_year(row, column, keys):
            row = (*row[:column], records[-1][2][column], *row[column + 1 :])
        year = year_of(cell_at(row, column))
        if year is not None and not (apart and records and _is_prose(row, records[-1][2])):
            if len(row) != width:
                check_width(grid, number, row, width)
                short = short or (number if len(row) < width else 0)
                row = (row + ("",) * width)[:width]
            records.append((number, year, row))
            apart = False
        elif not any(row):
            apart = True
        elif all(set(cell) <= set("-=:") for cell in row) or (row == headings and not apart):
            rows.take([number])
        elif reason := _CODED_YEARS.get(cell_at(row, column)):
            rows.skip(number, reason)
        elif outline and records and not apart:
            rows.skip(number, _UNDER_YEAR)
        elif _sums_up(cell_at(row, column), records):
            rows.skip(number, SUMMARY)
        elif _ends_table(grid, number, column, apart and bool(records), rows):
            end = number - 1
            break
    if short:
        notes.append(grid.origin.at(short, "cells are lacking at the end, and count as empty."))
    rows.take(number for number, _, _ in records)
    return records, end


def check_width(grid: Grid, number: int, row: Row, width: int) -> None:
    if grid.separator == " " and 1 < len(row) != width:
        advice = "Write NA for a missing value, and no spaces within a number or a heading."
    elif any(is_number(cell) for cell in row[width:]):
        advice = "A number with a comma in it needs quotation marks, and each column a heading."
    else:
        return
    raise grid.origin.error(number, f"there are {len(row)} cells for {width} columns. {advice}")


def not_a_year(grid: Grid, number: int, cell: str) -> InputError:
    if is_missing(cell):
        return grid.origin.error(number, "there are numbers but no year.")
    if _YEARS.fullmatch(cell):
        return grid.origin.error(number, f"{quoted(cell)} spans several years. Give each a row.")
    cause = f"{quoted(cell)} is not a year from {FIRST_YEAR} to {LAST_YEAR}."
    return grid.origin.error(number, cause)


def _sums_up(label: str, records: list[Record]) -> bool:
    """As "2010–2019" below the rows of those years."""
    span = _YEARS.fullmatch(label)
    if not span or not records:
        return False
    first, last = int(span[1]), int(span[1][: -len(span[2])] + span[2])
    return records[0][1] <= first < last <= records[-1][1]


def _shares_year(row: Row, column: int, keys: list[int]) -> bool:
    """A year may be written only in the first of its rows by quarter or area."""
    if not keys or column >= len(row) or row[column]:
        return False
    labels = [cell_at(row, key) for key in keys]
    return any(labels) and not any(map(is_summary, labels))


def _is_prose(row: Row, above: Row) -> bool:
    """A footnote that starts with a year."""
    pairs = list(zip(row, above, strict=False))
    worded = any(is_number(b) and not is_number(a) and not is_missing(a) for a, b in pairs)
    return worded and sum(map(is_number, row)) < 2 and sum(len(c.split()) for c in row) > 3


def _ends_table(grid: Grid, number: int, column: int, apart: bool, rows: Rows) -> bool:
    """Judges a row with no year: a remark within the table, its end, or a mistake."""
    row = grid.rows[number - 1]
    label = cell_at(row, column)
    following = next((other for other in grid.rows[number : number + 20] if any(other)), ())
    continues = year_of(cell_at(following, column)) is not None
    values = [cell for i, cell in enumerate(row) if i != column and cell]
    numeric = bool(values) and 2 * sum(map(is_number, values)) >= len(values)
    if any(is_summary(cell) for cell in row[: column + 4] if cell and not is_number(cell)) and (
        any(map(is_number, values))
    ):
        rows.skip(number, SUMMARY)
        return apart and not continues
    mistyped = (bool(re.match(r"\W?\d", label)) and len(label) < 12) or is_error(label)
    within = (continues or not apart) if mistyped else (continues and not apart)
    if numeric and within:
        raise not_a_year(grid, number, label)
    if continues and not numeric and standing_in(" ".join(row)) == "forecast":
        for later, other in enumerate(islice(grid.rows, number, None), number + 1):
            if any(other) and not year_of(cell_at(other, column)):
                break
            rows.skip(later, FORECAST)
        return True
    return apart or not continues or any(map(is_year_heading, row[:200]))
