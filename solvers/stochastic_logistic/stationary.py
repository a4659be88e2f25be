"""Where a constant F leads in the long run, and the F that earns most there.

The stationary density of z = ln x is proportional to exp(Φ), with Φ = (2/σ²) ∫ (f − F − σ²/2) dz. It
exists only while F is below f(0) − σ²/2.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize_scalar

from solvers.numerics.arrays import Floats
from solvers.stochastic_logistic.model import Economy, Growth

QUIET = 1e-4
"""Less volatility than this is treated as none."""


@dataclass(frozen=True)
class Stationary:
    nodes: Floats
    """ln x"""
    weights: Floats
    """The chance near each node. The first also holds all that lies below it."""

    def mean(self, figure: Floats) -> float:
        return float(np.sum(self.weights * figure))


@dataclass(frozen=True)
class Sustainable:
    mortality: float
    profit: float
    stock: float
    distribution: Stationary


def potential(growth: Growth, volatility: float, mortality: float, z: Floats) -> Floats:
    return 2 * (growth.integral(z) - (mortality + volatility**2 / 2) * z) / volatility**2


def extinction_edge(growth: Growth, volatility: float) -> float:
    """The F from which the stock is sure to die out."""
    return growth.when_rare - volatility**2 / 2


def stationary(growth: Growth, volatility: float, mortality: float) -> Stationary:
    peak = growth.balance(mortality + volatility**2 / 2)
    if volatility < QUIET:
        return Stationary(np.array([peak]), np.ones(1))
    spread = volatility / math.sqrt(-2 * float(growth.slope(peak)))
    width = min(spread, 1.0)
    gompertz = growth.law == "gompertz"
    # Under Gompertz, the mean of x² comes from far above the peak.
    low, high = (-12 * spread, 12 * spread + 2 * spread**2) if gompertz else (-40.0, 12 - peak)
    steps = np.linspace(math.asinh(low / width), math.asinh(min(high, 300) / width), 801)
    nodes = peak + width * np.sinh(steps)
    heights = potential(growth, volatility, mortality, nodes)
    heights = np.exp(heights - heights.max())
    weights = heights * width * np.cosh(steps) * (steps[1] - steps[0])
    if (
        not gompertz
    ):  # The lower tail is exponential in z, and near the edge it is most of the mass.
        decay = 2 * (extinction_edge(growth, volatility) - mortality) / volatility**2
        weights[0] = weights[0] / 2 + heights[0] / decay
    return Stationary(nodes, weights / weights.sum())


def sustainable(growth: Growth, volatility: float, economy: Economy) -> Sustainable | None:
    """None if noise alone dooms the stock. The search can come as close to the edge as it needs."""
    edge = min(extinction_edge(growth, volatility), 3 * growth.rate)
    if edge <= 0:
        return None

    def outcome(closeness: float) -> Sustainable:
        mortality = -edge * math.expm1(-closeness)
        spread = stationary(growth, volatility, mortality)
        x = np.exp(spread.nodes)
        return Sustainable(
            mortality, spread.mean(economy.profit(x, mortality)), spread.mean(x), spread
        )

    trials = np.append(0.0, np.geomspace(1e-6, 25, 60))
    best = int(np.argmax([outcome(trial).profit for trial in trials]))
    if best == 0:
        return outcome(0.0)
    bounds = trials[best - 1], trials[min(best + 1, len(trials) - 1)]
    search = minimize_scalar(
        lambda trial: -outcome(trial).profit, bounds=bounds, options={"xatol": 1e-7 * bounds[1]}
    )
    return outcome(search.x)
