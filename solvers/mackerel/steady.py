"""The steady plan: each year's quota moves towards the catch at a target f, as far as a cap allows.

The fishery is closed while SSB is below the floor, and reopens at the target. The target is the most
valuable one that keeps the floor in the mean future.

The cap of `solvers.rules` yields to a rule that wants far less than the last quota. A search for
profit would use that to cut most of the catch at once, so here the cap holds in both directions.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solvers.mackerel.kernels import SSB
from solvers.mackerel.model import MOST_F, Limits, World
from solvers.mackerel.one_year import age_on, catch_at, rate_for, ssb_at
from solvers.mackerel.plan import Plan, eased, follow
from solvers.numerics.arrays import Floats
from solvers.rules.rule import NO_CAP
from solvers.runtime.compiled import kernel

_TARGETS = np.append(0.0, np.geomspace(2e-3, 5.0, 27))
_REFINEMENTS = 4


class SteadyRule(NamedTuple):
    target: float
    floor: float
    cap: float
    last_catch: float
    """What the first quota is capped against. Zero leaves it free."""
    closed_years: int
    """At the start, to rebuild."""


@dataclass(frozen=True)
class Steady:
    rule: SteadyRule
    plan: Plan


@kernel
def _rates(world: World, rule: SteadyRule, f: Floats, ssb: Floats) -> None:
    """Fills `f` and `ssb`."""
    numbers, last = world.numbers.copy(), rule.last_catch
    for t in range(len(f)):
        rate = quota = 0.0
        if t >= rule.closed_years and ssb_at(world, t, numbers, 0.0) >= rule.floor:
            rate, wanted = rule.target, catch_at(world, t, numbers, rule.target)[0]
            quota = wanted
            if last > 0:
                quota = min(max(wanted, (1 - rule.cap) * last), (1 + rule.cap) * last)
            if quota != wanted:
                rate = rate_for(world, t, numbers, quota, rate)
        f[t], ssb[t], last = rate, ssb_at(world, t, numbers, rate), quota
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


def best_steady(future: World, floor: float, cap: float | None, last_catch: float | None) -> Steady:
    """The floor overrules the cap, as `eased` says. A target of zero then always keeps both."""
    asked = Limits(floor, every_year=True, catch_change=cap, last_catch=last_catch)
    limits, closed = eased(future, asked)
    most = NO_CAP if cap is None else float(cap)
    unaimed = SteadyRule(0.0, float(floor), most, float(limits.last_catch or 0.0), closed)

    def worth(target: float) -> float:
        plan = follow_rule(future, unaimed._replace(target=float(target)))
        kept = np.all(plan.totals[SSB, closed:] >= floor) and plan.f.max() < MOST_F
        return plan.value if kept else -math.inf

    targets = _TARGETS
    for _ in range(1 + _REFINEMENTS):
        k = int(np.argmax([worth(target) for target in targets]))
        chosen, low, high = targets[[k, max(k - 1, 0), min(k + 1, len(targets) - 1)]]
        targets = np.union1d(np.linspace(low, chosen, 5), np.linspace(chosen, high, 5))
    rule = unaimed._replace(target=float(chosen))
    return Steady(rule, follow_rule(future, rule))
