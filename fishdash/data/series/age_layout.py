"""At-age tables with headings: a column for each age, or a row for each year and age."""

import re
from collections.abc import Iterator

from fishdash.core.errors import InputError, quoted
from fishdash.data.cells.contents import age_in, is_number
from fishdash.data.series import long_series
from fishdash.data.series.age_names import name_quantity, quantity_in
from fishdash.data.series.drafts import Found, Matrix
from fishdash.data.series.frame import Frame, Record
from fishdash.data.series.headings import OTHER, compact
from fishdash.data.series.stocks import stock_column
from fishdash.text.wording import count, listing

_LABELS = ("rownames", "iter", "season", "quarter", "area", "fleet", "sex")
_PLUS = re.compile(r"\+\s?(gp|group)?|plus[ _]?(gp|group)?|pg", re.IGNORECASE)


def is_at_age(frame: Frame) -> bool:
    return bool(_age_columns(frame)) or len(frame.texts(frame.column("age", "ages"))) > 1


def collect(frame: Frame, decimal: str, _: str, found: Found) -> None:
    column = frame.column("age", "ages")
    if ages := _age_columns(frame):
        found.matrices.append(_wide(frame, ages, decimal, found.notes))
    elif column is not None:
        found.matrices += _long(frame, column, decimal)


def _age_columns(frame: Frame) -> dict[int, tuple[int, bool]]:
    ages: dict[int, tuple[int, bool]] = {}
    others = 0
    for place, heading in enumerate(frame.headings):
        if age := age_in(heading):
            ages[place] = age
        elif _PLUS.fullmatch(heading) and place - 1 in ages:
            ages[place] = ages[place - 1][0] + 1, True
        else:
            others += not heading.startswith("Column ")
    return ages if len(ages) >= max(2, others) else {}


def _wide(
    frame: Frame, ages: dict[int, tuple[int, bool]], decimal: str, notes: list[str]
) -> Matrix:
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
    name_quantity(matrix, frame.title)
    matrix.plus_group = max(ages.values())[1]
    cells = (
        (number, (year, age), row[place])
        for number, year, row in frame.records
        for place, (age, _) in ages.items()
    )
    matrix.fill(cells, decimal)
    if repeats := len(frame.records) - len({year for _, year, _ in frame.records}):
        notes.append(f"{frame.origin} repeats {count(repeats, 'row')}. One of each is kept.")
    if names := [quoted(frame.headings[place]) for place in others[:10]]:
        notes.append(f"{frame.origin}: not an age, and so left out: {listing(names)}.")
    return matrix


def _numeric(frame: Frame, skipped: set[int]) -> list[int]:
    others = {frame.year_column, stock_column(frame), *map(frame.column, _LABELS), *skipped}
    places = (place for place in range(len(frame.headings)) if place not in others)
    return [place for place in places if any(map(is_number, frame.texts(place)))]


def _long(frame: Frame, column: int, decimal: str) -> Iterator[Matrix]:
    label = frame.column("slot", "qname", "quantity", "variable")
    value = frame.column(*long_series.VALUES)
    if label is not None and value is not None:
        groups = long_series.grouped(frame, label)
        tables = [(name, value, records) for name, records in groups.items()]
    else:
        tables = [(frame.headings[i], i, frame.records) for i in _numeric(frame, {column})]
    for heading, place, records in tables:
        units = frame.only(records).texts(frame.column("unit", "units"))
        matrix = Matrix(frame.origin, heading, quantity_in(heading))
        matrix.unit_text = " ".join([heading if "(" in heading or "_" in heading else "", *units])
        if len(tables) == 1:
            _name_lone_table(matrix, frame.title)
        matrix.fill(_cells(matrix, records, column, place), decimal)
        yield matrix


def _name_lone_table(matrix: Matrix, title: str) -> None:
    """A heading such as "N" or "weight" says less than the name of its file."""
    by_heading = matrix.kind
    if by_heading in ("", OTHER) or compact(matrix.heading) in ("n", "number", "numbers"):
        name_quantity(matrix, title)
        matrix.kind = matrix.kind or by_heading


def _cells(
    matrix: Matrix, records: list[Record], column: int, place: int
) -> Iterator[tuple[int, tuple[int, int], str]]:
    for number, year, row in records:
        if age := age_in(row[column]):
            matrix.plus_group |= age[1]
            yield number, (year, age[0]), row[place]
        else:
            matrix.fail(number, f"{quoted(row[column])} is not an age.")
