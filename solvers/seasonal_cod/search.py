"""The kernels that find each state's best catch, given the next season's value. See `bellman`."""

import math

import numpy as np
from numpy.typing import NDArray

from solvers.numerics.arrays import Floats
from solvers.numerics.exponential import exponential
from solvers.runtime.compiled import inlined, kernel
from solvers.seasonal_cod.model import IMMATURE, MATURE, MOST_CATCH, UNIT_COST, Terms

Cells = NDArray[np.int32]

_RUNGS = 12


@inlined
def locate(scale: float, last: float, stock: float) -> tuple[float, float]:
    """A stock's cell, up to the `last`, and how far across it. `scale` is 1 over the first gap."""
    position = stock * scale if stock > 0 else 0.0  # In these terms node i lies at i².
    root = np.floor(math.sqrt(position))
    cell = root if root < last else last
    return cell, min(max((position - cell * cell) / (2 * cell + 1), 0.0), 1.0)


@inlined
def between(value: Floats, row: int, column: int, s: float, t: float) -> float:
    i, j, one = np.uint64(row), np.uint64(column), np.uint64(1)
    near = value[i, j] + t * (value[i, j + one] - value[i, j])
    far = value[i + one, j] + t * (value[i + one, j + one] - value[i + one, j])
    return float(near + s * (far - near))


@inlined
def profit(terms: Terms, catch: float, cost: float) -> float:
    price = terms.min_price + terms.premium * exponential(-terms.price_decay * catch)
    return (price - cost) * catch


@kernel
def _try(
    terms: Terms,
    opened: Floats,
    nodes: Floats,
    later: Floats,
    cells: Cells,
    shares: Floats,
    catch: Floats,
    worth: Floats,
) -> None:
    """The worth of one catch for each state. `cells` and `shares` are room to work in.

    The arithmetic is in loops apart from the look-up, so that it vectorises.
    """
    scale, last = 1 / nodes[1], len(nodes) - 2.0
    for axis, share in ((MATURE, terms.mature_share), (IMMATURE, 1 - terms.mature_share)):
        for k in range(len(catch)):
            cell, shares[axis, k] = locate(scale, last, opened[axis, k] - share * catch[k])
            cells[axis, k] = np.int32(cell)
    for k in range(len(catch)):
        worth[k] = profit(terms, catch[k], opened[UNIT_COST, k])
    for k in range(len(catch)):
        worth[k] += between(later, cells[0, k], cells[1, k], shares[0, k], shares[1, k])


@kernel
def search(
    terms: Terms,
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
    height, cells, shares = np.full(n, -np.inf), np.empty((2, n), np.int32), np.empty((2, n))
    _try(terms, opened, nodes, later, cells, shares, catch, worth)
    for rung in range(_RUNGS + 1):
        for k in range(n):
            trial[k] = opened[MOST_CATCH, k] * (rung / _RUNGS) ** 2
        _try(terms, opened, nodes, later, cells, shares, trial, found)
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
            _try(terms, opened, nodes, later, cells, shares, trial, heights)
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
        _try(terms, opened, nodes, later, cells, shares, trial, found)
        for k in range(n):
            if found[k] > height[k]:
                best[k], height[k] = trial[k], found[k]
    for k in range(n):
        catch[k], worth[k] = best[k], height[k]
