"""Text to cells, with the separator that makes a table of it."""

import csv
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from fishdash.core.errors import InputError
from fishdash.data import limits
from fishdash.data.cells.contents import is_missing, is_number
from fishdash.data.cells.grid import Grid, Origin, Row
from fishdash.data.cells.times import year_in

_SEPARATORS = ("\t", ";", ",", "|", " ")
_WORD = re.compile(r'"([^"]*)"|(\S+(?: [(\[][^()\[\]]{0,40}[)\]])?)')
_SAMPLE = 300


def lines_of(origin: Origin, text: str) -> list[str]:
    text = text.rstrip("\n")
    if text.count("\n") >= limits.MOST_ROWS:
        raise InputError(f"{origin} has more than {limits.MOST_ROWS:,} rows, which is the limit.")
    return text.split("\n")


def split(origin: Origin, lines: list[str]) -> Grid:
    sample = [line[:5000] for line in lines if line.strip()][:_SAMPLE]
    separator = _separator(sample)
    widths = [len(line.split()) if separator == " " else line.count(separator) for line in lines]
    if max(widths) >= limits.MOST_COLUMNS or max(widths) * len(lines) > limits.MOST_CELLS:
        raise InputError(
            f"{origin} is too large: the limits are {limits.MOST_COLUMNS:,} columns and "
            f"{limits.MOST_CELLS:,} cells."
        )
    if separator != " " or _single_spaced(sample):
        rows = list(_delimited(origin, lines, separator))
    else:
        rows = _spaced(lines)
    return Grid(replace(origin, cells=rows), rows, separator)


def _separator(sample: list[str]) -> str:
    tables = {separator: [_rough(line, separator) for line in sample] for separator in _SEPARATORS}
    scores = {separator: sum(map(_is_data, rows)) for separator, rows in tables.items()}
    best = max(scores.values())
    if not best:
        return next((mark for mark in _SEPARATORS if any(mark in line for line in sample)), ",")
    separator = next(mark for mark in _SEPARATORS if scores[mark] > 0.6 * best)
    if separator == "\t" and (
        scores["\t"] < scores[" "] - 2 or any(map(_has_joined_numbers, tables["\t"]))
    ):
        return " "
    return separator


def _rough(line: str, separator: str) -> Row:
    cells = line.split() if separator == " " else line.split(separator)
    return tuple(cell.strip(' "') for cell in cells)


def _is_data(row: Row) -> bool:
    values = sum(is_number(cell) or is_missing(cell) or bool(year_in(cell)) for cell in row)
    return (values > 1 and any(map(year_in, row))) or sum(map(is_number, row)) > 2


def _has_joined_numbers(row: Row) -> bool:
    """Tabs and spaces are mixed."""
    return any(" " in c and not is_number(c) and all(map(is_number, c.split())) for c in row)


def _single_spaced(sample: list[str]) -> bool:
    """Every space separates, so two in a row enclose an empty cell."""
    data = [line for line in sample if _is_data(_rough(line, " ")) or year_in(line.strip())]
    widest = max((len(line.split()) for line in data), default=0)
    return any(len(line.split()) < widest for line in data) and all(
        line.count(" ") == widest - 1 and "\t" not in line for line in data
    )


def _spaced(lines: list[str]) -> list[Row]:
    """Headings may have spaces in them, if wider gaps lie between them."""
    rows = [_words(line) for line in lines]
    for place, (row, below) in enumerate(pairwise(rows[:_SAMPLE])):
        if len(row) > len(below) and _is_data(below) and not _is_data(row):
            headings = tuple(re.split(r"\s{2,}|\t", lines[place].strip()))
            rows[place] = headings if len(headings) == len(below) else row
    return rows


def _words(line: str) -> Row:
    line = re.sub(r"(?<=\d)\s+#(\s.*|[a-z]{2}.*|$)", "", line) if "#" in line else line
    return tuple(within or bare for within, bare in _WORD.findall(line))


def _delimited(origin: Origin, lines: list[str], separator: str) -> Iterator[Row]:
    reader = csv.reader(
        (f"{line}\n" for line in lines), delimiter=separator, skipinitialspace=separator != " "
    )
    done = 0
    try:
        for cells in reader:
            spanned = reader.line_num - done
            if spanned > 1 and _swallows_rows(cells, separator):
                raise csv.Error
            yield tuple(map(str.strip, cells))
            yield from [()] * (spanned - 1)
            done = reader.line_num
    except csv.Error:
        cause = "a quotation mark is never closed, or a cell is far too long."
        raise origin.error(done + 1, cause) from None


def _swallows_rows(cells: list[str], separator: str) -> bool:
    inner = (line for cell in cells for line in cell.split("\n")[1:_SAMPLE])
    return any(_is_data(_rough(line, separator)) for line in inner)
