"""The books of a walk: what was caught, what it earned, and how often a stock fell below its floor.

A steady plan and the optimum are booked by this one method, so that their difference is real.
Profit is linear in three sums, so the books hold at any price, cost or discount rate.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from solvers.cod_capelin.model import Fishery, State
from solvers.cod_capelin.motion import Moment
from solvers.numerics.arrays import Floats, Integers
from solvers.numerics.exponential import exponential
from solvers.runtime.compiled import kernel

_CATCH, _SQUARE, _EFFORT = range(3)
_Flags = NDArray[np.uint8]


@dataclass(frozen=True)
class Account:
    """Means over the paths of each group of a walk."""

    years: float
    terms: Floats
    """[step, group, species, term]: the catch rate h, h², and h^cost_power / stock^stock_effect."""
    fallen: Floats
    """[year, group, species]: the share that ends the year below the floor, or has ended an earlier
    one there after standing above it."""
    final: Floats
    """[species, group, path]: the stocks at the end."""

    @property
    def risks(self) -> Floats:
        """[group, species]: the chance of falling below the floor, or of never rising above it."""
        return np.asarray(self.fallen[-1])

    def yearly_catch(self) -> Floats:
        """[year, group, species]. A last part of a year is scaled to a whole one."""
        ends = year_ends(self.years, len(self.terms))
        totals = np.add.reduceat(self.terms[..., _CATCH], np.append(0, ends[:-1]))
        return np.asarray(totals / np.diff(ends, prepend=0)[:, None, None])

    def worth(self, fishery: Fishery, value: Floats) -> Floats:
        """Each group's discounted profit, plus the `value` of the stocks that it leaves."""
        rate = fishery.discount_rate
        discount = np.exp(-rate * np.linspace(0.0, self.years, len(self.terms) + 1))
        prices = [(s.price, -s.price_slope, -s.cost) for s in (fishery.capelin, fishery.cod)]
        profit = np.einsum("tgsk,sk->tg", self.terms, prices)
        earned = np.einsum("t,tg->g", -np.diff(discount) / rate, profit)
        left = _mean_value(value, self.final, fishery.grid.x_step, fishery.grid.y_step)
        return np.asarray(earned + discount[-1] * left)


def year_ends(years: float, steps: int) -> Integers:
    """The step nearest to the end of each year. The last year may be cut short."""
    nearest = np.rint(np.arange(1, math.ceil(years) + 1) * steps / years)
    return np.unique(np.clip(nearest, 1, steps)).astype(np.int64)


