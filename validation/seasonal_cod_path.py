"""A second method for `seasonal-cod`: IPOPT chooses every catch of a long path, with no grid.

The equations are written out afresh, and the floor is a plain bound on each year's mature stock.
"""

import casadi
import numpy as np

from fishdash.models.seasonal_cod.values import Values


def optimised(v: Values, floor: float, years: int, cap: float | None = None) -> float:
    """The discounted profit. With a cap, it also bounds the change in the yearly total."""
    problem = casadi.Opti()
    x, y, first, second = (problem.variable(years) for _ in range(4))
    was_x = casadi.vertcat(v["mature_stock"], x[:-1])
    was_y = casadi.vertcat(v["immature_stock"], y[:-1])
    left = was_x - first
    young = (v["immature_survival"] + v["spawning_synergy"] * was_x) * was_y + v["spawning"] * was_x
    mature = v["mature_survival"] * left + v["maturation"] * young
    growth = v["immature_growth"] / (1 + v["crowding"] * young)
    immature = (growth - v["maturation"] - v["cannibalism"] * left) * young
    problem.subject_to(x == mature - v["mature_share"] * second)
    problem.subject_to(y == immature - (1 - v["mature_share"]) * second)
    for not_negative in (x - floor, y, first, second, left):
        problem.subject_to(not_negative >= 0)
    if cap is not None:
        total = first + second
        problem.subject_to(total[1:] <= (1 + cap) * total[:-1])
        problem.subject_to(total[1:] >= (1 - cap) * total[:-1])

    least, beta, value = v["min_price"], 1 / (1 + v["discount_rate"]), 0
    for catch, top, cost, end in (
        (first, v["first_max_price"], v["first_cost"], v["first_season_length"]),
        (second, v["second_max_price"], v["second_cost"] / (mature + immature), 1),
    ):
        price = least + (top - least) * casadi.exp(-v["price_decay"] * catch)
        value += casadi.dot(beta ** (np.arange(years) + end), (price - cost) * catch)
    problem.minimize(-value)
    for unknown, guess in ((x, max(floor, 1000)), (y, 1000), (first, 100), (second, 20)):
        problem.set_initial(unknown, guess)
    problem.solver("ipopt", {"print_time": False}, {"print_level": 0, "sb": "yes"})
    return float(problem.solve().value(value))
