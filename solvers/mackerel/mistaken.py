"""A plan that was made for one fishery, judged by the limits and the chances of another."""

import numpy as np

from solvers.mackerel.futures import realisation
from solvers.mackerel.kernels import CATCH
from solvers.mackerel.model import Fishery, Limits, World
from solvers.mackerel.plan import Plan, eased, follow
from solvers.numerics.arrays import Floats
from solvers.runtime import progress

SLACK = 1e-6
"""A limit that is passed by a smaller share than this is kept."""
_NO_F = 1e-8


def shortfall(ssb: float, floor: float) -> float:
    return floor - ssb if ssb < floor * (1 - SLACK) else 0.0


def sharp_changes(f: Floats, limits: Limits) -> int:
    """The number of years in which f changes by more than the limits allow."""
    if limits.max_change is None:
        return 0
    path = f if limits.last_f is None else np.append(limits.last_f, f)
    return _steps_beyond(path, limits.max_change, _NO_F)


def sharp_catches(future: World, plan: Plan, limits: Limits) -> int:
    """The same for the catch, in the years in which the floor does not overrule its limit."""
    if limits.catch_change is None:
        return 0
    kept, rebuilding = eased(future, limits)
    path = plan.totals[CATCH, rebuilding:]
    path = path if kept.last_catch is None else np.append(kept.last_catch, path)
    return _steps_beyond(path, limits.catch_change, _NO_F * path.max(initial=0.0))


def _steps_beyond(path: Floats, change: float, noise: float) -> int:
    return int(np.sum(np.abs(np.diff(path)) > (change + SLACK) * path[:-1] + noise))


def chances_short(fishery: Fishery, plans: Floats, floor: float, count: int, seed: int) -> Floats:
    """For each row of f, the share of the same random futures that end below the floor."""
    short = np.zeros(len(plans))
    for number in range(count):
        progress.report(number / count)
        future = realisation(fishery, seed, number)
        short += [shortfall(follow(future, f).final_ssb, floor) > 0 for f in plans]
    return short / count
