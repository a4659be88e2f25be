"""The managers who set each year's quota. None of them is asked a question."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from fishdash.api import advice_scenario
from fishdash.data.given import read_given
from fishdash.models.your_stock.advice import advice_for
from solvers.assessment.posterior import HIGH, LOW
from validation.proving_ground.stocks import LENGTH_CLASSES, Fishery

FUTURES = 500
_FIRST_YEAR = 1950  # The reader takes years that are still to come as a forecast, and drops them.


class Decision(NamedTuple):
    """A quota, and what its manager claimed. A figure that was not claimed is NaN."""

    quota: float
    risk: float = np.nan
    reliable: float = np.nan
    converged: float = np.nan
    status_held: float = np.nan
    msy_held: float = np.nan
    stock_held: float = np.nan
    """These three are 1 where the 95% interval held the truth."""
    stock_ratio: float = np.nan
    """The median estimate of the fishable stock, over the truth."""


def fishdash(fishery: Fishery, quotas: list[float], assumptions: str) -> Decision:
    """It reads the data, assesses the stock and searches for a rule afresh each year."""
    years = list(_FIRST_YEAR + np.arange(len(fishery.catches)))
    data = {"year": years, "catch": fishery.catches, fishery.index_name: fishery.index}
    last = quotas[-1] if quotas else None
    settings = {"assumptions": assumptions, "futures": FUTURES, "last_quota": last}
    values = advice_scenario(read_given(data, None, None, None, None), settings).values
    advice = advice_for(values)  # type: ignore[arg-type]
    assert advice.stock.quota_year == years[-1] + 1
    p, biology = advice.stock.posterior, fishery.biology
    msys = np.quantile(p.growth_rate * p.capacity / 4, (0.025, 0.975))
    stock = biology.fishable(fishery.numbers)
    return Decision(
        quota=advice.quota,
        risk=np.nan if advice.search.rebuild_years is None else advice.risk,
        reliable=float(not advice.stock.verdict.failures),
        converged=float(p.convergence.converged),
        status_held=float(
            p.relative_stocks[LOW, -1] <= fishery.relative_ssb <= p.relative_stocks[HIGH, -1]
        ),
        msy_held=float(msys[0] <= biology.msy <= msys[1]),
        stock_held=float(p.stocks[LOW, -1] <= stock <= p.stocks[HIGH, -1]),
        stock_ratio=advice.stock.known.stock / stock,
    )


def rfb(fishery: Fishery, quotas: list[float]) -> Decision:
    """ICES's rule for data-limited stocks (Fischer et al. 2020), given the true growth."""
    if len(quotas) % 2:
        return Decision(quotas[-1])
    index, first = np.array(fishery.index), fishery.data_years
    pooled = np.sum(fishery.lengths[first - 5 : first], axis=0)
    caught_from = int(np.argmax(pooled >= pooled.max() / 2))
    lengths = LENGTH_CLASSES[caught_from:] + LENGTH_CLASSES[1] / 2
    mean_length = np.average(lengths, weights=fishery.lengths[-1][caught_from:] + 1e-9)
    r = index[-2:].mean() / index[-5:-2].mean()
    f = mean_length / (0.75 * LENGTH_CLASSES[caught_from] + 0.25)
    b = min(1.0, index[-1] / (1.4 * index[:first].min()))
    change = r * f * b * (0.95 if fishery.biology.growth < 0.2 else 0.9)
    last = quotas[-1] if quotas else fishery.catches[-1]
    return Decision(float(last * (np.clip(change, 0.7, 1.2) if b == 1 else change)))


def all_knowing(fishery: Fishery, quotas: list[float]) -> Decision:
    """Fishes the true numbers at the true Fmsy."""
    return Decision(fishery.biology.catch(fishery.numbers, fishery.biology.fmsy))


MANAGERS: dict[str, Callable[[Fishery, list[float]], Decision]] = {
    "robust": partial(fishdash, assumptions="robust"),
    "basic": partial(fishdash, assumptions="basic"),
    "rfb": rfb,
    "all-knowing": all_knowing,
}
"""Each is given the fishery, and the quotas that it has set so far."""
