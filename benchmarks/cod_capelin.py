"""The cod–capelin solve, recovery map and memory."""

from collections.abc import Iterator

import numpy as np

from benchmarks.rivals.cod_capelin import discrete_program, simulated_recovery
from benchmarks.tools.measure import Outcome, faster, memory, preset, seconds
from fishdash.models.cod_capelin.case import Case, fishery_of
from solvers.cod_capelin.policy import solve_policy
from solvers.cod_capelin.recovery import recovery_map
from solvers.numerics.dissection import ordering


def run() -> Iterator[Outcome]:
    values = preset("cod-capelin")
    case = Case(values)
    fishery, policy = case.fishery, case.best.policy
    assert abs(case.now(case.best.value) / 43070 - 1) < 0.005

    def solve() -> None:
        ordering.cache_clear()
        solve_policy(fishery_of(values))

    program = discrete_program(fishery)
    ours, theirs = seconds(solve, lambda: program.solve(method="pi"), repeats=7)
    yield faster("Cod–capelin: 101 × 101 solve, against QuantEcon's `DiscreteDP`", ours, theirs, 10)

    shares = (np.arange(10) + 0.5) / 10
    starts = np.array([(x * 10000, y * 12000) for x in shares for y in shares])
    simulated_recovery(fishery, policy, starts, 1, 1)
    [ours] = seconds(lambda: recovery_map(fishery, policy, case.goal))
    [theirs] = seconds(lambda: simulated_recovery(fishery, policy, starts), repeats=1, warm=False)
    yield faster("Cod–capelin: recovery map, against compiled simulation", ours, theirs, 50)
    code = "fishdash.solve('cod-capelin', grid_points=401)"
    yield memory("Cod–capelin: 401 × 401 policy analysis", code, 1000)
