"""Each grid solver on ten times its usual number of states."""

import math
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial

from benchmarks.tools.measure import Outcome, costlier, preset, seconds
from fishdash.models.cod_capelin.case import fishery_of as cod_capelin
from fishdash.models.seasonal_cod.case import fishery_of as seasonal_cod
from fishdash.models.stochastic_logistic.case import fishery_of as logistic
from solvers.cod_capelin.policy import solve_policy as solve_cod_capelin
from solvers.seasonal_cod.policy import solve_policy as solve_seasonal_cod
from solvers.stochastic_logistic.policy import solve_policy as solve_logistic

_SOLVERS = (
    ("Cod–capelin", "cod-capelin", 2, lambda values: solve_cod_capelin(cod_capelin(values))),
    ("Seasonal cod", "seasonal-cod", 2, lambda values: solve_seasonal_cod(seasonal_cod(values))),
    ("Logistic", "stochastic-logistic", 1, lambda values: solve_logistic(logistic(values))),
)


def _peak_megabytes(job: Callable[[], object]) -> float:
    """Of the job's own arrays. Numba allocates through Python, so the kernels' are counted."""
    tracemalloc.start()
    try:
        job()
        return tracemalloc.get_traced_memory()[1] / 2**20
    finally:
        tracemalloc.stop()


def run() -> Iterator[Outcome]:
    for label, model, axes, solve in _SOLVERS:
        usual = preset(model)["grid_points"]
        larger = math.ceil(usual * 10 ** (1 / axes))
        jobs = [partial(solve, preset(model, grid_points=points)) for points in (larger, usual)]
        what = f"{label}: {larger} points an axis against {usual}"
        large, small = seconds(*jobs, repeats=7)
        yield costlier(f"{what}, time", large, small, 20)
        large, small = map(_peak_megabytes, jobs)
        yield Outcome(
            f"{what}, memory", large / small, 15, False, f"{large:.1f} MB against {small:.1f} MB"
        )
