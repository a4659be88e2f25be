"""The random factors by which stocks change in half a time step, and their effect."""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from solvers.numerics.arrays import Floats
from solvers.runtime.compiled import kernel

_MOST_KEPT = 1_500_000  # Factors of one walk, at eight bytes each.


def factors(seed: int, sizes: tuple[float, float], paths: int, steps: int) -> Iterable[Floats]:
    """For each step, [half of the step, species, pair of paths].

    They depend on no price, stock or policy, so those of the last few short walks are kept.
    """
    pairs = (paths + 1) // 2
    if 4 * pairs * steps <= _MOST_KEPT:
        return _kept(seed, sizes, pairs, steps)
    random = np.random.default_rng(seed)
    return (_drawn(random, sizes, pairs) for _ in range(steps))


@lru_cache(maxsize=4)
def _kept(seed: int, sizes: tuple[float, float], pairs: int, steps: int) -> tuple[Floats, ...]:
    random = np.random.default_rng(seed)
    return tuple(_drawn(random, sizes, pairs) for _ in range(steps))


def _drawn(random: np.random.Generator, sizes: tuple[float, float], pairs: int) -> Floats:
    """A species with no noise takes no draws."""
    noisy, logs = np.flatnonzero(sizes), np.zeros((2, 2, pairs))
    logs[:, noisy] = random.standard_normal((2, len(noisy), pairs))
    return np.asarray(np.exp(logs * np.array(sizes)[:, None]))


@kernel
def shock(stock: Floats, factor: Floats, size: float, ceiling: float) -> None:
    """The second half of the paths meets the opposite shocks of the first half."""
    correction, opposite = np.exp(-size * size / 2), stock[len(factor) :]
    for path in range(len(factor)):
        moved = stock[path] * correction * factor[path]
        stock[path] = moved if moved <= ceiling else ceiling * ceiling / moved
    for path in range(len(opposite)):
        moved = opposite[path] * correction / factor[path]
        opposite[path] = moved if moved <= ceiling else ceiling * ceiling / moved
