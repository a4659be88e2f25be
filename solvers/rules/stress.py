"""Stress tests: the same trial, where something goes wrong and the manager does not know."""

from collections.abc import Callable
from dataclasses import replace

from solvers.rules.trial import Trial


def _in_the_stock(trial: Trial, productivity: float = 1.0, bad_years: float = 1.0) -> Trial:
    model = replace(trial.operating_model, productivity=productivity, bad_years=bad_years)
    return replace(trial, operating_model=model)


STRESS_TESTS: dict[str, Callable[[Trial, float], Trial]] = {
    "less-productive": lambda trial, size: _in_the_stock(trial, productivity=size),
    "bad-years": lambda trial, size: _in_the_stock(trial, bad_years=size),
    "overshoot": lambda trial, size: replace(
        trial, implementation=trial.implementation._replace(overshoot=size)
    ),
    "creep": lambda trial, size: replace(
        trial, observation=replace(trial.observation, creep=trial.observation.creep + size)
    ),
    "hyperstable": lambda trial, size: replace(
        trial, observation=replace(trial.observation, power=size)
    ),
}
"""Each gives the trial under a test of a given size."""
