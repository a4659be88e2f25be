"""Our posterior beside NumPyro's: `python -m validation.second_sampler`.

Its figures for the two invented stocks are the references in `validation/your_stock.py`.
"""

from contextlib import suppress

import numpy as np

from benchmarks.rivals.assessment import nuts
from fishdash.data.given import read_given
from fishdash.models.your_stock.stock import Stock
from solvers.assessment.posterior import INTERVAL
from solvers.inference.diagnostics import bulk_size
from validation.real_stocks import AbsentError, stock_named, stock_of
from validation.your_stock import SAMPLES

_KEYS = ("growth_rate", "capacity", "volatility", "stock", "msy", "relative_stock")


def compare(name: str, stock: Stock) -> None:
    p = stock.posterior
    ours = np.array([p.growth_rate, p.capacity, p.volatility, p.share * p.capacity])
    theirs, _ = nuts(stock.data, stock.priors, draws=10_000, acceptance=0.95)
    print(f"\n{name}: NUTS has {min(map(bulk_size, theirs)):,.0f} effective draws")
    rows = []
    for r, capacity, sigma, today in (ours, theirs):
        drawn = (r, capacity, sigma, today, r * capacity / 4, 2 * today / capacity)
        rows.append([" ".join(f"{x:9.4g}" for x in np.quantile(d, INTERVAL)) for d in drawn])
    for key, mine, other in zip(_KEYS, *rows, strict=True):
        print(f"{key:15} ours {mine}   NUTS {other}", flush=True)


if __name__ == "__main__":
    for sample, path in SAMPLES.items():
        for assumptions in ("robust", "basic"):
            stock = stock_of(read_given(path), {"assumptions": assumptions})
            compare(f"{sample}, {assumptions}", stock)
    with suppress(AbsentError):
        for real in ("hake", "albacore", "swordfish"):
            compare(real, stock_named(real))
