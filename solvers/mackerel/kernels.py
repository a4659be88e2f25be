"""The stock's path, its exact gradient by the adjoint, and a bounded quasi-Newton climb.

The climb's variables are f itself or, under a limit on change, ln f(1) and the logarithms of the
yearly ratios, so that every limit but the SSB floor is a box. Under a limit on change in the catch
they are the same logarithms of the catch. The floor enters through an augmented Lagrangian.
Each year is scaled by its discount factor.
"""

import math

import numpy as np

from solvers.mackerel.cohorts import cohorts_of, slopes, value_and_ssb
from solvers.mackerel.model import World
from solvers.mackerel.one_year import rates_for, spawning
from solvers.numerics.arrays import Floats
from solvers.rules.sloped import slope
from solvers.runtime.compiled import inlined, kernel

_MOST_F = 10.0
_MEMORY = 10
F, SSB, BIOMASS, CATCH, PROFIT, RECRUITS = range(6)
"""The rows of `totals`."""
NUMBERS, SURVIVAL, CAUGHT = range(3)
"""The rows of `ages`. The last two are shares."""
PLAIN, F_RATIOS, CATCH_RATIOS = range(3)
"""The kinds of variable."""
LEVEL, MULTIPLIER, PENALTY, REACHED = range(4)
"""The rows of `floor`, which has a column for the last year or for every year."""


@kernel
def forward(world: World, f: Floats, trigger: float, ages: Floats, totals: Floats) -> float:
    """The value. With a trigger, f is cut in proportion while SSB is below it, as it
    would be with no fishing that year.

    Fills `ages` [figure, year, age] and `totals` [figure, year].
    """
    years, count = world.weight.shape
    numbers, survival, caught = ages[NUMBERS], ages[SURVIVAL], ages[CAUGHT]
    unfished = np.exp(-world.mortality)
    for i in range(count):
        numbers[0, i] = world.numbers[i]
    value = 0.0
    for t in range(years):
        ssb = biomass = catch = revenue = 0.0
        for i in range(count):
            biomass += world.weight[t, i] * numbers[t, i]
            ssb += world.maturity[i] * world.weight[t, i] * numbers[t, i]
        rate = f[t] * slope(ssb, 0.0, trigger)
        if world.f_before > 0:
            ssb = 0.0
            for i in range(count):
                ssb += spawning(world, t, i, rate) * numbers[t, i]
        last_z = left = -1.0
        for i in range(count):
            if rate == 0:
                survival[t, i], caught[t, i] = unfished[i], 0.0
                continue
            fishing = world.selectivity[t, i] * rate
            z = world.mortality[i] + fishing
            if z != last_z:
                last_z, left = z, math.exp(-z)
            survival[t, i], caught[t, i] = left, fishing / z * (1 - left)
            catch += caught[t, i] * numbers[t, i] * world.catch_weight[t, i]
            revenue += caught[t, i] * numbers[t, i] * world.worth[t, i]
        totals[F, t], totals[SSB, t], totals[BIOMASS, t] = rate, ssb, biomass
        totals[CATCH, t], totals[RECRUITS, t] = catch, numbers[t, 0]
        totals[PROFIT, t] = revenue - world.cost * rate
        value += world.discount[t] * totals[PROFIT, t]
        if t + 1 < years:
            spawned = 1.0 if world.crowding < 0 else ssb * math.exp(-world.crowding * ssb)
            numbers[t + 1, 0] = world.recruits[t] * spawned
            for i in range(1, count):
                numbers[t + 1, i] = numbers[t, i - 1] * survival[t, i - 1]
            if world.plus_group:
                numbers[t + 1, count - 1] += numbers[t, count - 1] * survival[t, count - 1]
    return value


