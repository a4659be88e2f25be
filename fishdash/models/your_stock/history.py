"""From the stored series to the data of the assessment, with what was left out or is amiss."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from fishdash.core.errors import ParameterError, quoted
from fishdash.models.your_stock.series import MOST_YEARS, SERIES, Row, rows_of, years_of
from fishdash.text import wording
from solvers.assessment.model import Data
from solvers.numerics.arrays import Floats, Integers

FEWEST_YEARS = 5
_FEWEST_IN_INDEX = 2  # One value only sets the index's own scale.
_MOST_CATCH_TO_BIOMASS = 2.0
_FROM_F = "Biomass from catch and F"


@dataclass(frozen=True)
class History:
    years: Integers
    """Those of the catch, and the one after."""
    data: Data
    """With no creep yet, which is a matter of the assumptions."""
    names: list[str]
    roles: list[str]
    kinds: list[str]
    """These three go with the rows of the abundance. A role is `index`, `ssb` or `biomass`."""
    notes: list[str]

    def place_of(self, role: str) -> int | None:
        return self.roles.index(role) if role in self.roles else None

    def without(self, place: int) -> "History":
        kept = np.delete(np.arange(len(self.names)), place)
        names, roles, kinds = ([x[k] for k in kept] for x in (self.names, self.roles, self.kinds))
        return History(self.years, self.data.only(kept), names, roles, kinds, self.notes)

    def latest(self, place: int) -> tuple[int, float]:
        """A series' last year and value."""
        last = np.flatnonzero(np.isfinite(self.data.abundance[place]))[-1]
        return int(self.years[last]), float(self.data.abundance[place, last])

    @property
    def observed_years(self) -> Integers:
        return self.years[np.isfinite(self.data.abundance).any(axis=0)]


def history_of(series: list[Row]) -> History:
    """Raises `ParameterError` for data that cannot be assessed."""
    years, catch = _catch(rows_of(series, "catch")[0])
    notes: list[str] = []
    used: list[tuple[Row, Floats, Floats]] = []
    by_name = sorted(series, key=lambda row: row["name"])  # So the order of columns moves no draw.
    for row in rows_of(by_name, "index", "ssb", "biomass"):
        if (values := _usable(row, years, notes)) is not None:
            used.append((row, values, np.nan_to_num(_in_years(row, "errors", years))))
    if not any(row["role"] == "biomass" for row, _, _ in used):
        for row in rows_of(series, "f"):
            if (values := _from_f(row, years, catch, notes)) is not None:
                made: Row = {**row, "name": _FROM_F, "role": "biomass", "timing": 0.0}
                used.append((made, values, np.zeros(len(years))))
    if not used and len(series) > 1:
        raise _refusal(
            f"No measure of abundance is usable. {' '.join(notes)} Mend the file, or leave that "
            "column out to work from the catch alone."
        )
    rows = [row for row, _, _ in used]
    names, roles = [row["name"] for row in rows], [row["role"] for row in rows]
    abundance, errors = (np.reshape([item[k] for item in used], (-1, len(years))) for k in (1, 2))
    absolute = np.array([role == "biomass" for role in roles], bool)
    for name, biomass in zip(np.array(names)[absolute], abundance[absolute], strict=True):
        if name != _FROM_F:
            _check_biomass(name, years, catch, biomass, notes)
    timing = np.array([row["timing"] for row in rows], float)
    data = Data(catch, abundance, errors, absolute, timing, np.zeros((len(rows), 2)))
    return History(years, data, names, roles, [row["kind"] for row in rows], notes)


def _refusal(reason: str) -> ParameterError:
    return ParameterError(SERIES.name, reason)


def _catch(row: Row) -> tuple[Integers, Floats]:
    values = np.array(row["values"], float)
    known = np.flatnonzero(np.isfinite(values))
    if not FEWEST_YEARS <= len(known) <= MOST_YEARS:
        raise _refusal(
            f"The catch covers {wording.count(len(known), 'year')}, and an assessment takes "
            f"{FEWEST_YEARS} to {MOST_YEARS}. "
            + ("Add earlier years." if len(known) < FEWEST_YEARS else "Leave out the earliest.")
        )
    years = row["first_year"] + np.arange(known[0], known[-1] + 2)
    catch = values[known[0] : known[-1] + 1]
    if np.isnan(catch).any():
        raise _refusal(
            f"The catch is missing for {_some(years[:-1][np.isnan(catch)])}. Fill in every year, "
            "with 0 if nothing was caught."
        )
    if not catch.any():
        raise _refusal("Every catch is zero, so the size of the stock cannot be told.")
    return years, catch


def _in_years(row: Row, key: Literal["values", "errors"], years: Integers) -> Floats:
    by_year = dict(zip(years_of(row), row[key], strict=False))
    return np.array([by_year.get(year) for year in years.tolist()], float)


def _usable(row: Row, years: Integers, notes: list[str]) -> Floats | None:
    name, values = quoted(row["name"]), _in_years(row, "values", years)
    given = [value for value in row["values"] if value is not None]
    if given and not any(given):
        notes.append(f"{name} is zero in every year, so it says nothing of the stock.")
        return None
    if outside := len(given) - int(np.isfinite(values).sum()):
        notes.append(
            f"{name} has {wording.count(outside, 'value')} outside {years[0]}–{years[-1]}, the "
            "years of the catch and the one after, which cannot be used."
        )
    if np.any(values == 0):
        notes.append(f"{name} is zero in {_some(years[values == 0])}, which is taken as a gap.")
    values[values == 0] = np.nan
    count = int(np.isfinite(values).sum())
    if count < (1 if row["role"] == "biomass" else _FEWEST_IN_INDEX):
        notes.append(f"{name} is left out: it has {wording.count(count, 'usable value')}.")
        return None
    return values


def _from_f(row: Row, years: Integers, catch: Floats, notes: list[str]) -> Floats | None:
    """Without this, the scale of an SSB is free, and the stock can come out many times too large."""
    f, catch = _in_years(row, "values", years), np.append(catch, np.nan)
    known = (f > 0) & (catch > 0)
    if not known.any():
        notes.append(f"{quoted(row['name'])} is left out: no year has both a catch and an F.")
        return None
    notes.append("The fishable stock is worked out from the catch and F, as C/(1 − e^−F).")
    return np.asarray(catch / -np.expm1(-np.where(known, f, np.nan)))


def _check_biomass(
    name: str, years: Integers, catch: Floats, biomass: Floats, notes: list[str]
) -> None:
    """A fast-growing stock that is measured with error may dip under its catch now and then."""
    shares = catch / biomass[:-1]
    over = shares > 1
    if not over.any():
        return
    worst = int(np.nanargmax(shares))
    fault = (
        f"{quoted(name)} is below the catch in {_some(years[:-1][over])} "
        f"({wording.number(biomass[worst])} against {wording.number(catch[worst])} in {years[worst]})."
    )
    if shares[worst] > _MOST_CATCH_TO_BIOMASS or 2 * over.sum() > np.isfinite(shares).sum():
        raise _refusal(
            f"{fault} A stock cannot give more than there is. Check both units, or mark that "
            "column as an index."
        )
    notes.append(f"{fault} Check those values.")


def _some(years: Integers) -> str:
    shown = [str(year) for year in years[:4]]
    return wording.listing(
        shown if len(years) <= 4 else [*shown[:3], f"{len(years) - 3} more years"]
    )
