"""Harvest rules that are worked out with no noise. From the UAB report on optimal harvesting."""

import math
from typing import NamedTuple

import numpy as np
from scipy.integrate import cumulative_trapezoid
from scipy.optimize import brentq, minimize_scalar

from solvers.numerics.arrays import Floats
from solvers.runtime.compiled import inlined, kernel
from solvers.stochastic_logistic.model import Economy, Growth, Law


class _Aims(NamedTuple):
    stock: float
    catch: float
    smoothing: float


def golden_rule(growth: Growth, economy: Economy, discount_rate: float) -> float:
    """The best steady stock: where one more fish left in the sea just earns the discount rate."""

    def excess(x: Floats) -> Floats:
        z = np.log(x)
        f = growth.per_head(z)
        marginal_cost = (economy.cost + 2 * economy.cost_slope * f) / x
        margin = economy.price - 2 * economy.price_slope * f * x - marginal_cost
        return margin * (f + growth.slope(z) - discount_rate) + marginal_cost * f

    x = np.linspace(1e-4, 1, 2000)
    signs = excess(x) > 0
    falls = np.flatnonzero(signs[:-1] & ~signs[1:])
    if not falls.size:
        return 1.0 if signs[-1] or economy.price == 0 else 0.0
    cell = falls[np.argmax(cumulative_trapezoid(excess(x), x)[falls])]
    return float(brentq(lambda stock: excess(np.asarray(stock)), x[cell], x[cell + 1]))


def total_catch(growth: Growth, mortality: float, stock: float, years: float) -> float:
    return _follow(growth.coefficients, float(mortality), math.log(stock), float(years))[1]


def largest_catch_mortality(growth: Growth, stock: float, years: float, cap: float) -> float:
    """The constant F, up to the cap, that lands most over the horizon."""
    trials = np.linspace(0, cap, 41)
    best = int(np.argmax([total_catch(growth, f, stock, years) for f in trials]))
    search = minimize_scalar(
        lambda mortality: -total_catch(growth, mortality, stock, years),
        bounds=(trials[max(best - 1, 0)], trials[min(best + 1, 40)]),
        options={"xatol": 1e-9 * growth.rate},
    )
    return float(search.x)


def fastest_approach(
    growth: Growth, level: float, interval: float, floor: float, cap: float, stocks: Floats
) -> Floats:
    """For each stock, the F within its limits that brings it to `level` after `interval`."""
    if level <= 0:
        return np.full(len(stocks), cap)
    law, aim = growth.coefficients, math.log(level)
    return _aim(
        law, np.log(np.clip(stocks, 1e-9, 4.0)), aim, float(interval), float(floor), float(cap)
    )


def smooth_approach(growth: Growth, smoothing: float, times_left: Floats, stocks: Floats) -> Floats:
    """The first catch rate h ≥ 0, as [time left, stock], of the plan that minimises

        (x(T) − B_MSY)² + ∫ (x − B_MSY)² + smoothing·(h − MSY)² dt

    The costate is carried back along Pontryagin's equations, and put on the grid after each step.
    `times_left` must rise.
    """
    grid = 4 * np.linspace(1e-3, 1, 1600) ** 2
    longest = 0.05 / max(growth.rate, 1 / smoothing, smoothing**-0.5)
    aims = _Aims(growth.msy_stock, growth.msy, float(smoothing))
    costates = _sweep(growth.coefficients, aims, grid, times_left, longest)
    return np.array(
        [
            np.interp(stocks, grid, np.maximum(growth.msy + row / (2 * smoothing), 0))
            for row in costates
        ]
    )


@inlined
def _per_head(law: Law, z: float) -> tuple[float, float]:
    x = math.exp(z)
    return law.constant + x * (law.linear + law.square * x) + law.log * z, x


@kernel
def _follow(law: Law, mortality: float, z: float, years: float) -> tuple[float, float]:
    """The last z and the total catch, by Runge–Kutta steps that shorten where growth is fast."""
    caught, left = 0.0, years
    while left > 0:
        a, xa = _per_head(law, z)
        pace = abs(a - mortality) + abs(xa * (law.linear + 2 * law.square * xa) + law.log)
        h = min(left, 0.15 / (pace + 1e-12))
        b, xb = _per_head(law, z + h / 2 * (a - mortality))
        c, xc = _per_head(law, z + h / 2 * (b - mortality))
        d, xd = _per_head(law, z + h * (c - mortality))
        z += h * ((a + 2 * b + 2 * c + d) / 6 - mortality)
        caught += h * mortality * (xa + 2 * xb + 2 * xc + xd) / 6
        left -= h
    return z, caught


@kernel
def _aim(law: Law, starts: Floats, aim: float, interval: float, floor: float, cap: float) -> Floats:
    chosen = np.empty(len(starts))
    for i in range(len(starts)):
        low, high = floor, cap
        if _follow(law, low, starts[i], interval)[0] <= aim:
            high = low
        elif _follow(law, high, starts[i], interval)[0] >= aim:
            low = high
        while high - low > 1e-7 * cap:
            middle = (low + high) / 2
            above = _follow(law, middle, starts[i], interval)[0] > aim
            low, high = (middle, high) if above else (low, middle)
        chosen[i] = (low + high) / 2
    return chosen


@kernel
def _backwards(law: Law, aims: _Aims, x: float, costate: float) -> tuple[float, float]:
    x = min(max(x, 1e-12), 8.0)
    f = (
        law.constant
        + x * (law.linear + law.square * x)
        + (law.log * math.log(x) if law.log else 0.0)
    )
    slope = f + x * (law.linear + 2 * law.square * x) + law.log
    catch = max(aims.catch + costate / (2 * aims.smoothing), 0.0)
    return catch - x * f, 2 * (x - aims.stock) + costate * slope


@kernel
def _sweep(law: Law, aims: _Aims, grid: Floats, times: Floats, longest: float) -> Floats:
    n = len(grid)
    found, moved, carried = np.empty((len(times), n)), np.empty(n), np.empty(n)
    costate, reached, settled = 2 * (grid - aims.stock), 0.0, False
    for k in range(len(times)):
        while reached < times[k] and not settled:
            h = min(longest, times[k] - reached)
            for i in range(n):
                x, p = grid[i], costate[i]
                ax, ap = _backwards(law, aims, x, p)
                bx, bp = _backwards(law, aims, x + h / 2 * ax, p + h / 2 * ap)
                cx, cp = _backwards(law, aims, x + h / 2 * bx, p + h / 2 * bp)
                dx, dp = _backwards(law, aims, x + h * cx, p + h * cp)
                moved[i] = x + h * (ax + 2 * bx + 2 * cx + dx) / 6
                carried[i] = max(p + h * (ap + 2 * bp + 2 * cp + dp) / 6, -1e12)
                if i and moved[i] <= moved[i - 1]:  # Where plans cross, the lower stock's is kept.
                    moved[i], carried[i] = moved[i - 1] + 1e-15, carried[i - 1]
            j, change = 0, 0.0
            for i in range(n):
                while j < n - 2 and moved[j + 1] < grid[i]:
                    j += 1
                share = min(
                    max((grid[i] - moved[j]) / (moved[j + 1] - moved[j] + 1e-300), 0.0), 1.0
                )
                new = carried[j] + share * (carried[j + 1] - carried[j])
                if new > -2 * aims.catch * aims.smoothing:  # Below this the catch is zero anyway.
                    change = max(change, abs(new - costate[i]))
                costate[i] = new
            reached, settled = reached + h, h == longest and change < 1e-9
        for i in range(n):
            found[k, i] = costate[i]
    return found
