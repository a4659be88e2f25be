"""What goes into the reader, and what it understood."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from fishdash.core.errors import InputError
from solvers.numerics.arrays import Floats

SERIES_ROLES = {
    "catch": "Catch",
    "index": "Abundance index",
    "index_error": "Error of an index",
    "biomass": "Biomass",
    "ssb": "Spawning stock (SSB)",
    "f": "Fishing mortality (F)",
    "recruitment": "Recruitment",
    "effort": "Fishing effort",
}
AGE_ROLES = {
    "numbers": "Stock numbers",
    "catch_numbers": "Catch numbers",
    "stock_weight": "Weight in the stock",
    "catch_weight": "Weight in the catch",
    "maturity": "Maturity",
    "natural_mortality": "Natural mortality",
    "f": "Fishing mortality (F)",
    "selectivity": "Selectivity",
    "f_before": "Share of F before spawning",
    "m_before": "Share of M before spawning",
}
UNUSED = ""

Weight = Literal["routine", "notable", "doubtful"]
"""What is notable gets a note. What is doubtful might be catch or abundance, and gets a warning."""


@dataclass(frozen=True)
class Source:
    name: str
    content: bytes


@dataclass(frozen=True)
class Choices:
    """The user's answers and corrections. Roles and units go by the `key` of a series or table."""

    stock: str | None = None
    roles: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    decimal: str = ""
    """A point or a comma, for a file that can be read both ways."""


@dataclass(frozen=True)
class Series:
    """A column of numbers by year. One that was not recognised has the role `UNUSED`."""

    key: str
    file: str
    heading: str
    role: str
    unit: str
    """A key of one of the tables in `units`, or empty. Values are never converted."""
    values: Floats
    """One for each of the reading's `years`, and NaN where there is none."""
    error_of: str = ""
    """For the error of an index, that index's key."""
    part_of: str = ""
    """The role of the series to which it was added, such as the catch."""
    in_doubt: bool = False
    """It has no role, and might be catch or abundance."""
    timing: float = 0.0
    """The share of the year that has usually passed when it is measured, if its rows are dated."""


@dataclass(frozen=True)
class AgeTable:
    key: str
    file: str
    role: str
    unit: str
    years: tuple[int, ...]
    """Rising. They may have gaps."""
    ages: tuple[int, ...]
    values: Floats
    """By year and age, and NaN where there is none."""
    plus_group: bool = False
    """The file marks its last age as one, as in "15+"."""


@dataclass(frozen=True)
class Omission:
    """A block of numbers that is not used: columns, rows, years, a sheet or a file."""

    what: str
    why: str
    weight: Weight

    def __str__(self) -> str:
        return f"Left out: {self.what}. {self.why}"


@dataclass(frozen=True)
class Reading:
    stock: str
    """Its name, if a file gives one."""
    stocks: tuple[str, ...]
    """All that the files hold, if they hold several."""
    years: tuple[int, ...]
    """Of the series: rising by one, with no gap."""
    series: tuple[Series, ...]
    """Several may be indices or their errors. No other role but `UNUSED` is held twice."""
    tables: tuple[AgeTable, ...]
    notes: tuple[str, ...]
    """Whatever was assumed, dropped or chosen, in sentences, with the doubts first."""
    references: Mapping[str, float] = field(default_factory=dict)
    """Any of `blim`, `bpa`, `fmsy` and `msy_btrigger` that a file gives, in the unit of its SSB."""
    left_out: tuple[Omission, ...] = ()
    """Every number in the files is in a series or table that is used, or in one of these."""
    doubts: tuple[str, ...] = ()
    """Those of the notes that belong beside any answer."""

    @property
    def plain_notes(self) -> list[str]:
        return [note for note in self.notes if note not in self.doubts]

    @property
    def routine(self) -> list[Omission]:
        """What is left out with no note."""
        return [omission for omission in self.left_out if omission.weight == "routine"]

    def all_of(self, role: str) -> list[Series]:
        return [series for series in self.series if series.role == role]

    def one_of(self, role: str) -> Series | None:
        return next(iter(self.all_of(role)), None)

    def table_of(self, role: str) -> AgeTable | None:
        return next((table for table in self.tables if table.role == role), None)


class NoTableError(InputError):
    """There is no table with years, as in a picture or on a workbook's sheet of notes."""


class WhichStockError(InputError):
    """The files hold several stocks, and none of them was chosen."""

    stocks: tuple[str, ...] = ()


class WhichDecimalError(InputError):
    """A file's numbers can be read two ways, and `Choices.decimal` would settle it."""
