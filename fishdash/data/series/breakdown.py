"""What tells apart the rows of one year: periods, areas, fleets, or something unknown."""

import re
from dataclasses import dataclass, field, replace

from fishdash.core.errors import quoted
from fishdash.data.cells.contents import is_number
from fishdash.data.cells.grid import Row
from fishdash.data.cells.times import shares_of_year
from fishdash.data.ledger import Ledger, Reason
from fishdash.data.series.frame import Frame, Record
from fishdash.data.words.headings import CATCHES, is_quota, meaning_of
from fishdash.data.words.parts import (
    is_average,
    is_part,
    is_part_heading,
    is_period_heading,
    is_total,
    is_version,
    is_within,
)
from fishdash.data.words.spelling import compact
from fishdash.text.wording import listing

Labels = tuple[str, ...]

_SURVEYS = ("survey", "surveyname", "indexname", "cruise")
_MOST_VERSIONS = 20
_NOT = re.compile(r"(?i)non\W")  # Beside "Non-quota", "Quota" is a fleet.
_ASIDE = Reason('A quota, an average or an "of which" is no further part of the catch.')


@dataclass(frozen=True)
class Breakdown:
    periods: tuple[int, ...] = ()
    parts: tuple[int, ...] = ()
    shares: dict[str, float] = field(default_factory=dict)
    """Of the year gone at each date, where the column of years holds several in a year."""
    names: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.periods or self.parts)

    def __str__(self) -> str:
        return listing(self.names)

    @property
    def columns(self) -> tuple[int, ...]:
        return *self.parts, *self.periods

    def without(self, part: int | None, frame: Frame) -> "Breakdown":
        name = "" if part is None else frame.headings[part].lower()
        parts = tuple(place for place in self.parts if place != part)
        return replace(self, parts=parts, names=tuple(n for n in self.names if n != name))

    def labels(self, row: Row) -> Labels:
        return *self.part(row), *(self._label(row[place]) for place in self.periods)

    def part(self, row: Row) -> Labels:
        return tuple(row[place] for place in self.parts)

    def period(self, row: Row) -> str:
        """Dates go by their month. Empty for a total."""
        cells = [row[place] for place in self.periods]
        months = (
            f"month {int(12 * self.shares[c] + 1.001)}" if c in self.shares else c for c in cells
        )
        return "" if any(map(is_total, cells)) else " ".join(months).strip()

    def _label(self, cell: str) -> str:
        return f"day {self.shares[cell] * 372:.1f}" if cell in self.shares else cell


def is_key(frame: Frame, place: int) -> bool:
    """Its cells name a period, an area, a fleet or a survey."""
    heading = frame.headings[place]
    if is_period_heading(heading) or is_part_heading(heading):
        return True
    if compact(heading) in _SURVEYS:
        return not all(map(is_number, frame.texts(place)))
    if compact(heading) == "index" and frame.column("obs") is not None:  # Stock Synthesis's fleet.
        return all(map(str.isdecimal, frame.texts(place)))
    texts = [] if meaning_of(heading).kind else frame.texts(place)
    return 1 < len(texts) <= 200 and all(is_part(text) or is_total(text) for text in texts)


def breakdown_of(frame: Frame, skipped: set[int | None]) -> Breakdown:
    keys = [
        place
        for place in range(len(frame.headings))
        if place not in {*skipped, frame.year_column}
        and is_key(frame, place)
        and len({row[place] for _, _, row in frame.records}) > 1
    ]
    periods = [place for place in keys if is_period_heading(frame.headings[place])]
    parts = [place for place in keys if place not in periods]
    names = [frame.headings[place].lower() for place in keys]
    times = {row[frame.year_column] for _, _, row in frame.records}
    shares = shares_of_year(times)
    if len(times) > len({year for _, year, _ in frame.records}) and any(shares.values()):
        periods, names = [*periods, frame.year_column], [*names, "date"]
    else:
        shares = {}
    return Breakdown(tuple(periods), tuple(parts), shares, tuple(names))


def filled_down(frame: Frame) -> Frame:
    """A quarter or an area may be written only in the first of its rows, as in a pivot table."""
    keys = [place for place in range(len(frame.headings)) if is_key(frame, place)]
    if len(keys) < 2 or all(row[key] for _, _, row in frame.records for key in keys[:-1]):
        return frame
    records: list[Record] = []
    for number, year, row in frame.records:
        cells = list(row)
        first = next((key for key in keys if row[key]), None)
        if records and records[-1][1] == year and first is not None:
            for key in keys[: keys.index(first)]:
                cells[key] = records[-1][2][key]
        records.append((number, year, tuple(cells)))
    return frame.only(records)


def without_asides(frame: Frame, ledger: Ledger) -> Frame:
    """Among areas or countries, a row such as "TAC" would be added to their catch."""
    for place in range(len(frame.headings)) if frame.repeats else ():
        labels = frame.texts(place) if is_key(frame, place) else []
        asides = {text for text in labels if is_quota(text) or is_average(text) or is_within(text)}
        versions = [text for text in labels if is_version(text) and not is_total(text)]
        if 0 < len(versions) < len(labels) - 1 and _has_catch(frame):
            ledger.doubts.append(
                f"In {frame.origin}, the rows for {quoted(versions[0])} are taken as a further part "
                'of the catch. If they are the whole of it, call them "Total".'
            )
        if 0 < len(asides) < len(labels) and not any(map(_NOT.match, labels)):
            numbers = (number for number, _, row in frame.records if row[place] in asides)
            ledger.leave_rows(frame.origin, numbers, _ASIDE)
            frame = frame.only([r for r in frame.records if r[2][place] not in asides])
    return frame


def _has_catch(frame: Frame) -> bool:
    return any(meaning_of(heading).kind in CATCHES for heading in frame.headings)


def version_column(frame: Frame, keys: Breakdown, skipped: set[int | None]) -> int | None:
    """A column of unknown meaning, such as "source", without which rows would be repeats."""

    def distinct(*more: int) -> int:
        return len(
            {(year, keys.labels(row), *(row[i] for i in more)) for _, year, row in frame.records}
        )

    wanted = len({(year, row) for _, year, row in frame.records})
    if distinct() >= wanted:
        return None
    for place, heading in enumerate(frame.headings):
        if place in {*skipped, *keys.columns, frame.year_column}:
            continue
        texts = frame.texts(place)
        worded = not any(map(is_number, texts))
        few = 1 < len(texts) <= min(_MOST_VERSIONS, len(frame.records) / 2)
        if few and (worded or not meaning_of(heading).kind) and distinct(place) >= wanted:
            return place
    return None
