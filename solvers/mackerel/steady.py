"""The steady plan: f moves towards a target as fast as a limit on change allows, and then holds.

The limit is on f itself, with the bounds that `plan` gives an optimum, or else a cap on the quota.
The fishery is closed while SSB is below the floor, and reopens at the target. The target is the most
valuable one that keeps the floor in the mean future.

The cap of `solvers.rules` yields to a rule that wants far less than the last quota. A search for
profit would use that to cut most of the catch at once, so here the cap holds in both directions.
"""

import math
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from solvers.mackerel.kernels import SSB
from solvers.mackerel.model import MOST_F, Limits, World
from solvers.mackerel.one_year import age_on, catch_at, rate_for, ssb_at
from solvers.mackerel.plan import Plan, eased, follow, winding_down
from solvers.numerics.arrays import Floats
from solvers.rules.rule import NO_CAP
from solvers.runtime.compiled import kernel

_TARGETS = np.append(0.0, np.geomspace(2e-3, 5.0, 27))
_REFINEMENTS = 4
_NEGLIGIBLE_F = 1e-3


class SteadyRule(NamedTuple):
    target: float
    floor: float
    caps_catch: bool
    """Whether the next two are of the quota. Otherwise they are of f."""
    change: float
    last: float
    """What the first year's change is measured from. Zero leaves that year free."""
    closed_years: int
    """At the start, to rebuild."""


@dataclass(frozen=True)
class Steady:
    rule: SteadyRule
    plan: Plan


@kernel
def _rates(world: World, rule: SteadyRule, f: Floats, ssb: Floats) -> None:
    """Fills `f` and `ssb`."""
    numbers, last = world.numbers.copy(), rule.last
    for t in range(len(f)):
        rate = allowed = 0.0
        if t >= rule.closed_years and ssb_at(world, t, numbers, 0.0) >= rule.floor:
            rate = rule.target
            allowed = wanted = catch_at(world, t, numbers, rate)[0] if rule.caps_catch else rate
            if last > 0:
                allowed = min(max(wanted, (1 - rule.change) * last), (1 + rule.change) * last)
            if allowed != wanted:
                rate = rate_for(world, t, numbers, allowed, rate) if rule.caps_catch else allowed
        f[t], ssb[t], last = rate, ssb_at(world, t, numbers, rate), allowed
        age_on(world, t, numbers, rate)


def follow_rule(future: World, rule: SteadyRule) -> Plan:
    f, ssb = np.empty((2, len(future.weight)))
    _rates(future, rule, f, ssb)
    return follow(future, f)


def ssb_under(future: World, rule: SteadyRule) -> Floats:
    """Quicker than `follow_rule`."""
    f, ssb = np.empty((2, len(future.weight)))
    _rates(future, rule, f, ssb)
    return np.asarray(ssb)


def _unaimed(future: World, limits: Limits) -> SteadyRule:
    """With a target of zero, which keeps both the floor and what is left of the limit on change.

    The first year is set free if the fastest cuts from the last one take SSB below the floor.
    """
    floor, caps_catch = float(limits.ssb_floor), limits.catch_change is not None
    change = NO_CAP if limits.change is None else float(limits.change)
    last = limits.last_catch if caps_catch else limits.last_f
    if limits.change is not None and last:
        least = winding_down(future, limits)
        if least.totals[SSB].min() >= floor and least.f.max() < MOST_F:
            return SteadyRule(0.0, floor, caps_catch, change, float(last), 0)
    return SteadyRule(0.0, floor, caps_catch, change, 0.0, eased(future, Limits(floor))[1])


def _within_reach(rule: SteadyRule, years: int) -> Floats:
    """The first targets to try. All those beyond the reach of f would give the same plan."""
    if rule.caps_catch or not rule.last:
        return _TARGETS
    lowest, highest = (rule.last * (1 + way * rule.change) ** years for way in (-1, 1))
    return np.unique(np.clip(_TARGETS, lowest if lowest > _NEGLIGIBLE_F else 0.0, highest))


def best_steady(future: World, limits: Limits) -> Steady:
    """The floor holds in every year, and overrules the limit on change."""
    unaimed = _unaimed(future, limits)

    @cache
    def worth(target: float) -> float:
        plan = follow_rule(future, unaimed._replace(target=float(target)))
        kept = np.all(plan.totals[SSB, unaimed.closed_years :] >= unaimed.floor)
        return plan.value if kept and plan.f.max() < MOST_F else -math.inf

    targets = _within_reach(unaimed, len(future.weight))
    for _ in range(1 + _REFINEMENTS):
        k = int(np.argmax([worth(target) for target in targets]))
        chosen, low, high = targets[[k, max(k - 1, 0), min(k + 1, len(targets) - 1)]]
        targets = np.union1d(np.linspace(low, chosen, 5), np.linspace(chosen, high, 5))
    rule = unaimed._replace(target=float(chosen))
    return Steady(rule, follow_rule(future, rule))
