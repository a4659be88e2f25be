"""Random futures: plans made with foresight, and the rules that a manager can really follow."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from solvers.mackerel import kernels
from solvers.mackerel.model import Fishery, Limits, World, world
from solvers.mackerel.plan import follow, improved
from solvers.numerics import progress, threads
from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import Convergence, worst

Output = TypeVar("Output")

QUANTILES = (0.05, 0.25, 0.5, 0.75, 0.95)
_BLOCK = 10
_TOLERANCE = 3e-7


@dataclass(frozen=True)
class Spread:
    values: Floats
    ssb: Floats
    """[quantile, year]"""
    catch: Floats
    risk: float
    """The largest chance, in any year after the first, of SSB below the floor."""
    short: int
    """The futures that end below the floor."""
    convergence: Convergence


def realisation(fishery: Fishery, seed: int, number: int) -> World:
    """Each has its own random stream, and the same one in every scenario."""
    return world(
        fishery, np.random.default_rng([seed, number]).standard_normal((fishery.years, 2)).T
    )


def with_foresight(
    fishery: Fishery, limits: Limits, start: Floats, count: int, seed: int
) -> Spread:
    """Each future optimised as if it were known. `start` is the best plan for the mean future."""
    starts = [start, np.full(fishery.years, max(float(start.mean()), 0.01))]

    def solve(future: World) -> tuple[float, Floats, Convergence]:
        plan = improved(future, limits, starts, _TOLERANCE)
        return (
            plan.value,
            plan.totals[[kernels.SSB, kernels.CATCH]].astype(np.float32),
            plan.convergence,
        )

    return _spread(fishery, solve, limits.ssb_floor, count, seed)


def with_rule(
    fishery: Fishery, target: float, trigger: float, floor: float, count: int, seed: int
) -> Spread:
    """Under f = target·min(1, SSB/trigger)."""

    def solve(future: World) -> tuple[float, Floats, Convergence]:
        plan = follow(future, target, trigger)
        return (
            plan.value,
            plan.totals[[kernels.SSB, kernels.CATCH]].astype(np.float32),
            plan.convergence,
        )

    return _spread(fishery, solve, floor, count, seed)


def rule_map(
    fishery: Fishery, targets: Floats, triggers: Floats, floor: float, count: int, seed: int
) -> tuple[Floats, Floats]:
    """The mean value and the risk of each rule, as [target, trigger]. Triggers must rise from 0."""
    count = count if fishery.random else 1

    def block(numbers: range) -> Floats:
        sums = np.zeros((len(targets), len(triggers), fishery.years))
        for done, number in enumerate(numbers):
            progress.report(done / len(numbers))
            kernels.try_rules(
                realisation(fishery, seed, number), targets, triggers, float(floor), sums
            )
        return sums

    means = np.sum(threads.each(block, [range(k, count, 16) for k in range(16)]), axis=0) / count
    return means[..., 0], means[..., 1:].max(axis=-1, initial=0.0)


def feedback(fishery: Fishery, limits: Limits, start: Floats, young: int, scales: Floats) -> Floats:
    """This year's best catch as the first `young` ages, and the rest, are scaled: [young, old]."""
    mean = world(fishery)
    starts = [start, np.full(len(start), max(start.mean(), 0.01))]
    if limits.max_change is None:
        starts += [np.roll(start, shift) for shift in (-2, -1, 1, 2, 3)]

    def catch(factors: tuple[float, float]) -> float:
        numbers = mean.numbers * np.where(np.arange(len(mean.numbers)) < young, *factors)
        plan = improved(mean._replace(numbers=numbers), limits, starts, _TOLERANCE)
        return float(plan.totals[kernels.CATCH, 0]) if plan.f[0] >= 0.001 else 0.0

    return np.reshape(
        threads.each(catch, [(a, b) for a in scales for b in scales]), (len(scales), -1)
    )


def _spread(
    fishery: Fishery,
    solve: Callable[[World], tuple[float, Floats, Convergence]],
    floor: float,
    count: int,
    seed: int,
) -> Spread:
    count = count if fishery.random else 1

    def block(first: int) -> list[tuple[float, Floats, Convergence]]:
        numbers = range(first, min(first + _BLOCK, count))
        return progress.each(lambda number: solve(realisation(fishery, seed, number)), numbers)

    blocks = threads.each(block, range(0, count, _BLOCK))
    values, paths, reports = zip(*(outcome for found in blocks for outcome in found), strict=True)
    ssb, catch = np.stack(paths, axis=1)
    below = ssb < np.float32(floor)
    return Spread(
        np.array(values),
        np.quantile(ssb, QUANTILES, axis=0).astype(np.float64),
        np.quantile(catch, QUANTILES, axis=0).astype(np.float64),
        float(below[:, 1:].mean(axis=0).max(initial=0.0)),
        int(below[:, -1].sum()),
        worst(*reports),
    )
