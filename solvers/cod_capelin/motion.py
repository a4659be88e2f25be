"""Moves stocks forward in time under a policy, with no grid but the policy's own.

A time step is split in three: half of the noise, applied exactly; growth and fishing; the other
half. Growth and fishing use the two-stage Rosenbrock method ROS2 with its own step control, which
stays stable where a stock is far above its capacity or the policy switches sharply.

Paths move in batches, each with a step size of its own. Every stage of the method is a short loop
over a batch, which the processor runs several paths at a time.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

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
"""A species' rows: its stock, a trial stock, and what `_look_up` finds there."""
_DAMPING, _SPEED, _TAKEN, _AFTER, _ERROR = range(6 * _BATCH, 11 * _BATCH, _BATCH)
"""Two from the first stage, then the step's catch, final stock and relative error."""


class _Biology(NamedTuple):
    growth: float
    capacity: float
    growth_power: float
    crowding_power: float
    interaction: float
    ceiling: float


@dataclass(frozen=True)
class Moment:
    """Arrays are indexed [species, path], and the next step overwrites them."""

    step: int
    stocks: Floats
    caught: Floats
    """All that has been caught since the start."""


def walk(
    fishery: Fishery,
    policy: Policy,
    starts: Floats,
    years: float,
    steps: int,
    tolerance: float,
    seed: int | None = None,
) -> Iterator[Moment]:
    """Follow every start, and yield after each step. Without a seed no shock comes.

    With it, the second half of the paths meets the opposite shocks of the first half.
    """
    stocks = np.array(starts, dtype=np.float64, order="C")
    caught = np.zeros_like(stocks)
    catches = np.stack([policy.capelin_catch, policy.cod_catch], axis=-1)
    capelin = _biology(fishery.capelin, -fishery.predation)
    cod = _biology(fishery.cod, fishery.prey_benefit)
    course = caught, catches, capelin, cod, float(years / steps), float(tolerance)
    root = (years / steps / 2) ** 0.5
    sizes = fishery.capelin.volatility * root, fishery.cod.volatility * root
    draws = None if seed is None else iter(shocks.factors(seed, sizes, stocks.shape[1], steps))
    for step in range(1, steps + 1):
        if draws is None:
            _advance(stocks, *course)
        else:
            _noisy_step(stocks, *course, sizes, next(draws))
        progress.report(step / steps)
        yield Moment(step, stocks, caught)


def _biology(species: Species, interaction: float) -> _Biology:
    return _Biology(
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
    capelin: _Biology,
    cod: _Biology,
    interval: float,
    tolerance: float,
    sizes: tuple[float, float],
    factors: Floats,
) -> None:
    """One kernel, so that the interpreter is free for other threads throughout."""
    for half in range(2):
        shocks.shock(stocks[_CAPELIN], factors[half, _CAPELIN], sizes[_CAPELIN], capelin.ceiling)
        shocks.shock(stocks[_COD], factors[half, _COD], sizes[_COD], cod.ceiling)
        if half == 0:
            _advance(stocks, caught, catches, capelin, cod, interval, tolerance)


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
    """At the trial stocks: each catch, its derivative in its own stock, and the powers in growth."""
    cells, one = len(catches) - 1, np.uint64(1)  # An unsigned index needs no check of its sign.
    per_x, per_y = cells / capelin.ceiling, cells / cod.ceiling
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
    _power(batch, count, _X + _TRIAL, _X + _FREE, 1.0, capelin.growth_power - 1)
    _power(batch, count, _Y + _TRIAL, _Y + _FREE, 1.0, cod.growth_power - 1)
    _power(batch, count, _X + _TRIAL, _X + _CROWDING, 1 / capelin.capacity, capelin.crowding_power)
    _power(batch, count, _Y + _TRIAL, _Y + _CROWDING, 1 / cod.capacity, cod.crowding_power)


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
        batch[own + _TRIAL + k] = _inside(stock + h * drift * damping, biology.ceiling)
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
        batch[own + _AFTER + k] = _inside(stock + h * speed + extra, biology.ceiling)
        batch[own + _ERROR + k] = abs(extra) / (stock + 1e-6 * biology.ceiling)


@kernel
def _try_step(batch: Floats, count: int, catches: Floats, capelin: _Biology, cod: _Biology) -> None:
    for k in range(count):
        batch[_X + _TRIAL + k] = batch[_X + _STOCK + k]
        batch[_Y + _TRIAL + k] = batch[_Y + _STOCK + k]
    _look_up(batch, count, catches, capelin, cod)
    _first_stage(batch, count, _X, _Y, capelin)
    _first_stage(batch, count, _Y, _X, cod)
    _look_up(batch, count, catches, capelin, cod)
    _second_stage(batch, count, _X, _Y, capelin)
    _second_stage(batch, count, _Y, _X, cod)


@kernel
def _advance(
    stocks: Floats,
    caught: Floats,
    catches: Floats,
    capelin: _Biology,
    cod: _Biology,
    interval: float,
    tolerance: float,
) -> None:
    """A path that needs more steps stays in the batch, and new ones fill the other places."""
    batch, paths = np.empty(_END), np.empty(_BATCH, np.uint64)
    count = begun = int(np.int64(0))  # A bare 0 would compile `_try_step` twice.
    while count or begun < stocks.shape[1]:
        joining = min(_BATCH - count, stocks.shape[1] - begun)
        for k in range(joining):
            place, path = count + k, np.uint64(begun + k)
            paths[place], batch[_LEFT + place], batch[_STEP + place] = path, interval, interval
            batch[_X + _STOCK + place] = stocks[_CAPELIN, path]
            batch[_Y + _STOCK + place] = stocks[_COD, path]
        tried, begun, count = count + joining, begun + joining, 0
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
