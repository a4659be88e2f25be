"""A thousand futures of the age-structured stock, each planned with foresight."""

from collections.abc import Iterator

import numpy as np

from benchmarks.rivals.mackerel import prebuilt
from benchmarks.tools.measure import Outcome, costlier, faster, memory, on_threads, preset, seconds
from fishdash.models.mackerel.case import Case
from solvers.mackerel.futures import realisation, with_foresight
from solvers.mackerel.plan import best_plan


def run() -> Iterator[Outcome]:
    case = Case(preset("mackerel", recruitment="random"))
    fishery, limits, solve = case.fishery, case.limits, prebuilt(case.world, case.limits)
    found = {}

    def ours(count: int = 1000) -> None:
        found[count] = with_foresight(
            fishery, limits, best_plan(fishery, limits).f, count, 1
        ).values

    def theirs() -> None:
        start = np.full(fishery.years, 0.05)
        found[0] = np.array(
            [solve(realisation(fishery, 1, k).recruits, start) for k in range(1000)]
        )

    ours(10)
    times = seconds(ours, on_threads(1, ours), theirs, lambda: ours(10000), repeats=1, warm=False)
    note = f"; {times[2] / times[1]:.1f}× on one thread"
    yield faster("Mackerel: 1000 futures, against prebuilt IPOPT", times[0], times[2], 5, note)
    gaps = 100 * (1 - found[1000] / found[0])
    detail = f"ours is over 0.1% higher in {np.sum(gaps < -0.1)} of them"
    yield Outcome(
        "Mackerel: the worst shortfall from IPOPT's value", gaps.max(), 0.1, False, detail, "%"
    )
    yield costlier("Mackerel: ten times the futures", times[3], times[0], 12)
    code = (
        "from benchmarks.mackerel import *; case = Case(preset('mackerel', recruitment='random'))\n"
        "with_foresight(case.fishery, case.limits, case.best.f, 10000, 1)"
    )
    yield memory("Mackerel: 10,000 futures", code, 500)
