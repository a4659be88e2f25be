"""Tables with a row for each year and a column for each series."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from fishdash.core.errors import quoted
from fishdash.data.cells.contents import is_missing, is_number
from fishdash.data.series import ices, long_series
from fishdash.data.series.drafts import Column, Found
from fishdash.data.series.frame import Frame, Record
from fishdash.data.series.headings import (
    BOUND,
    OTHER,
    compact,
    is_fleet,
    kind_of_file,
    may_be_abundance,
    may_be_fleet,
    meaning_of,
)
from fishdash.data.series.stocks import stock_column
from fishdash.text.wording import count

_PARTS = {"month", "quarter", "season", "area", "subarea", "division", "region", "sex", "fleet"}
_SIZES = {"biomass", "ssb", "index"}


def stocks_in_headings(frame: Frame) -> list[str]:
    """As in cod_catch, cod_biomass, capelin_catch and capelin_biomass."""
    kinds: dict[str, set[str]] = {}
    for meaning in map(meaning_of, frame.headings):
        name = meaning.qualifier
        if name and not is_fleet(name) and not name.isdigit():
            kinds.setdefault(name, set()).add(meaning.kind)
    names = [name for name, held in kinds.items() if held & {"catch", "landings"} and held & _SIZES]
    return names if len(names) > 1 else []


def collect(frame: Frame, decimal: str, stock: str, found: Found) -> None:
    columns = long_series.quantity_columns(frame, decimal)
    if columns is None:
        frame = ices.advice_rows(frame, found.notes)
        columns = list(_columns(frame, decimal, found.notes))
        if stocks := stocks_in_headings(frame):
            columns = [c for c in columns if c.qualifier == stock or c.qualifier not in stocks]
            for column in columns:
                column.qualifier = "" if column.qualifier == stock else column.qualifier
        ices.describe(frame, columns, decimal, found)
        _by_file_name(frame, columns)
    found.columns += [column for column in columns if column.values or column.fault]


def _columns(frame: Frame, decimal: str, notes: list[str]) -> Iterator[Column]:
    fleet = long_series.fleet_column(frame)
    groups = {"": frame.records} if fleet is None else long_series.grouped(frame, fleet)
    skipped = {frame.year_column, fleet, stock_column(frame)}
    places = [
        place
        for place, heading in enumerate(frame.headings)
        if place not in skipped and not ices.is_descriptive(heading) and _holds_data(frame, place)
    ]
    for name, records in groups.items():
        _check_yearly(frame.only(records))
        for place in places:
            column = _column(frame, frame.headings[place], name)
            column.fill(((number, year, row[place]) for number, year, row in records), decimal)
            yield column
    if repeats := sum(map(_repeats, groups.values())):
        notes.append(f"{frame.origin} repeats {count(repeats, 'row')}. One of each is kept.")


def _check_yearly(frame: Frame) -> None:
    """Rows for parts of a year or of an area are not repeats, even where their numbers agree."""
    if not _repeats(frame.records):
        return
    for place in (i for i, heading in enumerate(frame.headings) if compact(heading) in _PARTS):
        first: dict[int, str] = {}
        for number, year, row in frame.records:
            if first.setdefault(year, row[place]) != row[place]:
                cause = f"{year} is repeated with another {quoted(frame.headings[place])}."
                raise frame.origin.error(number, f"{cause} Give one row for each year.")


def _holds_data(frame: Frame, place: int) -> bool:
    kind = meaning_of(frame.headings[place]).kind
    cells = Counter(row[place] for _, _, row in frame.records)
    texts = [cell for cell in cells if not is_missing(cell)]
    if kind == BOUND or not texts or _numbers_the_rows(frame, place):
        return False
    if kind in ("catch", "landings"):
        return any(letter.isdigit() for text in texts for letter in text)
    if kind not in ("", OTHER):
        return any(map(is_number, texts))
    constant = len(cells) == 1 and len(frame.records) > 1 and not _kind_of_file(frame)
    return not constant and 2 * sum(map(is_number, texts)) >= len(texts)


def _numbers_the_rows(frame: Frame, place: int) -> bool:
    """As R and pandas leave them, before the year."""
    name = compact(frame.headings[place])
    if place > frame.year_column or not re.fullmatch(r"x?1?|id|no|nr|row|index", name):
        return False
    cells = [row[place] for _, _, row in frame.records]
    if not all(cell.isdecimal() and len(cell) < 10 for cell in cells):
        return False
    return name != "index" or (
        len(cells) > 2 and {int(b) - int(a) for a, b in pairwise(cells)} == {1}
    )


def _column(frame: Frame, heading: str, fleet: str) -> Column:
    meaning = meaning_of(heading)
    column = Column(frame.origin, heading, meaning.kind, meaning.qualifier, heading)
    if fleet:
        whole = re.search(r"\b(total|all|sum|combined)\b", fleet.lower())
        column.heading = f"{heading} {fleet}"
        column.qualifier = "" if whole else f"fleet {fleet.lower()}"
    if compact(heading) == "bt":
        column.remark = (
            f"{column} may be a biomass or an index, and is taken as an index. If it is the "
            "biomass itself, in the unit of the catch, correct its role."
        )
    return column


def _repeats(records: list[Record]) -> int:
    return len(records) - len({year for _, year, _ in records})


def _kind_of_file(frame: Frame) -> str:
    return next(filter(None, map(kind_of_file, frame.origin.names)), "")


def _by_file_name(frame: Frame, columns: list[Column]) -> None:
    """JABBA's three files have fleets for headings, and only their names tell them apart."""
    kind = _kind_of_file(frame)
    known = {column.kind for column in columns} - {"", OTHER}
    allowed = {kind, "index"} if kind == "index_error" else {kind}
    if not kind or known - allowed or (kind == "index_error" and len(known) > 1):
        return
    unnamed = [column for column in columns if column.kind in ("", *(allowed - {kind}))]
    if kind in ("index", "index_error"):
        unnamed = [column for column in unnamed if may_be_abundance(column.heading)]
    summed = kind in ("catch", "landings")
    if kind not in ("index", "index_error") and (known or (len(unnamed) > 1 and not summed)):
        return
    if known and any(not column.qualifier for column in columns if column.kind == kind):
        return  # The column headed "cpue" is what the file is named for.
    if len(unnamed) > 1 and any(column.heading.startswith("Column ") for column in unnamed):
        return
    for column in unnamed:
        column.kind = kind
        if summed and column.qualifier and may_be_fleet(column.heading):
            column.qualifier = f"fleet {column.qualifier}"
    if unnamed:
        what = {"index": "indices", "index_error": "errors of indices"}.get(kind, kind)
        headings = ", ".join(quoted(column.heading) for column in unnamed[:10])
        unnamed[0].remark = f"By its name, {frame.origin} is taken to hold {what}: {headings}."
