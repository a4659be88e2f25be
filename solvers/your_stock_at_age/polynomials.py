"""Each age's catch, survival and spawning as polynomials, for the trial's inner loop.

They are in u = f/(f + 2), and within 2 in 10,000 of the forecast's equations. A future's whole
catch is then one polynomial too, so the f that takes a quota costs a few multiplications, where the
equations would take an exponential for each age at each try.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import polynomial

from solvers.numerics.arrays import Floats
from solvers.runtime.compiled import inlined
from solvers.your_stock_at_age.forecast import Biology

TERMS = 8
MOST_F = 4.0
"""The hardest that a fleet can fish in a trial."""
_KNEE = 2.0
MOST_U = MOST_F / (MOST_F + _KNEE)
_NODES = 40

Terms = tuple[float, float, float, float, float, float, float, float]


class Polynomials(NamedTuple):
    """[year, age, power of u]. The last year holds for all later ones."""

    catch: Floats
    """To be multiplied by u, so that no fishing gives exactly no catch."""
    survival: Floats
    spawning: Floats
    spawns_late: bool
    """Some fishing comes before spawning."""


def polynomials(biology: Biology) -> Polynomials:
    u = MOST_U * (1 - np.cos(np.pi * (np.arange(_NODES) + 0.5) / _NODES)) / 2
    f = f_of(u)[:, None]

    def fitted(figures: Floats) -> Floats:
        terms = polynomial.polyfit(u, figures.reshape(_NODES, -1), TERMS - 1)
        return np.ascontiguousarray(terms.T).reshape(*biology.mortality.shape, TERMS)

    landed = biology.caught(f) * biology.catch_weight / u[:, None, None]
    late = bool(biology.f_before.any())
    return Polynomials(
        fitted(landed), fitted(biology.survival(f)), fitted(biology.spawning(f)), late
    )


def f_of(u: Floats) -> Floats:
    return _KNEE * u / (1 - u)


@inlined
def u_of(f: float) -> float:
    return min(f / (f + _KNEE), MOST_U)


@inlined
def terms_of(row: Floats) -> Terms:
    """As a tuple they stay in registers, and a loop over futures vectorises."""
    return row[0], row[1], row[2], row[3], row[4], row[5], row[6], row[7]


@inlined
def terms_at(table: Floats, n: int) -> Terms:
    """Of one future, from [power, future]."""
    t = table
    return t[0, n], t[1, n], t[2, n], t[3, n], t[4, n], t[5, n], t[6, n], t[7, n]


@inlined
def value(c: Terms, u: float) -> float:
    high = c[4] + u * (c[5] + u * (c[6] + u * c[7]))
    return c[0] + u * (c[1] + u * (c[2] + u * (c[3] + u * high)))


@inlined
def nearer(c: Terms, u: float, catch: float) -> float:
    """One of Newton's steps towards the u at which u · value(c, u) is that catch."""
    high = 5 * c[4] + u * (6 * c[5] + u * (7 * c[6] + u * 8 * c[7]))
    rise = c[0] + u * (2 * c[1] + u * (3 * c[2] + u * (4 * c[3] + u * high)))
    return min(max(u + (catch - u * value(c, u)) / max(rise, 1e-3 * c[0] + 1e-300), 0.0), MOST_U)
