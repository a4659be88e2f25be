"""The compiled steps of the steady plan's search: a Newton step, and a replay of its quotas.

Stocks follow the same implicit midpoint rule as in `collocation`, and a quota holds for a year. A
Newton step is found by a Riccati sweep, so its cost grows only in step with the horizon. The sweep
carries the cost to go as a quadratic form in z = (change in stocks, change in quotas, 1).
"""

import math
from typing import NamedTuple

import numpy as np

from solvers.multispecies.model import Community, Market
from solvers.numerics.arrays import Floats, Integers
from solvers.runtime.compiled import kernel

_TRACE = 1e-8
"""Added to a catch, since a power of it has no second derivative at zero."""


class Growth(NamedTuple):
    """Each term adds coefficient · Π stock^power to a species. Stocks are in units of their size."""

    on: Integers
    coefficient: Floats
    starts: Integers
    """Where each term's members and powers start, and last where they end."""
    members: Integers
    powers: Floats

    @classmethod
    def of(cls, community: Community, size: Floats) -> "Growth":
        own, rate = np.arange(len(size)), community.growth_rate
        on = np.concatenate([own, own, community.on])
        powers = np.vstack(
            [np.diag(community.growth_power), np.diag(community.growth_power + 1), community.powers]
        )
        plain = np.concatenate([rate, -rate / community.capacity, -community.coefficient])
        terms, members = np.nonzero(powers)
        return cls(
            on,
            plain * np.prod(size**powers, axis=1) / size[on],
            np.searchsorted(terms, np.arange(len(on) + 1)),
            members.copy(),
            powers[terms, members],
        )


class Earnings(NamedTuple):
    """The market for stocks and catches in units of their size."""

    price: Floats
    slope: Floats
    cost: Floats
    power: Floats
    weights: Floats
    """[step]: its length, discounted, in units of the money at stake."""

    @classmethod
    def of(cls, market: Market, size: Floats, weights: Floats) -> "Earnings":
        cost = market.cost * size ** (market.cost_power - 1)
        slope = market.price_slope * size**2
        return cls(market.price * size, slope, cost, market.cost_power, weights)


@kernel
def _terms(growth: Growth, stocks: Floats, logs: Floats, terms: Floats, change: Floats) -> None:
    """Fills in the stocks' logarithms, the terms, and their sum for each species."""
    for i in range(len(stocks)):
        logs[i], change[i] = math.log(max(stocks[i], 1e-30)), 0.0
    for k in range(len(terms)):
        exponent = 0.0
        for a in range(growth.starts[k], growth.starts[k + 1]):
            exponent += growth.powers[a] * logs[growth.members[a]]
        terms[k] = growth.coefficient[k] * math.exp(exponent)
        change[growth.on[k]] += terms[k]


@kernel
def replay(growth: Growth, catches: Floats, step: float, stocks: Floats) -> None:
    """Fills in stocks [time, species] from their first row, by Runge–Kutta."""
    n = stocks.shape[1]
    trial, logs, change, terms = np.empty(n), np.empty(n), np.empty(n), np.empty(len(growth.on))
    for k in range(len(catches)):
        for i in range(n):
            trial[i] = stocks[k + 1, i] = stocks[k, i]
        for ahead, weight in ((0.5, 1 / 6), (0.5, 1 / 3), (1.0, 1 / 3), (0.0, 1 / 6)):
            _terms(growth, trial, logs, terms, change)
            for i in range(n):
                move = step * (change[i] - catches[k, i])
                trial[i] = stocks[k, i] + ahead * move
                stocks[k + 1, i] += weight * move


@kernel
def _divide(square: Floats, rows: Floats) -> bool:
    """Turns `rows` into square⁻¹ · rows, and spoils `square`. False if a pivot is not positive."""
    n = len(square)
    for i in range(n):
        if not square[i, i] > 0:
            return False
        scale = 1 / square[i, i]
        for j in range(n):
            square[i, j] *= scale
        for j in range(rows.shape[1]):
            rows[i, j] *= scale
        for other in range(n):
            share = square[other, i]
            if other != i and share != 0:
                for j in range(n):
                    square[other, j] -= share * square[i, j]
                for j in range(rows.shape[1]):
                    rows[other, j] -= share * rows[i, j]
    return True


@kernel
def _add_product(left: Floats, right: Floats, total: Floats) -> None:
    """Adds leftᵀ · right, over the rows of `right`."""
    for k in range(len(right)):
        for i in range(left.shape[1]):
            share = left[k, i]
            if share != 0:
                for j in range(right.shape[1]):
                    total[i, j] += share * right[k, j]