@kernel
def backward(
    world: World, ages: Floats, totals: Floats, rewards: Floats, by_catch: bool, gradient: Floats
) -> None:
    """The gradient of the value plus `rewards` × each year's SSB, after `forward`.

    It is in f, or `by_catch` in each year's catch while the other catches stay as they are.
    """
    years, count = world.weight.shape
    numbers, survival, caught = ages[NUMBERS], ages[SURVIVAL], ages[CAUGHT]
    costate = np.zeros(count + 1)
    for t in range(years - 1, -1, -1):
        ssb, discount, rate = totals[SSB, t], world.discount[t], totals[F, t]
        per_ssb = rewards[t]
        if world.crowding >= 0:
            slope = (1 - world.crowding * ssb) * math.exp(-world.crowding * ssb)
            per_ssb += costate[0] * world.recruits[t] * slope
        costate[count] = costate[count - 1] if world.plus_group else 0.0
        total, landed = -discount * world.cost, 0.0
        for i in range(count):
            s, left, worth = world.selectivity[t, i], survival[t, i], discount * world.worth[t, i]
            over = 1 / (world.mortality[i] + s * rate)
            more = over * (world.mortality[i] * over * (1 - left) + s * rate * left)
            total += s * numbers[t, i] * (worth * more - costate[i + 1] * left)
            landed += s * numbers[t, i] * world.catch_weight[t, i] * more
            spawned = per_ssb * spawning(world, t, i, rate)
            total -= world.f_before * s * numbers[t, i] * spawned
            costate[i] = worth * caught[t, i] + costate[i + 1] * left + spawned
        if by_catch:
            total = total / landed if rate < _MOST_F and landed > 0 else 0.0
            for i in range(count):
                costate[i] -= total * caught[t, i] * world.catch_weight[t, i]
        gradient[t] = total


@kernel
def decode(world: World, x: Floats, kind: int, amounts: Floats, f: Floats) -> None:
    """Fills `f`, and `amounts` with what the variables stand for: f again, or the catch."""
    level = 0.0
    for t in range(len(x)):
        level += x[t]
        amounts[t] = x[t] if kind == PLAIN else math.exp(level)
    if kind == CATCH_RATIOS:
        rates_for(world, amounts, f)
    else:
        for t in range(len(x)):
            f[t] = amounts[t] = min(amounts[t], _MOST_F)


@kernel
def nearest_ratios(logs: Floats, box: Floats) -> Floats:
    """The variables in the box that follow these logarithms as closely as each year allows."""
    x, level = np.empty(len(logs)), 0.0
    for t in range(len(logs)):
        x[t] = min(max(logs[t] - level, box[0, t]), box[1, t])
        level += x[t]
    return x


@inlined
def _dot(rows: Floats, row: int, other: Floats) -> float:
    total = 0.0
    for k in range(len(other)):
        total += rows[row, k] * other[k]
    return total


@kernel
def _direction(
    slope: Floats,
    free: Floats,
    metric: Floats,
    steps: Floats,
    turns: Floats,
    stored: int,
    way: Floats,
) -> None:
    """The L-BFGS direction among the free variables."""
    n, used = len(slope), min(stored, _MEMORY)
    shares, curvatures, size = np.zeros(_MEMORY), np.zeros(_MEMORY), 0.0
    inverse = np.empty(n)
    for k in range(n):
        way[k], inverse[k] = slope[k] * free[k], 1 / metric[k]
    for age in range(used):
        m = (stored - 1 - age) % _MEMORY
        sy = yy = ss = along = 0.0
        for k in range(n):
            step, turn = steps[m, k] * free[k], turns[m, k] * free[k]
            sy += step * turn
            yy += turn * turn * metric[k]
            ss += step * step * inverse[k]
            along += step * way[k]
        if sy > 1e-8 * math.sqrt(yy * ss):
            size, share = size or sy / yy, along / sy
            curvatures[m], shares[m] = sy, share
            for k in range(n):
                way[k] -= share * turns[m, k] * free[k]
    if not size:
        largest = 1e-300
        for k in range(n):
            largest = max(largest, abs(way[k] * metric[k]))
        size = 0.05 / largest
    for k in range(n):
        way[k] *= metric[k] * size
    for age in range(used - 1, -1, -1):
        m = (stored - 1 - age) % _MEMORY
        if curvatures[m] > 0:
            share = shares[m] - _dot(turns, m, way) / curvatures[m]
            for k in range(n):
                way[k] += share * steps[m, k] * free[k]


@inlined
def _penalty(floor: Floats, ssb: Floats, rewards: Floats) -> float:
    """Fills `rewards` with what one more kt of each year's SSB takes off it."""
    total = 0.0
    for t in range(len(ssb)):
        multiplier, penalty = floor[MULTIPLIER, t], floor[PENALTY, t]
        rewards[t] = max(multiplier + penalty * (floor[LEVEL, t] - ssb[t]), 0.0)
        total += (rewards[t] ** 2 - multiplier**2) / (2 * penalty)
    return total


