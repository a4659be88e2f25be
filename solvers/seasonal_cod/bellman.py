"""Policy iteration on the periodic Bellman equation, for any list of seasons:

    V_k(state) = discount_k · max over h of (profit_k + V_(k+1)(the state that h leaves))

Nodes are even in the square root of each stock, so they are closest where the value bends most. The
value is bilinear between them. Revenue is not concave in h, so the whole range is scanned before the
best point is refined. Each policy's value is solved for in the order in which the states feed one
another, so only those that recur are iterated. It stops when no better catch could raise any value
by `TOLERANCE` of the largest. Straight lines between nodes understate a concave value, so the last
policy is valued once more with that shortfall, taken from second differences, added back.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from solvers.numerics.arrays import Floats, Integers
from solvers.numerics.convergence import Convergence
from solvers.runtime import progress
from solvers.runtime.compiled import inlined, kernel
from solvers.seasonal_cod.model import IMMATURE, MATURE, MOST_CATCH, UNIT_COST, Season

TOLERANCE = 1e-4
MAX_ITERATIONS = 60
_RUNGS = 12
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
    _search(_terms(season), opened, nodes, later, True, catch, worth)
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
            _search(
                _terms(season),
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


def transitions(nodes: Floats, stocks: Floats, offset: int = 0) -> tuple[Integers, Floats]:
    """The four nodes around each state, and their weights."""
    targets, weights = np.empty((stocks.shape[1], 4), np.int64), np.empty((stocks.shape[1], 4))
    _corners(nodes, stocks, offset, targets, weights)
    return targets, weights


def _terms(season: Season) -> tuple[float, float, float, float]:
    premium = float(season.max_price - season.min_price)
    return float(season.mature_share), float(season.min_price), premium, float(season.price_decay)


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
    size, flows, targets, weights = catches.shape[1], [], [], []
    for k, season in enumerate(seasons):
        left = season.leaves(opened[k], catches[k], nodes[-1])
        corners, shares = transitions(nodes, left, (k + 1) % len(seasons) * size)
        flows.append(season.discount * season.profit(catches[k], opened[k][UNIT_COST]))
        if corrected:
            flows[-1] += season.discount * _sag(nodes, value[(k + 1) % len(seasons)], left)
        targets.append(corners)
        weights.append(season.discount * shares)
    ends, chances = np.concatenate(targets), np.concatenate(weights)
    graph = csr_array(
        (chances.ravel(), ends.ravel(), np.arange(0, ends.size + 1, 4)), (len(ends),) * 2
    )
    # SciPy numbers each group after those that it leads to. Were it not so, the residual would show it.
    _, groups = connected_components(graph, connection="strong")
    order = np.argsort(groups, kind="stable")
    _settle(order, groups[order], np.concatenate(flows), ends, chances, enough, value.reshape(-1))


@inlined
def _locate(nodes: Floats, scale: float, stock: float) -> tuple[int, float]:
    stock = min(max(stock, 0.0), nodes[len(nodes) - 1])
    position = stock * scale  # In these terms node i lies at i².
    cell = min(int(math.sqrt(position)), len(nodes) - 2)
    return cell, min(max((position - cell * cell) / (2 * cell + 1), 0.0), 1.0)


@inlined
def _read(nodes: Floats, scale: float, value: Floats, x: float, y: float) -> float:
    cell, s = _locate(nodes, scale, x)
    other, t = _locate(nodes, scale, y)
    i, j, one = np.uint64(cell), np.uint64(other), np.uint64(1)
    near = value[i, j] + t * (value[i, j + one] - value[i, j])
    far = value[i + one, j] + t * (value[i + one, j + one] - value[i + one, j])
    return float(near + s * (far - near))


@kernel
def _read_all(nodes: Floats, value: Floats, x: Floats, y: Floats) -> Floats:
    found = np.empty(len(x))
    for k in range(len(x)):
        found[k] = _read(nodes, 1 / nodes[1], value, x[k], y[k])
    return found


@kernel
def _corners(
    nodes: Floats, stocks: Floats, offset: int, targets: Integers, weights: Floats
) -> None:
    for k in range(stocks.shape[1]):
        i, s = _locate(nodes, 1 / nodes[1], stocks[MATURE, k])
        j, t = _locate(nodes, 1 / nodes[1], stocks[IMMATURE, k])
        for corner in range(4):
            a, b = corner // 2, corner % 2
            targets[k, corner] = offset + (i + a) * len(nodes) + j + b
            weights[k, corner] = (s if a else 1 - s) * (t if b else 1 - t)


@kernel
def _try(
    terms: tuple[float, float, float, float],
    opened: Floats,
    nodes: Floats,
    later: Floats,
    catch: Floats,
    worth: Floats,
) -> None:
    """The worth of one catch for each state. States do not wait for each other, so this runs fast."""
    share, least, premium, decay = terms
    scale = 1 / nodes[1]
    for k in range(len(catch)):
        h = catch[k]
        price = least + premium * math.exp(-decay * h)
        kept = _read(
            nodes,
            scale,
            later,
            opened[MATURE, k] - share * h,
            opened[IMMATURE, k] - (1 - share) * h,
        )
        worth[k] = (price - opened[UNIT_COST, k]) * h + kept


@kernel
def _search(
    terms: tuple[float, float, float, float],
    opened: Floats,
    nodes: Floats,
    later: Floats,
    fresh: bool,
    catch: Floats,
    worth: Floats,
) -> None:
    """Unless `fresh`, a state keeps its catch where the search finds no better."""
    n = len(catch)
    trial, found, best, reach = np.empty(n), np.empty(n), np.zeros(n), np.zeros(n)
    height = np.full(n, -np.inf)
    _try(terms, opened, nodes, later, catch, worth)
    for rung in range(_RUNGS + 1):
        for k in range(n):
            trial[k] = opened[MOST_CATCH, k] * (rung / _RUNGS) ** 2
        _try(terms, opened, nodes, later, trial, found)
        for k in range(n):
            if found[k] > height[k]:
                best[k], height[k] = trial[k], found[k]
                reach[k] = opened[MOST_CATCH, k] * (2 * rung + 1) / _RUNGS**2
    for k in range(n):
        if not fresh and worth[k] >= height[k]:
            best[k], height[k], reach[k] = catch[k], worth[k], reach[k] / 4
    below, above = np.empty(n), np.empty(n)
    # Each round tries both sides, and then the top of their parabola.
    for _ in range(5 if fresh else 2):
        for side, heights in ((-0.5, below), (0.5, above)):
            for k in range(n):
                trial[k] = min(max(best[k] + side * reach[k], 0.0), opened[MOST_CATCH, k])
            _try(terms, opened, nodes, later, trial, heights)
        for k in range(n):
            low, high = (
                min(reach[k] / 2, best[k]),
                min(reach[k] / 2, opened[MOST_CATCH, k] - best[k]),
            )
            fall, rise = height[k] - below[k], above[k] - height[k]
            bend = fall * high - rise * low
            shift = (
                (rise * low**2 + fall * high**2) / (2 * bend) if bend > 1e-9 else (high - low) / 4
            )
            trial[k] = min(
                max(best[k] + min(max(shift, -reach[k]), reach[k]), 0.0), opened[MOST_CATCH, k]
            )
            if max(below[k], above[k]) > height[k]:
                best[k] = best[k] + high if above[k] > below[k] else best[k] - low
                height[k] = max(below[k], above[k])
            reach[k] /= 4
        _try(terms, opened, nodes, later, trial, found)
        for k in range(n):
            if found[k] > height[k]:
                best[k], height[k] = trial[k], found[k]
    for k in range(n):
        catch[k], worth[k] = best[k], height[k]


@kernel
def _settle(
    order: Integers,
    groups: Integers,
    flows: Floats,
    targets: Integers,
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
                state = order[position]
                total = flows[state]
                for corner in range(4):
                    total += weights[state, corner] * value[targets[state, corner]]
                change = max(change, abs(total - value[state]) - 1e-14 * abs(total))
                value[state] = total
            change = change if end > start + 1 else 0.0
        start = end
