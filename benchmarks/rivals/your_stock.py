"""The trial of rules in vectorised NumPy, with all rules and a block of futures in one array."""

from collections.abc import Sequence

import numpy as np
from solvers.your_stock.futures import Trial, blocks

from solvers.rules.rule import Rule, records
from solvers.rules.scores import Means


def vectorised_rules(trial: Trial, rules: Sequence[Rule]) -> Means:
    """It takes our random numbers, and so must give our means. Blocks keep it in the cache too."""
    table = records(rules)
    rate, limit, trigger, cap, reopening, fixed, least, most = (
        table[name][:, None].copy() for name in Rule._fields
    )
    steepness = 1 / np.maximum(trigger - limit, 1e-200)
    sums = np.zeros((4, len(rules), trial.years))
    for block in blocks(trial):
        share = np.tile(block.today, (len(rules), 1))
        quota, before = np.full(share.shape, trial.last_quota), np.zeros(share.shape)
        for year in range(trial.years):
            seen = share * block.lens[year]
            wanted = fixed + rate * np.clip((seen - limit) * steepness, 0, 1) * seen
            lowest = np.minimum((1 - cap) * quota, 1.25 * wanted)
            quota = np.clip(wanted, lowest, (1 + cap) * np.maximum(quota, reopening))
            if year == 0:
                quota = np.clip(quota, least, most)
            catch = np.minimum(quota, 0.9 * block.capacity * share)
            effort = catch * block.today / share
            x = share + block.growth_rate * share * (1 - share) - catch / block.capacity
            share = (x + np.sqrt(x * x + 4e-6)) / 2 * block.shocks[year]
            for k, figures in enumerate(
                (catch, effort, np.abs(catch - before), share < block.limit)
            ):
                sums[k, :, year] += figures.sum(axis=1)
            before = catch
    return Means(*sums / len(trial.stocks))
