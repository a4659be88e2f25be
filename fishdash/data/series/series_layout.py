"""Tables of series: a column for each, or a column that names them, with one row a year or several."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from fishdash.data.cells.contents import is_missing, is_number
from fishdash.data.drafts import Column, Found
from fishdash.data.ledger import Reason
from fishdash.data.limits import check_series
from fishdash.data.series import combining, history, ices, long_series, spans
from fishdash.data.series.breakdown import (
    Breakdown,
    breakdown_of,
    filled_down,
    version_column,
    without_asides,
)
from fishdash.data.series.columns import account_for, holds_series, name_by_context
from fishdash.data.series.frame import Frame
from fishdash.data.series.stocks import stock_column
from fishdash.data.words.headings import CATCHES, EXTRA, OTHER, meaning_of
from fishdash.data.words.parts import is_fleet, is_part, is_total
from fishdash.data.words.spelling import compact
from fishdash.text.wording import count

_FLEETS = ("fleet", "gear", "country", "survey", "indexname")
_MOST_FLEETS = 100
_SIZES = {"biomass", "ssb", "index"}
_ADDED = (*CATCHES, EXTRA, "effort", "", OTHER)
_SECOND_TABLE = Reason(
    "It is in a second table like the first, which may be of another stock or period.", "doubtful"
)


@dataclass
class _Wanted:
    """A series, and the cells that it is to come from."""

    column: Column
    frame: Frame
    place: int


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
    frame = filled_down(history.without_forecasts(ices.advice_rows(frame, found), found))
    frame = without_asides(frame, found)
    end = spans.end_column(frame)
    labels: set[int | None] = {frame.year_column, stock_column(frame), end}
    wanted = _named_by_rows(frame, labels, end) or _named_by_headings(frame, labels)
    wanted = _of_stock(wanted, frame, stock)
    name_by_context(frame, [one.column for one in wanted])
    check_series(str(frame.origin), len(wanted))
    frames = {id(one.frame): one.frame for one in wanted}
    keys = {key: breakdown_of(rows, labels) for key, rows in frames.items()}
    partial = history.partial_rows(frame)
    columns = [c for one in wanted for c in _filled(one, keys[id(one.frame)], partial, decimal)]
    references = ices.describe(frame, columns, decimal, found)
    account_for(frame, labels | references | {one.place for one in wanted}, found)
    if repeats := len(frame.records) - len({row for _, _, row in frame.records}):
        added = any(column.made == "sum" for column in columns)  # Two landings may well be equal.
        said = found.doubts if added else found.notes
        said.append(f"{frame.origin} repeats {count(repeats, 'row')}. One of each is kept.")
    if frame.later and _is_like_earlier(columns, found):
        for column in columns:
            column.set_aside(_SECOND_TABLE)
    found.columns += [column for column in columns if column.rows or column.fault]


def _named_by_rows(frame: Frame, labels: set[int | None], end: int | None) -> list[_Wanted]:
    """Adds the column that names them to `labels`."""
    wanted, value = [], frame.column(*long_series.VALUES)
    if places := long_series.label_and_value(frame):
        label, value = places
        for name, rows in frame.grouped(label).items():
            wanted.append(_Wanted(long_series.column_of(name, rows, label, value), rows, value))
        labels.add(label)
    elif value is not None and end is not None:
        fleet = frame.column(*_FLEETS)
        for name, rows in ({"": frame} if fleet is None else frame.grouped(fleet)).items():
            column = Column(frame.origin, f"fleet {name}" if name else frame.headings[value])
            column.kind, column.qualifier = spans.kind_of(rows, end), column.heading
            how = {"catch": "span a time", "index": "are instants"}.get(column.kind)
            column.remarks += (
                [f"{column} is taken as {column.kind}, as its rows {how}."] if how else []
            )
            wanted.append(_Wanted(column, rows, value))
        labels.add(fleet)
    for one in [one for one in wanted if one.column.kind == "index"]:
        for place, heading in enumerate(frame.headings):
            if meaning_of(heading).kind == "index_error" and holds_series(one.frame, place):
                error = replace(one.column.empty(), kind="index_error", remarks=[])
                error.heading = f"{one.column.heading} {heading}"
                wanted.insert(wanted.index(one) + 1, _Wanted(error, one.frame, place))
    return wanted


def _named_by_headings(frame: Frame, labels: set[int | None]) -> list[_Wanted]:
    """A column of unknown meaning that tells rows apart makes rivals of them, and joins `labels`."""
    version = version_column(frame, breakdown_of(frame, labels), labels) if frame.repeats else None
    labels.add(version)
    places = [i for i in range(len(frame.headings)) if i not in labels and holds_series(frame, i)]
    check_series(str(frame.origin), len(places))
    wanted, stocks = [], stocks_in_headings(frame)
    for name, rows in ({"": frame} if version is None else frame.grouped(version)).items():
        for place in places:
            column = _column(frame, place, stocks)
            if name:
                column.heading, column.qualifier = f"{column.heading} {name}", name.lower()
            ices.describe_column(rows.filled(place), column)
            wanted.append(_Wanted(column, rows, place))
    return wanted


def _column(frame: Frame, place: int, stocks: list[str]) -> Column:
    heading = frame.headings[place]
    meaning = meaning_of(heading)
    column = Column(frame.origin, heading, meaning.kind, meaning.qualifier, heading)
    if place in frame.parts and meaning.qualifier not in ("", *stocks):
        column.qualifier = f"fleet {meaning.qualifier}"
        if column.kind in CATCHES and not is_part(meaning.qualifier) and _stands_out(frame, place):
            column.kind = ""
    if compact(heading) == "bt":
        column.remarks.append(
            f"{column} may be a biomass or an index, and is taken as an index. If it is the "
            "biomass itself, in the unit of the catch, correct its role."
        )
    return column


def _stands_out(frame: Frame, place: int) -> bool:
    """The last under a heading, and the only one with decimals: it may lie beyond the heading."""

    def decimals(column: int) -> bool:
        return any(re.search(r"[.,]\d\d?$", text) for text in frame.texts(column))

    last = place == max(frame.parts) and len(frame.parts) > 1
    return last and decimals(place) and not any(map(decimals, frame.parts - {place}))


def _of_stock(wanted: list[_Wanted], frame: Frame, stock: str) -> list[_Wanted]:
    others = set(stocks_in_headings(frame)) - {stock}
    for one in wanted:
        if others and one.column.qualifier == stock:
            one.column.qualifier = ""
        elif one.column.qualifier in others:
            one.frame = frame.only([])  # The ledger has the other stocks.
    return wanted


def _filled(wanted: _Wanted, keys: Breakdown, partial: set[int], decimal: str) -> list[Column]:
    column, frame, place = wanted.column, wanted.frame, wanted.place
    if column.kind not in _ADDED:
        return combining.measured(column, frame, place, keys, decimal)
    repeated = column.kind in CATCHES and _is_alike_all_year(frame.filled(place), place, keys)
    if repeated and is_total(column.heading):
        shared_out = keys.periods and "total" in column.heading.lower()  # Perhaps in equal parts.
        said = column.doubts if shared_out else column.remarks
        said.append(f"{column} is the same in each row of a year, and counts once.")
        return [combining.summed(column, frame, place, Breakdown(), decimal)]
    columns = list(_by_fleet(wanted, keys, decimal))
    if repeated:
        columns[0].doubts.append(
            f"{column} is the same in each row of a year, and is added up by {keys}. If it is the "
            f'whole year\'s catch, head it "Total catch".'
        )
    if column.kind != OTHER:
        history.mark_part_years(
            columns, frame.filled(place), keys if frame.repeats else Breakdown(), partial
        )
        if (end := spans.end_column(frame)) is not None:
            for one in columns:
                spans.check(one, frame.filled(place), end)
    return columns


def _is_alike_all_year(frame: Frame, place: int, keys: Breakdown) -> bool:
    """As a year's catch that is written beside each of its surveys or months."""
    cells: dict[int, str] = {}
    for _, year, row in frame.records if keys else ():
        if cells.setdefault(year, row[place]) != row[place]:
            return False
    labels = {keys.labels(row) for _, _, row in frame.records}
    parts = [one for one in labels if not any(map(is_total, one))]
    return len(set(cells.values())) > 2 and len(parts) > 1 and frame.repeats >= len(cells) / 2


