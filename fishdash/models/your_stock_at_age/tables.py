"""The parameters that hold a stock's own data: its tables by age, and the totals that it reports."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, cast

import numpy as np

from fishdash.core.errors import InputError, quoted
from fishdash.core.parameters import Choice, Parameter, Values, Whole, declared
from fishdash.core.records import Fault, Records
from fishdash.models import common
from fishdash.models.your_stock_at_age.values import Row
from solvers.numerics.arrays import Floats

MOST_YEARS, MOST_AGES = 200, 101
ROLES = {
    "numbers": "Stock numbers",
    "catch_numbers": "Catch numbers",
    "stock_weight": "Weight in the stock",
    "catch_weight": "Weight in the catch",
    "maturity": "Maturity",
    "natural_mortality": "Natural mortality",
    "f": "Fishing mortality",
    "selectivity": "Selectivity",
    "f_before": "Share of F before spawning",
    "m_before": "Share of M before spawning",
}
WEIGHTS = ("stock_weight", "catch_weight")
_HIGHEST = {
    **dict.fromkeys(("maturity", "f_before", "m_before"), 1.001),
    **dict.fromkeys(("natural_mortality", "f"), 20.0),
    **dict.fromkeys(WEIGHTS, 2e5),
}


@dataclass(frozen=True, kw_only=True)
class _Grid(Parameter):
    """As text, ages are separated by spaces and years by semicolons, with "none" for a gap."""

    def check(self, value: object) -> list[list[float | None]]:
        if isinstance(value, str):
            value = [line.replace("none", "nan").split() for line in value.split(";")]
        try:
            grid = np.array(value, float)
        except (TypeError, ValueError, OverflowError):
            grid = np.empty(0)
        if grid.ndim != 2 or grid.shape[0] > MOST_YEARS or not 0 < grid.shape[1] <= MOST_AGES:
            raise InputError(f"{quoted(value)} is not such a table. Give {self.allowed()}.")
        if np.any(grid < 0) or np.any(grid > 1e15) or np.isnan(grid).all():
            raise InputError("It needs numbers from 0 to 1e15.")
        return cast(
            list[list[float | None]], np.where(np.isnan(grid), cast(Any, None), grid).tolist()
        )

    def allowed(self) -> str:
        return (
            f"up to {MOST_YEARS} lists, one a year, each with up to {MOST_AGES} numbers, one an age"
        )

    def describe(self) -> dict[str, object]:
        return {"type": "list"}

    def text(self, value: list[list[float | None]]) -> str:
        lines = (
            " ".join("none" if x is None else repr(x).removesuffix(".0") for x in year)
            for year in value
        )
        return ";".join(lines)


@dataclass(frozen=True, kw_only=True)
class _Tables(Records):
    def text(self, value: object) -> str:
        """Each table as its text, which makes a link half as long."""
        rows = cast(list[Row], value)
        if rows and isinstance(rows[0], dict):
            return self.entry(cast(list[Any], rows))
        return super().text(value)

    def brief(self, value: list[Any]) -> str:
        numbers = by_role(value)["numbers"]
        years, ages = years_of(numbers), ages_of(numbers)
        return f"{len(value)} tables, {years[0]}–{years[-1]}, ages {ages[0]}–{ages[-1]}"

    def shown(self, value: list[Any], values: Values) -> str:
        return f"other data: the last good ones, or the invented sample ({self.brief(value)})"

    def laid_out(self, value: list[Any]) -> tuple[list[str], list[list[object]]]:
        ages = sorted({age for row in value for age in ages_of(row)})
        lines: list[list[object]] = []
        for row in value:
            for year, figures in zip(years_of(row), row["values"], strict=True):
                by_age = dict(zip(ages_of(row), figures, strict=True))
                lines.append([ROLES[row["role"]], year, *map(by_age.get, ages)])
        return ["Table", "Year", *(f"Age {age}" for age in ages)], lines


def by_role(rows: list[Row]) -> dict[str, Row]:
    return {row["role"]: row for row in rows}


def years_of(row: Row) -> range:
    return range(row["first_year"], row["first_year"] + len(row["values"]))


def ages_of(row: Row) -> range:
    return range(row["first_age"], row["first_age"] + len(row["values"][0]))


def grid_of(row: Row) -> Floats:
    return np.array(row["values"], float)


def rough_biomass(rows: list[Row]) -> float:
    """In tonnes, to size a slider by."""
    tables = by_role(rows)
    weights = next(tables[role] for role in WEIGHTS if role in tables)
    weight = dict(zip(ages_of(weights), np.nan_to_num(grid_of(weights)).max(axis=0), strict=True))
    numbers = np.nan_to_num(grid_of(tables["numbers"]))[-10:].mean(axis=0)
    return float(numbers @ [weight.get(age, 0.0) for age in ages_of(tables["numbers"])]) or 1.0


def _faults(rows: list[Row]) -> Iterator[Fault]:
    roles = [row["role"] for row in rows]
    for place, row in enumerate(rows):
        if row["role"] in roles[:place]:
            yield place, "role", f"{ROLES[row['role']]} is given twice."
        most, limit = np.nanmax(grid_of(row)), _HIGHEST.get(row["role"], np.inf)
        if most > limit:
            yield (
                place,
                "values",
                f"{ROLES[row['role']]} reaches {most:g}, and may be {limit:.0f} at most.",
            )
    if "numbers" not in roles or set(roles).isdisjoint(WEIGHTS):
        yield 0, "role", "The tables must hold stock numbers and weights."


TABLES = _Tables(
    name="tables",
    label="The tables by age",
    help="As read from the user's files, with numbers in thousands and weights in kg.",
    hidden=True,
    unfolded=True,
    row_name="a table",
    fewest=2,
    most=len(ROLES),
    columns=declared(
        role=Choice("Role", "What it holds.", options=ROLES),
        first_year=Whole("First year", "That of its first row.", limits=(0, 3000)),
        first_age=Whole("First age", "That of its first column.", limits=(0, 200)),
        values=_Grid("Values", "A row for each year."),
    ),
    faults=_faults,
)
REPORTED = replace(
    common.history(
        "The files' own totals",
        "To check the tables against.",
        (),
        ssb=("SSB", "t"),
        catch=("Catch", "t"),
        f=("Mean F", "a year"),
    ),
    name="reported",
    hidden=True,
)
