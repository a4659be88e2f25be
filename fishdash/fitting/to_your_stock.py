"""From a reading to a scenario of Your stock, which holds the data."""

import numpy as np

from fishdash.core.errors import InputError, ParameterError, quoted
from fishdash.core.scenario import Draft
from fishdash.data.reading import Reading
from fishdash.fitting.at_age import lacking
from fishdash.fitting.observations import common_unit
from fishdash.fitting.provenance import files_of, given_by, name_of, printable
from fishdash.models.your_stock import MODEL
from fishdash.models.your_stock.history import history_of
from fishdash.models.your_stock.series import (
    LONGEST_NAME,
    MOST_INDICES,
    MOST_YEARS,
    SERIES,
    Row,
    checked,
    kind_of,
)


def draft_of(reading: Reading) -> Draft:
    """Raises `InputError`, with the name of the file, for data that cannot be assessed."""
    catch = reading.one_of("catch")
    if catch is None:
        raise InputError(_lacking(reading))
    notes: list[str] = []
    try:
        unit, rows = rows_in(reading, catch.unit, notes)
        history_of(checked(rows))
    except InputError as error:
        reason = error.reason if isinstance(error, ParameterError) else error
        raise InputError(f"{files_of(reading)}: {reason}") from None
    if any(table.role for table in reading.tables):
        notes.append("The tables by age are not used, as they lack stock numbers or weights.")
    given = {SERIES.name: rows, "stock_unit": unit, **given_by(reading, described(rows), notes)}
    return Draft(MODEL, MODEL.preset(), given, name_of(reading, catch.file))


def _lacking(reading: Reading) -> str:
    if any(table.role for table in reading.tables):
        return f"{files_of(reading)}: {lacking(reading)} Or add the total catch by year, with an index."
    return " ".join(
        [
            f"{files_of(reading)}: There is no catch. Add a file with catch by year, or say which "
            "column holds it.",
            *reading.notes,
        ]
    )


def rows_in(reading: Reading, catch_unit: str, notes: list[str]) -> tuple[str, list[Row]]:
    """The unit of the catch, and the series."""
    if len(reading.all_of("index")) > MOST_INDICES:
        count = len(reading.all_of("index"))
        raise InputError(
            f"There are {count} indices, and the limit is {MOST_INDICES}. Leave some out."
        )
    fished = [x for catch in reading.all_of("catch") for x in catch.values if np.isfinite(x)]
    if len(fished) > MOST_YEARS:
        raise InputError(
            f"The catch covers {len(fished)} years, and the limit is {MOST_YEARS}. "
            "Leave out the earliest."
        )
    unit, rows = catch_unit, list[Row]()
    for series in (
        s for role in ("catch", "index", "ssb", "biomass", "f") for s in reading.all_of(role)
    ):
        role, factor = series.role, 1.0
        if role == "biomass":
            unit, factor, objection = common_unit(catch_unit, series.unit, notes)
            if objection:
                role = "index"
                notes.append(f"{objection} So {quoted(series.heading)} serves as an index.")
        known = np.flatnonzero(np.isfinite(series.values))
        if not known.size:
            continue
        span = slice(known[0], known[-1] + 1)
        errors = [s.values[span] for s in reading.all_of("index_error") if s.error_of == series.key]
        rows.append(
            {
                "name": _unique(series.heading or role, [row["name"] for row in rows]),
                "role": role,
                "first_year": reading.years[known[0]],
                "values": np.ma.masked_invalid(factor * series.values[span]).tolist(),
                "errors": np.ma.masked_invalid(errors[0]).tolist() if errors else [],
                "kind": kind_of(role, series.heading, file=series.file),
                "timing": series.timing if role == "index" else 0.0,
            }
        )
    return unit, rows


def described(rows: list[Row]) -> list[str]:
    roles = {"index": "an index", "ssb": "SSB", "f": "F"}
    return [f"{quoted(row['name'])} as {roles.get(row['role'], row['role'])}" for row in rows]


def _unique(heading: str, taken: list[str]) -> str:
    name = printable(heading, LONGEST_NAME - 5) or "series"
    return f"{name} ({len(taken) + 1})" if name in taken else name
