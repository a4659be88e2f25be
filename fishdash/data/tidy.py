"""What was understood, as tidy tables in the files' own units."""

import numpy as np

from fishdash.core.findings import Table
from fishdash.data.reading import AGE_ROLES, SERIES_ROLES, Reading
from fishdash.text.wording import slug


def series_names(reading: Reading) -> dict[str, str]:
    """The name in `series_table` of each series that is used, by its key."""
    indices = reading.all_of("index")
    suffixes: dict[str, str] = {}
    for index in indices:
        stem = slug(index.heading).removeprefix("index_").removeprefix("error_") or "series"
        name, copy = stem, 1
        while f"_{name}" in suffixes.values():
            copy += 1
            name = f"{stem}_{copy}"
        suffixes[index.key] = f"_{name}" if len(indices) > 1 else ""
    return {
        series.key: role + suffixes.get(series.error_of or series.key, "")
        for role in SERIES_ROLES
        for series in reading.all_of(role)
    }


def series_table(reading: Reading) -> Table:
    """A row for each year."""
    values = {series.key: series.values for series in reading.series}
    columns = {name: values[key] for key, name in series_names(reading).items()}
    return {"year": np.array(reading.years, dtype=np.int64), **columns}


def age_table(reading: Reading) -> Table:
    """A row for each year and age that any table in use covers."""
    tables = [table for role in AGE_ROLES if (table := reading.table_of(role))]
    places = sorted({(y, age) for table in tables for y in table.years for age in table.ages})
    rows = {place: row for row, place in enumerate(places)}
    years, ages = np.array(places, dtype=np.int64).reshape(-1, 2).T
    columns: Table = {"year": years, "age": ages}
    for table in tables:
        columns[table.role] = np.full(len(places), np.nan)
        own = [rows[year, age] for year in table.years for age in table.ages]
        columns[table.role][own] = table.values.ravel()
    return columns
