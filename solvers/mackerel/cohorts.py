"""The value of a plan and its gradient, where recruitment does not depend on the stock.

Each age then follows from the one before it in all years at once. So tables here are [age, year],
and every long loop runs along the years, several to an instruction.
"""

import math
from typing import NamedTuple

import numpy as np

from solvers.mackerel.model import World
from solvers.numerics.arrays import Floats, Integers
from solvers.runtime.compiled import inlined, kernel


class Cohorts(NamedTuple):
    like: Integers
    """For each age, its row in the next five tables. Neighbours that die alike share one."""
    selectivity: Floats
    deaths: Floats
    """The total mortality z."""
    survival: Floats
    caught: Floats
    more: Floats
    """The derivative in f of the share caught."""
    mortality: Floats
    """Natural, for each row."""
    worth: Floats
    """Of one fish, discounted."""
    numbers: Floats
    carried: Floats
    """A figure for each year class, oldest first, as it passes from age to age."""
    spawning: Floats
    """What one fish of each age adds to the last year's SSB."""


@kernel
def cohorts_of(world: World) -> Cohorts:
    years, count = world.weight.shape
    selectivity, worth = np.empty((count, years)), np.empty((count, years))
    like, mortality, rows = np.empty(count, np.int64), np.empty(count), 0
    for i in range(count):
        mortality[rows] = world.mortality[i]
        same = i > 0 and mortality[rows] == mortality[rows - 1]
        for t in range(years):
            selectivity[rows, t] = world.selectivity[t, i]
            worth[i, t] = world.discount[t] * world.worth[t, i]
            same = same and selectivity[rows, t] == selectivity[rows - 1, t]
        rows += not same
        like[i] = rows - 1
    return Cohorts(
        like,
        selectivity,
        np.empty((rows, years)),
        np.empty((rows, years)),
        np.empty((rows, years)),
        np.empty((rows, years)),
        mortality,
        worth,
        np.empty((count, years)),
        np.empty(count + years - 1),
        np.empty(count),
    )


@kernel
def decay(z: Floats, left: Floats) -> None:
    """e^(−z) to thirteen digits of 1: a short series for z/64, squared six times.

    A call to `exp` would hold the loop to one figure at a time.
    """
    for k in range(len(z)):
        r = min(z[k], 40.0) * (1 / 64)
        tail = 1 / 120 - r * (1 / 720 - r * (1 / 5040 - r * (1 / 40320)))
        left[k] = 1 - r * (1 - r * (1 / 2 - r * (1 / 6 - r * (1 / 24 - r * tail))))
    for k in range(len(z)):
        left[k] = left[k] ** 64


@inlined
def _shares(natural: float, z: Floats, survival: Floats, caught: Floats, more: Floats) -> None:
    """`caught` comes in as the fishing mortality."""
    for t in range(len(z)):
        over = 1 / z[t]
        dying, part = 1 - survival[t], caught[t] * over
        caught[t], more[t] = part * dying, natural * over * over * dying + part * survival[t]


@inlined
def _age_on(alive: Floats, survival: Floats, caught: Floats, worth: Floats, fish: Floats) -> float:
    """Takes the year classes through one age. Notes their numbers, and returns their revenue."""
    revenue = 0.0
    for t in range(len(fish)):
        revenue += worth[t] * caught[t] * alive[t]
        fish[t], alive[t] = alive[t], alive[t] * survival[t]
    return revenue


@inlined
def value_and_ssb(world: World, cohorts: Cohorts, f: Floats) -> tuple[float, float]:
    """The SSB is the last year's."""
    like, selectivity, z, survival, caught, more, natural, worth, numbers, alive, spawning = cohorts
    count, years = numbers.shape
    for row in range(len(z)):
        for t in range(years):
            caught[row, t] = selectivity[row, t] * f[t]
            z[row, t] = natural[row] + caught[row, t]
    decay(z.reshape(-1), survival.reshape(-1))
    for row in range(len(z)):
        _shares(natural[row], z[row], survival[row], caught[row], more[row])
    for i in range(count):
        alive[count - 1 - i] = world.numbers[i]
    for t in range(years - 1):
        alive[np.uint64(count + t)] = world.recruits[t]
    value = ssb = 0.0
    for i in range(count):
        row = like[i]
        if i == count - 1 and world.plus_group:
            for t in range(years - 1):
                alive[t + 1] += alive[t] * survival[row, t]
        value += _age_on(alive[count - 1 - i :], survival[row], caught[row], worth[i], numbers[i])
        early = world.f_before * selectivity[row, -1] * f[-1]
        spawning[i] = world.maturity[i] * world.weight[-1, i]
        if early:
            spawning[i] *= math.exp(-early)
        ssb += spawning[i] * numbers[i, -1]
    for t in range(years):
        value -= world.cost * world.discount[t] * f[t]
    return value, ssb


@kernel
def _age_back(
    costate: Floats,
    selectivity: Floats,
    survival: Floats,
    caught: Floats,
    more: Floats,
    worth: Floats,
    fish: Floats,
    gradient: Floats,
) -> None:
    """Takes what one more fish adds back through one age, and adds that age's part of the gradient."""
    for t in range(len(fish)):
        kept = costate[t] * survival[t]
        gradient[t] += selectivity[t] * fish[t] * (worth[t] * more[t] - kept)
        costate[t] = worth[t] * caught[t] + kept


@inlined
def slopes(world: World, cohorts: Cohorts, reward: float, gradient: Floats) -> None:
    """The gradient in f of the value plus `reward` × the last SSB, after `value_and_ssb`."""
    like, selectivity, _, survival, caught, more, _, worth, numbers, costate, spawning = cohorts
    count, years = numbers.shape
    for t in range(years):
        gradient[t] = -world.discount[t] * world.cost
    for born in range(len(costate)):
        costate[born] = 0.0
    if world.plus_group:
        later = worth[-1, -1] * caught[-1, -1] + reward * spawning[-1]
        for t in range(years - 2, -1, -1):
            costate[t], later = later, worth[-1, t] * caught[-1, t] + later * survival[-1, t]
    for i in range(count - 1, -1, -1):
        row, own = like[i], costate[count - 1 - i :]
        _age_back(
            own,
            selectivity[row],
            survival[row],
            caught[row],
            more[row],
            worth[i],
            numbers[i],
            gradient,
        )
        own[years - 1] += reward * spawning[i]
        gradient[-1] -= (
            world.f_before * selectivity[row, -1] * numbers[i, -1] * reward * spawning[i]
        )
