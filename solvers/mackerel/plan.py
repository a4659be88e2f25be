"""The best path of fishing mortality, and the best constant one.

Revenue is not concave in f, so there are local optima: pulses of different periods and phases. The
search climbs from several starts, then from the best so far with its later pulses shifted. A climb
has converged when ten steps gain less than `TOLERANCE` of the first year's biomass at its price.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from solvers.mackerel import kernels
from solvers.mackerel.model import MOST_F, Fishery, Limits, World, world
from solvers.mackerel.one_year import rates_for
from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import Convergence, worst
from solvers.runtime import progress, threads

TOLERANCE = 1e-10
_ROUGH = 3e-7
_MOST_STEPS = 5000
_LEAST_F = 1e-9
_MARGIN = 1e-6
_YEARLY_MARGIN = 1e-4
"""A climb aims this share above the floor, so that it ends on the safe side."""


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

    def floored_ssb(self, limits: Limits) -> float:
        """The lowest, over the years in which the floor holds."""
        return float(limits.floored(self.totals[kernels.SSB]).min())


def follow(future: World, f: Floats | float, trigger: float = 0.0) -> Plan:
    years = len(future.weight)
    ages, totals = np.empty((3, *future.weight.shape)), np.empty((6, years))
    value = kernels.forward(future, f * np.ones(years), float(trigger), ages, totals)
    numbers = ages[kernels.NUMBERS]
    catches = numbers * ages[kernels.CAUGHT] * future.catch_weight
    return Plan(value, totals, numbers, catches, Convergence(0.0, 0, True))


def winding_down(future: World, limits: Limits) -> Plan:
    """The least fishing that the limits on change allow."""
    years = len(future.weight)
    f, steps = np.zeros(years), np.arange(1.0, years + 1)
    if limits.catch_change is not None and limits.last_catch:
        rates_for(future, limits.last_catch * max(1 - limits.catch_change, 0.0) ** steps, f)
    elif limits.max_change is not None and limits.last_f is not None:
        f = limits.last_f * (1 - limits.max_change) ** steps
    return follow(future, f)


def eased(future: World, limits: Limits) -> tuple[Limits, int]:
    """The limits as far as they can be kept, and the number of years that go to rebuilding.

    The first catch is set free if the fastest cuts from the last one take SSB below the floor.
    Rebuilding lasts for as long as even the least fishing has a year below it still to come.
    """
    if limits.catch_change is None or not limits.last_catch:
        limits = replace(limits, last_catch=None)
    least = winding_down(future, limits)
    below = np.flatnonzero(least.totals[kernels.SSB] < limits.ssb_floor)
    if limits.last_catch and (below.size or least.f.max() >= MOST_F):
        return eased(future, replace(limits, last_catch=None))
    return limits, int(below[-1]) + 1 if below.size else 0


def lightest(future: World, limits: Limits) -> Plan:
    """The plan that leaves the highest SSB in the last year."""
    plan = winding_down(future, limits)
    if future.crowding <= 0 or plan.final_ssb >= limits.ssb_floor:
        return plan
    # Under Ricker's law a crowded stock spawns badly, so some fishing can leave more in the end.
    unpaid = future._replace(worth=0 * future.worth, cost=0.0, discount=np.ones(len(plan.f)))
    for start in (plan.f, plan.f + 0.05):
        x, box, kind = _encode(future, start, limits)
        floor = np.array([[limits.ssb_floor], [0.0], [1.0], [0.0]])
        kernels.climb(unpaid, x, box, kind, floor, 1e-6, _MOST_STEPS)
        plan = max(plan, _decoded(future, x, kind), key=lambda found: found.final_ssb)
    return plan


def best_constant(future: World, limits: Limits) -> Plan | None:
    """None if no constant f meets the floor. The limits on change play no part."""

    def room(plan: Plan) -> float:
        return plan.floored_ssb(limits) - limits.ssb_floor

    trials = np.append(0.0, np.geomspace(1e-3, MOST_F, 60))
    plans = [follow(future, f) for f in trials]
    allowed = [k for k, plan in enumerate(plans) if room(plan) >= 0]
    if not allowed:
        return None
    k = max(allowed, key=lambda k: plans[k].value)
    ends = []
    for side in (max(k - 1, 0), min(k + 1, len(trials) - 1)):
        end = trials[side]
        if side not in allowed:
            end = brentq(lambda f: room(follow(future, f)), end, trials[k], xtol=1e-13)
            end += 1e-9 * (trials[k] - end) + math.copysign(1e-12, trials[k] - end)
        ends.append(max(end, 0.0))
    search = minimize_scalar(
        lambda f: -follow(future, f).value, bounds=sorted(ends), options={"xatol": 1e-9}
    )
    rivals = [plans[k], *(follow(future, f) for f in (search.x, *ends))]
    return max((plan for plan in rivals if room(plan) >= 0), key=lambda plan: plan.value)


def best_plan(fishery: Fishery, limits: Limits, starts: Sequence[Floats] = ()) -> Plan:
    """For the mean future. A floor that cannot be met is lowered to the highest that can.

    `starts` are paths of f to climb from, besides its own.
    """
    return _after_rebuilding(world(fishery), limits, starts, _thorough)


def improved(
    future: World, limits: Limits, starts: Sequence[Floats], tolerance: float = TOLERANCE
) -> Plan:
    """The best that a climb from any of the starts reaches, and never worse than the lightest plan."""
    return _after_rebuilding(future, limits, starts, partial(_best_climb, tolerance=tolerance))


def _after_rebuilding(
    future: World,
    limits: Limits,
    starts: Sequence[Floats],
    search: Callable[[World, Limits, Sequence[Floats]], Plan],
) -> Plan:
    """Fishes as little as it may for as long as `eased` says, and leaves the rest to `search`."""
    if not limits.rebuilds:
        return search(future, limits, starts)
    limits, years = eased(future, limits)
    if years == 0:
        return search(future, limits, starts)
    if years == len(future.weight):
        return lightest(future, limits)
    least = winding_down(future, limits)
    rest = replace(limits, last_f=None if limits.last_f is None else float(least.f[years - 1]))
    tail = search(future.after(years, least.numbers[years]), rest, [f[years:] for f in starts])
    whole = follow(future, np.append(least.f[:years], tail.f))
    return replace(whole, convergence=tail.convergence)


def _best_climb(
    future: World, limits: Limits, starts: Sequence[Floats], tolerance: float = TOLERANCE
) -> Plan:
    safest = lightest(future, limits)
    if not limits.every_year and safest.final_ssb <= limits.ssb_floor * (1 + 2 * _MARGIN):
        limits = replace(limits, ssb_floor=safest.final_ssb * (1 - 2 * _MARGIN))
    levels = np.array([limits.ssb_floor * (1 + _MARGIN)])
    if limits.every_year:
        halfway = (limits.ssb_floor + safest.totals[kernels.SSB]) / 2
        levels = np.minimum(limits.ssb_floor * (1 + _YEARLY_MARGIN), halfway)
    climbs = threads.each(
        lambda start: _climb(future, limits, levels, start, max(tolerance, _ROUGH)), starts
    )
    best = max([safest, *filter(None, climbs)], key=lambda plan: plan.value)
    polished = _climb(future, limits, levels, best.f, tolerance) if tolerance < _ROUGH else None
    return polished if polished and polished.value > best.value else best


def _thorough(future: World, limits: Limits, given: Sequence[Floats] = ()) -> Plan:
    years, constant = len(future.weight), best_constant(future, limits)
    level = max(constant.f[0] if constant else 0.0, 0.03)
    with progress.stage(0.0, 0.5):
        starts = [*given, *([constant.f] if constant else []), *_starts(years, level, limits)]
        best = _best_climb(future, limits, starts)
    for attempt in range(4):
        with progress.stage(0.5 + attempt / 8, 0.625 + attempt / 8):
            best, before = _best_climb(future, limits, [best.f, *_shifts(best.f, limits)]), best
        if best.value <= before.value + 1e-6 * abs(before.value):
            break
    # Years that are discounted to almost nothing are planned afresh, from the stock they inherit.
    faint = int(np.searchsorted(-future.discount, -1e-3 * future.discount[0]))
    if faint < years - 1:
        f, catch = best.totals[[kernels.F, kernels.CATCH], faint - 1]
        rest = replace(limits, last_f=max(float(f), _LEAST_F), last_catch=max(float(catch), 1e-300))
        tail = _thorough(future.after(faint, best.numbers[faint]), rest)
        whole = follow(future, np.append(best.f[:faint], tail.f))
        floor = min(limits.ssb_floor, best.floored_ssb(limits))
        if whole.value >= best.value and whole.floored_ssb(limits) >= floor:
            return replace(whole, convergence=worst(best.convergence, tail.convergence))
    return best


def _starts(years: int, level: float, limits: Limits) -> Iterator[Floats]:
    t = np.arange(years)
    yield from (np.full(years, factor * level) for factor in (0.3, 4.0))
    if limits.change is None:
        for period in range(2, 13):
            yield from (level * period * (t % period == phase) for phase in (0, period // 2))
    else:
        for period in (7, 10, 14, 20):
            swing = min(limits.change * period / 5, 1.5)
            yield level * np.exp(swing * np.cos(2 * np.pi * t / period))


def _shifts(f: Floats, limits: Limits) -> Iterator[Floats]:
    """The same plan with everything after some trough a year earlier, or later."""
    troughs = np.flatnonzero((f[1:-1] < f[:-2]) & (f[1:-1] <= f[2:])) + 1
    for t in troughs[: 12 if limits.change is None else 3]:
        yield np.append(np.delete(f, t), f[-1])
        yield np.insert(f, t, f[t])[:-1]


def _encode(future: World, f: Floats, limits: Limits) -> tuple[Floats, Floats, int]:
    """The variables that come nearest to this f, their box, and their kind."""
    box = np.empty((2, len(f)))
    if limits.change is None:
        box[0], box[1] = 0.0, MOST_F
        return np.clip(f, 0.0, MOST_F), box, kernels.PLAIN
    kind, amounts, last, least, most = kernels.F_RATIOS, f, limits.last_f, _LEAST_F, MOST_F
    if limits.catch_change is not None:
        kind, last = kernels.CATCH_RATIOS, limits.last_catch
        amounts = follow(future, f).totals[kernels.CATCH]
        most = max(float(future.catch_weight[0] @ future.numbers), 1e-200)
        least = _LEAST_F * most
    box[0], box[1] = math.log1p(-min(limits.change, 1 - _LEAST_F)), math.log1p(limits.change)
    if last is None:
        box[:, 0] = math.log(least), math.log(most)
    else:
        box[:, 0] += math.log(max(last, 1e-300))
    return kernels.nearest_ratios(np.log(np.maximum(amounts, least)), box), box, kind


def _decoded(future: World, x: Floats, kind: int) -> Plan:
    f = np.zeros(len(x))
    kernels.decode(future, x, kind, np.empty(len(x)), f)
    return follow(future, f)


def _climb(
    future: World, limits: Limits, levels: Floats, start: Floats, tolerance: float
) -> Plan | None:
    """`levels` are the SSB to aim at where the floor holds. None if it ends below the floor."""
    x, box, kind = _encode(future, start, limits)
    scale = max(float(future.worth[0] @ future.numbers), future.cost * 1e-3, 1e-9)
    floor = np.zeros((4, len(levels)))
    level, multiplier, penalty, ssb = floor
    level[:] = levels
    weights = np.maximum(limits.floored(future.discount), 1e-6)
    penalty[:] = 10 * scale * weights / max(levels[-1], 1e-6) ** 2
    miss, steps = math.inf, 0
    for _ in range(40):
        gain, taken = kernels.climb(future, x, box, kind, floor, tolerance * scale, _MOST_STEPS)
        steps, short = steps + taken, level - ssb
        multiplier[:] = np.maximum(multiplier + penalty * short, 0.0)
        kept = ssb.min() >= limits.ssb_floor
        if kept and -(multiplier @ short) <= 100 * tolerance * scale:
            break
        miss, before = np.abs(short[multiplier > 0]).max(initial=0.0), miss
        penalty *= 10 if miss > 0.2 * before else 1
    if not kept:
        return None
    report = Convergence(min(gain / scale, 1.0), steps, gain <= max(tolerance, 1e-8) * scale)
    return replace(_decoded(future, x, kind), convergence=report)
