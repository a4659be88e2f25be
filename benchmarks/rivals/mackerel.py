"""The age-structured plan by CasADi and IPOPT. The tests use it as a second method."""

from collections.abc import Callable

import casadi
import numpy as np

from solvers.mackerel.model import MOST_F, Limits, World
from solvers.numerics.arrays import Floats


def prebuilt(world: World, limits: Limits) -> Callable[[Floats, Floats], float]:
    """A function from the recruits and a starting plan to the best value."""
    years = len(world.weight)
    f, recruits = casadi.SX.sym("f", years), casadi.SX.sym("recruits", years)
    numbers, value = casadi.SX(world.numbers), 0
    ssbs, catches = [], []
    for t in range(years):
        fishing = f[t] * casadi.DM(world.selectivity[t])
        z = casadi.DM(world.mortality) + fishing
        left = numbers * casadi.exp(-z)
        ssb = casadi.dot(casadi.DM(world.maturity * world.weight[t]), numbers)
        revenue = casadi.dot(casadi.DM(world.worth[t]), fishing / z * (numbers - left))
        ssbs.append(ssb)
        catches.append(casadi.dot(casadi.DM(world.catch_weight[t]), fishing / z * (numbers - left)))
        value += float(world.discount[t]) * (revenue - world.cost * f[t])
        born = recruits[t] * (1 if world.crowding < 0 else ssb * casadi.exp(-world.crowding * ssb))
        numbers = casadi.vertcat(born, left[:-1])
        numbers[-1] += world.plus_group * left[-1]
    rows = [ssb - limits.ssb_floor for ssb in ssbs[1 if limits.every_year else -1 :]]
    if limits.change is not None:
        chain, last = f, limits.last_f
        if limits.catch_change is not None:
            chain, last = casadi.vertcat(*catches), limits.last_catch
        chain = chain if last is None else casadi.vertcat(last, chain)
        change, room = chain[1:] - chain[:-1], limits.change * chain[:-1]
        rows += [room - change, room + change]
    problem = {"x": f, "p": recruits, "f": -value, "g": casadi.vertcat(*rows)}
    quiet = {"print_time": False, "ipopt": {"print_level": 0, "sb": "yes", "bound_relax_factor": 0}}
    solver = casadi.nlpsol("plan", "ipopt", problem, quiet)

    def solve(given: Floats, start: Floats) -> float:
        found = solver(x0=start, p=given, lbx=0, ubx=MOST_F, lbg=0, ubg=np.inf)
        return -float(found["f"]) if solver.stats()["success"] else -np.inf

    return solve
