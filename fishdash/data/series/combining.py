"""One value a year from several rows. Catches add up, and indices never do."""

from collections.abc import Iterable
from dataclasses import replace
from statistics import fmean, median

from fishdash.data.cells.times import shares_of_year
from fishdash.data.drafts import Column, Draft, Place, year_of_place
from fishdash.data.ledger import runs
from fishdash.data.series.breakdown import Breakdown, Labels
from fishdash.data.series.frame import Frame, Record
from fishdash.data.series.history import lacking_periods
from fishdash.data.series.totals import add_up
from fishdash.data.words.parts import is_total

_MOST_SEASONS = 2


def add_rows(
    draft: Draft[Place],
    cells: Iterable[tuple[int, Place, Labels, str]],
    keys: Breakdown,
    decimal: str,
) -> None:
    """Fills the draft with sums. Rows with the same labels are repeats, and must agree."""
    grouped: dict[Labels, list[tuple[int, Place, str]]] = {}
    for number, place, labels, cell in cells:
        grouped.setdefault(labels, []).append((number, place, cell))
    pieces = {labels: draft.empty() for labels in grouped}
    for labels, piece in pieces.items():
        piece.fill(grouped[labels], decimal)
        for place in (
            place for place, value in piece.values.items() if value < 0 and len(pieces) > 1
        ):
            piece.fail(piece.rows[place], "an amount that is to be added up is negative.")
        draft.take_faults(piece)
    if not pieces:
        return
    draft.values, totals, odd = add_up(pieces)
    if sum(len(piece.values) for piece in pieces.values()) > len(draft.values):
        draft.made = "sum"
        twice = " Totals among them are not counted twice." if totals else ""
        draft.remarks.append(f"{draft} is added up over its rows by {keys}.{twice}")
    if odd:
        years = runs(map(year_of_place, odd))
        draft.remarks.append(
            f"In {years}, a total of {draft} is more than its parts, and is taken."
        )


def summed(column: Column, frame: Frame, place: int, keys: Breakdown, decimal: str) -> Column:
    cells = ((number, year, keys.labels(row), row[place]) for number, year, row in frame.records)
    add_rows(column, cells, keys, decimal)
    return column


def measured(
    column: Column, frame: Frame, place: int, keys: Breakdown, decimal: str
) -> list[Column]:
    """An index or a stock size. Each area, fleet or survey gives a series of its own."""
    frame = frame.filled(place)
    whole = _filled(column, frame, place, decimal)
    parts: dict[Labels, list[Record]] = {}
    for record in frame.records:
        parts.setdefault(keys.part(record[2]), []).append(record)
    in_turn = len(parts) > 1 and not frame.repeats and 2 * len(parts) <= len(frame.records)
    if not keys or not (whole.clashes or (in_turn and column.kind.startswith("index"))):
        return [whole]  # One value a year, perhaps written in each of its rows.
    whole_parts = [labels for labels in parts if labels and all(map(is_total, labels))]
    if whole_parts:  # An index for all areas and those for each are the same evidence.
        column.remarks.append(
            f"Of {column}, only the rows for {' '.join(whole_parts[0])} are read."
        )
        parts = {whole_parts[0]: parts[whole_parts[0]]}
    return [
        series
        for labels, records in parts.items()
        for series in _by_period(
            _of(column, " ".join(labels)) if len(parts) > 1 else column,
            frame.only(records),
            place,
            keys,
            decimal,
        )
    ]


def _by_period(
    column: Column, frame: Frame, place: int, keys: Breakdown, decimal: str
) -> list[Column]:
    """Two seasons are two surveys. More are averaged, in the years that have them all."""
    whole = _filled(column, frame, place, decimal)
    if not whole.clashes or not keys.periods:
        return [whole]
    periods: dict[str, list[Record]] = {}
    for record in frame.records:
        periods.setdefault(keys.period(record[2]), []).append(record)
    if "" in periods:  # The file's own figure for the year.
        return [_filled(column, frame.only(periods[""]), place, decimal)]
    if len(periods) <= _MOST_SEASONS or column.kind != "index":
        name = "" if keys.shares else frame.headings[keys.periods[0]]
        return [
            _filled(_of(column, f"{name} {period}".strip()), frame.only(records), place, decimal)
            for period, records in periods.items()
        ]
    mean, values = column.empty(), dict[int, list[float]]()
    for number, year, row in frame.records:
        one = column.empty()
        one.fill([(number, year, row[place])], decimal)
        mean.take_faults(one)
        values.setdefault(year, []).extend(x for x in one.values.values() if x >= 0)
    lacking = lacking_periods(frame, keys)
    mean.values = {year: fmean(xs) for year, xs in values.items() if xs and year not in lacking}
    gaps = f" It has no value for {runs(lacking)}, where periods are lacking." if lacking else ""
    mean.remarks.append(f"{column} is the mean of its periods in each year.{gaps}")
    mean.made, mean.timing = "mean", _timing(frame)
    return [mean]


def _of(column: Column, name: str) -> Column:
    qualifier = "" if is_total(name) else f"{column.qualifier} fleet {name.lower()}".strip()
    return replace(column.empty(), heading=f"{column.heading} {name}", qualifier=qualifier)


def _filled(column: Column, frame: Frame, place: int, decimal: str) -> Column:
    filled = column.empty()
    filled.fill(((number, year, row[place]) for number, year, row in frame.records), decimal)
    filled.timing = _timing(frame)
    return filled


def _timing(frame: Frame) -> float:
    times = [row[frame.year_column] for _, _, row in frame.records]
    shares = shares_of_year(times)
    return round(median(shares[time] for time in times), 3) if times else 0.0
