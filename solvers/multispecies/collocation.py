"""Direct collocation with CasADi and IPOPT, for all species jointly.

Catches are constant within each step, and stocks follow the implicit midpoint rule. One problem is
built for each pattern of interactions and number of steps; all figures enter as parameters, and so
does the aim: profit, a high or low final stock, or a small miss of the targets. The residual is the
largest error in a step's equation, as a share of that stock's size.

IPOPT's linear solver is not safe under threads, so a process runs one solve at a time.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from solvers.multispecies.model import Community, Goal, Market
from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import Convergence
from solvers.runtime import progress

Pattern = tuple[tuple[int, tuple[int, ...]], ...]
"""For each interaction, the species that it acts on and those in its product."""

IPOPT_OPTIONS = {
    "print_level": 0,
    "sb": "yes",
    "tol": 1e-7,
    "max_iter": 400,
    "mu_strategy": "adaptive",
    "min_refinement_steps": 0,  # A linear solve is still refined if its residual is large.
    "bound_relax_factor": 0,  # A power of the catch is undefined below zero.
}
_lock = threading.Lock()


@dataclass(frozen=True)
class Aim:
    """What to maximise, and the bounds on the final stocks."""

    low: Floats
    high: Floats
    market: Market | None = None
    pull: Floats | None = None
    """The weight of each final stock."""
    near: bool = False
    """Minimise the squared relative misses of the targets."""


@dataclass(frozen=True)
class Plan:
    times: Floats
    stocks: Floats
    """[time, species]"""
    catches: Floats
    """[step, species], as are the shadow prices, which are in the money of their own time."""
    shadow_prices: Floats
    convergence: Convergence


def pattern_of(community: Community) -> Pattern:
    rows = zip(community.on.tolist(), community.powers, strict=True)
    return tuple((on, tuple(np.flatnonzero(powers).tolist())) for on, powers in rows)


def optimise(
    community: Community, goal: Goal, aim: Aim, steps: int, start: Plan | None = None
) -> Plan:
    n, step, zero = len(community.stock), goal.years / steps, 0 * community.stock
    size = np.maximum(community.stock, np.minimum(goal.targets, 2 * community.capacity))
    usual = np.maximum(np.minimum(community.max_catch, 0.2 * size), 1e-6 * size)
    market = aim.market or Market(zero, zero, zero, zero + 1, 0.0)
    times = np.linspace(0, goal.years, steps + 1)
    discount = np.exp(-market.discount_rate * (times[:-1] + step / 2))
    money = max(float(market.price @ usual), 1e-6) * step * discount.sum() / 100
    by_species = [
        *(community.growth_rate, community.growth_power, community.capacity),
        *(market.price, market.price_slope, market.cost, market.cost_power, size, usual),
    ]
    terms = [community.coefficient, community.powers[community.powers != 0], [step]]
    ending = [
        zero if aim.pull is None else aim.pull,
        size / goal.targets,
        [aim.near, goal.at_least],
    ]
    figures = np.concatenate([*by_species, *terms, step * discount / money, *ending])

    def packed(stocks: Floats, catches: Floats) -> Floats:
        return np.append(stocks / size, np.broadcast_to(catches / usual, (steps, n)))

    low, high = np.full((steps + 1, n), community.min_stock), np.full((steps + 1, n), np.inf)
    low[0] = high[0] = community.stock
    low[-1], high[-1] = np.maximum(aim.low, community.min_stock), aim.high
    if start is None:
        end = np.minimum(goal.targets, size)
        guess = packed(
            np.linspace(community.stock, end, steps + 1), community.min_catch + usual / 4
        )
    else:
        stocks = np.transpose([np.interp(times, start.times, path) for path in start.stocks.T])
        guess = packed(stocks, start.catches[np.arange(steps) * len(start.catches) // steps])
    bounds = {"lbx": packed(low, community.min_catch), "ubx": packed(high, community.max_catch)}
    with _turn():
        solver, watcher = _built(n, steps, pattern_of(community))
        watcher.calls, watcher.error = 0, None
        found = solver(x0=guess, p=figures, lbg=0, ubg=0, **bounds)
        outcome = solver.stats()
        if watcher.error:
            raise watcher.error
        point, errors, multipliers = (
            found[name].full().reshape(-1, n) for name in ("x", "g", "lam_g")
        )
    residual = float(np.nan_to_num(np.abs(errors).max(), nan=1.0))
    return Plan(
        times,
        point[: steps + 1] * size,
        np.clip(point[steps + 1 :] * usual, community.min_catch, community.max_catch),
        multipliers * money / size / discount[:, None],
        Convergence(residual, outcome["iter_count"], outcome["success"] and residual < 1e-6),
    )


@contextmanager
def _turn() -> Iterator[None]:
    while not _lock.acquire(timeout=0.2):
        progress.report(0.0)  # So that a solve can be cancelled while it waits.
    try:
        yield
    finally:
        _lock.release()


@lru_cache(maxsize=12)
def _built(n: int, steps: int, pattern: Pattern) -> tuple[Any, Any]:
    import casadi

    count = 9 * n + len(pattern) + sum(len(members) for _, members in pattern) + 1
    before, after, share = (casadi.SX.sym(name, n) for name in ("before", "after", "share"))
    given = casadi.SX.sym("given", count)
    rate, power, capacity, price, slope, cost, curve, size, usual = (
        given[k * n : (k + 1) * n] for k in range(9)
    )
    x, h, place = size * (before + after) / 2, usual * share, 9 * n + len(pattern)
    change = rate * x**power * (1 - x / capacity) - h
    for k, (on, members) in enumerate(pattern):
        effect = given[9 * n + k]
        for member in members:
            effect, place = effect * x[member] ** given[place], place + 1
        change[on] -= effect
    profit = casadi.sum1((price - slope * h) * h - cost * (h + 1e-9 * usual) ** curve / x)
    one_step = casadi.Function(
        "step", [before, after, share, given], [after - before - given[-1] * change / size, profit]
    )

    stocks, shares = casadi.MX.sym("stocks", n, steps + 1), casadi.MX.sym("shares", n, steps)
    sizes = {"given": count, "weights": steps, "pull": n, "scales": n, "near": 1, "at_least": 1}
    figures = {name: casadi.MX.sym(name, length) for name, length in sizes.items()}
    errors, profits = one_step.map(steps)(stocks[:, :-1], stocks[:, 1:], shares, figures["given"])
    misses = stocks[:, -1] * figures["scales"] - 1
    misses -= figures["at_least"] * casadi.fmax(misses, 0)
    aim = profits @ figures["weights"] + 100 * casadi.dot(figures["pull"], stocks[:, -1])
    problem = {
        "x": casadi.veccat(stocks, shares),
        "p": casadi.vertcat(*figures.values()),
        "f": 1e4 * figures["near"] * casadi.sumsqr(misses) - aim,
        "g": casadi.vec(errors),
    }

    class Watcher(casadi.Callback):  # type: ignore[misc]
        """Reports progress. An exception cannot cross IPOPT, so it is kept and the solve is stopped."""

        calls = 0
        error: BaseException | None = None

        def get_n_in(self) -> int:
            return int(casadi.nlpsol_n_out())

        def get_sparsity_in(self, _: int) -> Any:
            return casadi.Sparsity(0, 0)

        def eval(self, _: Any) -> list[int]:
            self.calls += 1
            try:
                progress.report(self.calls / (self.calls + 15))
            except BaseException as error:
                self.error = error
            return [int(self.error is not None)]

    watcher = Watcher()
    watcher.construct("watcher", {})
    options = {
        "ipopt": IPOPT_OPTIONS,
        "iteration_callback": watcher,
        "expand": True,
        "calc_lam_p": False,
    }
    quiet = {"print_time": False, "show_eval_warnings": False}
    return casadi.nlpsol("plan", "ipopt", problem, options | quiet), watcher
