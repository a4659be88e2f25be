"""Stocks x and catch rates h, in kt and years, with prices in EUR/kg and profit in million EUR.

    dx_i/dt = growth_rate_i x_i^growth_power_i (1 − x_i/capacity_i) − Σ coefficient·Π x_j^power_j − h_i
    profit_i = (price_i − price_slope_i h_i) h_i − cost_i h_i^cost_power_i / x_i

The sum is over the interactions on species i. A positive coefficient harms it.
"""

from dataclasses import dataclass

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import least_squares

from solvers.numerics.arrays import Floats, Integers
from solvers.runtime import progress


@dataclass(frozen=True)
class Community:
    """Every array has one entry for each species, but for the three of the interactions."""

    growth_rate: Floats
    growth_power: Floats
    capacity: Floats
    stock: Floats
    min_catch: Floats
    max_catch: Floats
    min_stock: float
    on: Integers
    coefficient: Floats
    powers: Floats
    """[interaction, species]"""

    def growth(self, x: Floats) -> Floats:
        own = self.growth_rate * x**self.growth_power * (1 - x / self.capacity)
        effects = self.coefficient * np.prod(x**self.powers, axis=1)
        return np.asarray(own - np.bincount(self.on, effects, len(x)))


@dataclass(frozen=True)
class Market:
    price: Floats
    price_slope: Floats
    cost: Floats
    cost_power: Floats
    discount_rate: float

    def profit(self, x: Floats, h: Floats) -> Floats:
        return np.asarray(
            (self.price - self.price_slope * h) * h - self.cost * h**self.cost_power / x
        )


@dataclass(frozen=True)
class Goal:
    years: float
    targets: Floats
    at_least: bool


def held(community: Community, catches: Floats, times: Floats) -> Floats:
    """The stocks [time, species] under constant catches. It ends early if a stock explodes."""
    limit = 1e3 * max(community.capacity.max(), community.stock.max())

    def exploded(_: float, x: Floats) -> float:
        return float(limit - x.max())

    def motion(t: float, x: Floats) -> Floats:
        progress.report(t / times[-1])
        return community.growth(np.clip(x, 1e-12, 10 * limit)) - catches

    exploded.terminal = True  # type: ignore[attr-defined]
    span, exact = (0, times[-1]), {"rtol": 1e-8, "atol": 1e-9 * community.stock}
    path = solve_ivp(motion, span, community.stock, "LSODA", times, events=exploded, **exact)
    return np.reshape(path.y, (len(community.stock), -1)).T


def constant_catches(community: Community, goal: Goal, guess: Floats) -> Floats | None:
    """Those that end at the targets, or with `at_least` at or above them. None if there are none."""
    times, room = np.linspace(0, goal.years, 21), community.max_catch - community.min_catch

    def misses(shares: Floats) -> Floats:
        path = held(community, community.min_catch + shares * room, times)
        return path[-1] / goal.targets - 1 if len(path) == len(times) else np.full(len(shares), 1e3)

    start = np.clip((guess - community.min_catch) / np.maximum(room, 1e-12), 1e-6, 1 - 1e-6)
    search = least_squares(misses, start, bounds=(0, 1), x_scale="jac", diff_step=1e-4, max_nfev=25)
    worst = -search.fun.min() if goal.at_least else np.abs(search.fun).max()
    catches: Floats = community.min_catch + search.x * room
    alive = held(community, catches, times).min() >= community.min_stock
    return catches if worst < 5e-4 and alive else None
