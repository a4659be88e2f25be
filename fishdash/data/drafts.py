"""What each layout hands to the reader, before roles are settled across files."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Generic, Literal, TypeVar

from fishdash.core.errors import InputError, quoted
from fishdash.data.cells.contents import is_error, not_a_number, number_in
from fishdash.data.cells.grid import Origin
from fishdash.data.ledger import Ledger, Reason
from fishdash.data.limits import LAST_YEAR
from fishdash.data.words.age_names import quantity_of_table
from fishdash.data.words.headings import CATCHES, OTHER

Place = TypeVar("Place", int, tuple[int, int])


@dataclass(eq=False)
class Draft(Generic[Place]):
    """Numbers by year, or by year and age."""

    origin: Origin
    heading: str
    kind: str = ""
    qualifier: str = ""
    unit_text: str = ""
    rank: int = 0
    """Of several candidates for one role, the lowest is taken."""
    remarks: list[str] = field(default_factory=list)
    """Notes that hold as long as the user leaves the guess alone."""
    doubts: list[str] = field(default_factory=list)
    """Warnings that hold if these numbers are used."""
    reason: Reason | None = None
    """Why it is not used, if it ends so."""
    dropped: dict[Reason, list[int]] = field(default_factory=dict)
    """The years that were taken out of it."""
    errors: dict[Place, tuple[int, str]] = field(default_factory=dict)
    """The row and the text of each of a spreadsheet's errors, such as #REF!."""
    made: Literal["", "sum", "mean", "parts"] = ""
    """As a sum or a mean of several rows a year, or a sum of other series."""
    part_of: str = ""
    """The role of a series that it went into."""
    alias: str = ""
    """The heading in the file, if another column gives its name."""
    fault: str = ""
    """An error that matters only if these numbers are used."""
    clashes: bool = False
    """Two rows give different values for one place."""
    values: dict[Place, float] = field(default_factory=dict)
    rows: dict[Place, int] = field(default_factory=dict)
    timing: float = 0.0
    plus_group: bool = False
    lowestoft: bool = False
    key: str = ""
    role: str = ""
    chosen: bool = False
    """The role is the user's own."""

    def __str__(self) -> str:
        return f"{quoted(self.heading)} in {self.origin}" if self.heading else str(self.origin)

    def empty(self) -> "Draft[Place]":
        """Another like it, to be filled."""
        return replace(
            self, values={}, rows={}, errors={}, dropped={}, doubts=[], remarks=list(self.remarks)
        )

    def set_aside(self, reason: Reason) -> None:
        """The user can still give it a role."""
        self.kind, self.reason = OTHER, reason

    def name_quantity(self, title: str) -> None:
        """Of a table by age."""
        self.kind, conflict = quantity_of_table(title, self.origin.names)
        if conflict:
            self.set_aside(Reason(conflict))

    def take_faults(self, piece: "Draft[Place]") -> None:
        self.fault = self.fault or piece.fault
        self.errors |= piece.errors
        for place, row in piece.rows.items():
            self.rows.setdefault(place, row)

    def fill(self, cells: Iterable[tuple[int, Place, str]], decimal: str) -> None:
        """From row numbers, places and cells. A repeat must agree with the first."""
        for row, place, cell in cells:
            value = number_in(cell, decimal)
            if value is None and is_error(cell):
                self.errors.setdefault(place, (row, cell))
                self.rows.setdefault(place, row)
            elif value is None:
                under = f", under {quoted(self.heading)}," if self.heading else ""
                cause = not_a_number(cell, decimal).replace(quoted(cell), quoted(cell) + under, 1)
                self.fail(row, f"{cause}. Write a number, or NA if there is none.")
            elif place not in self.values:
                self.rows[place] = row
                if not math.isnan(value):
                    self.values[place] = value
            elif value != self.values[place] and not math.isnan(value):
                self.clashes = True
                self.fail(
                    row,
                    f"{described(place)} is repeated with another value: {value:.12g} here and "
                    f"{self.values[place]:.12g} in row {self.rows[place]}"
                    f"{f', under {quoted(self.heading)}' if self.heading else ''}. Keep one.",
                )

    def drop(self, years: Iterable[int], reason: Reason) -> None:
        unwanted = set(years)
        if lost := unwanted & {year_of_place(place) for place in [*self.values, *self.errors]}:
            self.dropped.setdefault(reason, []).extend(lost)
            self.values = {at: x for at, x in self.values.items() if year_of_place(at) not in lost}
            self.errors = {at: e for at, e in self.errors.items() if year_of_place(at) not in lost}

    def drop_from(self, year: int, reason: Reason) -> None:
        if max(map(year_of_place, self.rows), default=0) >= year:
            self.drop(range(year, LAST_YEAR + 1), reason)

    def drop_after_assessment(self, year: int) -> None:
        """An assessment can know a catch only for the years before its own.

        A stock size for the next year alone stays: it is the one that advice starts from.
        """
        if self.kind in CATCHES:
            why = f"The assessment is of {year}, so from then on a catch is a forecast or a part year."
            self.drop_from(year, Reason(why))
        elif max(map(year_of_place, self.values), default=0) > year + 1:
            why = f"The assessment is of {year}, so later years are a forecast."
            self.drop_from(year + 1, Reason(why))

    def fail(self, row: int, cause: str) -> None:
        self.fault = self.fault or self.origin.shown(row, cause)


Column = Draft[int]
Matrix = Draft[tuple[int, int]]


@dataclass
class Found(Ledger):
    columns: list[Column] = field(default_factory=list)
    matrices: list[Matrix] = field(default_factory=list)
    references: dict[str, float] = field(default_factory=dict)
    refusals: list[InputError] = field(default_factory=list)
    """Of files and sheets that were left out. The first is raised if nothing else is there."""


@dataclass(frozen=True)
class Part:
    """One table of one file. Only the chosen stock's numbers are ever worked through."""

    origin: Origin
    stocks: Mapping[str, str]
    """Long names by id. Empty if the table names no stock."""
    collect: Callable[[str, Found], None]
    """Adds what it holds of the stock of this id."""


def described(place: int | tuple[int, int]) -> str:
    return str(place) if isinstance(place, int) else f"age {place[1]} in {place[0]}"


def year_of_place(place: int | tuple[int, int]) -> int:
    return place if isinstance(place, int) else place[0]
