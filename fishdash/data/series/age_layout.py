"""At-age tables with headings: a column for each age, or a row for each year and age."""

import re
from collections.abc import Iterator

from fishdash.core.errors import InputError, quoted
from fishdash.data.cells.contents import age_in, is_number
from fishdash.data.drafts import Found, Matrix
from fishdash.data.ledger import Ledger, Reason
from fishdash.data.reading import Weight
from fishdash.data.series import history, long_series
from fishdash.data.series.breakdown import Breakdown, breakdown_of, is_key
from fishdash.data.series.columns import account_for
from fishdash.data.series.combining import add_rows
from fishdash.data.series.frame import Frame
from fishdash.data.series.stocks import stock_column
from fishdash.data.units import TONNES
from fishdash.data.words.age_names import WEIGHT, quantity_in
from fishdash.data.words.headings import OTHER, hints_in
from fishdash.data.words.spelling import compact
from fishdash.data.words.unit_words import unit_in
from fishdash.text.wording import count

Cell = tuple[int, tuple[int, int], tuple[str, ...], str]
"""A row's number, its year and age, the whole row, and the text."""

_LABELS = ("rownames", "iter")
_WEIGHED = Reason("It is a catch by age in weight, and not in numbers.", "doubtful")
_PLUS = re.compile(r"\+\s?(gp|group)?|plus[ _]?(gp|group)?|pg", re.IGNORECASE)


def is_at_age(frame: Frame) -> bool:
    return bool(_age_columns(frame)) or len(frame.texts(frame.column("age", "ages"))) > 1


def collect(frame: Frame, decimal: str, _: str, found: Found) -> None:
    frame, column = history.without_forecasts(frame, found), frame.column("age", "ages")
    if ages := _age_columns(frame):
        found.matrices.append(_wide(frame, ages, decimal, found))
    elif column is not None:
        found.matrices += _long(frame, column, decimal, found)


def _age_columns(frame: Frame) -> dict[int, tuple[int, bool]]:
    ages: dict[int, tuple[int, bool]] = {}
    others = 0
    for place, heading in enumerate(frame.headings):
        if age := age_in(heading):
            ages[place] = age
        elif _PLUS.fullmatch(heading) and place - 1 in ages:
            ages[place] = ages[place - 1][0] + 1, True
        else:
            others += not heading.startswith("Column ") and not is_key(frame, place)
    return ages if len(ages) >= max(2, others) else {}


def _wide(frame: Frame, ages: dict[int, tuple[int, bool]], decimal: str, ledger: Ledger) -> Matrix:
    if len({age for age, _ in ages.values()}) < len(ages):
        raise InputError(f"{frame.origin} has two columns for one age. Keep one table in a file.")
    others = _numeric(frame, set(ages))
    for place in others:
        if min(ages) < place < max(ages) or frame.year_column + 1 == place == min(ages) - 1:
            heading = quoted(frame.headings[place])
            raise InputError(
                f"{frame.origin}: column {place + 1} is headed {heading}, not by an age."
            )
    matrix = Matrix(frame.origin, "", unit_text=f"{frame.title} {' '.join(frame.origin.names)}")
    matrix.name_quantity(frame.title)
    matrix.plus_group = max(ages.values())[1]
    cells = (
        (number, (year, age), row, row[place])
        for number, year, row in frame.records
        for place, (age, _) in ages.items()
    )
    _fill(matrix, list(cells), frame, decimal)
    if repeats := len(frame.records) - len({row for _, _, row in frame.records}):
        ledger.notes.append(f"{frame.origin} repeats {count(repeats, 'row')}. One of each is kept.")
    for heading in (frame.headings[place] for place in others):
        weight: Weight = "doubtful" if hints_in(heading) else "notable"
        ledger.leave(f"{quoted(heading)} in {frame.origin}", Reason("It is not an age.", weight))
    account_for(frame, {frame.year_column, *ages, *others}, ledger)
    return matrix


def _fill(matrix: Matrix, cells: list[Cell], frame: Frame, decimal: str) -> None:
    """Of rows by season, area or fleet, only a catch adds up."""
    weighed = (
        unit_in(matrix.unit_text, "catch") in TONNES and "numb" not in matrix.unit_text.lower()
    )
    if matrix.kind == "catch_numbers" and weighed:
        matrix.set_aside(_WEIGHED)
    repeated = len({place for _, place, _, _ in cells}) < len(cells)
    keys = breakdown_of(frame, set()) if repeated else Breakdown()
    if keys and matrix.kind == "catch_numbers":
        add_rows(matrix, ((n, at, keys.labels(row), c) for n, at, row, c in cells), keys, decimal)
        history.mark_part_years([matrix], frame, keys, history.partial_rows(frame))
        return
    matrix.fill(((number, place, cell) for number, place, _, cell in cells), decimal)
    if keys and matrix.clashes:
        matrix.fault = (
            f"{matrix} has several rows a year, by {keys}. Only catch numbers can be added up over "
            'them: give one row for each year, or put "catage" in the name of a file of catches.'
        )


def _numeric(frame: Frame, skipped: set[int]) -> list[int]:
    others = {frame.year_column, stock_column(frame), *map(frame.column, _LABELS), *skipped}
    places = (i for i in range(len(frame.headings)) if i not in others and not is_key(frame, i))
    return [place for place in places if any(map(is_number, frame.texts(place)))]


def _long(frame: Frame, column: int, decimal: str, ledger: Ledger) -> Iterator[Matrix]:
    label = frame.column("slot", "qname", "quantity", "variable")
    value = frame.column(*long_series.VALUES)
    if label is not None and value is not None:
        tables = [(name, value, rows) for name, rows in frame.grouped(label).items()]
    else:
        tables = [(frame.headings[i], i, frame) for i in _numeric(frame, {column})]
    account_for(frame, {frame.year_column, column, *(place for _, place, _ in tables)}, ledger)
    for heading, place, rows in tables:
        units = rows.texts(frame.column("unit", "units"))
        matrix = Matrix(frame.origin, heading, quantity_in(heading))
        told = any(mark in heading for mark in "(_%")
        matrix.unit_text = " ".join([heading if told else "", *units])
        if len(tables) == 1:
            _name_lone_table(matrix, frame.title)
        _fill(matrix, list(_cells(matrix, rows, column, place)), rows, decimal)
        yield matrix


def _name_lone_table(matrix: Matrix, title: str) -> None:
    """A heading such as "N" or "weight" says less than the name of its file."""
    by_heading = matrix.kind
    if by_heading in ("", OTHER, WEIGHT) or compact(matrix.heading) in ("n", "number", "numbers"):
        matrix.name_quantity(title)
        matrix.kind = matrix.kind or by_heading


def _cells(matrix: Matrix, frame: Frame, column: int, place: int) -> Iterator[Cell]:
    for number, year, row in frame.records:
        if age := age_in(row[column]):
            matrix.plus_group |= age[1]
            yield number, (year, age[0]), row, row[place]
        else:
            matrix.fail(number, f"{quoted(row[column])} is not an age.")
