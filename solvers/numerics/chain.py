"""A Markov chain on a grid that stands in for a diffusion with independent noises.

Along one axis, with step h, let m = drift / h and a = variance / (2h²). The chain moves

    up at the rate max(a + m/2, m, 0)        down at the rate max(a − m/2, −m, 0)

These are central differences wherever both rates stay non-negative. Elsewhere they add the least
extra noise that keeps them so. The lowest node, an empty stock, is never left. The highest reflects:
it has half a cell, and moves down at the rate max(2a − m, 0).

Rates are held as `rates[axis, direction, i, j]`, with direction 0 down and 1 up.
"""

import math

import numpy as np

from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import Convergence
from solvers.numerics.dissection import Factors, factorise
from solvers.runtime import progress

EXPECTATION_TOLERANCE = 1e-4
_MAX_BASIS = 120
_X, _Y = range(2)
_DOWN, _UP = range(2)
"""Rates are [axis, way, i, j]."""


def axis_rates(speed: Floats, spread: Floats) -> Floats:
    """The rates down and up the first axis, from m (`speed`) and a (`spread`, one per row)."""
    a = spread[:, None]
    rates = np.empty((2, *speed.shape))
    rates[_DOWN] = np.maximum(np.maximum(a - speed / 2, -speed), 0)
    rates[_UP] = np.maximum(np.maximum(a + speed / 2, speed), 0)
    rates[_DOWN, -1] = np.maximum(2 * a[-1] - speed[-1], 0)
    rates[_UP, -1] = 0
    rates[:, 0] = 0
    return rates


def expected_change(rates: Floats, surface: Floats) -> Floats:
    """Q·surface: how fast the surface is expected to change, from each node."""
    change = np.zeros_like(surface)
    along_x, along_y = np.diff(surface, axis=0), np.diff(surface, axis=1)
    change[1:] -= rates[_X, _DOWN, 1:] * along_x
    change[:-1] += rates[_X, _UP, :-1] * along_x
    change[:, 1:] -= rates[_Y, _DOWN, :, 1:] * along_y
    change[:, :-1] += rates[_Y, _UP, :, :-1] * along_y
    return change


def present_value(rates: Floats, flow: Floats, discount_rate: float) -> Floats:
    """The expected discounted sum of `flow`, for ever, from each node."""
    return factorise(rates, discount_rate).solve(flow)


def expectations(
    rates: Floats, payoffs: list[Floats], years: float
) -> list[tuple[Floats, Convergence]]:
    """Each payoff's expected value after `years`, from each node: exp(years·Q)·payoff.

    This solves the backward Kolmogorov equation with no time steps, by projection on the Krylov
    space of (I − τQ)⁻¹ (shift-and-invert Arnoldi). The space grows until two more vectors change
    the answer nowhere by more than `EXPECTATION_TOLERANCE` of the largest payoff; that change is
    the residual.
    """
    shift = 16 / years
    factors = factorise(rates, shift)
    return progress.each(lambda payoff: _project(factors, shift, payoff, years), payoffs)


def _project(
    factors: Factors, shift: float, payoff: Floats, years: float
) -> tuple[Floats, Convergence]:
    # einsum rather than BLAS, whose threads cost more than they save here and crowd a server.
    scale = float(np.abs(payoff).max())
    if scale == 0:
        return np.zeros(payoff.shape), Convergence(0.0, 0, True)
    length = float(np.sqrt(np.sum(payoff**2)))
    basis = np.empty((_MAX_BASIS + 1, payoff.size))
    hessenberg = np.zeros((_MAX_BASIS + 1, _MAX_BASIS))
    basis[0] = payoff.reshape(-1) / length
    answer, residual = payoff.reshape(-1), np.inf
    for size in range(1, _MAX_BASIS + 1):
        progress.report(size / (size + 10))
        vector = shift * factors.solve(basis[size - 1])
        for _ in range(2):  # The second pass restores orthogonality lost to rounding.
            overlap = np.einsum("ij,j->i", basis[:size], vector)
            vector -= np.einsum("i,ij->j", overlap, basis[:size])
            hessenberg[:size, size - 1] += overlap
        hessenberg[size, size - 1] = remainder = np.sqrt(np.sum(vector**2))
        exact = remainder < 1e-12
        if exact or (size >= 10 and size % 2 == 0):
            generator = shift * (np.eye(size) - np.linalg.inv(hessenberg[:size, :size]))
            with np.errstate(all="ignore"):  # A small space can have a spurious growing mode.
                weights = length * _exponential(years * generator)[:, 0]
                latest = np.einsum("i,ij->j", weights, basis[:size])
            if np.abs(latest).max() < 2 * scale:
                residual = 0.0 if exact else float(np.abs(latest - answer).max()) / scale
                answer = latest
            if exact or residual < EXPECTATION_TOLERANCE:
                break
        basis[size] = vector / remainder
    report = Convergence(min(residual, 1.0), size, residual < EXPECTATION_TOLERANCE)
    return np.clip(answer, payoff.min(), payoff.max()).reshape(payoff.shape), report


def _exponential(matrix: Floats) -> Floats:
    """By scaling, Taylor's series and squaring.

    SciPy's wakes the threads of BLAS even for so small a matrix, and on a busy machine it then waits
    milliseconds for them, with the interpreter locked.
    """
    norm = float(np.abs(matrix).sum(axis=0).max())
    halvings = max(math.frexp(norm)[1] + 1, 0)
    small, identity = np.ldexp(matrix, -halvings), np.eye(len(matrix))
    result = identity
    for order in range(14, 0, -1):
        result = identity + small @ result / order
    for _ in range(halvings):
        result = result @ result
    return result
