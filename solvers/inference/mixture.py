"""A mixture of Student's t distributions, fitted to weighted points, from which the sampler proposes.

Each part's scale is the covariance of its points, so it is wider than they are, most of all in its
tails. A proposal that is too narrow does far more harm than one that is too wide.
The products of matrices are kernels, since BLAS may round differently on another number of threads.
"""

import math
from typing import NamedTuple

import numpy as np

from solvers.numerics.arrays import Floats, Integers
from solvers.numerics.exponential import exponential
from solvers.numerics.simd import LANES, gather, scatter, vectors
from solvers.runtime.compiled import kernel

_MOST_PARTS = 6
_POINTS_PER_DIMENSION = 30  # For each part.
_STEPS = 12
_FREEDOM = 6.0
_SAFETY_SHARE, _SAFETY_WIDTH = 0.08, 1.8


class Mixture(NamedTuple):
    shares: Floats
    means: Floats
    """[part, dimension]."""
    factors: Floats
    """The lower Cholesky factor of each part's scale."""


def fitted(points: Floats, weights: Floats, random: np.random.Generator) -> Mixture:
    """By expectation–maximisation, with as many parts as the points support and a wide last one."""
    weights, dimensions = weights / weights.sum(), points.shape[1]
    worth = 1 / np.sum(weights**2)
    _, centre, covariance = _moments(points, weights[:, None])
    covariance += 1e-12 * np.eye(dimensions)
    whole = np.linalg.cholesky(covariance)
    parts = int(np.clip(worth / (_POINTS_PER_DIMENSION * dimensions), 1, _MOST_PARTS))
    starts = points[random.choice(len(points), parts, p=weights)]
    mixture = Mixture(np.full(parts, 1 / parts), starts, np.repeat(whole, parts, axis=0))
    for _ in range(_STEPS if parts > 1 else 1):
        claims = _claims(*mixture, points)[0] * weights[:, None]
        shares, means, covariances = _moments(points, claims)
        # A part with few points leans on the whole, which keeps it from collapsing onto them.
        lean = (dimensions / (dimensions + worth * shares))[:, None, None]
        factors = np.linalg.cholesky((1 - lean) * covariances + lean * covariance)
        mixture = Mixture(shares, means, factors)
    return Mixture(
        np.append((1 - _SAFETY_SHARE) * mixture.shares, _SAFETY_SHARE),
        np.concatenate([mixture.means, centre]),
        np.concatenate([mixture.factors, _SAFETY_WIDTH * whole]),
    )


def drawn(mixture: Mixture, count: int, random: np.random.Generator) -> Floats:
    parts = _parts(mixture, count, random)
    stretch = np.sqrt(_FREEDOM / random.chisquare(_FREEDOM, (count, 1)))
    return mixture.means[parts] + stretch * _offsets(mixture, parts, random)


def steps(mixture: Mixture, count: int, random: np.random.Generator) -> Floats:
    """Steps for a random walk, each shaped like one of the parts. They are symmetric about zero."""
    return _offsets(mixture, _parts(mixture, count, random), random)


def log_density(mixture: Mixture, points: Floats) -> Floats:
    """Up to a constant."""
    return _claims(*mixture, points)[1]


def _parts(mixture: Mixture, count: int, random: np.random.Generator) -> Integers:
    return mixture.shares[:-1].cumsum().searchsorted(random.random(count))


def _offsets(mixture: Mixture, parts: Integers, random: np.random.Generator) -> Floats:
    normals = random.standard_normal((len(parts), mixture.means.shape[1]))
    return _correlated(mixture.factors, parts, normals)


@kernel
def _correlated(factors: Floats, parts: Integers, normals: Floats) -> Floats:
    offsets = np.zeros(normals.shape)
    for n, part in enumerate(parts):
        for i in range(normals.shape[1]):
            for j in range(i + 1):
                offsets[n, i] += factors[part, i, j] * normals[n, j]
    return offsets


@kernel
def _claims(
    shares: Floats, means: Floats, factors: Floats, points: Floats
) -> tuple[Floats, Floats]:
    """The chance that each point came from each part, and each point's log density."""
    (parts, dimensions), count = means.shape, len(points)
    claims, logs = np.empty((count, parts)), np.empty(count)
    peaks, inverses = np.empty(parts), np.empty((parts, dimensions))
    for k in range(parts):
        peak = shares[k]
        for i in range(dimensions):
            inverses[k, i] = 1 / factors[k, i, i]
            peak *= inverses[k, i]
        peaks[k] = math.log(peak)
    point, standard = vectors(2, dimensions)
    claim, log = vectors(1, parts)[0], vectors(1, 1)[0]
    for first in range(0, count, LANES):
        gather(points, first, point)
        highest = -np.inf
        for k in range(parts):
            distance = _FREEDOM
            for i in range(dimensions):
                gap = point[i] - means[k, i]
                for j in range(i):
                    gap -= factors[k, i, j] * standard[j]
                standard[i] = gap * inverses[k, i]
                distance += standard[i] * standard[i]
            claim[k] = peaks[k] - (_FREEDOM + dimensions) / 2 * math.log(distance)
            highest = max(highest, claim[k])
        total = 0.0
        for k in range(parts):
            claim[k] = exponential(claim[k] - highest)
            total += claim[k]
        for k in range(parts):
            claim[k] /= total
        log[0] = highest + math.log(total)
        scatter(claim, first, claims)
        scatter(log, first, logs.reshape(-1, 1))
    return claims, logs


@kernel
def _moments(points: Floats, weights: Floats) -> tuple[Floats, Floats, Floats]:
    """The total weight, mean and covariance for each column of weights."""
    count, dimensions = points.shape
    parts = weights.shape[1]
    totals, means = np.zeros(parts), np.zeros((parts, dimensions))
    covariances = np.zeros((parts, dimensions, dimensions))
    for k in range(parts):
        totals[k] = 1e-300
        for n in range(count):
            totals[k] += weights[n, k]
        for n in range(count):
            for i in range(dimensions):
                means[k, i] += weights[n, k] / totals[k] * points[n, i]
        for n in range(count):
            for i in range(dimensions):
                gap = weights[n, k] / totals[k] * (points[n, i] - means[k, i])
                for j in range(dimensions):
                    covariances[k, i, j] += gap * (points[n, j] - means[k, j])
    return totals, means, covariances
