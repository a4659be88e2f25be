"""The Lowestoft format: a title, two codes, the years, the ages, a layout code, then numbers."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import islice, takewhile

from fishdash.data.cells.contents import decimal_mark, is_missing, is_number
from fishdash.data.cells.grid import Origin
from fishdash.data.cells.times import year_in
from fishdash.data.drafts import Column, Found, Matrix, Part
from fishdash.data.ledger import Ledger, Reason
from fishdash.data.limits import OLDEST_AGE
from fishdash.data.reading import AGE_ROLES
from fishdash.data.words.age_names import WEIGHT
from fishdash.data.words.spelling import words_of
from fishdash.data.words.unit_words import unit_in

Line = tuple[int, list[str]]

# Code 2, for catch numbers, is left out: some programs write it in every file.
_QUANTITY_CODES = {
    3: "catch_weight",
    4: "stock_weight",
    5: "natural_mortality",
    6: "maturity",
    7: "f_before",
    8: "m_before",
    12: "f",
    13: "numbers",
}
_FILE_NAME = re.compile(r"\s*[\w/\\.-]+\.(dat|txt)(\s|$)", re.IGNORECASE)
_SURVEYS = Reason("It holds surveys by age, which are not used.")
_LIST = Reason("It only lists other files.")
_SURPLUS = Reason("The header leaves no place for them. Check its years.", "doubtful")
_LAYOUTS = "1 (a full table), 2 (one row for all years), 3 (one number) or 5 (one for each year)"


def part(origin: Origin, lines: list[str], decimal: str) -> Part | None:
    """None if the file is not in this format."""
    filled = list(islice(((i, line) for i, line in enumerate(lines) if line.strip(" \t,;")), 12))
    numbers = [_integers(line) for _, line in filled]
    if len(numbers) > 4 and _is_surveys(numbers):
        return Part(origin, {}, partial(_leave_out, origin, _SURVEYS))
    if (
        len(numbers) > 4
        and all(_FILE_NAME.match(line[:200]) for _, line in filled[2:5])
        and len(numbers[1]) == 1
    ):
        return Part(origin, {}, partial(_leave_out, origin, _LIST))
    for top in range(1, len(numbers) - 4):
        codes, years, ages, layout = numbers[top : top + 4]
        if (
            [len(codes), len(years), len(ages), len(layout)] == [2, 2, 2, 1]
            and all(year_in(str(year)) for year in years)
            and max(*codes, *layout) < 100
            and ages[0] <= ages[1] <= OLDEST_AGE
        ):
            if years[0] > years[1]:
                raise origin.error(filled[top + 1][0] + 1, "the first year is after the last.")
            start = filled[top + 3][0] + 1
            data = list(_data(lines, start, commas="," in filled[top + 1][1]))
            spans = range(years[0], years[1] + 1), range(ages[0], ages[1] + 1)
            title = " ".join(line.strip(" \t,;") for _, line in filled[:top])[:200]
            mark = decimal_mark(origin, data, decimal, trust_point=True)
            header = origin, title, codes[1], layout[0], start
            return Part(origin, {}, partial(_collect, *header, *spans, data, mark))
    return None


def _integers(line: str) -> list[int]:
    """Those that start a line, which may end in a comment."""
    words = re.split(r'[\s,;"]+', line[:200].strip(' \t,;"'))
    return [int(word) for word in takewhile(lambda word: re.fullmatch("[0-9]+", word), words)]


def _is_surveys(numbers: list[list[int]]) -> bool:
    """A code of any size, and then a survey's name, its years, its timing and its ages."""
    years = numbers[3][:2]
    dated = len(years) == 2 and all(year_in(str(year)) for year in years)
    return len(numbers[1]) == 1 and len(numbers[2]) < 2 and dated and len(numbers[4]) >= 2


def _leave_out(origin: Origin, reason: Reason, _: str, found: Found) -> None:
    found.leave(origin, reason)


def _data(lines: list[str], start: int, commas: bool) -> Iterator[Line]:
    for number, line in enumerate(lines[start:], start + 1):
        line = line.partition("#")[0].replace('"', "").strip().rstrip(",; \t")
        if commas or ";" in line:
            words = [word.strip() for word in line.split("," if commas else ";")]
        else:
            words = [word.rstrip(",") for word in line.split()]
            if len(words) == 1 and line.count(",") > 1 and not is_number(line):
                words = line.split(",")
        if line:
            yield number, words


def _collect(
    origin: Origin,
    title: str,
    code: int,
    layout: int,
    start: int,
    years: range,
    ages: range,
    data: list[Line],
    decimal: str,
    _: str,
    found: Found,
) -> None:
    shapes = {1: (len(years), len(ages)), 2: (1, len(ages)), 3: (1, 1), 5: (len(years), 1)}
    if layout not in shapes:
        raise origin.error(start, f"the layout code is {layout}, but must be {_LAYOUTS}.")
    height, width = shapes[layout]
    rows = _rows(origin, data, years if height > 1 else years[:1], width, found)
    matrix = Matrix(origin, "", unit_text=title, lowestoft=True)
    matrix.name_quantity(title)
    words = words_of(f"{title} {origin.names[1]}")
    weighed = code == 1 or "caton" in words or unit_in(title, "catch")
    if layout == 5 and weighed and re.search(r"catch|caton|landing|yield|\bla\b", words):
        kind = "landings" if "landing" in words and "catch" not in words else "catch"
        column = Column(origin, kind, kind, unit_text=title, lowestoft=True)
        column.fill(
            ((row[0][0], y, row[0][1]) for y, row in zip(years, rows, strict=True)), decimal
        )
        found.columns.append(column)
        return
    if matrix.kind in ("", WEIGHT) and code in _QUANTITY_CODES:
        matrix.kind = _QUANTITY_CODES[code]
        label = AGE_ROLES[matrix.kind].lower()
        matrix.remarks.append(f"{origin} is taken to hold {label}, by its code {code}.")
    cells = (
        (rows[i % height][j % width][0], (year, age), rows[i % height][j % width][1])
        for i, year in enumerate(years)
        for j, age in enumerate(ages)
    )
    matrix.fill(cells, decimal)
    found.matrices.append(matrix)


def _rows(
    origin: Origin, data: list[Line], years: range, width: int, ledger: Ledger
) -> list[list[tuple[int, str]]]:
    """A row may be wrapped over lines, but must end where a line ends."""
    rows: list[list[tuple[int, str]]] = []
    row: list[tuple[int, str]] = []
    number = 0
    if data and len(data[0][1]) == len(years) * width:
        (number, words), rest = data[0], data[1:]
        data = [(number, words[i : i + width]) for i in range(0, len(words), width)] + rest
    for number, words in data:
        if len(rows) == len(years):
            surplus = (n for n, cells in data if n >= number and is_number(cells[0]))
            ledger.leave_rows(origin, surplus, _SURPLUS)
            break
        if not row and len(words) == width + 1 and words[0] == str(years[len(rows)]):
            words = words[1:]
        if len(row) + len(words) >= width:
            needed = width - len(row)
            extra = takewhile(lambda word: is_number(word) or is_missing(word), words[needed:])
            words = [*words[:needed], *extra]
        row += [(number, word) for word in words]
        if len(row) > width:
            cause = (
                f"the header calls for {width} numbers in a row, and this one has another count."
            )
            raise origin.error(row[0][0], cause)
        if len(row) == width:
            rows.append(row)
            row = []
    if len(rows) < len(years):
        cause = f"the file ends after {len(rows)} full rows, but its header calls for {len(years)}."
        raise origin.error(number, cause)
    return rows
