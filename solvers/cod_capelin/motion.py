"""Moves stocks forward in time under a policy, with no grid but the policy's own.

A time step is split in three: half of the noise, applied exactly; growth and fishing; the other
half. Growth and fishing use the two-stage Rosenbrock method ROS2 with its own step control, which
stays stable where a stock is far above its capacity or the policy switches sharply.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solvers.cod_capelin.model import Fishery, Policy, Species
from solvers.numerics.arrays import Floats
from solvers.runtime import progress
from solvers.runtime.compiled import inlined, kernel

_GAMMA = 1 - 0.5**0.5
_GONE = 1e-12  # A stock below this share of its ceiling is empty.

_CAPELIN, _COD = range(2)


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
    random: np.random.Generator | None = None,
) -> Iterator[Moment]:
    """Follow every start, and yield after each step. Without `random` no shock comes.

    With it, the second half of the paths meets the opposite shocks of the first half.
    """
    stocks = np.array(starts, dtype=np.float64, order="C")
    caught = np.zeros_like(stocks)
    catches = np.stack([policy.capelin_catch, policy.cod_catch], axis=-1)
    capelin = _biology(fishery.capelin, -fishery.predation)
    cod = _biology(fishery.cod, fishery.prey_benefit)
    course = caught, catches, capelin, cod, float(years / steps), float(tolerance)
    sizes = (
        np.array([fishery.capelin.volatility, fishery.cod.volatility]) * (years / steps / 2) ** 0.5
    )
    for step in range(1, steps + 1):
        if random is None:
            _advance(stocks, *course)
        else:
            _noisy_step(stocks, *course, sizes, random)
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
def _shock(stock: Floats, size: float, ceiling: float, random: np.random.Generator) -> None:
    if size == 0:
        return
    half, correction = (len(stock) + 1) // 2, np.exp(-size * size / 2)
    for path in range(half):
        draw = np.exp(size * random.standard_normal())
        for place, factor in ((path, draw), (path + half, 1 / draw)):
            if place < len(stock):
                moved = stock[place] * correction * factor
                stock[place] = moved if moved <= ceiling else ceiling * ceiling / moved


@kernel
def _noisy_step(
    stocks: Floats,
    caught: Floats,
    catches: Floats,
    capelin: _Biology,
    cod: _Biology,
    interval: float,
    tolerance: float,
    sizes: Floats,
    random: np.random.Generator,
) -> None:
    """One kernel, so that the interpreter is free for other threads throughout."""
    for half in range(2):
        _shock(stocks[_CAPELIN], sizes[_CAPELIN], capelin.ceiling, random)
        _shock(stocks[_COD], sizes[_COD], cod.ceiling, random)
        if half == 0:
            _advance(stocks, caught, catches, capelin, cod, interval, tolerance)


@inlined
def _power(base: float, exponent: float) -> float:
    if exponent == 0:
        return 1.0
    if exponent == 1:
        return base
    return base * base if exponent == 2 else float(base**exponent)


@inlined
def _growth(stock: float, other: float, biology: _Biology) -> tuple[float, float]:
    """A stock's growth before fishing, and its derivative in that stock."""
    growth, capacity, power, crowding_power, interaction, _ = biology
    free = growth * _power(stock, power - 1)
    crowding = _power(stock / capacity, crowding_power)
    return (
        stock * (free * (1 - crowding) + interaction * other),
        free * (power - (power + crowding_power) * crowding) + interaction * other,
    )


@kernel
def _rates(
    x: float, y: float, catches: Floats, capelin: _Biology, cod: _Biology
) -> tuple[float, float, float, float, float, float]:
    """Both catches, both drifts, and each drift's derivative in its own stock."""
    cells = len(catches) - 1
    per_x, per_y = cells / capelin.ceiling, cells / cod.ceiling
    i, j = min(int(x * per_x), cells - 1), min(int(y * per_y), cells - 1)
    s, t = x * per_x - i, y * per_y - j
    u_low = (1 - t) * catches[i, j, _CAPELIN] + t * catches[i, j + 1, _CAPELIN]
    u_rise = (1 - t) * catches[i + 1, j, _CAPELIN] + t * catches[i + 1, j + 1, _CAPELIN] - u_low
    v_low = (1 - s) * catches[i, j, _COD] + s * catches[i + 1, j, _COD]
    v_rise = (1 - s) * catches[i, j + 1, _COD] + s * catches[i + 1, j + 1, _COD] - v_low
    u, v = u_low + s * u_rise, v_low + t * v_rise
    f, f_slope = _growth(x, y, capelin)
    g, g_slope = _growth(y, x, cod)
    f = min(f - u, 0.0) if x >= capelin.ceiling else f - u
    g = min(g - v, 0.0) if y >= cod.ceiling else g - v
    return u, v, f, g, f_slope - u_rise * per_x, g_slope - v_rise * per_y


@inlined
def _inside(stock: float, ceiling: float) -> float:
    return min(stock, ceiling) if stock > _GONE * ceiling else 0.0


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
    x_top, y_top = capelin.ceiling, cod.ceiling
    for path in range(stocks.shape[1]):
        x, y = stocks[_CAPELIN, path], stocks[_COD, path]
        left = h = interval
        while left > 0:
            h = min(h, left)
            u, v, f, g, f_slope, g_slope = _rates(x, y, catches, capelin, cod)
            damp_x = 1 / (1 - _GAMMA * h * min(f_slope, 0.0))
            damp_y = 1 / (1 - _GAMMA * h * min(g_slope, 0.0))
            fx, fy = f * damp_x, g * damp_y
            u2, v2, f, g, _, _ = _rates(
                _inside(x + h * fx, x_top), _inside(y + h * fy, y_top), catches, capelin, cod
            )
            extra_x = h / 2 * (fx + (f - 2 * fx) * damp_x)
            extra_y = h / 2 * (fy + (g - 2 * fy) * damp_y)
            error = max(abs(extra_x) / (x + 1e-6 * x_top), abs(extra_y) / (y + 1e-6 * y_top))
            if not error > tolerance or h < 1e-12 * interval:
                x, y = _inside(x + h * fx + extra_x, x_top), _inside(y + h * fy + extra_y, y_top)
                caught[_CAPELIN, path] += h * (u + u2) / 2
                caught[_COD, path] += h * (v + v2) / 2
                left -= h
            if left > 0:
                h *= min(max(0.8 * np.sqrt(tolerance / error), 0.1), 4.0) if error > 0 else 4.0
        stocks[_CAPELIN, path], stocks[_COD, path] = x, y
