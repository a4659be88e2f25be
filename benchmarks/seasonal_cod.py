"""The seasonal solve and memory. The tests use the dynamic program as a second method."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from quantecon.markov import DiscreteDP
from scipy import sparse

from benchmarks.tools.measure import Outcome, faster, memory, preset, seconds
from fishdash.models.seasonal_cod.case import Case, fishery_of
from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import Convergence
from solvers.seasonal_cod.bellman import Solution, nodes_of, transitions
from solvers.seasonal_cod.model import Fishery
from solvers.seasonal_cod.policy import solve_policy

LADDER = np.append(np.arange(0.0, 400, 5), np.geomspace(400, 4000, 20))
"""Steps of 5 kt, which put a catch within the reference's 3 kt, and then wider ones."""


def discrete_program(fishery: Fishery, ladder: Floats = LADDER) -> Any:
    """The season is in the state. One discount factor serves, with each season's value rescaled."""
    nodes, (first, second) = nodes_of(fishery.ceiling, fishery.grid_points), fishery.seasons
    x, y = np.repeat(nodes, len(nodes)), np.tile(nodes, len(nodes))
    beta, parts = (first.discount * second.discount) ** 0.5, []
    for k, (season, scale) in enumerate(((first, first.discount), (second, beta))):
        opened = season.opening(x, y)
        state, action = np.nonzero(np.append(-1, ladder[:-1]) < opened[2][:, None])
        catch = np.minimum(ladder[action], opened[2, state])
        ends, weights = transitions(
            nodes, season.leaves(opened[:, state], catch, nodes[-1]), (1 - k) * len(x)
        )
        parts.append(
            (
                scale * season.profit(catch, opened[3, state]),
                ends,
                weights,
                state + k * len(x),
                action,
            )
        )
    reward, ends, weights, state, action = (
        np.concatenate(part) for part in zip(*parts, strict=True)
    )
    moves = sparse.csr_matrix(
        (weights.ravel(), ends.ravel(), np.arange(0, ends.size + 1, 4)), (len(ends), 2 * len(x))
    )
    moves.eliminate_zeros()
    return DiscreteDP(reward, moves, beta, state, action)


def run() -> Iterator[Outcome]:
    values = preset("seasonal-cod")
    for points in range(
        values["grid_points"], 202, 10
    ):  # The coarsest grid that is accurate enough.
        program = discrete_program(fishery_of(values | {"grid_points": points}))
        value = program.solve(method="mpi", epsilon=1.0, k=100).v.reshape(2, points, points)
        rival = Solution(nodes_of(values["ceiling"], points), value, Convergence(0.0, 0, True))
        if abs(Case(values).now(rival) / 34940 - 1) <= 0.003:
            break
    methods = {
        "policy iteration": partial(program.solve, method="pi"),
        **{
            f"modified policy iteration, k = {k}": partial(
                program.solve, method="mpi", epsilon=10.0, k=k
            )
            for k in (20, 100)
        },
    }
    ours, *theirs = seconds(lambda: solve_policy(fishery_of(values)), *methods.values())
    best = list(methods)[int(np.argmin(theirs))]
    yield faster(
        "Seasonal cod: solve, against QuantEcon's `DiscreteDP`",
        ours,
        min(theirs),
        10,
        f" by {best}, on {points} × {points}",
    )
    yield memory(
        "Seasonal cod: 401 × 401 policy analysis",
        "fishdash.solve('seasonal-cod', grid_points=401)",
        500,
    )
