"""The time until the stock first touches a threshold, under a constant F.

With Φ as in `stationary` and "beyond y" meaning away from the threshold, the mean time from z is

    ∫ from the threshold to z of I(y) dy,      I(y) = (2/σ²) ∫ beyond y of exp(Φ(w) − Φ(y)) dw

The variance is the same with σ² I(w)² as a factor inside. Both are summed in logarithms, so that a
mean of 10¹⁰ years is as exact as one of 10. The distribution comes from the backward equation.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.integrate import cumulative_trapezoid
from scipy.special import logsumexp

from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import Convergence
from solvers.stochastic_logistic.backward import Problem, march, times_left
from solvers.stochastic_logistic.model import Growth
from solvers.stochastic_logistic.stationary import QUIET, extinction_edge, potential

_LOWEST, _HIGHEST = -40.0, 8.0
_MAP_STOCKS = 121


@dataclass(frozen=True)
class Passage:
    times: Floats
    stocks: Floats
    touched: Floats
    """[time, stock]: the chance of having touched the threshold."""
    from_today: Floats
    blurred: bool
    """The grid adds noise of its own, because the model has so little."""
    convergence: Convergence


def moments(
    growth: Growth, volatility: float, mortality: float, stock: float, threshold: float
) -> tuple[float | None, float | None]:
    """The mean and standard deviation. None is infinite, or too large for a number."""
    if stock == threshold:
        return 0.0, 0.0
    start, target = math.log(stock), math.log(threshold)
    between = np.linspace(target, start, 4001)
    if volatility < QUIET:
        time = float(_calm_times(growth, mortality, between)[-1])
        return (time, 0.0) if math.isfinite(time) else (None, None)
    rising = target > start
    if rising and mortality >= extinction_edge(growth, volatility):
        return None, None
    end = _HIGHEST
    if rising:
        depth = (mortality + volatility**2) / growth.rate + 9 * volatility / math.sqrt(growth.rate)
        end = _LOWEST - (depth if growth.law == "gompertz" else 0)
    nodes = np.append(between, start + (end - start) * np.linspace(0, 1, 8001)[1:] ** 3)
    heights, widths = potential(growth, volatility, mortality, nodes), np.abs(np.diff(nodes))
    # Φ is taken as linear in each cell, which is exact in the limit of little noise.
    rise = np.maximum(np.abs(np.diff(heights)), 1e-300)
    cells = np.maximum(heights[:-1], heights[1:]) + np.log(widths * -np.expm1(-rise) / rise)
    tail = -np.inf
    if rising and growth.law != "gompertz":
        decay = 2 * (extinction_edge(growth, volatility) - mortality) / volatility**2
        tail = heights[-1] - math.log(decay)

    def inner(source: Floats) -> Floats:
        middles = np.logaddexp(source[:-1], source[1:]) - math.log(2)
        parts = np.append(cells + middles, tail + source[-1])
        sums = np.logaddexp.accumulate(parts[::-1])[::-1]
        return np.asarray(sums - heights + math.log(2 / volatility**2))

    def outer(slope: Floats) -> float:
        weights = np.full(len(between), widths[0])
        weights[[0, -1]] /= 2
        return float(logsumexp(slope[: len(between)], b=weights))

    slope = inner(np.zeros(len(nodes)))
    logs = outer(slope), outer(inner(2 * (slope + math.log(volatility)))) / 2
    return (math.exp(logs[0]), math.exp(logs[1])) if max(logs) < 700 else (None, None)


def passage(
    growth: Growth,
    volatility: float,
    mortality: float,
    stock: float,
    threshold: float,
    years: float,
) -> Passage:
    """The chance of having touched it, for every stock on today's side and every time."""
    rising, target = threshold > stock, math.log(threshold)
    far = min(0.02 * threshold, stock) if rising else max(1.2, 1.2 * stock)
    stocks = np.sort(np.linspace(threshold, far, _MAP_STOCKS))
    reach = (_LOWEST / 2 if rising else _HIGHEST) - target
    nodes = target + 0.4 * np.sinh(np.linspace(0, math.asinh(reach / 0.4), 1201))
    order = slice(None, None, -1 if rising else 1)
    points, times = np.log(np.append(stocks, stock)), times_left(years)
    if volatility < QUIET:
        taken = np.minimum(_calm_times(growth, mortality, nodes), 1e9)
        touched = 1.0 * (times[:, None] >= np.interp(points, nodes[order], taken[order]))
        return Passage(
            times, stocks, touched[:, :-1], touched[:, -1], False, Convergence(0, 0, True)
        )
    nodes, nothing = nodes[order].copy(), np.zeros(len(nodes))
    drift = growth.per_head(nodes) - mortality
    at = len(nodes) - 1 if rising else 0
    final = 1.0 * (np.arange(len(nodes)) == at)
    problem = Problem(nodes, drift, volatility, nothing, nothing, 0, 0, 0, final, at)
    chances, _, report = march(problem, times)
    touched = np.array([np.interp(points, nodes, row) for row in chances])
    touched = np.maximum.accumulate(np.clip(touched, 0, 1))
    on_the_way = (nodes - target) * (nodes - points[-1]) <= 0
    blurred = np.any((np.abs(drift) * np.gradient(nodes))[on_the_way] > 1.2 * volatility**2)
    return Passage(times, stocks, touched[:, :-1], touched[:, -1], bool(blurred), report)


def _calm_times(growth: Growth, mortality: float, nodes: Floats) -> Floats:
    """Without noise, from each node to the first. Infinite where the stock moves the other way."""
    speed = (growth.per_head(nodes) - mortality) * np.sign(nodes[0] - nodes[-1])
    pace = np.divide(1, speed, out=np.full(len(nodes), np.inf), where=speed > 0)
    return np.asarray(cumulative_trapezoid(pace, np.abs(nodes - nodes[0]), initial=0))
