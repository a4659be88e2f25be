"""The search over rules for a stock by age, and what a slider or a view waits for."""

from collections.abc import Iterator

import fishdash
from benchmarks.rivals.at_age import vectorised_rules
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
from fishdash.models.your_stock_at_age.advice import advice_for
from solvers.rules.trial import try_rules

_MODEL = "your-stock-at-age"


def run() -> Iterator[Outcome]:
    advice = advice_for(preset(_MODEL))
    rules, trial, larger = advice.rules, advice.stock.trial(4000), advice.stock.trial(40_000)
    one, two, theirs, tenfold = seconds(
        on_threads(1, lambda: try_rules(trial, rules)),
        on_threads(2, lambda: try_rules(trial, rules)),
        lambda: vectorised_rules(trial, rules),
        on_threads(2, lambda: try_rules(larger, rules)),
        repeats=1,
    )
    what = f"By age: {len(rules)} rules × 4000 futures, against vectorised NumPy"
    yield faster(what, two, theirs, 10, f"; {theirs / one:.1f}× on one thread")
    yield costlier("By age: ten times the futures", tenfold, two, 12)
    yield memory(
        "By age: advice from 40,000 futures",
        f"fishdash.solve({_MODEL!r}, futures=40_000).figures()",
        1000,
    )
    options, policy = seconds(
        with_empty_cache(lambda: fishdash.solve(_MODEL, "options")),
        with_empty_cache(lambda: fishdash.solve(_MODEL)),
    )
    yield costlier("By age: Options, against the advice in its first row", options, policy, 1.3)
