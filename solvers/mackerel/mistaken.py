"""A plan that was made for one fishery, judged by the limits and the chances of another."""

import numpy as np

from solvers.mackerel.futures import realisation
from solvers.mackerel.model import Fishery, Limits
from solvers.mackerel.plan import follow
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
    return int(np.sum(np.abs(np.diff(path)) > (limits.max_change + SLACK) * path[:-1] + _NO_F))


def chances_short(fishery: Fishery, plans: Floats, floor: float, count: int, seed: int) -> Floats:
    """For each row of f, the share of the same random futures that end below the floor."""
    short = np.zeros(len(plans))
    for number in range(count):
        progress.report(number / count)
        future = realisation(fishery, seed, number)
        short += [shortfall(follow(future, f).final_ssb, floor) > 0 for f in plans]
    return short / count
