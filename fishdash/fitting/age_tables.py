"""At-age tables on one grid of years and ages, in millions of fish and kilograms."""

import numpy as np

from fishdash import wording
from fishdash.data.reading import AGE_ROLES, AgeTable, Reading
from fishdash.data.units import FISH, KILOGRAMS
from fishdash.errors import InputError
from fishdash.models.common import MOST_YEARS
from solvers.numerics.arrays import Floats

_MOST_F = 5.0


class AgeTables:
    """The grid is that of the stock numbers. `notes` collects whatever had to be assumed."""

    def __init__(self, reading: Reading, numbers: AgeTable) -> None:
        self.notes: list[str] = []
        self.years = np.arange(numbers.years[0], numbers.years[-1] + 1)[-MOST_YEARS:]
        counted = np.array(numbers.ages)[np.isfinite(numbers.values).any(axis=0)]
        self.ages = np.arange(counted[0], counted[-1] + 1)
        self.given = {
            table.role: self._on_grid(table) * self._factor(table)
            for table in reading.tables
            if table.role in AGE_ROLES
        }
        self.numbers = self.given["numbers"]

    def recent(self, values: Floats, before: int, count: int, what: str) -> Floats:
        """Each age's mean over the last `count` years that have figures, before the row `before`."""
        rows = np.flatnonzero(np.isfinite(values[: max(before, 1)]).any(axis=1))[-count:]
        if not rows.size:
            raise InputError(f"{what} has no figures before {self.years[before]}, the first year.")
        if rows[-1] < before - 1:
            self.notes.append(f"{what} is known only up to {self.years[rows[-1]]}.")
        known = np.isfinite(values[rows]).sum(axis=0)
        return np.asarray(np.nansum(values[rows], axis=0) / np.where(known, known, np.nan))

    def filled(self, row: Floats, what: str, young: float | None = None) -> Floats:
        """An age with no figure takes its neighbours', or `young` if it is below them all."""
        known = np.isfinite(row)
        if not known.all():
            ages = wording.listing([str(age) for age in self.ages[~known]])
            how = "the nearest age's" + (
                "" if young is None else f", or {young:g} for the youngest"
            )
            self.notes.append(f"{what} is missing at age {ages}, and is taken as {how}.")
        return np.asarray(np.interp(self.ages, self.ages[known], row[known], left=young))

    def f_from_catches(self, mortality: Floats) -> Floats:
        """Solves Baranov's equation for F, by bisection."""
        share = self.given["catch_numbers"] / np.where(self.numbers > 0, self.numbers, np.nan)
        low, high = np.zeros(share.shape), np.full(share.shape, _MOST_F)
        for _ in range(45):
            middle = (low + high) / 2
            short = caught_share(middle, mortality) < share
            low, high = np.where(short, middle, low), np.where(short, high, middle)
        return np.where(np.isfinite(share), low, np.nan)

    def _on_grid(self, table: AgeTable) -> Floats:
        values = np.full((len(self.years), len(self.ages)), np.nan)
        years, ages = np.array(table.years), np.array(table.ages)
        rows, columns = np.isin(years, self.years), np.isin(ages, self.ages)
        target = np.ix_(years[rows] - self.years[0], ages[columns] - self.ages[0])
        values[target] = table.values[np.ix_(rows, columns)]
        if not np.isfinite(values).any():
            raise InputError(f"{table.file}: None of its years and ages are those of the numbers.")
        return values

    def _factor(self, table: AgeTable) -> float:
        if table.role in ("numbers", "catch_numbers"):
            sizes, usual, base = FISH, "thousands", 1e6
        elif table.role in ("stock_weight", "catch_weight"):
            sizes, usual, base = KILOGRAMS, "kg", 1.0
        else:
            return 1.0
        if table.unit not in sizes:
            self.notes.append(
                f"{AGE_ROLES[table.role]}: no unit is stated, so {usual} is assumed, as ICES has it."
            )
        return sizes.get(table.unit, sizes[usual]) / base


def caught_share(f: Floats, mortality: Floats) -> Floats:
    total = np.maximum(f + mortality, 1e-12)
    return np.asarray(f / total * -np.expm1(-total))
