"""From a reading to a scenario of Your stock, which holds the data."""

from pathlib import PurePath

import numpy as np

from fishdash.core.errors import InputError, ParameterError, quoted
from fishdash.core.own_stock import ORIGIN
from fishdash.core.scenario import NAME, Draft
from fishdash.data.reading import Reading, Series
from fishdash.fitting.observations import common_unit
from fishdash.models.your_stock import MODEL
from fishdash.models.your_stock.history import history_of
from fishdash.models.your_stock.series import (
    LONGEST_NAME,
    MOST_INDICES,
    MOST_YEARS,
    SERIES,
    Row,
    checked,
)
from fishdash.text import wording

_REFERENCES = {"blim": "blim", "msy_btrigger": "btrigger", "fmsy": "fmsy"}


def draft_of(reading: Reading) -> Draft:
    """Raises `InputError`, with the name of the file, for data that cannot be assessed."""
    catch = reading.one_of("catch")
    if catch is None:
        raise InputError(_lacking(reading))
    notes = list(reading.notes)
    try:
        unit, rows = _rows(reading, catch, notes)
        history_of(checked(rows))
    except InputError as error:
        reason = error.reason if isinstance(error, ParameterError) else error
        raise InputError(f"{_files(reading)}: {reason}") from None
    if any(table.role for table in reading.tables):
        notes.append("The tables by age are not used here.")
    name = _printable(reading.stock or PurePath(catch.file).stem, NAME.longest)
    used = wording.listing([f"{quoted(row['name'])} as {_role(row)}" for row in rows[:8]])
    more = f", and {len(rows) - 8} more series" if len(rows) > 8 else ""
    of_stock = f" for {name}" if reading.stock else ""
    origin = " ".join([f"Read from {_files(reading)}{of_stock}: {used}{more}.", *notes])
    given = {
        SERIES.name: rows,
        "stock_unit": unit,
        ORIGIN.name: _printable(origin, ORIGIN.longest),
        **{
            ours: reading.references[its]
            for its, ours in _REFERENCES.items()
            if its in reading.references
        },
    }
    return Draft(MODEL, MODEL.preset(), given, name)


def _lacking(reading: Reading) -> str:
    if any(table.role for table in reading.tables):
        return (
            "These are tables by age, and a quota needs the total catch by year. Add a file with "
            "that, and with SSB and F or an index. Or fit the tables as they are, for the "
            'age-structured research tab ("fishdash fit").'
        )
    return " ".join(
        [
            f"{_files(reading)}: There is no catch. Add a file with catch by year, or say which "
            "column holds it.",
            *reading.notes,
        ]
    )


def _rows(reading: Reading, catch: Series, notes: list[str]) -> tuple[str, list[Row]]:
    """The unit of the catch, and the series."""
    if len(reading.all_of("index")) > MOST_INDICES:
        count = len(reading.all_of("index"))
        raise InputError(
            f"There are {count} indices, and the limit is {MOST_INDICES}. Leave some out."
        )
    fished = np.flatnonzero(np.isfinite(catch.values))
    if len(fished) > MOST_YEARS:
        raise InputError(
            f"The catch covers {len(fished)} years, and the limit is {MOST_YEARS}. "
            "Leave out the earliest."
        )
    unit, rows = catch.unit, list[Row]()
    for series in (
        s for role in ("catch", "index", "ssb", "biomass", "f") for s in reading.all_of(role)
    ):
        role, factor = series.role, 1.0
        if role == "biomass":
            unit, factor, objection = common_unit(catch.unit, series.unit, notes)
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
            }
        )
    return unit, rows


def _role(row: Row) -> str:
    return {"index": "an index", "ssb": "SSB", "f": "F"}.get(row["role"], str(row["role"]))


def _files(reading: Reading) -> str:
    files = list(dict.fromkeys(series.file for series in reading.series if series.role))
    return wording.listing(files if len(files) <= 4 else [*files[:4], "others"])


def _printable(text: str, longest: int) -> str:
    text = " ".join("".join(c if c.isprintable() else " " for c in text).split())
    return text if len(text) <= longest else f"{text[: longest - 1]}…"


def _unique(heading: str, taken: list[str]) -> str:
    name = _printable(heading, LONGEST_NAME - 5) or "series"
    return f"{name} ({len(taken) + 1})" if name in taken else name
