"""Standard normal draws, from a stream that a seed, a block and a purpose name.

Drawing takes longer than moving the paths, and a scenario's seed seldom changes. So the start of a
stream can be kept in memory. Kept or not, a stream gives the same numbers.
"""

import threading
from collections.abc import Iterator, Sequence

import numpy as np

from solvers.numerics.arrays import Floats

Name = tuple[int, int, int]

MOST_KEPT = 6_000_000
"""Draws of all streams together: 48 MB."""
_kept: dict[Name, Floats] = {}
_lock = threading.Lock()


def in_turn(name: Name, counts: Sequence[int], keep: bool) -> Iterator[Floats]:
    """The stream from its start, so many at a time. The arrays are for reading only."""
    if not any(counts):
        return (np.empty(0) for _ in counts)
    if keep and len(counts) == 1:
        return iter([_start(name, counts[0])])
    random = np.random.default_rng(name)
    return (random.standard_normal(count) for count in counts)


def _start(name: Name, count: int) -> Floats:
    draws = _kept.get(name)
    if draws is None or len(draws) < count:
        draws = np.random.default_rng(name).standard_normal(count)
        with _lock:
            _kept.pop(name, None)
            if sum(map(len, _kept.values())) + count > MOST_KEPT:
                _kept.clear()
            _kept[name] = draws
    return draws[:count]
