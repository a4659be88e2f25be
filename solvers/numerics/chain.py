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
from solvers.numerics.dissection import factorise
from solvers.runtime import progress
from solvers.runtime.compiled import kernel

EXPECTATION_TOLERANCE = 1e-4
_MAX_BASIS = 120
_X, _Y = range(2)
_DOWN, _UP = range(2)
"""Rates are [axis, way, i, j]."""


@kernel
def axis_rates(speed: Floats, spread: Floats) -> Floats:
    """The rates down and up the first axis, from m (`speed`) and a (`spread`, one per row)."""
    rows, columns = speed.shape
    rates = np.zeros((2, rows, columns))
    for i in range(1, rows - 1):
        for j in range(columns):
            a, m = spread[i], speed[i, j]
            rates[_DOWN, i, j] = max(a - m / 2, -m, 0.0)
            rates[_UP, i, j] = max(a + m / 2, m, 0.0)
    for j in range(columns):
        rates[_DOWN, rows - 1, j] = max(2 * spread[rows - 1] - speed[rows - 1, j], 0.0)
    return rates


@kernel
def expected_change(rates: Floats, surface: Floats) -> Floats:
    """Q·surface: how fast the surface is expected to change, from each node."""
    rows, columns = surface.shape
    change = np.zeros((rows, columns))
    for i in range(rows):
        below, above = max(i - 1, 0), min(i + 1, rows - 1)
        for j in range(columns):
            change[i, j] += rates[_X, _DOWN, i, j] * (surface[below, j] - surface[i, j])
            change[i, j] += rates[_X, _UP, i, j] * (surface[above, j] - surface[i, j])
        for j in range(1, columns):
            change[i, j] += rates[_Y, _DOWN, i, j] * (surface[i, j - 1] - surface[i, j])
        for j in range(columns - 1):
            change[i, j] += rates[_Y, _UP, i, j] * (surface[i, j + 1] - surface[i, j])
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
    shift = 12 / years
    factors = factorise(rates, shift)
    spaces = [_Projection(payoff, shift, years) for payoff in payoffs]
    while growing := [space for space in spaces if not space.done][:2]:
        progress.report(sum(space.size / (space.size + 10) for space in spaces) / len(spaces))
        lasts = [space.basis[space.size] for space in growing]
        solved = factors.solve_two(*lasts) if len(lasts) == 2 else [factors.solve(*lasts)]
        for space, vector in zip(growing, solved, strict=True):
            space.extend(shift * vector)
    return [space.outcome() for space in spaces]


class _Projection:
    """One payoff's Krylov space, and the answer that it gives so far."""

    def __init__(self, payoff: Floats, shift: float, years: float) -> None:
        self.payoff, self.shift, self.years = payoff, shift, years
        self.scale, self.length = float(np.abs(payoff).max()), float(np.sqrt(np.sum(payoff**2)))
        self.basis = np.empty((_MAX_BASIS + 1, payoff.size))
        self.hessenberg = np.zeros((_MAX_BASIS + 1, _MAX_BASIS))
        self.answer, self.size, self.done = payoff.reshape(-1), 0, self.scale == 0
        self.residual = 0.0 if self.done else np.inf
        if not self.done:
            self.basis[0] = self.answer / self.length

    def extend(self, vector: Floats) -> None:
        """`vector` is the image of the last in the basis."""
        size = self.size = self.size + 1
        self.hessenberg[:size, size - 1] = _orthogonalise(vector, self.basis[:size])
        self.hessenberg[size, size - 1] = remainder = np.sqrt(np.einsum("i,i", vector, vector))
        exact = remainder < 1e-12
        if exact or (size >= 12 and size % 2 == 0):
            generator = self.shift * (np.eye(size) - np.linalg.inv(self.hessenberg[:size, :size]))
            with np.errstate(all="ignore"):  # A small space can have a spurious growing mode.
                weights = self.length * _exponential(self.years * generator)[:, 0]
                # einsum rather than BLAS, whose threads cost more than they save and crowd a server.
                latest = np.einsum("i,ij->j", weights, self.basis[:size])
            if np.abs(latest).max() < 2 * self.scale:
                change = float(np.abs(latest - self.answer).max()) / self.scale
                self.answer, self.residual = latest, 0.0 if exact else change
        self.done = exact or self.residual < EXPECTATION_TOLERANCE or size == _MAX_BASIS
        if not self.done:
            self.basis[size] = vector / remainder

    def outcome(self) -> tuple[Floats, Convergence]:
        payoff, residual = self.payoff, self.residual
        report = Convergence(min(residual, 1.0), self.size, residual < EXPECTATION_TOLERANCE)
        return np.clip(self.answer, payoff.min(), payoff.max()).reshape(payoff.shape), report


@kernel
def _orthogonalise(vector: Floats, basis: Floats) -> Floats:
    """Takes the vector's part along each row out of it, and returns the sizes of those parts."""
    overlaps = np.empty(len(basis))
    for row in range(len(basis)):
        overlap = 0.0
        for k in range(len(vector)):
            overlap += basis[row, k] * vector[k]
        for k in range(len(vector)):
            vector[k] -= overlap * basis[row, k]
        overlaps[row] = overlap
    return overlaps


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
