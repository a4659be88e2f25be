"""The assessment's sampler against JAGS and NumPyro, which `docs/development.md` says how to get."""

import time
from collections.abc import Iterator

import numpy as np

from benchmarks.rivals.assessment import jags, nuts
from benchmarks.tools.measure import Outcome, preset
from fishdash.models.your_stock.stock import Stock
from solvers.assessment.posterior import assess
from solvers.inference.diagnostics import bulk_size
from solvers.inference.sampler import CHAINS
from solvers.numerics.arrays import Floats
from validation.real_stocks import AbsentError, stock_named

_SEEDS = range(1, 9)


def ours(stock: Stock, seed: int) -> tuple[Floats, float]:
    """The whole assessment, with its warm-up, diagnostics and summaries."""
    before = time.process_time()
    p = assess(stock.data, stock.priors, seed)
    seconds = time.process_time() - before
    draws = [p.growth_rate, p.capacity, p.volatility, p.share * p.capacity]
    return np.reshape(draws, (len(draws), CHAINS, -1)), seconds


def _rate(*runs: tuple[Floats, float]) -> float:
    sizes = sum(min(map(bulk_size, draws)) for draws, _ in runs)
    return sizes / sum(seconds for _, seconds in runs)


def run() -> Iterator[Outcome]:
    try:
        stocks = {name: stock_named(name) for name in ("hake", "swordfish")}
    except AbsentError:
        stocks = {"the invented sample": Stock(preset("your-stock") | {"assumptions": "robust"})}
    for name, stock in stocks.items():
        ours(stock, 0)
        for rival, sampler, target in (("JAGS", jags, 50), ("NumPyro's NUTS", nuts, 5)):
            runs = [ours(stock, seed) for seed in _SEEDS[::2]]
            theirs = sampler(stock.data, stock.priors)
            runs += [ours(stock, seed) for seed in _SEEDS[1::2]]
            fast, slow = _rate(*runs), _rate(theirs)
            what = f"Your stock: effective draws per CPU second on {name}, against {rival}"
            yield Outcome(what, fast / slow, target, True, f"{fast:,.0f} against {slow:,.1f}")
