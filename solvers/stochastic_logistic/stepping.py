"""The kernels that move a block of paths through time, under every rule. See `simulation`."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.numerics.arrays import Floats, Integers
from solvers.rules.rule import slope
from solvers.runtime.compiled import inlined, kernel
from solvers.stochastic_logistic.model import Law

BLOCK = 128
CELLS = 1024
TABLE_STOCKS = 0.5 * np.arange(CELLS + 1) / np.maximum(CELLS - np.arange(CELLS + 1), 0.5)
"""Even in x / (x + ½), so that one division finds any stock's place."""
SLOPED, MORTALITY_TABLE, CATCH_TABLE = range(3)
STOCK, CATCH, MORTALITY, PROFIT, BELOW, HEALTHY, MOVED = range(7)
"""A year's figures: the stock at its end; its catch, F and profit; ending below B_lim; having
B ≥ B_MSY and F ≤ F_MSY; and the size of the change in catch."""

_ROWS = "stock catch mortality profit value lowest most_mortality rate_set last_catch earned closed"
PATHS = np.dtype([(name, np.float64, BLOCK) for name in _ROWS.split()])
"""One rule's paths. Catch, mortality and profit are this year's so far. Fishing takes `rate_set`, or
what `most_mortality` yields if that is less. As one record, the rows vectorise."""


class Money(NamedTuple):
    price: float
    price_slope: float
    cost: float
    cost_slope: float
    discount_rate: float


class World(NamedTuple):
    volatility: float
    cap: float
    survey_bias: float
    survey_sd: float
    limit: float
    msy_stock: float
    msy_mortality: float


class Timeline(NamedTuple):
    """An entry for each stretch between decisions and years' ends."""

    start: Floats
    length: Floats
    steps: Integers
    decision: Integers
    """The one that opens it, or −1."""
    year: Integers
    """The one that it ends, or −1."""


@kernel
def _lognormal(random: np.random.Generator, size: float, mean: float, factors: Floats) -> None:
    half, centre = (len(factors) + 1) // 2, mean * math.exp(-size * size / 2)
    for p in range(half):
        draw = math.exp(size * random.standard_normal()) if size > 0 else 1.0
        factors[len(factors) - 1 - p] = centre / draw
        factors[p] = centre * draw


@kernel
def _decide(setting: Floats, table: Floats, cap: float, errors: Floats, paths: Any) -> None:
    kind, target, trigger, limit, down, up = setting
    most, catch = paths.most_mortality, paths.rate_set
    for p in range(BLOCK):
        seen = paths.stock[p] * errors[p]
        if kind == SLOPED:
            f = 0.0 if seen < limit else target * slope(seen, 0.0, trigger)
            if math.isnan(down) or f == 0:
                most[p], catch[p] = min(f, cap), np.inf
            else:
                last = catch[p] if catch[p] < np.inf else f * seen
                most[p], catch[p] = cap, min(max(f * seen, down * last), up * last)
        else:
            place = CELLS * seen / (seen + 0.5)
            cell = min(int(place), CELLS - 1)
            read = table[cell] + (place - cell) * (table[cell + 1] - table[cell])
            most[p], catch[p] = (cap, read) if kind == CATCH_TABLE else (min(read, cap), np.inf)


@inlined
def _per_head(law: Law, logarithm: bool, x: float) -> float:
    return law.log * math.log(x) if logarithm else law.constant + x * (law.linear + law.square * x)


