"""From a reading to a scenario of a stock by age, which holds the tables in thousands and kg."""

import re
from typing import cast

import numpy as np

from fishdash.core.errors import InputError, ParameterError, quoted
from fishdash.core.scenario import Draft
from fishdash.data.reading import AGE_ROLES, AgeTable, Reading
from fishdash.data.units import FISH, KILOGRAMS, TONNES
from fishdash.fitting.provenance import files_of, given_by, name_of, references_of
from fishdash.models import common
from fishdash.models.your_stock_at_age import MODEL
from fishdash.models.your_stock_at_age.alignment import Aligned
from fishdash.models.your_stock_at_age.tables import MOST_AGES, MOST_YEARS, TABLES, WEIGHTS
from fishdash.models.your_stock_at_age.values import Row, Values
from solvers.numerics.arrays import Floats

_MAY_BE_GRAMS = 50.0
_AGES = re.compile(r"(?<!\d)(\d{1,2})\s*(?:[-–_.:]|to)\s*(\d{1,2})(?!\d)")


def fits(reading: Reading) -> bool:
    roles = {table.role for table in reading.tables}
    return "numbers" in roles and not roles.isdisjoint(WEIGHTS)


def draft_of(reading: Reading) -> Draft:
    """Raises `InputError` for tables that disagree. What they merely lack is asked for later."""
    numbers, notes = reading.table_of("numbers"), list[str]()
    assert numbers is not None
    try:
        rows = TABLES.check(rows_in(reading, numbers.ages[-1], notes))
        Aligned(cast(Values, {"tables": rows, "start_year": None}))
    except InputError as error:
        reason = error.reason if isinstance(error, ParameterError) else error
        raise InputError(f"{files_of(reading)}: {reason}") from None
    if not numbers.plus_group:
        notes.append(f"Age {numbers.ages[-1]} is taken as a plus group.")
    if reading.all_of("index"):
        notes.append("Indices are not used, as the assessment has taken them in.")
    given: dict[str, object] = {
        "tables": rows,
        "reported": reported_in(reading, notes),
        "f_ages": "",
    }
    given |= given_by(reading, described(reading), notes) | references_in(reading)
    lone = len({table.file for table in _used(reading)}) == 1
    return Draft(MODEL, MODEL.preset(), given, name_of(reading, numbers.file if lone else ""))


def rows_in(reading: Reading, oldest_age: int, notes: list[str]) -> list[Row]:
    return [_row(table, oldest_age, notes) for table in _used(reading)]


def described(reading: Reading) -> list[str]:
    return [
        f"{quoted(table.key.rpartition(':')[2])} as {_lower(AGE_ROLES[table.role])}"
        for table in _used(reading)
    ]


def references_in(reading: Reading) -> dict[str, object]:
    """With stock levels in tonnes, and the reference ages."""
    found = references_of(reading)
    for name in {"blim", "btrigger"} & found.keys():
        found[name] = cast(float, found[name]) * _to_tonnes(reading, "ssb")
    ages = reference_ages(reading)
    return found | {"f_ages": f"{ages[0]}-{ages[1]}"} if ages else found


def _used(reading: Reading) -> list[AgeTable]:
    return [table for role in AGE_ROLES if (table := reading.table_of(role))]


def _row(table: AgeTable, oldest_age: int, notes: list[str]) -> Row:
    years = range(table.years[0], table.years[-1] + 1)[-MOST_YEARS:]
    if len(table.ages) > MOST_AGES:
        raise InputError(f"There are {len(table.ages)} ages, and the limit is {MOST_AGES}.")
    by_year = dict(zip(table.years, table.values * _factor(table, notes), strict=True))
    grid = np.array([by_year.get(year, np.full(len(table.ages), np.nan)) for year in years])
    older = oldest_age - table.ages[-1]
    if table.plus_group and older > 0 and not table.role.endswith("numbers"):
        grid = np.pad(grid, ((0, 0), (0, older)), "edge")
        notes.append(
            f"{AGE_ROLES[table.role]}: the plus group {table.ages[-1]}+ holds for each older age."
        )
    return {
        "role": table.role,
        "first_year": years[0],
        "first_age": table.ages[0],
        "values": _tidy(grid),
    }


def _factor(table: AgeTable, notes: list[str]) -> float:
    label = AGE_ROLES[table.role]
    if table.role.endswith("numbers"):
        sizes, usual = FISH, "thousands"
    elif table.role in WEIGHTS:
        sizes, usual = KILOGRAMS, "kg"
    else:
        return 1.0
    if table.unit in sizes:
        return sizes[table.unit] / sizes[usual]
    if table.role in WEIGHTS and np.nanmax(table.values) >= _MAY_BE_GRAMS:
        raise InputError(
            f"{label} reaches {np.nanmax(table.values):g}, which could be grams or kg. Say its unit "
            f"(--unit {table.role}=g)."
        )
    notes.append(f"{label}: no unit is stated, so {usual} is assumed, as ICES has it.")
    return 1.0


def _tidy(grid: Floats) -> list[list[float | None]]:
    """Without the tail of digits that a change of unit leaves."""
    return [[None if np.isnan(x) else float(f"{x:.12g}") for x in year] for year in grid.tolist()]


def _to_tonnes(reading: Reading, role: str) -> float:
    series = reading.one_of(role)
    return TONNES.get(series.unit, 1.0) if series else 1.0


def reported_in(reading: Reading, notes: list[str]) -> list[dict[str, float | None]]:
    columns = {}
    for role in ("ssb", "catch", "f"):
        series = reading.one_of(role)
        if series and series.unit in FISH:
            notes.append(f"{quoted(series.heading)} is not a weight, and is not used.")
        elif series:
            columns[role] = _tidy(series.values[None] * _to_tonnes(reading, role))[0]
    rows = [
        {"year": year, **{role: x[k] for role, x in columns.items()}}
        for k, year in enumerate(reading.years)
    ]
    return rows[-common.MOST_YEARS :] if columns else []


def reference_ages(reading: Reading) -> tuple[int, int] | None:
    """From a heading such as F5_10 or "Fbar (3-7)"."""
    f = reading.one_of("f")
    match = _AGES.search(f.heading) if f else None
    return (int(match[1]), int(match[2])) if match and int(match[1]) <= int(match[2]) else None


def _lower(label: str) -> str:
    return label[0].lower() + label[1:]
