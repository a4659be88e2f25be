"""Moves stocks forward in time under a policy, with no grid but the policy's own.

A time step is split in three: half of the noise, applied exactly; growth and fishing; the other
half. Growth and fishing use the two-stage Rosenbrock method ROS2 with its own step control, which
stays stable where a stock is far above its capacity or the policy switches sharply.

Paths move in batches, each with a step size of its own. Every stage of the method is a short loop
over a batch, which the processor runs several paths at a time.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from solvers.cod_capelin import shocks
from solvers.cod_capelin.model import Fishery, Policy, Species
from solvers.numerics.arrays import Floats
from solvers.runtime import progress
from solvers.runtime.compiled import inlined, kernel

_GAMMA = 1 - 0.5**0.5
_GONE = 1e-12  # A stock below this share of its ceiling is empty.

_CAPELIN, _COD = range(2)

# A batch is one flat array of rows. With their starts fixed, the compiler sees that none overlap.
_BATCH = 128
_LEFT, _STEP, _X, _Y, _END = (row * _BATCH for row in (0, 1, 2, 13, 24))
"""The time left and the step size, then the first of capelin's rows and of cod's."""
_STOCK, _TRIAL, _CATCH, _CATCH_SLOPE, _FREE, _CROWDING = range(0, 6 * _BATCH, _BATCH)
"""A species' rows: its stock, a trial stock, and what `_prepare` finds there."""
_DAMPING, _SPEED, _TAKEN, _AFTER, _ERROR = range(6 * _BATCH, 11 * _BATCH, _BATCH)
"""Two from the first stage, then the step's catch, final stock and relative error."""


_Biology = tuple[float, float, float, float, float, float]
"""A plain tuple, since a named one makes each call of a kernel ten microseconds slower."""
_CEILING = 5


@dataclass(frozen=True)
class Moment:
    """Arrays are indexed [species, path], and the next step overwrites them."""

    step: int
    stocks: Floats
    caught: Floats
    """All that has been caught since the start."""


def walk(
    fishery: Fishery,
    policy: Policy | Floats,
    starts: Floats,
    years: float,
    steps: int,
    tolerance: float,
    seed: int | None = None,
    groups: int = 1,
    drawn_for: int = 0,
) -> Iterator[Moment]:
    """Follow every start, and yield after each step. Without a seed no shock comes.

    With it, each of the equal `groups` of paths meets the same shocks, and the second half of a
    group the opposite shocks of the first half. In place of a policy there may be catch rates
    [species, path], which the caller can overwrite between steps. With `drawn_for`, a group
    meets the first pairs of the shocks that so many paths would.
    """
    stocks = np.array(starts, dtype=np.float64, order="C")
    caught = np.zeros_like(stocks)
    if isinstance(policy, Policy):
        catches, rates = np.stack([policy.capelin_catch, policy.cod_catch], -1), np.empty((2, 0))
    else:
        catches, rates = np.empty((0, 0, 2)), policy
    capelin = _biology(fishery.capelin, -fishery.predation)
    cod = _biology(fishery.cod, fishery.prey_benefit)
    course = caught, catches, rates, capelin, cod, float(years / steps), float(tolerance)
    root = (years / steps / 2) ** 0.5
    sizes = fishery.capelin.volatility * root, fishery.cod.volatility * root
    paths = stocks.shape[1] // groups
    draws = None if seed is None else iter(shocks.factors(seed, sizes, drawn_for or paths, steps))
    for step in range(1, steps + 1):
        if draws is None:
            _advance(stocks, *course)
        else:
            _noisy_step(stocks, *course, sizes, next(draws), paths)
        progress.report(step / steps)
        yield Moment(step, stocks, caught)


def _biology(species: Species, interaction: float) -> _Biology:
    return (
        float(species.growth),
        float(species.capacity),
        float(species.growth_power),
        float(species.crowding_power),
        float(interaction),
        float(species.ceiling),
    )


