"""A direct solver for (shift·I − Q) v = b, where Q moves between neighbours on a rectangle.

Nested dissection cuts the rectangle in two along a line of nodes, again and again. Each piece is
eliminated as a small dense matrix, its *front*: the piece's own nodes (the pivots) and the ring of
nodes around it. An n × n grid takes O(n³) operations and O(n² log n) memory.

With shift > 0 and rates ≥ 0 the matrix is strictly diagonally dominant. Elimination then needs no
pivoting and cannot break down, whatever the model's parameters are, which no iterative method
can promise.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from solvers.numerics.arrays import Floats, Integers
from solvers.runtime import progress, threads
from solvers.runtime.compiled import inlined, kernel

_LEAF_NODES = 12  # A piece this small is eliminated whole.
_TWO_THREADS_FROM = 20_000  # Nodes.


@dataclass(frozen=True)
class Factors:
    """The LU factors of one matrix, to solve for any number of right-hand sides."""

    fronts: Integers
    nodes: Integers
    entries: Floats

    def solve(self, right: Floats) -> Floats:
        solution = np.array(right, dtype=np.float64, order="C")
        _substitute(self.fronts, self.nodes, self.entries, solution.reshape(-1))
        return solution

    def solve_two(self, first: Floats, second: Floats) -> tuple[Floats, Floats]:
        """In one pass over the factors, which takes little longer than for one."""
        one, two = (np.array(right, dtype=np.float64, order="C") for right in (first, second))
        _substitute_two(self.fronts, self.nodes, self.entries, one.reshape(-1), two.reshape(-1))
        return one, two


def factorise(rates: Floats, shift: float, spent: Factors | None = None) -> Factors:
    """Factorise shift·I − Q. `rates[axis, 0 or 1, i, j]` is the rate down or up that axis.

    `spent` factors of the same grid are overwritten, which spares the system finding new memory.
    """
    rows, columns = rates.shape[2:]
    fronts, nodes = ordering(rows, columns)
    pivots, sizes = fronts[:, 1], fronts[:, 2]
    ends = np.append(0, np.cumsum(pivots * (2 * sizes - pivots)))
    entries = spent.entries if spent else np.empty(ends[-1])
    flat = np.ascontiguousarray(rates).reshape(4, -1)

    def eliminate(
        first: int, last: int, done: Sequence[int] = (), passed: Sequence[Floats] = ()
    ) -> Floats:
        earlier = np.array(done, np.int64), np.concatenate([np.empty(0), *passed])
        return _eliminate(
            fronts,
            first,
            last,
            *earlier,
            nodes,
            flat,
            columns,
            float(shift),
            entries[ends[first] :],
        )

    root = len(fronts) - 1
    if rows * columns < _TWO_THREADS_FROM or threads.available() < 2:
        eliminate(0, root + 1)
    else:  # The two halves share nothing but the first cut.
        middle = int(np.flatnonzero(np.cumsum(1 - fronts[:root, 3]) == 1)[-1]) + 1
        with progress.watching(lambda *_: None):
            halves = threads.each(lambda span: eliminate(*span), [(0, middle), (middle, root)])
        eliminate(root, root + 1, (middle - 1, root - 1), halves)
    return Factors(fronts, nodes, entries)


@lru_cache(maxsize=16)
def ordering(rows: int, columns: int) -> tuple[Integers, Integers]:
    """The fronts, children first, as (start in `nodes`, pivots, size, children), and `nodes`."""
    fronts, nodes = _dissect(rows, columns)
    return fronts[::-1].copy(), nodes.copy()


@kernel
def _append(
    nodes: Integers, end: int, columns: int, top: int, bottom: int, left: int, right: int
) -> int:
    for i in range(top, bottom):
        for j in range(left, right):
            nodes[end] = i * columns + j
            end += 1
    return end


@kernel
def _dissect(rows: int, columns: int) -> tuple[Integers, Integers]:
    fronts = np.empty((rows * columns, 4), np.int64)
    nodes = np.empty(12 * rows * columns, np.int64)
    pieces = [(0, rows, 0, columns)]
    count = end = int(np.int64(0))  # A bare 0 would compile `_append` twice.
    while pieces:
        top, bottom, left, right = pieces.pop()
        start, children = end, 2
        if (bottom - top) * (right - left) <= _LEAF_NODES:
            end, children = _append(nodes, end, columns, top, bottom, left, right), 0
        elif bottom - top >= right - left:
            cut = (top + bottom) // 2
            end = _append(nodes, end, columns, cut, cut + 1, left, right)
            pieces.append((top, cut, left, right))
            pieces.append((cut + 1, bottom, left, right))
        else:
            cut = (left + right) // 2
            end = _append(nodes, end, columns, top, bottom, cut, cut + 1)
            pieces.append((top, bottom, left, cut))
            pieces.append((top, bottom, cut + 1, right))
        fronts[count, 0], fronts[count, 1], fronts[count, 3] = start, end - start, children
        end = _append(nodes, end, columns, max(top - 1, 0), top, left, right)
        end = _append(nodes, end, columns, bottom, min(bottom + 1, rows), left, right)
        end = _append(nodes, end, columns, top, bottom, max(left - 1, 0), left)
        end = _append(nodes, end, columns, top, bottom, right, min(right + 1, columns))
        fronts[count, 2] = end - start
        count += 1
    return fronts[:count], nodes[:end]


@inlined
def _at(index: int) -> np.uint64:
    """An unsigned index, which spares the check for a negative one and lets loops vectorise."""
    return np.uint64(index)


@kernel
def _factor_front(front: Floats, size: int, pivots: int) -> None:
    """Eliminate the pivots of a flat size × size matrix in place, four at a time."""
    k = 0
    while k + 4 <= pivots:
        a, b, c, d = k * size, (k + 1) * size, (k + 2) * size, (k + 3) * size
        for p in range(k, k + 3):
            _eliminate_one(front, size, p, k + 4)
        over_a, over_b = 1 / front[a + k], 1 / front[b + k + 1]
        over_c, over_d = 1 / front[c + k + 2], 1 / front[d + k + 3]
        ab, ac, ad = front[a + k + 1], front[a + k + 2], front[a + k + 3]
        bc, bd, cd = front[b + k + 2], front[b + k + 3], front[c + k + 3]
        for i in range(k + 4, size):
            row = i * size
            la = front[_at(row + k)] * over_a
            lb = (front[_at(row + k + 1)] - la * ab) * over_b
            lc = (front[_at(row + k + 2)] - la * ac - lb * bc) * over_c
            ld = (front[_at(row + k + 3)] - la * ad - lb * bd - lc * cd) * over_d
            if la == 0 and lb == 0 and lc == 0 and ld == 0:
                continue
            front[_at(row + k)], front[_at(row + k + 1)] = la, lb
            front[_at(row + k + 2)], front[_at(row + k + 3)] = lc, ld
            for j in range(k + 4, size):
                front[_at(row + j)] -= (
                    la * front[_at(a + j)]
                    + lb * front[_at(b + j)]
                    + lc * front[_at(c + j)]
                    + ld * front[_at(d + j)]
                )
        k += 4
    for p in range(k, pivots):
        _eliminate_one(front, size, p, size)


@inlined
def _eliminate_one(front: Floats, size: int, pivot: int, last_row: int) -> None:
    source = pivot * size
    over = 1 / front[source + pivot]
    for i in range(pivot + 1, last_row):
        row = i * size
        multiple = front[_at(row + pivot)] * over
        if multiple != 0:
            front[_at(row + pivot)] = multiple
            for j in range(pivot + 1, size):
                front[_at(row + j)] -= multiple * front[_at(source + j)]


@kernel
def _eliminate(
    fronts: Integers,
    first: int,
    last: int,
    done: Integers,
    passed: Floats,
    nodes: Integers,
    rates: Floats,
    columns: int,
    shift: float,
    entries: Floats,
) -> Floats:
    """The fronts from `first` to `last`, after those `done` have `passed` on. Returns what is left."""
    total = rates.shape[1]
    # What an eliminated piece passes on to its ring waits on a stack until its parent's turn.
    waiting = np.empty(len(fronts), np.int64)
    largest = written = 0
    room = stack_end = len(passed)
    depth = len(done)
    for k in range(depth):
        waiting[k] = (fronts[done[k], 2] - fronts[done[k], 1]) ** 2
    for f in range(first, last):
        for _ in range(fronts[f, 3]):
            depth -= 1
            stack_end -= waiting[depth]
        waiting[depth] = (fronts[f, 2] - fronts[f, 1]) ** 2
        stack_end += waiting[depth]
        depth += 1
        largest, room = max(largest, fronts[f, 2]), max(room, stack_end)
    front, stack = np.empty(largest * largest), np.empty(room)
    stack_end, depth = len(passed), len(done)
    for k in range(stack_end):
        stack[k] = passed[k]
    for k in range(depth):
        waiting[k] = done[k]
    place, owner = np.empty(total, np.int64), np.empty(total, np.int64)
    for node in range(total):
        owner[node] = -1
    targets = np.empty(largest, np.int64)
    moves = (-columns, columns, -1, 1)

    for f in range(first, last):
        start, pivots, size = fronts[f, 0], fronts[f, 1], fronts[f, 2]
        for k in range(size * size):
            front[_at(k)] = 0.0
        for k in range(size):
            place[nodes[start + k]], owner[nodes[start + k]] = k, f

        for k in range(pivots):
            node = nodes[start + k]
            front[k * size + k] += shift
            for move in range(4):
                other = node + moves[move]
                if not 0 <= other < total or (move > 1 and other // columns != node // columns):
                    continue
                front[k * size + k] += rates[move, node]
                if owner[other] == f:
                    front[k * size + place[other]] -= rates[move, node]
                    if place[other] >= pivots:
                        front[place[other] * size + k] -= rates[move ^ 1, other]

        for _ in range(fronts[f, 3]):
            depth -= 1
            child = waiting[depth]
            ring = fronts[child, 2] - fronts[child, 1]
            stack_end -= ring * ring
            for k in range(ring):
                targets[k] = place[nodes[fronts[child, 0] + fronts[child, 1] + k]]
            for i in range(ring):
                row, source = targets[i] * size, stack_end + i * ring
                for j in range(ring):
                    front[_at(row + targets[_at(j)])] += stack[_at(source + j)]

        _factor_front(front, size, pivots)

        for k in range(pivots * size):
            entries[_at(written + k)] = front[_at(k)]
        written += pivots * size
        for i in range(pivots, size):
            for j in range(pivots):
                entries[_at(written + j)] = front[_at(i * size + j)]
            for j in range(size - pivots):
                stack[_at(stack_end + j)] = front[_at(i * size + pivots + j)]
            written += pivots
            stack_end += size - pivots
        waiting[depth] = f
        depth += 1
    return stack[:stack_end]


@kernel
def _substitute(fronts: Integers, nodes: Integers, entries: Floats, solution: Floats) -> None:
    local = np.empty(len(solution))
    offset = 0
    for f in range(len(fronts)):
        start, pivots, size = fronts[f, 0], fronts[f, 1], fronts[f, 2]
        for i in range(size):
            node = _at(nodes[_at(start + i)])
            total = solution[node]
            for j in range(min(i, pivots)):
                total -= entries[_at(offset + j)] * local[_at(j)]
            local[_at(i)] = solution[node] = total
            offset += size if i < pivots else pivots
    for f in range(len(fronts) - 1, -1, -1):
        start, pivots, size = fronts[f, 0], fronts[f, 1], fronts[f, 2]
        offset -= pivots * (2 * size - pivots)
        for i in range(size):
            local[_at(i)] = solution[_at(nodes[_at(start + i)])]
        for i in range(pivots - 1, -1, -1):
            row, total = offset + i * size, local[_at(i)]
            for j in range(i + 1, size):
                total -= entries[_at(row + j)] * local[_at(j)]
            total /= entries[_at(row + i)]
            local[_at(i)] = solution[_at(nodes[_at(start + i)])] = total


@kernel
def _substitute_two(
    fronts: Integers, nodes: Integers, entries: Floats, first: Floats, second: Floats
) -> None:
    ones, twos = np.empty(len(first)), np.empty(len(first))
    offset = 0
    for f in range(len(fronts)):
        start, pivots, size = fronts[f, 0], fronts[f, 1], fronts[f, 2]
        for i in range(size):
            node = _at(nodes[_at(start + i)])
            one, two = first[node], second[node]
            for j in range(min(i, pivots)):
                one -= entries[_at(offset + j)] * ones[_at(j)]
                two -= entries[_at(offset + j)] * twos[_at(j)]
            ones[_at(i)] = first[node] = one
            twos[_at(i)] = second[node] = two
            offset += size if i < pivots else pivots
    for f in range(len(fronts) - 1, -1, -1):
        start, pivots, size = fronts[f, 0], fronts[f, 1], fronts[f, 2]
        offset -= pivots * (2 * size - pivots)
        for i in range(size):
            node = _at(nodes[_at(start + i)])
            ones[_at(i)], twos[_at(i)] = first[node], second[node]
        for i in range(pivots - 1, -1, -1):
            row, node = offset + i * size, _at(nodes[_at(start + i)])
            one, two = ones[_at(i)], twos[_at(i)]
            for j in range(i + 1, size):
                one -= entries[_at(row + j)] * ones[_at(j)]
                two -= entries[_at(row + j)] * twos[_at(j)]
            ones[_at(i)] = first[node] = one / entries[_at(row + i)]
            twos[_at(i)] = second[node] = two / entries[_at(row + i)]
