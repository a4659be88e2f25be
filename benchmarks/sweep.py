"""A 10 × 10 sweep of the cod–capelin policy, against one solve."""

from collections.abc import Iterator

import numpy as np

import fishdash
from benchmarks.tools.measure import Outcome, costlier, memory, seconds, with_empty_cache
from fishdash.api import build_scenario
from fishdash.core.findings import Table
from fishdash.studies.ranges import read_ranges
from fishdash.studies.sweep import sweep


def hundred_points() -> Table:
    scenario = build_scenario("cod-capelin", None, None, {})
    analysis = scenario.model.analysis()
    ranges = read_ranges(["discount_rate=0.02:0.11:10", "cod_price=10:16:10"], scenario, analysis)
    return sweep(scenario, analysis, ranges).findings.tables["sweep"]


def run() -> Iterator[Outcome]:
    table = hundred_points()
    singles = [
        fishdash.solve("cod-capelin", discount_rate=rate, cod_price=price).summary["value"]
        for rate, price in zip(table["discount_rate"], table["cod_price"], strict=True)
    ]
    gap = float(np.abs(table["value"] / np.array(singles) - 1).max())
    yield Outcome(
        "Sweep: the worst gap from a single solve's value", 1e6 * gap, 2, False, "", " ppm"
    )
    jobs = map(with_empty_cache, (hundred_points, lambda: fishdash.solve("cod-capelin")))
    many, one = seconds(*jobs)
    yield costlier("Sweep: 10 × 10 of the cod–capelin policy, against one solve", many, one, 60)
    yield memory("Sweep: the same", "import benchmarks.sweep as s; s.hundred_points()", 1000)