@kernel
def _noisy_step(
    stocks: Floats,
    caught: Floats,
    catches: Floats,
    rates: Floats,
    capelin: _Biology,
    cod: _Biology,
    interval: float,
    tolerance: float,
    sizes: tuple[float, float],
    factors: Floats,
    group: int,
) -> None:
    """One kernel, so that the interpreter is free for other threads throughout."""
    ceilings, pairs = (capelin[_CEILING], cod[_CEILING]), (group + 1) // 2
    for half in range(2):
        for species in range(2):
            for first in range(0, stocks.shape[1], group):
                stock = stocks[species, first : first + group]
                shocks.shock(
                    stock, factors[half, species, :pairs], sizes[species], ceilings[species]
                )
        if half == 0:
            _advance(stocks, caught, catches, rates, capelin, cod, interval, tolerance)


@inlined
def _inside(stock: float, ceiling: float) -> float:
    return min(stock, ceiling) if stock > _GONE * ceiling else 0.0


@inlined
def _power(batch: Floats, count: int, source: int, row: int, scale: float, power: float) -> None:
    """Fills a row with (scale × source) ^ power."""
    if power == 0:
        for k in range(count):
            batch[row + k] = 1.0
    elif power == 1:
        for k in range(count):
            batch[row + k] = scale * batch[source + k]
    elif power == 2:
        for k in range(count):
            batch[row + k] = (scale * batch[source + k]) ** 2
    else:
        for k in range(count):
            batch[row + k] = (scale * batch[source + k]) ** power


@kernel
def _look_up(batch: Floats, count: int, catches: Floats, capelin: _Biology, cod: _Biology) -> None:
    """At the trial stocks: each catch, and its derivative in its own stock."""
    cells, one = len(catches) - 1, np.uint64(1)  # An unsigned index needs no check of its sign.
    per_x, per_y = cells / capelin[_CEILING], cells / cod[_CEILING]
    for k in range(count):
        x, y = batch[_X + _TRIAL + k] * per_x, batch[_Y + _TRIAL + k] * per_y
        below_x, below_y = min(int(x), cells - 1), min(int(y), cells - 1)
        i, j, s, t = np.uint64(below_x), np.uint64(below_y), x - below_x, y - below_y
        u_low = (1 - t) * catches[i, j, _CAPELIN] + t * catches[i, j + one, _CAPELIN]
        u_high = (1 - t) * catches[i + one, j, _CAPELIN] + t * catches[i + one, j + one, _CAPELIN]
        v_low = (1 - s) * catches[i, j, _COD] + s * catches[i + one, j, _COD]
        v_high = (1 - s) * catches[i, j + one, _COD] + s * catches[i + one, j + one, _COD]
        batch[_X + _CATCH + k] = u_low + s * (u_high - u_low)
        batch[_Y + _CATCH + k] = v_low + t * (v_high - v_low)
        batch[_X + _CATCH_SLOPE + k] = (u_high - u_low) * per_x
        batch[_Y + _CATCH_SLOPE + k] = (v_high - v_low) * per_y


@inlined
def _powers(batch: Floats, count: int, own: int, biology: _Biology) -> None:
    """The powers in growth, at the trial stocks."""
    _, capacity, growth_power, crowding_power, _, _ = biology
    _power(batch, count, own + _TRIAL, own + _FREE, 1.0, growth_power - 1)
    _power(batch, count, own + _TRIAL, own + _CROWDING, 1 / capacity, crowding_power)


@kernel
def _prepare(batch: Floats, count: int, catches: Floats, capelin: _Biology, cod: _Biology) -> None:
    if len(catches):
        _look_up(batch, count, catches, capelin, cod)
    _powers(batch, count, _X, capelin)
    _powers(batch, count, _Y, cod)


@inlined
def _drift(
    stock: float, other: float, free: float, crowding: float, catch: float, biology: _Biology
) -> tuple[float, float]:
    """A stock's drift, and the derivative in that stock of its growth before fishing."""
    growth, _, power, crowding_power, interaction, ceiling = biology
    drift = stock * (growth * free * (1 - crowding) + interaction * other) - catch
    slope = growth * free * (power - (power + crowding_power) * crowding) + interaction * other
    return min(drift, 0.0) if stock >= ceiling else drift, slope


