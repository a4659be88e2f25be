"""Runs the named benchmarks, or all, and prints a table. Fails if a target is missed."""

import importlib
import os
import sys

NAMES = (
    "assessment",
    "your_stock",
    "at_age",
    "all_stocks",
    "cod_capelin",
    "mackerel",
    "seasonal_cod",
    "stochastic_logistic",
    "multispecies",
    "fit",
    "sweep",
    "sliders",
    "load",
    "scaling",
    "first_page",
    "reading",
)

os.environ["FISHDASH_CACHE_MB"] = "0"
missed = False
print("| What | Measured | Target | From |\n|---|---|---|---|")
for name in sys.argv[1:] or NAMES:
    for outcome in importlib.import_module(f"benchmarks.{name}").run():
        figure = f"{outcome.measured:.{0 if outcome.measured > 20 else 2}f}{outcome.unit}"
        target = f"{'≥' if outcome.at_least else '≤'} {outcome.target:g}{outcome.unit}"
        verdict = "" if outcome.met else " **missed**"
        print(f"| {outcome.what} | {figure}{verdict} | {target} | {outcome.detail} |", flush=True)
        missed |= not outcome.met
sys.exit(missed)