@kernel
def newton_step(
    growth: Growth,
    earnings: Earnings,
    point: Floats,
    worth: Floats,
    slope: Floats,
    curve: Floats,
    link: Floats,
    move: Floats,
    new_worth: Floats,
) -> float:
    """Fills in `move` and `new_worth`, and returns the largest error in a step's equation.

    It returns NaN if the problem does not curve upwards here. `point` has a row of stocks for each
    time, and then one of quotas for each year. `worth` [step, species] holds the multipliers of the
    steps' equations. `slope` and `curve` are the derivatives of the limits' barrier at each entry
    of `point`, and `link` is its cross derivative between a quota and that of the year before.
    """
    steps, n = worth.shape
    years = len(point) - steps - 1
    each, step, one, width = steps // years, years / steps, 2 * n, 2 * n + 1
    motions, prices = np.empty((steps, n, width)), np.empty((steps, n, width))
    rules = np.empty((years, n, width))
    form, mixed = np.zeros((width, width)), np.empty((width, width))
    square, bend, crossed = np.empty((n, n)), np.empty((n, n)), np.empty((n, width))
    middle, logs, change, terms = np.empty(n), np.empty(n), np.empty(n), np.empty(len(growth.on))
    error = 0.0
    for k in range(steps - 1, -1, -1):
        row, motion = steps + 1 + k // each, motions[k]
        for i in range(n):
            middle[i] = (point[k, i] + point[k + 1, i]) / 2
        _terms(growth, middle, logs, terms, change)

        # The step's equation, as: square · (the next stocks' change) = motion · z.
        square.fill(0.0)
        bend.fill(0.0)
        motion.fill(0.0)
        for term in range(len(terms)):
            on, members = growth.on[term], range(growth.starts[term], growth.starts[term + 1])
            for a in members:
                i = growth.members[a]
                half = step / 2 * terms[term] * growth.powers[a] / middle[i]
                square[on, i] -= half
                motion[on, i] += half
                for b in members:
                    j = growth.members[b]
                    bend[i, j] -= (
                        worth[k, on] * half / 2 * (growth.powers[b] - (a == b)) / middle[j]
                    )

        # Profit belongs to the step's middle, so its two ends share it: `form` has the later end,
        # and `crossed` and `bend` keep what involves the earlier one.
        crossed.fill(0.0)
        for i in range(n):
            miss = point[k, i] - point[k + 1, i] + step * (change[i] - point[row, i])
            error = max(error, abs(miss))
            square[i, i] += 1
            motion[i, i] += 1
            motion[i, n + i], motion[i, one] = -step, miss
            catch, power = max(point[row, i], 0.0) + _TRACE, earnings.power[i]
            weight, falling = earnings.weights[k], 2 * earnings.slope[i]
            cost = weight * earnings.cost[i] * catch**power / middle[i]
            bend[i, i] += cost / (2 * middle[i] ** 2)
            crossed[i, one] = -cost / (2 * middle[i])
            crossed[i, n + i] = crossed[i, one] * power / catch
            form[n + i, n + i] += weight * falling + cost * power * (power - 1) / catch**2
            form[n + i, one] += cost * power / catch - weight * (
                earnings.price[i] - falling * catch
            )
            form[i, i] += curve[k + 1, i]
            form[i, one] += slope[k + 1, i] + crossed[i, one]
            form[i, n + i] += crossed[i, n + i]
            form[one, i], form[one, n + i] = form[i, one], form[n + i, one]
            form[n + i, i] = form[i, n + i]
            for j in range(n):
                form[i, j] += bend[i, j]
        if not _divide(square, motion):
            return math.nan

        # Carry the form back to the step's start.
        for i in range(width):
            for j in range(width):
                mixed[i, j] = form[i, j] if j >= n else 0.0
        _add_product(form, motion, mixed)
        for i in range(width):
            for j in range(width):
                form[i, j] = mixed[i, j] if i >= n else 0.0
        _add_product(motion, mixed[:n], form)
        _add_product(bend, motion, crossed)
        for i in range(n):
            for j in range(width):
                form[i, j] += crossed[i, j]
                form[j, i] += crossed[i, j]
            for j in range(n):
                form[i, j] += bend[i, j]
        for i in range(n):
            for j in range(width):
                prices[k, i, j] = form[i, j]
        if k % each == 0 and not _choose(form, slope[row], curve[row], link[row], rules[k // each]):
            return math.nan
    _follow(motions, prices, rules, slope, curve, move, new_worth)
    return error


@kernel
def _choose(form: Floats, slope: Floats, curve: Floats, link: Floats, rule: Floats) -> bool:
    """At a year's start its best quotas are −rule · z, and last year's take their place in z."""
    n, width = rule.shape
    square, pull = np.empty((n, n)), np.empty((n, width))
    for i in range(n):
        for j in range(width):
            pull[i, j] = -form[n + i, j]
        for j in range(n):
            square[i, j], pull[i, n + j] = form[n + i, n + j], 0.0
        square[i, i] += curve[i]
        pull[i, n + i] = -link[i]
        pull[i, 2 * n] -= slope[i]
        for j in range(width):
            rule[i, j] = -pull[i, j]
    if not _divide(square, rule):
        return False
    for i in range(n, 2 * n):
        for j in range(width):
            form[i, j] = form[j, i] = 0.0
    _add_product(pull, rule, form)
    for i in range(width):  # Rounding errors that are not symmetric would grow from year to year.
        for j in range(i):
            form[i, j] = form[j, i] = (form[i, j] + form[j, i]) / 2
    return True


@kernel
def _follow(
    motions: Floats,
    prices: Floats,
    rules: Floats,
    slope: Floats,
    curve: Floats,
    move: Floats,
    worth: Floats,
) -> None:
    """Forwards from today. A step's multiplier is the mean worth of a stock at its two ends."""
    steps, n, width = motions.shape
    each, z = steps // len(rules), np.zeros(width)
    z[2 * n] = 1.0
    move.fill(0.0)
    for k in range(steps):
        if k % each == 0:
            row = steps + 1 + k // each
            for i in range(n):
                for j in range(width):
                    move[row, i] -= rules[k // each, i, j] * z[j]
            for i in range(n):
                z[n + i] = move[row, i]
        for i in range(n):
            price = 0.0
            for j in range(width):
                move[k + 1, i] += motions[k, i, j] * z[j]
                price += prices[k, i, j] * z[j]
            worth[k, i] = -(price + slope[k + 1, i] + curve[k + 1, i] * move[k + 1, i]) / 2
            if k:
                worth[k - 1, i] -= price / 2
        for i in range(n):
            z[i] = move[k + 1, i]
