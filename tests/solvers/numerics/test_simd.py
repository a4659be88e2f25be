import math

import numba
import numpy as np
import pytest

from solvers.numerics.exponential import exponential
from solvers.numerics.simd import LANES, any_lane, gather, reaches, scatter, vectors


def formula(x, y):
    bent = max(x, 2 * y) - min(1.5, abs(-y)) / (1 + x)
    return math.log(x) + math.sqrt(x) * exponential(y) + bent * reaches(y, 0.0)


compiled_formula = numba.njit(formula)


@numba.njit
def in_lanes(table):
    found, row = np.empty((len(table), 1)), vectors(1, 2)[0]
    for first in range(0, len(table), LANES):
        gather(table, first, row)
        row[0] = compiled_formula(row[0], row[1])
        scatter(row[:1], first, found)
    return found[:, 0]


@numba.njit
def any_reaches(table, threshold):
    row = vectors(1, 1)[0]
    gather(table, 0, row)
    return any_lane(reaches(row[0], threshold))


@pytest.mark.parametrize("count", [1, LANES, 5 * LANES + 3])
def test_each_lane_gives_what_one_number_would(count):
    random = np.random.default_rng(1)
    table = np.column_stack([10 ** random.uniform(-200, 200, count), random.normal(0, 3, count)])
    assert in_lanes(table) == pytest.approx([formula(*row) for row in table], rel=1e-9)


def test_one_lane_is_enough():
    table = np.arange(float(LANES))[:, None]
    assert any_reaches(table, LANES - 1.0)
    assert not any_reaches(table, float(LANES))
