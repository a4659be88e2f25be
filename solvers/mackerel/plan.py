"""The best path of fishing mortality, and the best constant one.

Revenue is not concave in f, so there are local optima: pulses of different periods and phases. The
search climbs from several starts, then from the best so far with its later pulses shifted. A climb
has converged when ten steps gain less than `TOLERANCE` of the first year's biomass at its price.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from solvers.mackerel import kernels
from solvers.mackerel.model import MOST_F, Fishery, Limits, World, world
from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import Convergence, worst
from solvers.runtime import progress, threads

TOLERANCE = 1e-10
_ROUGH = 3e-7
_MOST_STEPS = 5000
_LEAST_F = 1e-9
_MARGIN = 1e-6


@dataclass(frozen=True)
class Plan:
    value: float
    totals: Floats
    """[figure, year], as `kernels` names them."""
    numbers: Floats
    catches: Floats
    """[year, age], in kt."""
    convergence: Convergence

    @property
    def f(self) -> Floats:
        return np.asarray(self.totals[kernels.F])

    @property
    def final_ssb(self) -> float:
        return float(self.totals[kernels.SSB, -1])


def follow(future: World, f: Floats | float, trigger: float = 0.0) -> Plan:
    years = len(future.weight)
    ages, totals = np.empty((3, *future.weight.shape)), np.empty((6, years))
    value = kernels.forward(future, f * np.ones(years), float(trigger), ages, totals)
    numbers = ages[kernels.NUMBERS]
    catches = numbers * ages[kernels.CAUGHT] * future.catch_weight
    return Plan(value, totals, numbers, catches, Convergence(0.0, 0, True))


def lightest(future: World, limits: Limits) -> Plan:
    """The plan that leaves the highest SSB in the last year."""
    years = len(future.weight)
    f = np.zeros(years)
    if limits.max_change is not None and limits.last_f is not None:
        f = limits.last_f * (1 - limits.max_change) ** np.arange(1.0, years + 1)
    plan = follow(future, f)
    if future.crowding <= 0 or plan.final_ssb >= limits.ssb_floor:
        return plan
    # Under Ricker's law a crowded stock spawns badly, so some fishing can leave more in the end.
    unpaid = future._replace(worth=0 * future.worth, cost=0.0, discount=np.ones(years))
    for start in (f, f + 0.05):
        x, box, ratios = _encode(start, limits)
        kernels.climb(unpaid, x, box, ratios, (limits.ssb_floor, 0.0, 1.0), 1e-6, _MOST_STEPS)
        plan = max(plan, follow(future, _decode(x, ratios)), key=lambda found: found.final_ssb)
    return plan


def best_constant(future: World, floor: float) -> Plan | None:
    """None if no constant f meets the floor."""
    trials = np.append(0.0, np.geomspace(1e-3, MOST_F, 60))
    plans = [follow(future, f) for f in trials]
    allowed = [k for k, plan in enumerate(plans) if plan.final_ssb >= floor]
    if not allowed:
        return None
    k = max(allowed, key=lambda k: plans[k].value)
    ends = []
    for side in (max(k - 1, 0), min(k + 1, len(trials) - 1)):
        end = trials[side]
        if side not in allowed:
            end = brentq(lambda f: follow(future, f).final_ssb - floor, end, trials[k], xtol=1e-13)
            end += 1e-9 * (trials[k] - end) + math.copysign(1e-12, trials[k] - end)
        ends.append(max(end, 0.0))
    search = minimize_scalar(
        lambda f: -follow(future, f).value, bounds=sorted(ends), options={"xatol": 1e-9}
    )
    rivals = [plans[k], *(follow(future, f) for f in (search.x, *ends))]
    return max((plan for plan in rivals if plan.final_ssb >= floor), key=lambda plan: plan.value)


def best_plan(fishery: Fishery, limits: Limits) -> Plan:
    """For the mean future. A floor that cannot be met is lowered to the highest that can."""
    return _thorough(world(fishery), limits)


def improved(
    future: World, limits: Limits, starts: Sequence[Floats], tolerance: float = TOLERANCE
) -> Plan:
    """The best that a climb from any of the starts reaches, and never worse than the lightest plan."""
    safest = lightest(future, limits)
    if safest.final_ssb <= limits.ssb_floor * (1 + 2 * _MARGIN):
        limits = replace(limits, ssb_floor=safest.final_ssb * (1 - 2 * _MARGIN))
    climbs = threads.each(
        lambda start: _climb(future, limits, start, max(tolerance, _ROUGH)), starts
    )
    best = max([safest, *filter(None, climbs)], key=lambda plan: plan.value)
    polished = _climb(future, limits, best.f, tolerance) if tolerance < _ROUGH else None
    return polished if polished and polished.value > best.value else best


def _thorough(future: World, limits: Limits) -> Plan:
    years, constant = len(future.weight), best_constant(future, limits.ssb_floor)
    level = max(constant.f[0] if constant else 0.0, 0.03)
    with progress.stage(0.0, 0.5):
        starts = [*([constant.f] if constant else []), *_starts(years, level, limits)]
        best = improved(future, limits, starts)
    for attempt in range(4):
        with progress.stage(0.5 + attempt / 8, 0.625 + attempt / 8):
            best, before = improved(future, limits, [best.f, *_shifts(best.f, limits)]), best
        if best.value <= before.value + 1e-6 * abs(before.value):
            break
    # Years that are discounted to almost nothing are planned afresh, from the stock they inherit.
    faint = int(np.searchsorted(-future.discount, -1e-3 * future.discount[0]))
    if faint < years - 1:
        rest = replace(limits, last_f=max(float(best.f[faint - 1]), _LEAST_F))
        tail = _thorough(future.after(faint, best.numbers[faint]), rest)
        whole = follow(future, np.append(best.f[:faint], tail.f))
        if whole.value >= best.value and whole.final_ssb >= min(limits.ssb_floor, best.final_ssb):
            return replace(whole, convergence=worst(best.convergence, tail.convergence))
    return best


def _starts(years: int, level: float, limits: Limits) -> Iterator[Floats]:
    t = np.arange(years)
    yield from (np.full(years, factor * level) for factor in (0.3, 4.0))
    if limits.max_change is None:
        for period in range(2, 13):
            yield from (level * period * (t % period == phase) for phase in (0, period // 2))
    else:
        for period in (7, 10, 14, 20):
            swing = min(limits.max_change * period / 5, 1.5)
            yield level * np.exp(swing * np.cos(2 * np.pi * t / period))


def _shifts(f: Floats, limits: Limits) -> Iterator[Floats]:
    """The same plan with everything after some trough a year earlier, or later."""
    troughs = np.flatnonzero((f[1:-1] < f[:-2]) & (f[1:-1] <= f[2:])) + 1
    for t in troughs[: 12 if limits.max_change is None else 3]:
        yield np.append(np.delete(f, t), f[-1])
        yield np.insert(f, t, f[t])[:-1]


def _encode(f: Floats, limits: Limits) -> tuple[Floats, Floats, bool]:
    box = np.empty((2, len(f)))
    if limits.max_change is None:
        box[0], box[1] = 0.0, MOST_F
        return np.clip(f, 0.0, MOST_F), box, False
    box[0], box[1] = math.log1p(-limits.max_change), math.log1p(limits.max_change)
    if limits.last_f is None:
        box[:, 0] = math.log(_LEAST_F), math.log(MOST_F)
    else:
        box[:, 0] += math.log(max(limits.last_f, 1e-300))
    return kernels.nearest_ratios(np.log(np.maximum(f, _LEAST_F)), box), box, True


def _decode(x: Floats, ratios: bool) -> Floats:
    f = np.empty(len(x))
    kernels.decode(x, ratios, f)
    return f


def _climb(future: World, limits: Limits, start: Floats, tolerance: float) -> Plan | None:
    """None if it ends below the floor."""
    x, box, ratios = _encode(start, limits)
    scale = max(float(future.worth[0] @ future.numbers), future.cost * 1e-3, 1e-9)
    level = limits.ssb_floor * (1 + _MARGIN)
    penalty = 10 * scale * max(future.discount[-1], 1e-6) / max(level, 1e-6) ** 2
    multiplier, miss, steps = 0.0, math.inf, 0
    for _ in range(40):
        floor = level, multiplier, float(penalty)
        _, ssb, gain, taken = kernels.climb(
            future, x, box, ratios, floor, tolerance * scale, _MOST_STEPS
        )
        steps, multiplier = steps + taken, max(multiplier + penalty * (level - ssb), 0.0)
        if ssb >= limits.ssb_floor and multiplier * (ssb - level) <= 100 * tolerance * scale:
            break
        penalty *= 10 if abs(level - ssb) > 0.2 * miss else 1
        miss = abs(level - ssb)
    if ssb < limits.ssb_floor:
        return None
    report = Convergence(min(gain / scale, 1.0), steps, gain <= max(tolerance, 1e-8) * scale)
    return replace(follow(future, _decode(x, ratios)), convergence=report)
