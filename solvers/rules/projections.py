"""What a trial's futures say beyond the score of a rule: kept catches, and the range of an index."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from solvers.numerics.arrays import Floats
from solvers.rules.constant import ConstantCatch
from solvers.rules.rule import Control, Rule
from solvers.rules.trial import Trial, paths

_INDEX_STREAM = 2**32 + 2  # Past the number of any block of futures.


@dataclass(frozen=True)
class KeptCatches:
    """What each constant catch does, as [catch, year]."""

    median_stock: Floats
    """At the end of the year, like `below`, which is the chance of being below Blim."""
    below: Floats
    overfishing: Floats
    """The chance that F is above Fmsy."""
    green: Floats
    """The chance that F is at most Fmsy, and that the year ends with the stock at Bmsy or more."""


def keep_catches(trial: Trial, catches: Sequence[float], years: int) -> KeptCatches:
    """The Kobe strategy matrix of the tuna commissions."""
    trial, points, rows = replace(trial, years=years), trial.operating_model.points, []
    for catch in catches:
        stock, _, fishing = paths(trial, Rule(ConstantCatch(catch)))
        left, overfishing = stock[1:], fishing > points.fmsy
        events = left < points.blim, overfishing, (left >= points.bmsy) & ~overfishing
        rows.append([np.median(left, axis=1), *np.mean(events, axis=2)])
    return KeptCatches(*np.swapaxes(rows, 0, 1))


@dataclass(frozen=True)
class Index:
    """How an index measures the stock. An array has an entry for each future."""

    sd: float
    """Of the log of its observation error."""
    catchability: Floats | float = 1.0
    """In the quota year."""
    creep: Floats | float = 0.0
    timing: float = 0.0


def index_range(trial: Trial, rule: Rule[Control], index: Index, years: int) -> Floats:
    """The central 95% of the values that the index takes under the rule, as [end, year]."""
    logs = np.log(np.maximum(paths(replace(trial, years=years), rule).stock, 1e-300))
    logs = logs[:-1] + index.timing * np.diff(logs, axis=0)
    errors = np.random.default_rng([trial.seed, _INDEX_STREAM]).normal(0, index.sd, logs.shape)
    values = index.catchability * np.exp(logs + index.creep * np.arange(years)[:, None] + errors)
    return np.asarray(np.quantile(values, (0.025, 0.975), axis=1))
