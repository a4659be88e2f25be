"""The search over rules, and the largest data."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from solvers.your_stock.futures import try_rules

from benchmarks.rivals.your_stock import vectorised_rules
from benchmarks.tools.measure import Outcome, costlier, faster, memory, on_threads, preset, seconds
from fishdash.models.your_stock.advice import Advice
from fishdash.models.your_stock.stock import Stock
from solvers.numerics.arrays import Floats


def long_history(years: int = 200, indices: int = 20) -> dict[str, Floats]:
    random, stock, rows = np.random.default_rng(1), 900.0, []
    for year in range(years):
        catch = stock * 0.15 * (1 - 0.8 * np.cos(year / 8))
        rows.append((stock, catch))
        stock += 0.3 * stock * (1 - stock / 1000) - catch
        stock *= np.exp(0.08 * random.standard_normal())
    stocks, catches = np.transpose(rows)
    surveys = {f"survey {k}": stocks * random.lognormal(0, 0.2, years) for k in range(indices)}
    return {"year": 1820.0 + np.arange(years), "catch": catches, **surveys}


def run() -> Iterator[Outcome]:
    advice = Advice(Stock(preset("your-stock")))
    today, rules = advice.stock.today, advice.rules
    trial, larger = (replace(advice.trial, stocks=today.spread_over(n)) for n in (4000, 40_000))
    assert np.allclose(try_rules(trial, rules).catch, vectorised_rules(trial, rules).catch)
    one, two, theirs, tenfold = seconds(
        on_threads(1, lambda: try_rules(trial, rules)),
        on_threads(2, lambda: try_rules(trial, rules)),
        lambda: vectorised_rules(trial, rules),
        on_threads(2, lambda: try_rules(larger, rules)),
    )
    what = f"Your stock: {len(rules)} rules × 4000 futures, against vectorised NumPy"
    yield faster(what, two, theirs, 10, f"; {theirs / one:.1f}× on one thread")
    yield costlier("Your stock: ten times the futures", tenfold, two, 12)
    code = (
        "from benchmarks.your_stock import long_history\n"
        "result = fishdash.advise(long_history())\n"
        "assert result.reliable and result.figures()"
    )
    yield memory("Your stock: advice from 200 years of 20 indices", code, 1000)
