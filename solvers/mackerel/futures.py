"""Random futures: plans made with foresight, and the rules that a manager can really follow."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from solvers.mackerel import kernels
from solvers.mackerel.model import Fishery, Limits, World, world
from solvers.mackerel.plan import Plan, follow, improved
from solvers.mackerel.steady import SteadyRule, follow_rule, ssb_under
from solvers.numerics.arrays import QUANTILES, Floats
from solvers.numerics.convergence import Convergence, worst
from solvers.runtime import pieces, progress, threads

Future = tuple[float, NDArray[np.float32], Convergence]
"""Its value, and its SSB and catch by year."""

_BLOCK = 25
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
    blocks = pieces.each(foresight_block, (fishery, limits, start, seed), _blocks(fishery, count))
    return _spread(blocks, limits.ssb_floor)


def foresight_block(
    fishery: Fishery, limits: Limits, start: Floats, seed: int, numbers: list[int]
) -> list[Future]:
    starts = [start, np.full(fishery.years, max(float(start.mean()), 0.01))]
    return progress.each(
        lambda k: _future(improved(realisation(fishery, seed, k), limits, starts, _TOLERANCE)),
        numbers,
    )


def with_rule(
    fishery: Fishery, target: float, trigger: float, floor: float, count: int, seed: int
) -> Spread:
    """Under f = target·min(1, SSB/trigger)."""

    def block(numbers: list[int]) -> list[Future]:
        return [_future(follow(realisation(fishery, seed, k), target, trigger)) for k in numbers]

    return _spread(threads.each(block, _blocks(fishery, count)), floor)


def with_steady_rule(fishery: Fishery, rule: SteadyRule, count: int, seed: int) -> Spread:
    def block(numbers: list[int]) -> list[Future]:
        return [_future(follow_rule(realisation(fishery, seed, k), rule)) for k in numbers]

    return _spread(threads.each(block, _blocks(fishery, count)), rule.floor)


def steady_risk(fishery: Fishery, rule: SteadyRule, count: int, seed: int) -> float:
    """The risk of `with_steady_rule` alone."""
    paths = np.array([ssb_under(realisation(fishery, seed, k), rule) for k in range(count)])
    return float(np.mean(paths[:, 1:] < rule.floor, axis=0).max())


def rule_map(
    fishery: Fishery, targets: Floats, triggers: Floats, floor: float, count: int, seed: int
) -> tuple[Floats, Floats]:
    """The mean value and the risk of each rule, as [target, trigger]. Triggers must rise from 0."""
    count = count if fishery.random else 1
    blocks = [list(range(k, count, 16)) for k in range(min(count, 16))]
    sums = pieces.each(rules_block, (fishery, targets, triggers, float(floor), seed), blocks)
    means = np.sum(sums, axis=0) / count
    return means[..., 0], means[..., 1:].max(axis=-1, initial=0.0)


def rules_block(
    fishery: Fishery, targets: Floats, triggers: Floats, floor: float, seed: int, numbers: list[int]
) -> Floats:
    sums = np.zeros((len(targets), len(triggers), fishery.years))
    for done, number in enumerate(numbers):
        progress.report(done / len(numbers))
        kernels.try_rules(realisation(fishery, seed, number), targets, triggers, floor, sums)
    return sums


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


def _blocks(fishery: Fishery, count: int) -> list[list[int]]:
    count = count if fishery.random else 1
    size = min(max(count // 8, 1), _BLOCK)
    return [list(range(first, min(first + size, count))) for first in range(0, count, size)]


def _future(plan: Plan) -> Future:
    return (
        plan.value,
        plan.totals[[kernels.SSB, kernels.CATCH]].astype(np.float32),
        plan.convergence,
    )


def _spread(blocks: list[list[Future]], floor: float) -> Spread:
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
