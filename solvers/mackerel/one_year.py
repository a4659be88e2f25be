"""One year of the stock, for plans that set a catch and must find the f that lands it."""

import math

from solvers.mackerel.model import MOST_F, World
from solvers.numerics.arrays import Floats
from solvers.runtime.compiled import inlined, kernel

_LAST_STEP = 1e-6
"""As a share of f. The error after a Newton step is about its square."""


@inlined
def spawning(world: World, t: int, i: int, rate: float) -> float:
    """What one fish adds to the SSB."""
    mature = world.maturity[i] * world.weight[t, i]
    early = world.f_before * world.selectivity[t, i] * rate
    return float(mature * math.exp(-early) if early else mature)


@inlined
def ssb_at(world: World, t: int, numbers: Floats, rate: float) -> float:
    ssb = 0.0
    for i in range(len(numbers)):
        ssb += spawning(world, t, i, rate) * numbers[i]
    return ssb


@inlined
def catch_at(world: World, t: int, numbers: Floats, rate: float) -> tuple[float, float]:
    """The catch, and its derivative in f."""
    catch = slope = 0.0
    last_z = left = over = -1.0
    for i in range(len(numbers)):
        s, natural = world.selectivity[t, i], world.mortality[i]
        z = natural + s * rate
        if z != last_z:
            last_z, left, over = z, math.exp(-z), 1 / z
        exposed = s * numbers[i] * world.catch_weight[t, i] * over
        catch += exposed * rate * (1 - left)
        slope += exposed * (natural * over * (1 - left) + s * rate * left)
    return catch, slope


@inlined
def rate_for(world: World, t: int, numbers: Floats, quota: float, guess: float) -> float:
    """By Newton's method, which is safe as the catch is concave in f. At most `MOST_F`."""
    if quota <= 0:
        return 0.0
    rate = guess
    for _ in range(60):
        catch, slope = catch_at(world, t, numbers, rate)
        before, rate = rate, min(max(rate + (quota - catch) / max(slope, 1e-300), 0.0), MOST_F)
        if abs(rate - before) <= _LAST_STEP * rate:
            break
    return rate


@inlined
def age_on(world: World, t: int, numbers: Floats, rate: float) -> None:
    """Turns `numbers` into next year's."""
    born, oldest = world.recruits[t], len(numbers) - 1
    if world.crowding >= 0:
        ssb = ssb_at(world, t, numbers, rate)
        born *= ssb * math.exp(-world.crowding * ssb)
    arriving, last_z, left = born, -1.0, -1.0
    for i in range(len(numbers)):
        z = world.mortality[i] + world.selectivity[t, i] * rate
        if z != last_z:
            last_z, left = z, math.exp(-z)
        numbers[i], arriving = arriving, numbers[i] * left
    if world.plus_group:
        numbers[oldest] += arriving


@kernel
def rates_for(world: World, quotas: Floats, f: Floats) -> None:
    """Fills `f`, which comes in as a guess, with what lands each year's quota."""
    numbers = world.numbers.copy()
    for t in range(len(quotas)):
        f[t] = rate_for(world, t, numbers, quotas[t], f[t])
        age_on(world, t, numbers, f[t])
