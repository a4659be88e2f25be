"""The search over rules, and the largest data."""

from collections.abc import Iterator

import numpy as np

import fishdash
from benchmarks.rivals.your_stock import vectorised_rules
from benchmarks.tools.measure import (
    Outcome,
    costlier,
    faster,
    memory,
    on_threads,
    preset,
    seconds,
    with_empty_cache,
)
from fishdash.models.your_stock.advice import Advice
from fishdash.models.your_stock.stock import Stock
from solvers.numerics.arrays import Floats
from solvers.rules.trial import try_rules
from validation.real_stocks import STOCKS, AbsentError, files
from validation.your_stock import SAMPLES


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


def _cost_of_robustness() -> Outcome:
    try:
        name, data = "hake", files(STOCKS["hake"][0])
    except AbsentError:
        name, data = "the invented sample", [SAMPLES["two indices"]]
    robust, basic = seconds(
        with_empty_cache(lambda: fishdash.advise(data)),
        with_empty_cache(lambda: fishdash.advise(data, assumptions="basic")),
    )
    return costlier(f"Your stock: robust advice on {name}, against basic", robust, basic, 2)


def run() -> Iterator[Outcome]:
    advice = Advice(Stock(preset("your-stock") | {"assumptions": "robust"}))
    rules, trial, larger = advice.rules, advice.stock.trial(4000), advice.stock.trial(40_000)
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
    yield _cost_of_robustness()
    code = (
        "from benchmarks.your_stock import long_history\n"
        "result = fishdash.advise(long_history())\n"
        "assert result.reliable and result.figures()"
    )
    yield memory("Your stock: advice from 200 years of 20 indices", code, 1000)
