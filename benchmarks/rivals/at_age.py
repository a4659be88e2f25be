"""The trial of rules by age in vectorised NumPy, from the forecast's own equations."""

from collections.abc import Sequence

import numpy as np

from benchmarks.rivals.your_stock import columns_of
from solvers.numerics.arrays import Floats
from solvers.rules.rule import Control, Rule
from solvers.rules.scores import Means
from solvers.rules.trial import Trial, blocks
from solvers.your_stock_at_age.forecast import Biology
from solvers.your_stock_at_age.operating_model import AgeStructured, Block
from solvers.your_stock_at_age.polynomials import MOST_F


def vectorised_rules(trial: Trial, rules: Sequence[Rule[Control]], steps: int = 3) -> Means:
    """It takes our random numbers, and so must give our means. Each f takes `steps` of Newton's."""
    sums = np.zeros((4, len(rules), trial.years))
    started = trial.operating_model.started(trial, rules)
    for _, block in blocks(trial):
        ssb, catch, fishable = _paths(trial, started, block, steps)
        change = np.abs(np.diff(catch, axis=0, prepend=catch[:1]))
        figures = catch, catch * fishable[0] / fishable, change, ssb[1:] < block.blim
        sums += np.array(figures).sum(axis=-1).swapaxes(1, 2)
    return Means(*sums / trial.futures)


def _paths(
    trial: Trial, rules: Sequence[Rule[Control]], block: Block, steps: int
) -> tuple[Floats, Floats, Floats]:
    """Each is [year, rule, future]."""
    assert isinstance(trial.operating_model, AgeStructured)
    years, curves = trial.operating_model.today.seen.biology, block.curves
    rate, limit, trigger, fixed, cap, reopening, quota, _ = columns_of(rules)
    numbers = np.tile(block.numbers.T, (len(rules), 1, 1))
    ssbs = [np.full(numbers.shape[:2], parent) for parent in block.parents]
    catches, fishable = [], []
    for year in range(trial.years):
        biology = years[min(year, len(years) - 1)]
        landed, ssb = numbers * biology.catch_weight, numbers @ biology.spawning(0.0)
        error = block.observed.multipliers[year] * (ssb / block.today) ** (
            trial.observation.power - 1
        )
        if year:
            f = 0 * ssb
            for _ in range(steps if biology.f_before.any() else 1):
                seen = error * (_ssb(numbers, biology, f) if biology.f_before.any() else ssb)
                f = rate * np.clip((seen - limit) / np.maximum(trigger - limit, 1e-200), 0, 1)
            wanted = fixed + error * (landed * biology.caught(f)).sum(axis=-1)
            least = np.minimum((1 - cap) * quota, 1.25 * wanted)
            quota = np.clip(wanted, least, (1 + cap) * np.maximum(quota, reopening))
        fishable.append(landed @ (biology.caught(1e-9) / 1e-9))
        taken = trial.implementation.overshoot * quota
        f = np.minimum(taken / fishable[-1], MOST_F)
        for _ in range(steps):
            fishing = biology.fishing(f)
            total = fishing + biology.mortality
            left = np.exp(-total)
            catch = (landed * fishing / total * (1 - left)).sum(axis=-1)
            rise = biology.mortality / total * (1 - left) + fishing * left
            f = np.minimum(
                f + (taken - catch) / (landed * biology.selectivity / total * rise).sum(axis=-1),
                MOST_F,
            )
        catches.append(np.where(f < MOST_F, taken, catch))
        ssbs.append(_ssb(numbers, biology, f) if biology.f_before.any() else ssb)
        survivors = numbers * biology.survival(f)
        numbers = np.roll(survivors, 1, axis=-1)
        numbers[..., -1] += survivors[..., -1] * block.plus_group
        held = np.clip(ssbs[year], curves.lowest, curves.highest)
        shape = np.minimum(held, curves.corner) * np.exp(-curves.crowding * held)
        scarce = np.minimum(ssbs[year] / curves.lowest, 1)
        numbers[..., 0] = (
            curves.slope * shape / (1 + curves.saturation * held) * scarce * block.deviations[year]
        )
    ssbs.append(_ssb(numbers, years[min(trial.years, len(years) - 1)], f))
    return np.array(ssbs[len(block.parents) :]), np.array(catches), np.array(fishable)


def _ssb(numbers: Floats, biology: Biology, f: Floats) -> Floats:
    return np.asarray((numbers * biology.spawning(f)).sum(axis=-1))
