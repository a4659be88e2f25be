"""What each layout hands to the reader, before roles are settled across files."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from fishdash.core.errors import quoted
from fishdash.data.cells.contents import not_a_number, number_in
from fishdash.data.cells.grid import Origin

Place = TypeVar("Place", int, tuple[int, int])


@dataclass
class Draft(Generic[Place]):
    """Numbers by year, or by year and age."""

    origin: Origin
    heading: str
    kind: str = ""
    qualifier: str = ""
    unit_text: str = ""
    rank: int = 0
    """Of several candidates for one role, the lowest is taken."""
    remark: str = ""
    """A note that holds as long as the user leaves the guess alone."""
    fault: str = ""
    """An error that matters only if these numbers are used."""
    values: dict[Place, float] = field(default_factory=dict)
    rows: dict[Place, int] = field(default_factory=dict)
    plus_group: bool = False
    lowestoft: bool = False
    key: str = ""
    role: str = ""
    chosen: bool = False
    """The role is the user's own."""

    def __str__(self) -> str:
        return f"{quoted(self.heading)} in {self.origin}" if self.heading else str(self.origin)

    def fill(self, cells: Iterable[tuple[int, Place, str]], decimal: str) -> None:
        """From row numbers, places and cells. A repeat must agree with the first."""
        for row, place, cell in cells:
            value = number_in(cell, decimal)
            if value is None:
                under = f", under {quoted(self.heading)}," if self.heading else ""
                cause = not_a_number(cell, decimal).replace(quoted(cell), quoted(cell) + under, 1)
                self.fail(row, f"{cause}. Write a number, or NA if there is none.")
            elif place not in self.values:
                self.rows[place] = row
                if not math.isnan(value):
                    self.values[place] = value
            elif value != self.values[place] and not math.isnan(value):
                self.fail(
                    row,
                    f"{described(place)} is repeated with another value: {value:.12g} here and "
                    f"{self.values[place]:.12g} in row {self.rows[place]}"
                    f"{f', under {quoted(self.heading)}' if self.heading else ''}. Keep one.",
                )

    def drop_from(self, assessment_year: int, notes: list[str]) -> None:
        """For a catch, which an assessment can know only for the years before its own."""
        late = sorted(y for y in self.values if isinstance(y, int) and y >= assessment_year)
        if late:
            years = f"{late[0]}–{late[-1]}" if len(late) > 1 else late[0]
            notes.append(
                f"{self} is left out for {years}. The assessment is of {assessment_year}, so from "
                "then on a catch is a forecast or a part year."
            )
            self.values = {year: x for year, x in self.values.items() if year not in late}

    def fail(self, row: int, cause: str) -> None:
        self.fault = self.fault or self.origin.at(row, cause)


Column = Draft[int]
Matrix = Draft[tuple[int, int]]


@dataclass
class Found:
    columns: list[Column] = field(default_factory=list)
    matrices: list[Matrix] = field(default_factory=list)
    references: dict[str, float] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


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