@inlined
def _step(
    law: Law, money: Money, logarithm: bool, h: float, discount: float, shocks: Floats, paths: Any
) -> None:
    """`logarithm` is a constant at each call, so that the loop without it vectorises."""
    for p in range(BLOCK):
        x = paths.stock[p] * shocks[p]
        paths.lowest[p] = min(paths.lowest[p], x)
        most, rate = paths.most_mortality[p], paths.rate_set[p]
        middle = max(x + h / 2 * (x * _per_head(law, logarithm, x) - min(rate, most * x)), x / 4)
        catch = min(rate, most * middle)
        mortality = catch / middle
        growth = middle * _per_head(law, logarithm, middle)
        paths.stock[p] = max(x + h * (growth - catch), x / 8, 1e-100)
        revenue = (money.price - money.price_slope * catch) * catch
        profit = h * (revenue - (money.cost + money.cost_slope * mortality) * mortality)
        paths.catch[p] += h * catch
        paths.mortality[p] += h * mortality
        paths.profit[p] += profit
        paths.value[p] += discount * profit


@kernel
def _end_year(
    paths: Any, count: int, world: World, first: bool, sums: Floats, kept: Floats
) -> None:
    """`kept` is [figure, path], and may have no paths."""
    stock, catch, f, profit = paths.stock, paths.catch, paths.mortality, paths.profit
    enough, most = (1 - 1e-6) * world.msy_stock, (1 + 1e-6) * world.msy_mortality
    stocks = catches = fs = profits = below = healthy = moved = 0.0
    for p in range(count):
        stocks += stock[p]
        catches += catch[p]
        fs += f[p]
        profits += profit[p]
        below += stock[p] < world.limit
        healthy += (stock[p] >= enough) & (f[p] <= most)
        moved += abs(catch[p] - paths.last_catch[p])
    sums[STOCK], sums[CATCH], sums[MORTALITY], sums[PROFIT] = stocks, catches, fs, profits
    sums[BELOW], sums[HEALTHY], sums[MOVED] = below, healthy, 0.0 if first else moved
    for p in range(kept.shape[1]):
        kept[STOCK, p], kept[CATCH, p] = stock[p], catch[p]
        kept[MORTALITY, p], kept[PROFIT, p] = f[p], profit[p]
    for p in range(BLOCK):
        paths.earned[p] += profit[p]
        paths.last_catch[p] = catch[p]
        paths.lowest[p] = min(paths.lowest[p], stock[p])
        catch[p] = f[p] = profit[p] = 0.0


@kernel
def run(
    law: Law,
    money: Money,
    world: World,
    timeline: Timeline,
    settings: Floats,
    table: Floats,
    rows: Integers,
    shock_stream: np.random.Generator,
    error_stream: np.random.Generator,
    count: int,
    by_rule: NDArray[Any],
    sums: Floats,
    yearly: Floats,
) -> None:
    """Only the first `count` paths of the block are real."""
    shocks, errors = np.ones(BLOCK), np.ones(BLOCK)
    for s in range(len(timeline.start)):
        length, steps, year = timeline.length[s], timeline.steps[s], timeline.year[s]
        if timeline.decision[s] >= 0:
            _lognormal(error_stream, world.survey_sd, world.survey_bias, errors[:count])
            for r in range(len(by_rule)):
                _decide(
                    settings[r], table[rows[r, timeline.decision[s]]], world.cap, errors, by_rule[r]
                )
        h = length / steps
        for k in range(steps + 1):
            share = 0.5 if k == 0 or k == steps else 1.0
            _lognormal(shock_stream, world.volatility * math.sqrt(share * h), 1.0, shocks[:count])
            discount = math.exp(-money.discount_rate * (timeline.start[s] + (k + 0.5) * h))
            for r in range(len(by_rule)):
                paths = by_rule[r]
                if k == steps:
                    for p in range(BLOCK):
                        paths.stock[p] *= shocks[p]
                        idle = (paths.most_mortality[p] == 0) | (paths.rate_set[p] == 0)
                        paths.closed[p] += length if idle else 0.0
                elif law.log != 0:
                    _step(law, money, True, h, discount, shocks, paths)
                else:
                    _step(law, money, False, h, discount, shocks, paths)
        if year >= 0:
            for r in range(len(by_rule)):
                _end_year(by_rule[r], count, world, year == 0, sums[r, :, year], yearly[r, :, year])