@inlined
def _first_stage(batch: Floats, count: int, own: int, other: int, biology: _Biology) -> None:
    for k in range(count):
        stock, h, catch = batch[own + _STOCK + k], batch[_STEP + k], batch[own + _CATCH + k]
        free, crowding = batch[own + _FREE + k], batch[own + _CROWDING + k]
        drift, slope = _drift(stock, batch[other + _STOCK + k], free, crowding, catch, biology)
        damping = 1 / (1 - _GAMMA * h * min(slope - batch[own + _CATCH_SLOPE + k], 0.0))
        batch[own + _DAMPING + k], batch[own + _SPEED + k] = damping, drift * damping
        batch[own + _TRIAL + k] = _inside(stock + h * drift * damping, biology[_CEILING])
        batch[own + _TAKEN + k] = catch


@inlined
def _second_stage(batch: Floats, count: int, own: int, other: int, biology: _Biology) -> None:
    for k in range(count):
        trial, h, catch = batch[own + _TRIAL + k], batch[_STEP + k], batch[own + _CATCH + k]
        free, crowding = batch[own + _FREE + k], batch[own + _CROWDING + k]
        drift, _ = _drift(trial, batch[other + _TRIAL + k], free, crowding, catch, biology)
        stock, speed = batch[own + _STOCK + k], batch[own + _SPEED + k]
        extra = h / 2 * (speed + (drift - 2 * speed) * batch[own + _DAMPING + k])
        batch[own + _TAKEN + k] = h * (batch[own + _TAKEN + k] + catch) / 2
        batch[own + _AFTER + k] = _inside(stock + h * speed + extra, biology[_CEILING])
        batch[own + _ERROR + k] = abs(extra) / (stock + 1e-6 * biology[_CEILING])


@kernel
def _try_step(batch: Floats, count: int, catches: Floats, capelin: _Biology, cod: _Biology) -> None:
    for k in range(count):
        batch[_X + _TRIAL + k] = batch[_X + _STOCK + k]
        batch[_Y + _TRIAL + k] = batch[_Y + _STOCK + k]
    _prepare(batch, count, catches, capelin, cod)
    _first_stage(batch, count, _X, _Y, capelin)
    _first_stage(batch, count, _Y, _X, cod)
    _prepare(batch, count, catches, capelin, cod)
    _second_stage(batch, count, _X, _Y, capelin)
    _second_stage(batch, count, _Y, _X, cod)


@kernel
def _advance(
    stocks: Floats,
    caught: Floats,
    catches: Floats,
    rates: Floats,
    capelin: _Biology,
    cod: _Biology,
    interval: float,
    tolerance: float,
) -> None:
    """A path that needs more steps stays in the batch, and new ones fill the other places."""
    batch, paths = np.zeros(_END), np.empty(_BATCH, np.uint64)
    count = begun = int(np.int64(0))  # A bare 0 would compile `_try_step` twice.
    while count or begun < stocks.shape[1]:
        joining = min(_BATCH - count, stocks.shape[1] - begun)
        for k in range(joining):
            place, path = count + k, np.uint64(begun + k)
            paths[place], batch[_LEFT + place], batch[_STEP + place] = path, interval, interval
            batch[_X + _STOCK + place] = stocks[_CAPELIN, path]
            batch[_Y + _STOCK + place] = stocks[_COD, path]
        tried, begun, count = count + joining, begun + joining, 0
        if not len(catches):
            for k in range(tried):
                batch[_X + _CATCH + k] = rates[_CAPELIN, paths[k]]
                batch[_Y + _CATCH + k] = rates[_COD, paths[k]]
        _try_step(batch, tried, catches, capelin, cod)
        for k in range(tried):
            path, left, h = paths[k], batch[_LEFT + k], batch[_STEP + k]
            error = max(batch[_X + _ERROR + k], batch[_Y + _ERROR + k])
            x, y = batch[_X + _STOCK + k], batch[_Y + _STOCK + k]
            if not error > tolerance or h < 1e-12 * interval:
                x, y = batch[_X + _AFTER + k], batch[_Y + _AFTER + k]
                caught[_CAPELIN, path] += batch[_X + _TAKEN + k]
                caught[_COD, path] += batch[_Y + _TAKEN + k]
                left -= h
            if left > 0:
                h *= min(max(0.8 * np.sqrt(tolerance / error), 0.1), 4.0) if error > 0 else 4.0
                paths[count], batch[_LEFT + count], batch[_STEP + count] = path, left, min(h, left)
                batch[_X + _STOCK + count], batch[_Y + _STOCK + count] = x, y
                count += 1
            else:
                stocks[_CAPELIN, path], stocks[_COD, path] = x, y
