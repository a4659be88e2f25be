"""The stochastic logistic policy, and the simulation of the rules."""

import time
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from benchmarks.rivals.stochastic_logistic import banded_value, vectorised_rules
from benchmarks.tools.measure import Outcome, costlier, faster, memory, on_threads, preset, seconds
from fishdash.models.stochastic_logistic.case import Case
from fishdash.models.stochastic_logistic.rules import contest
from solvers.stochastic_logistic.policy import solve_policy
from solvers.stochastic_logistic.scores import score


def _busy_cores(job: Callable[[], object]) -> float:
    """Near 2, no thread waits, and any shortfall in speed is the machine's."""
    processor, clock = time.process_time(), time.perf_counter()
    seconds(job)
    return (time.process_time() - processor) / (time.perf_counter() - clock)


def run() -> Iterator[Outcome]:
    case = Case(preset("stochastic-logistic"))
    fishery = case.fishery
    assert abs(case.value / 415.59e6 - 1) < 0.003
    ours, theirs = seconds(lambda: solve_policy(fishery), lambda: banded_value(fishery), repeats=9)
    yield faster("Logistic: policy, against NumPy and SciPy's banded solver", ours, theirs, 10)

    entrants, trial = contest(case)
    rules = list(entrants.values())
    alone, paired = (on_threads(count, lambda: score(fishery, rules, trial)) for count in (1, 2))
    assert np.array_equal(alone().values, paired().values)
    # A job of tens of milliseconds would time the start of the threads, and the machine's moods.
    many = replace(trial, paths=10000)
    one, two, theirs, tenfold, tenfold_alone = seconds(
        alone,
        paired,
        lambda: vectorised_rules(fishery, rules, trial),
        *(on_threads(count, lambda: score(fishery, rules, many)) for count in (2, 1)),
        repeats=21,
    )
    note = f"; {theirs / one:.1f}× on one thread"
    yield faster("Logistic: 11 rules × 1000 paths, against vectorised NumPy", two, theirs, 5, note)
    busy = _busy_cores(on_threads(2, lambda: score(fishery, rules, many)))
    what = "Logistic: 11 rules × 10,000 paths on two threads, against one"
    yield faster(what, tenfold, tenfold_alone, 1.6, f"; {busy:.2f} cores are busy")
    yield costlier("Logistic: ten times the paths", tenfold, two, 12)
    code = "fishdash.solve('stochastic-logistic', 'rules', paths=10000).figures()"
    yield memory("Logistic: the rules with 10,000 paths", code, 500)
