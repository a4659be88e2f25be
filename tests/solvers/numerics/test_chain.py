import numpy as np
import pytest
from scipy import sparse
from scipy.linalg import expm
from scipy.sparse.linalg import spsolve

from solvers.numerics import chain
from solvers.numerics.dissection import factorise
from solvers.numerics.grid import Grid, share_above


def random_rates(random, rows, columns):
    rates = 10 ** random.uniform(-2, 2, (2, 2, rows, columns))
    rates *= random.random(rates.shape) > 0.2
    rates[0, 0, 0] = rates[0, 1, -1] = rates[1, 0, :, 0] = rates[1, 1, :, -1] = 0
    return rates


def generator(rates):
    columns, flat = rates.shape[3], rates.reshape(4, -1)
    moves = [flat[0, columns:], flat[1, :-columns], flat[2, 1:], flat[3, :-1], -flat.sum(axis=0)]
    return sparse.diags(moves, [-columns, columns, -1, 1, 0]).tocsc()


@pytest.mark.parametrize("shape", [(2, 2), (3, 17), (16, 5), (21, 21), (50, 37), (171, 130)])
def test_dissection_agrees_with_sparse_lu(shape):
    random = np.random.default_rng(sum(shape))
    rates, right = random_rates(random, *shape), random.normal(size=shape)
    matrix = 0.05 * sparse.identity(right.size, format="csc") - generator(rates)
    expected = spsolve(matrix, right.ravel()).reshape(shape)
    np.testing.assert_allclose(factorise(rates, 0.05).solve(right), expected, atol=1e-9)


@pytest.mark.parametrize("years", [0.5, 20])
def test_expectations_agree_with_the_matrix_exponential(years):
    random = np.random.default_rng(3)
    rates, payoff = random_rates(random, 14, 12), 1.0 * (random.random((14, 12)) > 0.5)
    [(found, report)] = chain.expectations(rates, [payoff], years)
    expected = expm(years * generator(rates).toarray()) @ payoff.ravel()
    assert report.converged
    np.testing.assert_allclose(found.ravel(), expected, atol=3e-4)


def test_payoffs_taken_together_come_out_as_they_do_alone():
    random = np.random.default_rng(4)
    rates, ones = random_rates(random, 14, 12), np.ones((14, 12))
    payoffs = [random.random((14, 12)), 0 * ones, ones, 1.0 * (random.random((14, 12)) > 0.5)]
    for payoff, (found, report) in zip(payoffs, chain.expectations(rates, payoffs, 5), strict=True):
        [(alone, _)] = chain.expectations(rates, [payoff], 5)
        assert report.converged
        np.testing.assert_allclose(found, alone, atol=1e-10)


def test_rates_match_the_drift_and_never_understate_the_noise():
    random = np.random.default_rng(5)
    speed, spread = random.normal(0, 5, (30, 8)), random.uniform(0, 4, 30)
    down, up = chain.axis_rates(speed, spread)[:, 1:-1]
    np.testing.assert_allclose(up - down, speed[1:-1])
    np.testing.assert_allclose(up + down, np.maximum(2 * spread[:, None], np.abs(speed))[1:-1])


def test_interpolation_is_exact_for_a_bilinear_surface():
    grid = Grid(10.0, 30.0, 7)
    x, y = grid.mesh()
    assert grid.at(1 + 2 * x - y + x * y, (3.3, 17.1)) == pytest.approx(1 + 6.6 - 17.1 + 3.3 * 17.1)


def test_a_level_between_nodes_splits_its_cell():
    np.testing.assert_allclose(share_above(np.arange(5.0), 2.25), [0, 0, 0.25, 1, 1])


@pytest.mark.parametrize("scale", [0, 1e-3, 1, 1e5])
def test_the_small_exponential_agrees_with_scipy(scale):
    rates = scale * np.random.default_rng(1).random((20, 20))
    generator = rates - np.diag(rates.sum(axis=1))
    assert chain._exponential(generator) == pytest.approx(expm(generator), abs=1e-9)
