"""The kernels that move a block of paths through time, under every rule. See `simulation`."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.numerics.arrays import Floats, Integers
from solvers.rules.sloped import slope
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

_SMALL_SIZE = 0.04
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
def lognormal(
    draws: Floats, used: int, size: float, mean: float, count: int, factors: Floats, spare: Floats
) -> int:
    """Sets `count` factors in opposite pairs, and gives the number of draws used by then.

    One series gives both e^u and e^−u, and vectorises. It is exact to rounding for a small size, so a
    larger one is halved until it is small, and the results are squared as often.
    """
    if size == 0:
        factors[:] = mean
        return used
    half, centre, halvings = (count + 1) // 2, mean * math.exp(-size * size / 2), 0
    while _SMALL_SIZE < size < np.inf:
        size, centre, halvings = size / 2, math.sqrt(centre), halvings + 1
    for p in range(half):
        u = size * draws[np.uint64(used + p)]
        s = u * u
        even = 1 / 720 + s * (1 / 40320 + s * (1 / 3628800 + s * (1 / 479001600)))
        even = 1 + s * (1 / 2 + s * (1 / 24 + s * even))
        odd = 1 / 5040 + s * (1 / 362880 + s * (1 / 39916800))
        odd = u * (1 + s * (1 / 6 + s * (1 / 120 + s * odd)))
        factors[p], spare[p] = centre * (even + odd), centre * (even - odd)
    for p in range(count // 2):
        factors[np.uint64(count - 1 - p)] = spare[p]
    for _ in range(halvings):
        for p in range(count):
            factors[p] *= factors[p]
    return used + half


@kernel
def _decide(setting: Floats, table: Floats, cap: float, errors: Floats, paths: Any) -> None:
    kind, target, trigger, limit, down, up = setting
    most, catch = paths.most_mortality, paths.rate_set
    if kind == SLOPED:
        for p in range(BLOCK):
            seen = paths.stock[p] * errors[p]
            f = 0.0 if seen < limit else target * slope(seen, 0.0, trigger)
            if math.isnan(down) or f == 0:
                most[p], catch[p] = min(f, cap), np.inf
            else:
                last = catch[p] if catch[p] < np.inf else f * seen
                most[p], catch[p] = cap, min(max(f * seen, down * last), up * last)
        return
    # The arithmetic is in loops apart from the look-up, so that it vectorises.
    for p in range(BLOCK):
        seen = paths.stock[p] * errors[p]
        place = CELLS * seen / (seen + 0.5)
        most[p] = np.floor(place) if place < CELLS else CELLS - 1.0
        catch[p] = place - most[p]
    for p in range(BLOCK):
        cell = np.uint32(np.int32(most[p]))
        catch[p] = table[cell] + catch[p] * (table[cell + np.uint32(1)] - table[cell])
    if kind == CATCH_TABLE:
        most[:] = cap
    else:
        for p in range(BLOCK):
            most[p], catch[p] = min(catch[p], cap), np.inf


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
    shock_draws: Floats,
    error_draws: Floats,
    first: int,
    count: int,
    by_rule: NDArray[Any],
    sums: Floats,
    yearly: Floats,
) -> None:
    """Only `count` paths of the block are real. In `yearly`, they start at the path `first`."""
    shocks_used = errors_used = 0
    shocks, errors, spare = np.ones(BLOCK), np.ones(BLOCK), np.empty(BLOCK)
    for s in range(len(timeline.start)):
        length, steps, year = timeline.length[s], timeline.steps[s], timeline.year[s]
        if timeline.decision[s] >= 0:
            errors_used = lognormal(
                error_draws, errors_used, world.survey_sd, world.survey_bias, count, errors, spare
            )
            for r in range(len(by_rule)):
                _decide(
                    settings[r], table[rows[r, timeline.decision[s]]], world.cap, errors, by_rule[r]
                )
        h = length / steps
        for k in range(steps + 1):
            share = 0.5 if k == 0 or k == steps else 1.0
            size = world.volatility * math.sqrt(share * h)
            shocks_used = lognormal(shock_draws, shocks_used, size, 1.0, count, shocks, spare)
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
                kept = yearly[r, :, year, first : first + count]
                _end_year(by_rule[r], count, world, year == 0, sums[r, :, year], kept)
