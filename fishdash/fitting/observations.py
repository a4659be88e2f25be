"""The series that a production model is fitted to, cut to the years of the catch."""

from dataclasses import dataclass

import numpy as np

from fishdash.core.errors import InputError, quoted
from fishdash.data.reading import Reading, Series
from fishdash.data.units import FISH, TONNES
from fishdash.models.common import MOST_YEARS
from fishdash.text import wording
from solvers.numerics.arrays import Floats, Integers

_FEWEST = 5
_FEWEST_IN_INDEX = 4
_MOST_INDICES = 30


@dataclass(frozen=True)
class Observations:
    years: Integers
    """Those of the catch, and the one after."""
    catch: Floats
    unit: str
    names: list[str]
    values: Floats
    """[series, year]. A biomass is in the unit of the catch."""
    errors: Floats
    unlike_units: str
    """Why catch and biomass cannot be added, if they cannot."""
    notes: list[str]


def observations(reading: Reading, method: str) -> Observations:
    catch = reading.all_of("catch")[0]
    fished = np.flatnonzero(np.isfinite(catch.values))
    if not np.nansum(catch.values) > 0:
        raise InputError(f"{catch.file}: Every catch is zero, so the stock's size cannot be told.")
    span = slice(fished[0], fished[-1] + 2)
    years = reading.years[0] + np.arange(span.start, span.stop)
    if len(years) > MOST_YEARS:
        raise InputError(
            f"A fit takes at most {MOST_YEARS - 1} years, and these are {len(years) - 1:,}."
        )
    sizes = reading.all_of("biomass") or reading.all_of("ssb")
    chosen = (reading.all_of("index") or sizes) if method == "index" else sizes
    if len(chosen) > _MOST_INDICES:
        raise InputError(f"A fit takes at most {_MOST_INDICES} indices, not {len(chosen)}.")
    notes: list[str] = []

    def cut(series: Series | None) -> Floats:
        return np.append(series.values, np.nan)[span] if series else np.full(len(years), np.nan)

    kept = []
    for series in chosen:
        values = np.where(cut(series) > 0, cut(series), np.nan)
        count, name = int(np.isfinite(values).sum()), quoted(series.heading)
        if zeros := int(np.sum(cut(series) <= 0)):
            notes.append(f"{name} is not above zero in {wording.count(zeros, 'year')}, left out.")
        if outside := int(np.isfinite(series.values).sum() - np.isfinite(cut(series)).sum()):
            notes.append(
                f"{name} has {wording.count(outside, 'year')} beyond the catches, left out."
            )
        if count >= _FEWEST_IN_INDEX:
            stated = (s for s in reading.all_of("index_error") if s.error_of == series.key)
            kept.append((series.heading, values, np.abs(cut(next(stated, None)))))
        else:
            notes.append(f"{name} is left out: it has only {wording.count(count, 'usable year')}.")
    names, table, errors = ([row[k] for row in kept] for k in range(3))
    values = np.array(table, float).reshape(-1, len(years))
    usable = np.isfinite(np.diff(values) if method == "biomass" else values).sum()
    if usable < _FEWEST:
        what = "pairs of successive years of biomass" if method == "biomass" else "index values"
        raise InputError(
            f"A fit needs at least {_FEWEST} {what} within the years of the catch "
            f"({years[0]}–{years[-2]}), and there are {usable}. {' '.join(notes)}".strip()
        )
    unit, unlike = catch.unit, ""
    if method == "biomass":
        unit, factor, unlike = common_unit(catch.unit, chosen[0].unit, notes)
        values *= factor
    if chosen[0].role == "ssb":
        notes.append(
            "SSB stands in for the fishable stock. Where many immature fish are caught, that "
            "distorts the growth rate and the capacity."
        )
    return Observations(
        years, cut(catch)[:-1], unit, list(map(str, names)), values, np.array(errors), unlike, notes
    )


def common_unit(catch: str, biomass: str, notes: list[str]) -> tuple[str, float, str]:
    """The unit, the factor that brings biomass to it, and the objection if there is none."""
    for sizes in (TONNES, FISH):
        if catch in sizes and biomass in sizes:
            if catch != biomass:
                notes.append(f"Biomass was converted from {biomass} to {catch}, as the catch is.")
            return catch, sizes[biomass] / sizes[catch], ""
    if catch and biomass:
        objection = f"The catch is in {catch} and the stock in {biomass}, which do not add up."
        return catch, 1.0, objection
    notes.append("Catch and biomass are taken to be in the same unit.")
    return catch or biomass, 1.0, ""
