"""The trial of rules in vectorised NumPy, with all rules and a block of futures in one array."""

from collections.abc import Sequence

import numpy as np

from solvers.numerics.arrays import Floats
from solvers.rules.rule import Control, Rule
from solvers.rules.scores import Means
from solvers.rules.trial import Trial, blocks


def columns_of(rules: Sequence[Rule[Control]]) -> Floats:
    """The rate, limit, trigger and constant catch of each rule, then its terms: [field, rule, 1]."""
    names = "rate", "limit", "trigger", "catch"
    rows = [[*(getattr(rule.control, name, 0.0) for name in names), *rule[1:]] for rule in rules]
    return np.transpose(rows)[..., None].copy()


def vectorised_rules(trial: Trial, rules: Sequence[Rule[Control]]) -> Means:
    """It takes our random numbers, and so must give our means. Blocks keep it in the cache too."""
    rate, limit, trigger, fixed, cap, reopening, least, most = columns_of(rules)
    steepness = 1 / np.maximum(trigger - limit, 1e-200)
    sums = np.zeros((4, len(rules), trial.years))
    for _, block in blocks(trial):
        share = np.tile(block.today, (len(rules), 1))
        quota, before = np.full(share.shape, trial.last_quota), np.zeros(share.shape)
        for year in range(trial.years):
            seen = share * block.observed.multipliers[year]
            if (power := trial.observation.power) != 1:
                seen *= (share / block.today) ** (power - 1)
            wanted = fixed + rate * np.clip((seen - limit) * steepness, 0, 1) * seen
            lowest = np.minimum((1 - cap) * quota, 1.25 * wanted)
            quota = np.clip(wanted, lowest, (1 + cap) * np.maximum(quota, reopening))
            if year == 0:
                quota = np.clip(quota, least, most)
            catch = np.minimum(trial.implementation.overshoot * quota, 0.9 * block.capacity * share)
            effort = catch * block.today / share
            x = share + block.growth_rate * share * (1 - share) - catch / block.capacity
            share = (x + np.sqrt(x * x + 4e-6)) / 2 * block.shocks[year]
            for k, figures in enumerate(
                (catch, effort, np.abs(catch - before), share < block.limit)
            ):
                sums[k, :, year] += figures.sum(axis=1)
            before = catch
    return Means(*sums / trial.futures)
