"""The best feedback policy over a finite horizon, with nothing owed at its end."""

from dataclasses import dataclass, replace

import numpy as np

from solvers.numerics.arrays import Floats, Integers
from solvers.numerics.convergence import Convergence
from solvers.runtime.compiled import kernel
from solvers.stochastic_logistic.backward import Problem, march, times_left
from solvers.stochastic_logistic.model import Fishery

_LOWEST, _CENTRE, _HIGHEST, _WIDTH = -16.0, -0.85, 6.0, 0.4


@dataclass(frozen=True)
class Solution:
    """Surfaces are indexed [time, node], with time running forward from today."""

    times: Floats
    nodes: Floats
    """ln x"""
    value: Floats
    mortality: Floats
    convergence: Convergence

    def read(self, surface: Floats, times: Floats, stocks: Floats) -> Floats:
        """A surface at other times and stocks, as [time, stock]."""
        rows, s = _locate(self.times, times)
        columns, t = _locate(np.exp(self.nodes), stocks)
        return _read(np.ascontiguousarray(surface), rows, s, columns, t)

    def today(self, surface: Floats, stock: float) -> float:
        return float(np.interp(stock, np.exp(self.nodes), surface[0]))


def _locate(nodes: Floats, points: Floats) -> tuple[Integers, Floats]:
    position = np.interp(points, nodes, np.arange(len(nodes)))
    cell = np.clip(position.astype(np.int64), 0, len(nodes) - 2)
    return cell, position - cell


@kernel
def _read(surface: Floats, rows: Integers, s: Floats, columns: Integers, t: Floats) -> Floats:
    found, at_time = np.empty((len(rows), len(columns))), np.empty(surface.shape[1])
    for k in range(len(rows)):
        before, after, share = surface[rows[k]], surface[rows[k] + 1], s[k]
        for i in range(len(at_time)):
            at_time[i] = (1 - share) * before[i] + share * after[i]
        for i in range(len(columns)):
            cell = np.uint64(columns[i])
            found[k, i] = (1 - t[i]) * at_time[cell] + t[i] * at_time[cell + np.uint64(1)]
    return found


def problem_of(fishery: Fishery) -> Problem:
    """The grid is finest around B_MSY, and reaches far beyond any stock that matters."""
    ends = np.arcsinh((np.array([_LOWEST, _HIGHEST]) - _CENTRE) / _WIDTH)
    nodes = _CENTRE + _WIDTH * np.sinh(np.linspace(ends[0], ends[1], fishery.grid_points))
    x, economy = np.exp(nodes), fishery.economy
    return Problem(
        nodes,
        drift=fishery.growth.per_head(nodes),
        volatility=fishery.volatility,
        gain=economy.price * x - economy.cost,
        curvature=economy.price_slope * x**2 + economy.cost_slope,
        floor=fishery.floor,
        cap=fishery.cap,
        discount_rate=fishery.discount_rate,
        final=np.zeros(len(nodes)),
    )


def solve_policy(fishery: Fishery) -> Solution:
    problem, left = problem_of(fishery), times_left(fishery.years)
    value, mortality, report = march(problem, left)
    return Solution(fishery.years - left[::-1], problem.nodes, value[::-1], mortality[::-1], report)


def opening_mortality(fishery: Fishery, stocks: Floats) -> Floats:
    """Today's best F at these stocks, without the room that a whole solution takes."""
    problem = problem_of(fishery)
    _, mortality, _ = march(problem, times_left(fishery.years), only_last=True)
    return np.asarray(np.interp(stocks, np.exp(problem.nodes), mortality[0]))


def constant_value(fishery: Fishery, mortality: float, stock: float) -> float:
    """The expected discounted profit of one F, held to the horizon."""
    solution = solve_policy(replace(fishery, floor=mortality, cap=mortality))
    return solution.today(solution.value, stock)


def closed_below(fishery: Fishery, solution: Solution, highest: float) -> float | None:
    """The upper edge of today's closed range: 0 if there is none, None if it passes `highest`.

    It lies where a little fishing begins to earn more than it takes from the value, between nodes.
    """
    x = np.exp(solution.nodes)
    within = np.flatnonzero((x > 1e-3) & (x <= highest))
    closed = within[solution.mortality[0, within] <= 0]
    if not closed.size:
        return 0.0
    if closed[-1] == within[-1]:
        return None
    edge = slice(closed[-1], closed[-1] + 2)
    margin = problem_of(fishery).gain - np.gradient(solution.value[0], solution.nodes)
    return float(np.interp(0.0, np.maximum.accumulate(margin[edge]), x[edge]))