@kernel
def climb(
    world: World,
    x: Floats,
    box: Floats,
    kind: int,
    floor: Floats,
    enough: float,
    most: int,
) -> tuple[float, int]:
    """Raises value − Σ (max(0, λ + μ(level − SSB))² − λ²)/2μ from x, in place.

    Stops when ten steps together gain less than `enough`. Returns that gain and the number of
    steps, and notes in `floor` the SSB that it reached.
    """
    n, count = world.weight.shape
    unfloored, rewards, amounts = n - floor.shape[1], np.zeros(n), np.zeros(n)
    by_age = world.crowding < 0 and unfloored == n - 1 and kind != CATCH_RATIOS
    least, greatest = box[0], box[1]
    ages, totals, cohorts = np.empty((3, n, count)), np.empty((6, n)), cohorts_of(world)
    steps, turns, recent = np.zeros((_MEMORY, n)), np.zeros((_MEMORY, n)), np.full(10, -np.inf)
    f, slope, new, free, way = np.zeros(n), np.zeros(n), np.zeros(n), np.zeros(n), np.zeros(n)
    trial = x.copy()
    metric = 1 / np.maximum(world.discount, 1e-6)
    height, gain, stored, length = -np.inf, np.inf, 0, 1.0
    for iteration in range(most):
        accepted = False
        for _ in range(25):
            rise = 0.0
            for k in range(n):
                trial[k] = min(max(x[k] + length * way[k], least[k]), greatest[k])
                rise += slope[k] * (trial[k] - x[k])
            decode(world, trial, kind, amounts, f)
            if by_age:
                reached, totals[SSB, n - 1] = value_and_ssb(world, cohorts, f)
            else:
                reached = forward(world, f, 0.0, ages, totals)
            reached -= _penalty(floor, totals[SSB, unfloored:], rewards[unfloored:])
            if reached > height + 1e-4 * max(rise, 0.0):
                accepted = True
                break
            length *= 0.35
        if accepted:
            if by_age:
                slopes(world, cohorts, rewards[n - 1], new)
            else:
                backward(world, ages, totals, rewards, kind == CATCH_RATIOS, new)
            later, m = 0.0, stored % _MEMORY
            if kind != PLAIN:
                for k in range(n - 1, -1, -1):
                    later += new[k] * amounts[k] if f[k] < _MOST_F or new[k] < 0 else 0.0
                    new[k] = later
            for k in range(n):
                steps[m, k], x[k] = trial[k] - x[k], trial[k]
            for k in range(n):
                turns[m, k], slope[k] = slope[k] - new[k], new[k]
            for k in range(n):
                low, high = (
                    (x[k] <= least[k]) & (new[k] <= 0),
                    (x[k] >= greatest[k]) & (new[k] >= 0),
                )
                free[k] = 0.0 if low | high else 1.0
            if iteration > 0:
                stored += 1
            for t in range(unfloored, n):
                floor[REACHED, t - unfloored] = totals[SSB, t]
            height = reached
            gain, recent[iteration % 10] = height - recent[iteration % 10], height
            if gain < enough:
                return gain, iteration
        elif stored == 0:  # Not even the gradient leads up.
            return 0.0, iteration
        else:
            stored = 0
        _direction(slope, free, metric, steps, turns, stored, way)
        length = 1.0
    return gain, most


@kernel
def try_rules(world: World, targets: Floats, triggers: Floats, floor: float, sums: Floats) -> None:
    """Adds each rule's value, and then whether each year's SSB is below the floor, to `sums`."""
    years, count = world.weight.shape
    ages, totals = np.empty((3, years, count)), np.empty((6, years))
    for a in range(len(targets)):
        f, lowest = np.full(years, targets[a]), -1.0
        for b in range(len(triggers)):
            if triggers[b] > lowest:  # A trigger that is never passed changes nothing.
                value = forward(world, f, triggers[b], ages, totals)
                lowest = totals[SSB].min() if b == 0 else -1.0
            sums[a, b, 0] += value
            for t in range(1, years):
                sums[a, b, t] += totals[SSB, t] < floor