def _summed(column: Column, frame: Frame, place: int, keys: Breakdown, decimal: str) -> Column:
    """Effort that covers only a part of a year's catch would make the catch rate too high."""
    combining.summed(column, frame, place, keys, decimal)
    if column.kind == "effort" and keys:
        catches = [i for i, h in enumerate(frame.headings) if meaning_of(h).kind in CATCHES]
        years = {
            year
            for _, year, row in frame.records
            if is_missing(row[place])
            and any(is_number(row[i]) and row[i].strip("0.,") for i in catches)
            and not any(map(is_total, keys.labels(row)))
        }
        why = "Some rows have a catch but no effort, so catch ÷ effort would be too high."
        column.drop(years, Reason(why, "doubtful"))
    return column


def _by_fleet(wanted: _Wanted, keys: Breakdown, decimal: str) -> Iterator[Column]:
    """Each fleet is a series of its own, which the user can leave out, or pair with its effort."""
    column, frame = wanted.column, wanted.frame
    fleet = frame.column(*_FLEETS)
    groups = (
        frame.grouped(fleet) if fleet in keys.parts and fleet is not None and frame.repeats else {}
    )
    if not 1 < len(groups) <= min(_MOST_FLEETS, len(frame.records) / 2):
        yield _summed(column, frame, wanted.place, keys, decimal)
        return
    others = keys.without(fleet, frame)
    for name, rows in groups.items():
        part = column.empty()
        part.heading = f"{column.heading} {name}".strip()
        if not is_total(name):
            part.qualifier = f"{column.qualifier} fleet {name.lower()}".strip()
        yield _summed(part, rows, wanted.place, others, decimal)


def _is_like_earlier(columns: list[Column], found: Found) -> bool:
    earlier = [
        column for column in found.columns if columns and column.origin.key == columns[0].origin.key
    ]
    catches = all(
        any(c.kind in ("catch", "landings") for c in group) for group in (earlier, columns)
    )
    return catches or bool({c.heading for c in earlier} & {c.heading for c in columns})
