"""The yardstick: a manager who knows the biology and the stock exactly, and has no cap or limit.

Where profit is linear in the catch, the best lasting policy catches whatever would lift next year's
stock above a fixed level (Reed 1979). Futures with a like growth rate and stock are grouped, and each
group takes the best of a ladder of levels. Choosing for each future alone would foresee its shocks.
"""

from dataclasses import dataclass

import numpy as np

from solvers.assessment.model import left_after_harvest
from solvers.numerics.arrays import Floats, Integers
from solvers.rules.scores import Economics
from solvers.rules.trial import Trial, blocks
from solvers.runtime.compiled import kernel
from solvers.your_stock.operating_model import Block, Production
from solvers.your_stock.today import MOST_TAKEN

_LEVELS = np.append(np.arange(0.0, 1.21, 0.025), np.inf)
"""As shares of the capacity. The last is a closure."""
_FUTURES_IN_GROUP, _MOST_CLASSES = 100, 6


@dataclass(frozen=True)
class Ladder:
    """[group, level, year]: each group's part of the means over all the futures."""

    catch: Floats
    effort: Floats

    def value(self, economics: Economics) -> float:
        return float(economics.value(self.catch, self.effort).max(axis=1).sum())


def ladder(trial: Trial) -> Ladder:
    model, count = trial.operating_model, trial.futures
    assert isinstance(model, Production)
    classes = int(np.clip(np.sqrt(count / _FUTURES_IN_GROUP), 1, _MOST_CLASSES))
    by_growth, by_stock = (
        np.argsort(np.argsort(figures, kind="stable")) * classes // count
        for figures in (model.stocks.growth_rate, model.stocks.share)
    )
    groups = by_growth * classes + by_stock
    catch, effort = np.zeros((2, classes**2, len(_LEVELS), trial.years))
    for span, block in blocks(trial):
        _add_up(block, groups[span.start :], _LEVELS, catch, effort)
    return Ladder(catch / count, effort / count)


@kernel
def _add_up(block: Block, groups: Integers, levels: Floats, catch: Floats, effort: Floats) -> None:
    for k in range(len(levels)):
        shares = block.today.copy()
        for year in range(len(block.shocks)):
            for n in range(len(shares)):
                share, r = shares[n], block.growth_rate[n]
                taken = min(
                    max(share + r * share * (1 - share) - levels[k], 0.0), MOST_TAKEN * share
                )
                catch[groups[n], k, year] += taken * block.capacity[n]
                effort[groups[n], k, year] += taken * block.capacity[n] * block.today[n] / share
                shares[n] = left_after_harvest(share, r, taken) * block.shocks[year, n]
