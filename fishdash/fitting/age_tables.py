"""At-age tables on one grid of years and ages, in millions of fish and kilograms."""

import numpy as np

from fishdash.core.errors import InputError
from fishdash.data.reading import AGE_ROLES, AgeTable, Reading
from fishdash.data.units import FISH, KILOGRAMS
from fishdash.models.common import MOST_YEARS
from fishdash.text import wording
from solvers.numerics.arrays import Floats, Integers
from solvers.your_stock_at_age.forecast import caught_share, lowest_f

_MOST_F = 5.0
_STALE_YEARS = 3


class AgeTables:
    """The grid is that of the stock numbers.

    `notes` collects whatever had to be assumed, and `doubts` what may bias the results.
    """

    def __init__(self, reading: Reading, numbers: AgeTable, plus_group: bool) -> None:
        self.notes: list[str] = []
        self.doubts: list[str] = []
        self.years = np.arange(numbers.years[0], numbers.years[-1] + 1)[-MOST_YEARS:]
        counted = np.array(numbers.ages)[np.isfinite(numbers.values).any(axis=0)]
        self.ages = np.arange(counted[0], counted[-1] + 1)
        self.given = {
            table.role: self._on_grid(table) * self._factor(table)
            for table in reading.tables
            if table.role in AGE_ROLES
        }
        self.numbers = self.given["numbers"]
        for role in ("stock_weight", "catch_weight"):
            if role in self.given:
                self._drop_zero_weights(role)
        for table in reading.tables:
            if table.role in AGE_ROLES and table.role != "numbers":
                if table.plus_group and self.ages[0] <= table.ages[-1] < self.ages[-1]:
                    self._spread_plus_group(table)
                elif table.ages[-1] > self.ages[-1]:
                    self._older_ages(table, reading.table_of("catch_weight"), plus_group)

    def recent(self, values: Floats, before: int, count: int, what: str) -> Floats:
        """Each age's mean over the last `count` years that have figures, before the row `before`."""
        rows = np.flatnonzero(np.isfinite(values[: max(before, 1)]).any(axis=1))[-count:]
        if not rows.size:
            raise InputError(f"{what} has no figures before {self.years[before]}, the first year.")
        if rows[-1] < before - 1:
            remarks = self.doubts if rows[-1] < before - 1 - _STALE_YEARS else self.notes
            remarks.append(f"{what} is known only up to {self.years[rows[-1]]}.")
        known = np.isfinite(values[rows]).sum(axis=0)
        return np.asarray(np.nansum(values[rows], axis=0) / np.where(known, known, np.nan))

    def filled(self, row: Floats, what: str, young: float | None = None) -> Floats:
        """An age with no figure takes its neighbours', or `young` if it is below them all."""
        known = np.isfinite(row)
        if not known.all():
            ages = wording.listing([str(age) for age in self.ages[~known]])
            youngest = "" if young is None else f", or {young:g} for the youngest"
            how = f"the nearest age's{youngest}"
            self.notes.append(f"{what} is missing at age {ages}, and is taken as {how}.")
        return np.asarray(np.interp(self.ages, self.ages[known], row[known], left=young))

    def f_from_catches(self, mortality: Floats) -> Floats:
        """Solves Baranov's equation for F, by bisection."""
        share = self.given["catch_numbers"] / np.where(self.numbers > 0, self.numbers, np.nan)
        f = lowest_f(lambda fishing: caught_share(fishing, mortality) >= share)
        return np.where(np.isfinite(share), np.fmin(f, _MOST_F), np.nan)

    def _drop_zero_weights(self, role: str) -> None:
        """Only the youngest fish may weigh nothing. Elsewhere 0 is written for "not sampled"."""
        weights = self.given[role]
        weighed = np.cumsum(weights > 0, axis=1) > 0
        unsampled = (weights == 0) & (weighed | ~weighed[:, -1:])
        if unsampled.any() and weighed.any():
            weights[unsampled] = np.nan
            self.notes.append(f"{AGE_ROLES[role]} is 0 in places, which is taken to mean no value.")

    def _spread_plus_group(self, table: AgeTable) -> None:
        """Over the older ages that the stock numbers tell apart."""
        first, values = table.ages[-1] - self.ages[0], self.given[table.role]
        shares, how = np.ones(1), "holds for each of them"
        if table.role == "catch_numbers":
            older = self.numbers[:, first:]
            shares = older / np.nansum(older, axis=1, keepdims=True)
            how = "is shared among them as the stock numbers are"
        values[:, first:] = values[:, [first]] * shares
        self.notes.append(
            f"{AGE_ROLES[table.role]}: the plus group {table.ages[-1]}+ covers several ages of the "
            f"stock, and {how}."
        )

    def _older_ages(self, table: AgeTable, weights: AgeTable | None, plus_group: bool) -> None:
        """Those beyond the stock numbers."""
        last = self.ages[-1]
        if not np.any(table.values[:, np.array(table.ages) > last] > 0):
            return
        if table.role == "stock_weight":
            self.doubts.append(
                f"The weights go on to age {table.ages[-1]}, but the numbers end at {last}. If "
                f"that is a plus group, the weight of age {last} understates it."
            )
        elif table.role == "catch_numbers" and not plus_group:
            self.doubts.append(
                f"Catches of fish older than {last} are left out, as the numbers end there. If that "
                "is a plus group, say so, and they are added to it."
            )
        elif table.role == "catch_numbers":
            ages = np.arange(last, table.ages[-1] + 1)
            caught = self._placed(table, ages)
            total = np.where(np.isfinite(caught).any(axis=1), np.nansum(caught, axis=1), np.nan)
            self.given[table.role][:, -1] = total * self._factor(table)
            if weights:
                each = self._placed(weights, ages) * self._factor(weights)
                weighed = np.where(each > 0, caught, np.nan)
                mean = np.nansum(weighed * each, axis=1) / np.nansum(weighed, axis=1)
                oldest = self.given["catch_weight"][:, -1]
                oldest[np.isfinite(mean)] = mean[np.isfinite(mean)]
            self.notes.append(f"Catches of fish older than {last} are added to the plus group.")

    def _placed(self, table: AgeTable, wanted: Integers) -> Floats:
        values = np.full((len(self.years), len(wanted)), np.nan)
        years, ages = np.array(table.years), np.array(table.ages)
        rows, columns = np.isin(years, self.years), np.isin(ages, wanted)
        target = np.ix_(years[rows] - self.years[0], ages[columns] - wanted[0])
        values[target] = table.values[np.ix_(rows, columns)]
        return values

    def _on_grid(self, table: AgeTable) -> Floats:
        values = self._placed(table, self.ages)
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
