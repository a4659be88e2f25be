"""A mixture of Student's t distributions, fitted to weighted points, from which the sampler proposes.

Each part's scale is the covariance of its points, so it is wider than they are, most of all in its
tails. A proposal that is too narrow does far more harm than one that is too wide.
The products of matrices are kernels, since BLAS may round differently on another number of threads.
"""

from typing import NamedTuple

import numpy as np

from solvers.numerics.arrays import Floats, Integers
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
        claims = _claims(mixture, points)[0] * weights[:, None]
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
    return _claims(mixture, points)[1]


def _parts(mixture: Mixture, count: int, random: np.random.Generator) -> Integers:
    return mixture.shares[:-1].cumsum().searchsorted(random.random(count))


def _offsets(mixture: Mixture, parts: Integers, random: np.random.Generator) -> Floats:
    normals = random.standard_normal((len(parts), mixture.means.shape[1]))
    offsets: Floats = np.einsum("nij,nj->ni", mixture.factors[parts], normals)
    return offsets


@kernel
def _claims(mixture: Mixture, points: Floats) -> tuple[Floats, Floats]:
    """The chance that each point came from each part, and each point's log density."""
    parts, dimensions = mixture.means.shape
    claims, logs = np.empty((len(points), parts)), np.empty(len(points))
    heights, standard = np.empty(parts), np.empty(dimensions)
    for k in range(parts):
        heights[k] = np.log(mixture.shares[k])
        for i in range(dimensions):
            heights[k] -= np.log(mixture.factors[k, i, i])
    for n in range(len(points)):
        highest = -np.inf
        for k in range(parts):
            distance = 0.0
            for i in range(dimensions):
                gap = points[n, i] - mixture.means[k, i]
                for j in range(i):
                    gap -= mixture.factors[k, i, j] * standard[j]
                standard[i] = gap / mixture.factors[k, i, i]
                distance += standard[i] ** 2
            claims[n, k] = heights[k] - (_FREEDOM + dimensions) / 2 * np.log(_FREEDOM + distance)
            highest = max(highest, claims[n, k])
        total = 0.0
        for k in range(parts):
            claims[n, k] = np.exp(claims[n, k] - highest)
            total += claims[n, k]
        for k in range(parts):
            claims[n, k] /= total
        logs[n] = highest + np.log(total)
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
