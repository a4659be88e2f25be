"""A primal–dual interior-point search for the most profitable yearly quotas within linear limits.

Each limit may be broken at a price, so that there is an answer even where they cannot all be kept.
"""

from dataclasses import dataclass

import numpy as np

from solvers.multispecies.sweeps import Earnings, Growth, newton_step
from solvers.numerics.arrays import Floats, Integers
from solvers.numerics.convergence import Convergence
from solvers.runtime import progress

_TRIES = ((1e-3, 0.01, 40), (1e2, 0.1, 200))
"""The first barrier, the least room that a limit starts with, and the most iterations.

A weak barrier is quickest, but it jams where limits cannot be kept.
"""
_LAST_BARRIER = 1e-9
_GIVE = 1e-9
"""Bounds a limit's stiffness, so that rounding does not swamp the sweep. It moves no solution."""


@dataclass(frozen=True)
class Limits:
    """For each: weight · point[entry] + other_weight · point[other] ≥ least, in the flat point.

    Where there is an `other`, it is the same species' quota a year earlier.
    """

    entry: Integers
    weight: Floats
    other: Integers
    other_weight: Floats
    least: Floats
    fine: Floats
    """What it costs to fall short by one."""

    def sides(self, point: Floats) -> Floats:
        return self.weight * point.take(self.entry) + self.other_weight * point.take(self.other)


def search(
    growth: Growth, earnings: Earnings, limits: Limits, start: Floats
) -> tuple[Floats, Convergence]:
    """From a point as `newton_step` takes it, which need keep neither the limits nor the equations."""
    for barrier, least_room, most in _TRIES:
        point, convergence = _descend(growth, earnings, limits, start, barrier, least_room, most)
        if convergence.converged:
            break
    return point, convergence


def _descend(
    growth: Growth,
    earnings: Earnings,
    limits: Limits,
    start: Floats,
    barrier: float,
    least_room: float,
    most: int,
) -> tuple[Floats, Convergence]:
    point, steps, count = start.copy(), len(earnings.weights), len(limits.least)
    move, worth = np.empty_like(point), np.zeros((steps, point.shape[1]))
    new_worth = np.empty_like(worth)
    entries = np.stack([limits.entry, limits.other]).ravel()
    weights = np.stack([limits.weight, limits.other_weight])
    squares, products = weights**2, weights.prod(axis=0)

    def gathered(where: Integers, amounts: Floats) -> Floats:
        sums = np.bincount(where, amounts.ravel(), point.size)
        return np.asarray(sums, np.float64).reshape(point.shape)

    # Each limit has room to spare and a shortfall, and each of those a price. The two prices add up
    # to its fine.
    state, change = np.empty((2, 2, count)), np.empty((2, 2, count))
    amounts, prices = state
    damping, error = 0.0, 1.0
    room = limits.sides(point) - limits.least
    amounts[0] = np.maximum(np.abs(room), least_room)
    prices[0] = np.minimum(barrier / amounts[0], limits.fine / 2)
    prices[1] = limits.fine - prices[0]
    amounts[1] = barrier / prices[1]
    for iteration in range(1, most + 1):
        progress.report(iteration / (iteration + 15))
        ratios, centred = amounts / prices, barrier / prices
        stiffness = 1 / (ratios[0] + ratios[1] + _GIVE)
        wanted = centred[0] - centred[1] - room
        slope = gathered(entries, weights * -(prices[0] + stiffness * wanted))
        curve = gathered(entries, squares * stiffness)
        link = gathered(limits.entry, products * stiffness)
        damping = damping / 4 if damping > 1e-7 else 0.0
        while np.isnan(
            error := newton_step(
                growth, earnings, point, worth, slope, curve + damping, link, move, new_worth
            )
        ):
            damping = max(8 * damping, 1e-4)
            if damping > 1e12:
                return point, Convergence(1.0, iteration, False)
        widening = limits.sides(move)
        change[1, 0] = stiffness * (wanted - widening)
        change[1, 1] = -change[1, 0]
        change[0] = centred - amounts - ratios * change[1]
        falls = (change / state).min(axis=(1, 2)).tolist()
        shift = float(np.abs(move[: steps + 1] / point[: steps + 1]).max())
        length = 1 / max(1.0, -falls[0] / 0.995, shift / 0.5)
        price_length = 1 / max(1.0, -falls[1] / 0.995)
        point += length * move
        room += length * widening
        amounts += length * change[0]
        prices += price_length * change[1]
        worth += price_length * (new_worth - worth)
        gap = float((amounts * prices).sum()) / (2 * count)
        if gap < 3 * _LAST_BARRIER and error < 1e-8 and shift < 1e-5:
            return point, Convergence(error, iteration, True)
        barrier = max(gap * max((1 - min(length, price_length)) ** 2, 0.03), _LAST_BARRIER)
    return point, Convergence(error, most, False)
