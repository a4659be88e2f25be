"""The parameter that holds a stock's own data: a row for each series, with its values by year."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, cast

import numpy as np

from fishdash.core.errors import InputError, quoted
from fishdash.core.parameters import Choice, Number, Parameter, Text, Values, Whole, declared
from fishdash.core.records import Fault, Record, Records
from fishdash.data.words.index_kinds import kind_of_index
from fishdash.models.your_stock.values import Row

MOST_YEARS, MOST_INDICES = 300, 30
LONGEST_NAME = 60
ROLES = {
    "catch": "Catch",
    "index": "Index",
    "biomass": "Biomass",
    "ssb": "SSB",
    "f": "F",
}
KINDS = {"survey": "Survey", "fishery": "Fishery", "unknown": "Not known"}
"""Of an index or an SSB. The kind says how far it may creep."""
_VALUE = Number("Value", "", limits=(0, 1e15), blank="none")
_SMALLEST = 1e-15


@dataclass(frozen=True, kw_only=True)
class _Numbers(Parameter):
    """As text they are separated by spaces, with "none" for a gap."""

    def check(self, value: object) -> list[float | None]:
        items = value.split() if isinstance(value, str) else value
        if not isinstance(items, list | tuple | np.ndarray):
            raise InputError(f"{quoted(value)} is not a list. Give {self.allowed()}.")
        if len(items) > MOST_YEARS + 1:
            raise InputError(f"There are {len(items):,} years. Give {self.allowed()}.")
        numbers = [_VALUE.check(item) for item in items]
        if any(0 < number < _SMALLEST for number in numbers if number):
            raise InputError(f"A value is under {_SMALLEST:g} but not zero. Use a smaller unit.")
        return numbers

    def allowed(self) -> str:
        return f"a list of numbers, one a year, for up to {MOST_YEARS} years and the one after"

    def describe(self) -> dict[str, Any]:
        return {"type": "list"}

    def text(self, value: list[float | None]) -> str:
        return " ".join(map(_VALUE.text, value))


@dataclass(frozen=True, kw_only=True)
class _Series(Records):
    def check(self, value: object) -> list[Record]:
        rows = super().check(value)
        return [row | {"kind": kind_of(row["role"], row["name"], row["kind"])} for row in rows]

    def brief(self, value: list[Any]) -> str:
        years = years_of(rows_of(value, "catch")[0])
        return f"{len(value)} series, catch {years[0]}–{years[-1]}"

    def shown(self, value: list[Any], values: Values) -> str:
        return f"other data: the last good ones, or the invented sample ({self.brief(value)})"

    def laid_out(self, value: list[Any]) -> tuple[list[str], list[list[object]]]:
        headings, columns = ["Year"], []
        for row in value:
            named = f"{row['name']} ({ROLES[row['role']]})"
            for heading, key in ((named, "values"), (f"Error of {row['name']}", "errors")):
                if row[key]:
                    headings.append(heading)
                    columns.append(dict(zip(years_of(row), row[key], strict=True)))
        years = sorted({year for column in columns for year in column})
        return headings, [[year, *(column.get(year) for column in columns)] for year in years]


def kind_of(role: str, heading: str, given: str = "", file: str = "") -> str:
    """The kind that is given, or else a guess. Only an index and an SSB have one."""
    if role not in ("index", "ssb"):
        return ""
    return given or ("survey" if role == "ssb" else kind_of_index(heading, file))


def rows_of(series: list[Row], *roles: str) -> list[Row]:
    return [row for role in roles for row in series if row["role"] == role]


def years_of(row: Row) -> range:
    return range(row["first_year"], row["first_year"] + len(row["values"]))


def _faults(rows: list[Row]) -> Iterator[Fault]:
    roles: Counter[str] = Counter()
    names: Counter[str] = Counter()
    for place, row in enumerate(rows):
        roles[row["role"]] += 1
        names[row["name"]] += 1
        if roles[row["role"]] == (MOST_INDICES if row["role"] == "index" else 1) + 1:
            most = f"{MOST_INDICES} indices" if row["role"] == "index" else "one such series"
            yield place, "role", f"There may be at most {most}."
        if names[row["name"]] == 2:
            yield place, "name", f"{quoted(row['name'])} is given twice."
        if not row["values"]:
            yield place, "values", "This is empty."
        if row["errors"] and len(row["errors"]) != len(row["values"]):
            yield place, "errors", "Give as many as there are values, or leave this empty."
    if not roles["catch"]:
        yield 0, "role", "One of the series must be the catch."


SERIES = _Series(
    name="series",
    label="The data",
    help="The catch and the measures of abundance, as read from the user's files.",
    hidden=True,
    settings=("kind", "timing"),
    settings_label="Each index",
    unfolded=True,
    row_name="a series",
    fewest=1,
    most=MOST_INDICES + len(ROLES) - 1,
    columns=declared(
        name=Text("Name", "Its heading.", longest=LONGEST_NAME),
        role=Choice("Role", "What it measures.", options=ROLES),
        first_year=Whole("First year", "That of the first value.", limits=(0, 3000)),
        values=_Numbers("Values", "A biomass is in the unit of the catch."),
        errors=_Numbers("Errors", "The sd of the log of each value, if known."),
        kind=Choice("Kind", "Where an index comes from.", options={"": "", **KINDS}),
        timing=Number("Time of year", "The share of the year that has passed.", limits=(0, 1)),
    ),
    defaults={"errors": [], "kind": "", "timing": 0.0},
    faults=_faults,
)


def checked(series: object) -> list[Row]:
    return cast(list[Row], SERIES.check(series))
