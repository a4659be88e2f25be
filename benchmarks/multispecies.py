"""The multi-species plan: re-solving, and many species. The tests use Opti as a second method."""

from collections.abc import Iterator
from itertools import count
from typing import Any

import casadi
import numpy as np

from benchmarks.tools.measure import Outcome, costlier, faster, memory, preset, seconds
from fishdash.models.multispecies.case import Case
from solvers.multispecies.plans import best_plan


def opti_value(case: Case, steps: int = 100) -> float:
    """Builds the same midpoint problem with CasADi's Opti, and solves it."""
    community, market, goal = case.community, case.market, case.goal
    opti, n, step = casadi.Opti(), len(case.names), goal.years / steps
    stocks, catches = opti.variable(n, steps + 1), opti.variable(n, steps)
    value = 0
    for t in range(steps):
        x, h = (stocks[:, t] + stocks[:, t + 1]) / 2, catches[:, t]
        change = (
            community.growth_rate * x**community.growth_power * (1 - x / community.capacity) - h
        )
        for on, coefficient, powers in zip(
            community.on, community.coefficient, community.powers, strict=True
        ):
            change[int(on)] -= coefficient * casadi.exp(
                casadi.dot(casadi.DM(powers), casadi.log(x))
            )
        opti.subject_to(stocks[:, t + 1] == stocks[:, t] + step * change)
        opti.subject_to(opti.bounded(community.min_catch, h, community.max_catch))
        opti.subject_to(stocks[:, t + 1] >= community.min_stock)
        profit = (
            market.price - market.price_slope * h
        ) * h - market.cost * h**market.cost_power / x
        value += step * np.exp(-market.discount_rate * (t + 0.5) * step) * casadi.sum1(profit)
    opti.subject_to(stocks[:, 0] == community.stock)
    opti.subject_to(
        stocks[:, -1] >= goal.targets if goal.at_least else stocks[:, -1] == goal.targets
    )
    opti.set_initial(stocks, np.linspace(community.stock, goal.targets, steps + 1).T)
    opti.set_initial(catches, np.tile(community.max_catch[:, None] / 4, steps))
    opti.minimize(-value)
    quiet = {"print_level": 0, "sb": "yes", "bound_relax_factor": 0}
    opti.solver("ipopt", {"print_time": False, "expand": True, "detect_simple_bounds": True}, quiet)
    return float(opti.solve().value(value))


def ring(size: int) -> Any:
    """Species like the preset's, each harmed by one neighbour and fed by the other."""
    rows = preset("multispecies")["species"]
    species = [
        {**rows[k % 3], "name": f"S{k}", "target": 1.7 * rows[k % 3]["stock"]} for k in range(size)
    ]
    species = [{**row, "max_catch": 150.0} for row in species]
    interactions = [
        {
            "on": f"S{k}",
            "coefficient": strength,
            "powers": {f"S{k}": 1.0, f"S{(k + side) % size}": 1.0},
        }
        for k in range(size)
        for side, strength in ((1, 1e-4), (-1, -2e-5))
    ]
    return preset("multispecies", species=species, interactions=interactions)


def _solve(case: Case) -> None:
    outcome = best_plan(case.community, case.market, case.goal)
    assert outcome.met
    assert outcome.plan.convergence.converged


def run() -> Iterator[Outcome]:
    cases = (Case(preset("multispecies", price_factor=1 + k / 100)) for k in count())
    three, twenty = Case(preset("multispecies")), Case(ring(20))
    ours, theirs, many = seconds(
        lambda: _solve(next(cases)), lambda: opti_value(three), lambda: _solve(twenty)
    )
    yield faster("Multi-species: a new price, against building with Opti", ours, theirs, 5)
    yield costlier("Multi-species: twenty species against three", many, ours, 30)
    code = "from benchmarks.multispecies import ring; fishdash.solve('multispecies', **ring(20))"
    yield memory("Multi-species: twenty species", code, 1000)
