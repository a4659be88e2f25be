"""Puts every table on the years and ages of the stock numbers, or says why they disagree."""

import numpy as np

from fishdash.core.errors import ParameterError
from fishdash.models.your_stock_at_age.tables import (
    ROLES,
    WEIGHTS,
    ages_of,
    by_role,
    grid_of,
    years_of,
)
from fishdash.models.your_stock_at_age.values import Row, Values
from fishdash.text import wording
from solvers.numerics.arrays import Floats, Integers

RECENT_YEARS = 3
_YEARS_AHEAD = 10
_STALE, _TOO_STALE = 3, 10
_UNLIKE_WEIGHTS, _WEIGHT_LEAP = 10.0, 50.0
_NONE_WHEN_YOUNG = ("maturity", "f", "selectivity", "catch_numbers")


def refusal(reason: str) -> ParameterError:
    return ParameterError("tables", reason)


class Aligned:
    """`given` is [year, age] by role, with NaN for gaps. The years run on past those of the numbers.

    `notes` collects what had to be assumed, and `doubts` what may bias the results.
    """

    def __init__(self, values: Values) -> None:
        self.notes: list[str] = []
        self.doubts: list[str] = []
        rows = by_role(values["tables"])
        numbers = grid_of(rows["numbers"])
        counted = np.array(ages_of(rows["numbers"]))[np.isfinite(numbers).any(axis=0)]
        self.ages: Integers = np.arange(counted[0], counted[-1] + 1)
        if len(self.ages) < 2:
            raise refusal("The stock numbers need at least two ages.")
        self.start = _start_year(rows["numbers"], int(self.ages[0]), values["start_year"])
        last = min(max(years_of(row)[-1] for row in rows.values()), self.start + _YEARS_AHEAD)
        self.years: Integers = np.arange(rows["numbers"]["first_year"], max(last, self.start) + 2)
        self.now = int(self.start - self.years[0])
        self.given = {role: self._placed(row) for role, row in rows.items()}
        if values["start_year"] is not None:  # What the assessment only foresaw is set aside.
            for role in {"numbers", "f", "catch_numbers"} & self.given.keys():
                self.given[role][self.now + (role == "numbers") :] = np.nan
        self._check_weights()

    def completed(self, role: str) -> Floats:
        """A year with no figure takes its neighbours', or after the last the mean of the last three."""
        table = self.given[role].copy()
        rows, known = np.arange(len(table)), np.isfinite(table)
        for age in np.flatnonzero(known.any(axis=0)):
            own = table[known[:, age], age]
            table[:, age] = np.interp(
                rows, rows[known[:, age]], own, right=own[-RECENT_YEARS:].mean()
            )
        held = np.flatnonzero(known.any(axis=0))
        if not held.size:
            raise refusal(f"{ROLES[role]} has no figures for these years and ages.")
        young = 0.0 if role in _NONE_WHEN_YOUNG else None
        if len(held) < len(self.ages):
            lacking = wording.listing([str(age) for age in np.delete(self.ages, held)])
            how = (
                "the nearest age's" if young is None else "0 for the youngest, or the nearest age's"
            )
            self.notes.append(f"{ROLES[role]} is missing at age {lacking}, and is taken as {how}.")
        columns = np.arange(len(self.ages))
        return np.array([np.interp(columns, held, year[held], left=young) for year in table])

    def _placed(self, row: Row) -> Floats:
        role, grid = row["role"], grid_of(row)
        ages, years = np.array(ages_of(row)), np.array(years_of(row))
        if role != "numbers":
            self._check_ages(role, grid, ages)
            years = self._checked_years(role, years[np.isfinite(grid).any(axis=1)], years)
        if role == "catch_numbers" and ages[-1] > self.ages[-1]:
            older = grid[:, ages > self.ages[-1]]
            grid[:, ages == self.ages[-1]] += np.nansum(older, axis=1, keepdims=True)
        if role in WEIGHTS:  # Only the youngest may weigh nothing. Elsewhere 0 means "not sampled".
            grid[(grid == 0) & (np.cumsum(grid > 0, axis=1) > 0)] = np.nan
            grid[~(grid > 0).any(axis=1)] = np.nan
        table = np.full((len(self.years), len(self.ages)), np.nan)
        down, across = np.isin(years, self.years), np.isin(ages, self.ages)
        places = np.ix_(years[down] - self.years[0], ages[across] - self.ages[0])
        table[places] = grid[np.ix_(down, across)]
        return table

    def _check_ages(self, role: str, grid: Floats, ages: Integers) -> None:
        held = ages[np.isfinite(grid).any(axis=0)]
        spans = (
            f"{ROLES[role]} covers ages {held[0]}–{held[-1]}, and the stock numbers "
            f"{self.ages[0]}–{self.ages[-1]}."
        )
        late = held[0] - self.ages[0] > max(2, len(self.ages) // 3)
        if late or (held[-1] < self.ages[-1] and role != "catch_numbers"):
            raise refusal(f"The tables' ages disagree. {spans} Give every table the same ages.")
        if held[-1] > self.ages[-1] and role in WEIGHTS:
            self.doubts.append(
                f"{spans} If age {self.ages[-1]} is a plus group, its weight is understated."
            )
        elif (
            held[0] > self.ages[0]
            and role == "maturity"
            and np.nanmean(grid[:, ages == held[0]]) > 0.5
        ):
            self.doubts.append(f"{spans} Younger fish are taken as immature.")

    def _checked_years(self, role: str, held: Integers, years: Integers) -> Integers:
        """A table of one row holds for every year, unless it is of catches or F."""
        if len(years) == 1 and role not in ("f", "catch_numbers"):
            return np.array([self.start])
        spans = (
            f"{ROLES[role]} covers {held[0]}–{held[-1]}, and the stock numbers "
            f"{self.years[0]}–{self.start}."
        )
        behind = self.start - held[-1]
        if held[0] > self.start or (behind > _TOO_STALE and role != "catch_numbers"):
            raise refusal(f"The tables' years disagree. {spans} Give tables of one assessment.")
        if behind > _STALE and role != "catch_numbers":
            self.doubts.append(f"{spans} Its last years stand in for the later ones.")
        return years

    def _check_weights(self) -> None:
        weights = {role: self.given[role] for role in WEIGHTS if role in self.given}
        advice = "as if one were in grams and the other in kg"
        for role, table in weights.items():
            usual = np.array(
                [np.median(age[age > 0]) if np.any(age > 0) else np.nan for age in table.T]
            )
            levels = [np.median(year[year > 0]) for year in table / usual if np.any(year > 0)]
            if levels and max(levels) > _WEIGHT_LEAP * min(levels):
                raise refusal(
                    f"{ROLES[role]} is {wording.about(max(levels) / min(levels))} times as high in "
                    f"one year as in another, {advice}. Use one unit."
                )
        if len(weights) == 2:
            landed, living = self.given["catch_weight"], self.given["stock_weight"]
            ratios = landed / np.where(living > 0, living, np.nan)
            ratios = ratios[np.isfinite(ratios) & (ratios > 0)]
            if ratios.size and not 1 / _UNLIKE_WEIGHTS < np.median(ratios) < _UNLIKE_WEIGHTS:
                raise refusal(
                    f"A fish in the catch weighs {wording.number(float(np.median(ratios)), 2)} times "
                    f"one in the stock, {advice}. Say the unit of each table of weights."
                )


def _start_year(row: Row, first_age: int, chosen: int | None) -> int:
    """The last with numbers. A later row may give recruits alone."""
    grid, years = grid_of(row), np.array(years_of(row))
    older = grid[:, np.isfinite(grid).any(axis=0)][:, 1:]
    counted = years[(older > 0).any(axis=1)]
    if not counted.size:
        raise refusal("The stock numbers hold no fish beyond the youngest age.")
    if chosen is not None and chosen not in counted:
        reason = f"There are no numbers for {chosen}. They run from {counted[0]} to {counted[-1]}."
        raise ParameterError("start_year", reason)
    year = int(counted[-1] if chosen is None else chosen)
    ages = np.array(ages_of(row))
    last_age = ages[np.isfinite(grid).any(axis=0)][-1]
    lacking = ages[np.isnan(grid[year - years[0]]) & (ages > first_age) & (ages <= last_age)]
    if lacking.size:
        raise refusal(
            f"The numbers of {year} lack age {wording.listing(list(map(str, lacking[:6])))}. Fill "
            "them in, or start from an earlier year (--set start_year=YEAR)."
        )
    return year