class Ledger:
    """To be shown every moment of one walk. `among` its paths, it may follow only some."""

    def __init__(
        self,
        fishery: Fishery,
        starts: Floats,
        years: float,
        steps: int,
        floors: State,
        groups: int = 1,
        among: Integers | None = None,
    ) -> None:
        both = fishery.capelin, fishery.cod
        self.year_ends = set(year_ends(years, steps).tolist())
        self._years, self._shape = years, (2, groups, starts.shape[1] // groups)
        # The cost of the last fish is boundless, and the optimum's own grid does not count it.
        least = [min(floor, s.ceiling / 100) + 1e-9 for s, floor in zip(both, floors, strict=True)]
        powers = [(s.cost_power, s.stock_effect) for s in both]
        self._costing = np.column_stack([powers, least])
        self._among = np.arange(starts.shape[1]) if among is None else among
        self._stocks, self._caught = np.array(starts, np.float64), np.zeros(starts.shape)
        self._terms = np.empty((steps, groups, 2, 3))
        self._floors = np.array(floors, np.float64)
        self._below = (starts < self._floors[:, None]).astype(np.uint8)
        self._fell = np.zeros_like(self._below)
        self._fallen: list[Floats] = []

    def enter(self, moment: Moment) -> None:
        now, before = (moment.stocks, moment.caught), (self._stocks, self._caught)
        steps_a_year = len(self._terms) / self._years
        _book(*now, self._among, *before, self._costing, steps_a_year, self._terms[moment.step - 1])
        if moment.step in self.year_ends:
            groups = self._shape[1]
            self._fallen.append(
                _fallen(self._stocks, self._floors, self._below, self._fell, groups)
            )

    def account(self) -> Account:
        final = self._stocks.reshape(self._shape)
        return Account(self._years, self._terms, np.array(self._fallen), final)


@kernel
def _mean_value(value: Floats, stocks: Floats, x_step: float, y_step: float) -> Floats:
    """For each group, by bilinear interpolation."""
    means, last = np.zeros(stocks.shape[1]), len(value) - 2
    for group in range(len(means)):
        total = 0.0
        for k in range(stocks.shape[2]):
            x, y = stocks[0, group, k] / x_step, stocks[1, group, k] / y_step
            i, j = min(int(x), last), min(int(y), last)
            near = value[i, j] + (y - j) * (value[i, j + 1] - value[i, j])
            far = value[i + 1, j] + (y - j) * (value[i + 1, j + 1] - value[i + 1, j])
            total += near + (x - i) * (far - near)
        means[group] = total / stocks.shape[2]
    return means


@kernel
def _fallen(stocks: Floats, floors: Floats, below: _Flags, fell: _Flags, groups: int) -> Floats:
    """One year's row of `Account.fallen`. It brings the flags up to date."""
    paths, shares = stocks.shape[1] // groups, np.empty((groups, 2))
    for species in range(2):
        for group in range(groups):
            own = slice(group * paths, (group + 1) * paths)
            stock, was_low, has_fallen = (
                stocks[species, own],
                below[species, own],
                fell[species, own],
            )
            floor, count = floors[species], 0
            for k in range(paths):
                low = np.uint8(stock[k] < floor)
                has_fallen[k] |= low & (was_low[k] ^ 1)
                was_low[k] = low
                count += has_fallen[k] | low
            shares[group, species] = count / paths
    return shares


@kernel
def _book(
    stocks: Floats,
    caught: Floats,
    among: Integers,
    stocks_before: Floats,
    caught_before: Floats,
    costing: Floats,
    steps_a_year: float,
    terms: Floats,
) -> None:
    """Fills `terms` from one step's mean rates and stocks, and brings the `before` up to date."""
    paths = len(among) // len(terms)
    rate, stock = np.empty(len(among)), np.empty(len(among))
    for species in range(2):
        cost_power, stock_effect, least = costing[species]
        for k in range(len(among)):
            total, now = caught[species, np.uint64(among[k])], stocks[species, np.uint64(among[k])]
            rate[k] = (total - caught_before[species, k]) * steps_a_year
            stock[k] = max((now + stocks_before[species, k]) / 2, least)
            caught_before[species, k], stocks_before[species, k] = total, now
        work = rate if cost_power == 1 else raised(rate, cost_power)
        ease = stock if stock_effect == 1 else raised(stock, stock_effect)
        for group in range(len(terms)):
            catches = squares = efforts = 0.0
            for k in range(np.uint64(group * paths), np.uint64((group + 1) * paths)):
                catches += rate[k]
                squares += rate[k] * rate[k]
                efforts += work[k] / ease[k]
            terms[group, species, _CATCH] = catches / paths
            terms[group, species, _SQUARE] = squares / paths
            terms[group, species, _EFFORT] = efforts / paths


@kernel
def raised(amounts: Floats, power: float) -> Floats:
    """amounts ** power to about six digits, in arithmetic that vectorises, as `pow` does not.

    The bits of a float give its logarithm's whole part in base 2, and a short series the rest.
    """
    if power == 0:
        return np.ones(len(amounts))
    mantissas, results = amounts.astype(np.float32), np.empty(len(amounts))
    bits = mantissas.view(np.int32)
    for k in range(len(bits)):
        results[k] = np.int32((bits[k] >> 23) - 127) * math.log(2)
        bits[k] = (bits[k] & 0x7FFFFF) | 0x3F800000
    for k in range(len(bits)):
        u = (mantissas[k] - 1.0) / (mantissas[k] + 1.0)
        v = u * u
        rest = 2 * u * (1 + v * (1 / 3 + v * (1 / 5 + v * (1 / 7 + v * (1 / 9 + v * (1 / 11))))))
        result = exponential(power * (results[k] + rest))
        results[k] = result if amounts[k] > 0 else 0.0
    return results
