"""Policy iteration on the periodic Bellman equation, for any list of seasons:

    V_k(state) = discount_k · max over h of (profit_k + V_(k+1)(the state that h leaves))

Nodes are even in the square root of each stock, so they are closest where the value bends most. The
value is bilinear between them. Revenue is not concave in h, so the whole range is scanned before the
best point is refined. Each policy's value is solved for in the order in which the states feed one
another, so only those that recur are iterated. It stops when no better catch could raise any value
by `TOLERANCE` of the largest. Straight lines between nodes understate a concave value, so the last
policy is valued once more with that shortfall, taken from second differences, added back.

A floor enters through each state's range of catches, which ends at the largest safe one.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from solvers.numerics.arrays import Floats, Integers
from solvers.numerics.convergence import Convergence
from solvers.runtime import progress
from solvers.runtime.compiled import kernel
from solvers.seasonal_cod.model import IMMATURE, MATURE, UNIT_COST, Season, Terms
from solvers.seasonal_cod.search import Cells, between, locate, profit, search

TOLERANCE = 1e-4
MAX_ITERATIONS = 60
_COARSEST_POINTS = 20
_START_TOLERANCE = 1e-2  # On the coarser grids, which only give the next one its start.


@dataclass(frozen=True)
class Solution:
    nodes: Floats
    value: Floats
    """[season, mature, immature]"""
    convergence: Convergence


def nodes_of(ceiling: float, points: int) -> Floats:
    return ceiling * np.linspace(0.0, 1.0, points) ** 2


def best_catch(
    season: Season, opened: Floats, nodes: Floats, later: Floats
) -> tuple[Floats, Floats]:
    """The best catch for each opened state, and its worth before discounting."""
    catch, worth = np.zeros((2, opened.shape[1]))
    search(season.terms, opened, nodes, later, True, catch, worth)
    return catch, worth


def solve(
    seasons: list[Season],
    ceiling: float,
    points: int,
    corrected: bool = True,
    tolerance: float = TOLERANCE,
) -> Solution:
    nodes = nodes_of(ceiling, points)
    x, y = np.repeat(nodes, points), np.tile(nodes, points)
    opened, count = [season.opening(x, y) for season in seasons], len(seasons)
    value = np.zeros((count, points, points))
    if points >= _COARSEST_POINTS:
        with progress.stage(0.0, 0.25):
            coarse = solve(seasons, ceiling, (points + 1) // 2, False, _START_TOLERANCE)
        value = np.array([_read_all(coarse.nodes, v, x, y) for v in coarse.value]).reshape(
            value.shape
        )
    catches, worth = np.zeros((2, count, len(x)))
    yearly = math.prod(season.discount for season in seasons)
    for iteration in range(MAX_ITERATIONS + 1):
        progress.report(0.25 + 0.75 * iteration / (iteration + 3))
        gain = 0.0
        for k, season in enumerate(seasons):
            search(
                season.terms,
                opened[k],
                nodes,
                value[(k + 1) % count],
                iteration == 0,
                catches[k],
                worth[k],
            )
            gain += float(np.abs(season.discount * worth[k] - value[k].ravel()).max())
        residual = gain / (1 - yearly) / max(float(value.max()), 1e-9)
        done = residual <= tolerance or iteration == MAX_ITERATIONS
        if corrected or not done:
            enough = 1e-2 * tolerance * (1 - yearly) * float(worth.max())
            _evaluate(seasons, opened, catches, nodes, value, enough, corrected=done)
        if done:
            break
    return Solution(nodes, value, Convergence(min(residual, 1.0), iteration, residual <= tolerance))


def transitions(nodes: Floats, stocks: Floats, offset: int = 0) -> tuple[Cells, Floats]:
    """The four nodes around each state, and their weights."""
    targets, weights = np.empty((stocks.shape[1], 4), np.int32), np.empty((stocks.shape[1], 4))
    _corners(nodes, stocks, offset, 1.0, targets, weights)
    return targets, weights


def _sag(nodes: Floats, value: Floats, stocks: Floats) -> Floats:
    """How far the smooth surface lies above the bilinear one at each state."""
    total, gaps = np.zeros(stocks.shape[1]), np.diff(nodes)
    for axis, surface in enumerate((value, value.T)):
        bends = (
            np.diff(np.diff(surface, axis=0) / gaps[:, None], axis=0)
            / (gaps[1:] + gaps[:-1])[:, None]
        )
        # The first cells are left as they are: the value is not smooth beside an empty stock.
        bends = np.vstack([0 * bends[:2], bends[1:], bends[-1:]])
        cell = np.minimum(np.sqrt(stocks[axis] / nodes[1]).astype(int), len(gaps) - 1)
        bend = _read_all(nodes, bends, stocks[axis], stocks[1 - axis])
        total -= bend * (stocks[axis] - nodes[cell]) * (nodes[cell + 1] - stocks[axis])
    return total


def _evaluate(
    seasons: list[Season],
    opened: list[Floats],
    catches: Floats,
    nodes: Floats,
    value: Floats,
    enough: float,
    corrected: bool,
) -> None:
    count, size = catches.shape
    flows, left = np.empty(count * size), np.empty((2, size))
    ends, chances = np.empty((count * size, 4), np.int32), np.empty((count * size, 4))
    for k, season in enumerate(seasons):
        own, later, terms = slice(k * size, (k + 1) * size), (k + 1) % count, season.terms
        _outcomes(terms, opened[k], catches[k], nodes[-1], left, flows[own])
        _corners(nodes, left, later * size, terms.discount, ends[own], chances[own])
        if corrected:
            flows[own] += season.discount * _sag(nodes, value[later], left)
    rows = np.arange(0, ends.size + 1, 4, dtype=np.int32)
    graph = csr_array((chances.ravel(), ends.ravel(), rows), (len(ends),) * 2)
    # SciPy numbers each group after those that it leads to. Were it not so, the residual would show it.
    _, groups = connected_components(graph, connection="strong")
    order = np.argsort(groups, kind="stable")
    _settle(order, groups[order], flows, ends, chances, enough, value.reshape(-1))


@kernel
def _read_all(nodes: Floats, value: Floats, x: Floats, y: Floats) -> Floats:
    found, scale, last = np.empty(len(x)), 1 / nodes[1], len(nodes) - 2.0
    for k in range(len(x)):
        i, s = locate(scale, last, x[k])
        j, t = locate(scale, last, y[k])
        found[k] = between(value, int(i), int(j), s, t)
    return found


@kernel
def _outcomes(
    terms: Terms, opened: Floats, catch: Floats, ceiling: float, left: Floats, flows: Floats
) -> None:
    """The stocks that each catch leaves, and its discounted profit."""
    for axis, share in ((MATURE, terms.mature_share), (IMMATURE, 1 - terms.mature_share)):
        for k in range(len(catch)):
            left[axis, k] = min(max(opened[axis, k] - share * catch[k], 0.0), ceiling)
    for k in range(len(catch)):
        flows[k] = terms.discount * profit(terms, catch[k], opened[UNIT_COST, k])


@kernel
def _corners(
    nodes: Floats, stocks: Floats, offset: int, total: float, targets: Cells, weights: Floats
) -> None:
    """Each state's weights sum to `total`."""
    scale, last = 1 / nodes[1], len(nodes) - 2.0
    for k in range(stocks.shape[1]):
        i, s = locate(scale, last, stocks[MATURE, k])
        j, t = locate(scale, last, stocks[IMMATURE, k])
        for corner in range(4):
            a, b = corner // 2, corner % 2
            targets[k, corner] = offset + (int(i) + a) * len(nodes) + int(j) + b
            weights[k, corner] = total * (s if a else 1 - s) * (t if b else 1 - t)


@kernel
def _settle(
    order: Integers,
    groups: Cells,
    flows: Floats,
    targets: Cells,
    weights: Floats,
    enough: float,
    value: Floats,
) -> None:
    start = 0
    while start < len(order):
        end = start + 1
        while end < len(order) and groups[end] == groups[start]:
            end += 1
        change = np.inf
        while change > enough:
            change = 0.0
            for position in range(start, end):
                state = np.uint64(order[position])
                total = flows[state]
                for corner in range(4):
                    total += weights[state, corner] * value[np.uint64(targets[state, corner])]
                change = max(change, abs(total - value[state]) - 1e-14 * abs(total))
                value[state] = total
            change = change if end > start + 1 else 0.0
        start = end
