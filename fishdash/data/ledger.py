"""The account of a reading: what was assumed, what is in doubt, and what was left out.

Nothing is dropped by being passed over. `Rows.close` reports every row with numbers that no table
claimed, `series/columns.py` every such column, and `meanings/account.py` every series with no role.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from fishdash.data.cells.contents import is_error, is_number
from fishdash.data.cells.grid import Grid, Origin, Row
from fishdash.data.cells.times import year_in
from fishdash.data.reading import Omission, Weight
from fishdash.text.wording import listing

_MOST_RUNS = 4
_SERIES_LENGTH = 5


class Reason(NamedTuple):
    why: str
    weight: Weight = "notable"


_REMARK = Reason("It is no part of a table of years.", "routine")
_STRAY = Reason(
    "These numbers are no part of a table that was read. If they are catch or abundance, put them "
    'under a row of headings with "year".',
    "doubtful",
)


@dataclass
class Ledger:
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    left_out: list[Omission] = field(default_factory=list)

    def leave(self, what: object, reason: Reason) -> None:
        self.left_out.append(Omission(str(what), *reason))

    def leave_rows(self, origin: Origin, numbers: Iterable[int], reason: Reason) -> None:
        if numbers := sorted(numbers):
            noun = ("column" if origin.turned else "row") + "s" * (len(numbers) > 1)
            self.leave(f"{origin}, {noun} {runs(numbers)}", reason)


class Rows:
    """The fate of each row of a grid, by its number in the file."""

    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self._fates: dict[int, Reason | None] = {}

    def take(self, numbers: Iterable[int]) -> None:
        self._fates |= dict.fromkeys(numbers)

    def skip(self, number: int, reason: Reason) -> None:
        self._fates.setdefault(number, reason)

    def close(self, ledger: Ledger) -> None:
        skipped: dict[Reason, list[int]] = {}
        unclaimed = []
        for number, row in enumerate(self._grid.rows, 1):
            reason = self._fates.get(number, _STRAY)
            if reason and any(is_number(cell) or is_error(cell) for cell in row):
                if reason is _STRAY:
                    unclaimed.append(number)
                    reason = _STRAY if _may_be_series(row) else _REMARK
                skipped.setdefault(reason, []).append(number)
        if any(b - a == _SERIES_LENGTH - 1 for a, b in zip(unclaimed, unclaimed[4:], strict=False)):
            skipped.pop(_REMARK, None)
            skipped[_STRAY] = unclaimed
        for reason, numbers in skipped.items():
            ledger.leave_rows(self._grid.origin, numbers, reason)


def _may_be_series(row: Row) -> bool:
    numbers = sum(map(is_number, row))
    return numbers >= _SERIES_LENGTH or (numbers > 1 and any(map(year_in, row)))


def runs(numbers: Iterable[int]) -> str:
    """As in "3–5 and 9"."""
    spans: list[list[int]] = []
    for number in sorted(set(numbers)):
        if spans and number == spans[-1][1] + 1:
            spans[-1][1] = number
        else:
            spans.append([number, number])
    texts = [str(first) if first == last else f"{first}–{last}" for first, last in spans]
    return listing(texts if len(texts) <= _MOST_RUNS else [*texts[:_MOST_RUNS], "others"])
