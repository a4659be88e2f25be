"""The stock x, as a share of its capacity K, under the fishing mortality F = catchability × effort.

    dx = (f(x) − F) x dt + σ x dW
    logistic: f = r (1 − x)      gompertz: f = −r ln x      allee: f = r (1 − x)(x − a)/(1 − a)
    profit = (price − price_slope·H) H − (effort_cost + effort_cost_quadratic·E) E,   H = F K x

Every solver in this package works in x and F, or in z = ln x.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from solvers.numerics.arrays import Floats

LIMIT_SHARE = 0.3
"""B_lim as a share of B_MSY, as ICES sets it for biomass models."""
TRIGGER_SHARE = 0.5


class Law(NamedTuple):
    """Growth per head: f(x) = constant + linear·x + square·x² + log·ln x."""

    constant: float
    linear: float
    square: float
    log: float


@dataclass(frozen=True)
class Growth:
    law: str
    rate: float
    allee_level: float

    @property
    def coefficients(self) -> Law:
        r, a = float(self.rate), self.allee_level
        if self.law == "allee":
            return Law(-r * a / (1 - a), r * (1 + a) / (1 - a), -r / (1 - a), 0.0)
        return Law(r, -r, 0.0, 0.0) if self.law == "logistic" else Law(0.0, 0.0, 0.0, -r)

    def per_head(self, z: ArrayLike) -> Floats:
        """f, from the logarithm of the stock."""
        (c0, c1, c2, c3), x = self.coefficients, np.exp(z)
        return np.asarray(c0 + x * (c1 + c2 * x) + c3 * np.asarray(z))

    def slope(self, z: ArrayLike) -> Floats:
        """df/dz."""
        (_, c1, c2, c3), x = self.coefficients, np.exp(z)
        return np.asarray(x * (c1 + 2 * c2 * x) + c3)

    def integral(self, z: Floats) -> Floats:
        """∫ f dz."""
        (c0, c1, c2, c3), x = self.coefficients, np.exp(z)
        return c0 * z + x * (c1 + c2 * x / 2) + c3 * z**2 / 2

    @property
    def when_rare(self) -> float:
        """f(0)."""
        return math.inf if self.law == "gompertz" else self.coefficients.constant

    def balance(self, loss: float) -> float:
        """The largest z at which f equals `loss`, which must be below f(0)."""
        c0, c1, c2, c3 = self.coefficients
        if c3:
            return loss / c3
        spare = c0 - loss
        if not c2:
            return math.log(spare / -c1)
        return math.log((c1 + math.sqrt(c1**2 - 4 * c2 * spare)) / (-2 * c2))

    @property
    def msy_stock(self) -> float:
        if self.law == "allee":
            a = self.allee_level
            return (1 + a + math.sqrt((1 + a) ** 2 - 3 * a)) / 3
        return 0.5 if self.law == "logistic" else 1 / math.e

    @property
    def msy_mortality(self) -> float:
        return float(self.per_head(math.log(self.msy_stock)))

    @property
    def msy(self) -> float:
        return self.msy_stock * self.msy_mortality


@dataclass(frozen=True)
class Economy:
    """With the catch h = F x, profit is (price − price_slope·h) h − (cost + cost_slope·F) F."""

    price: float
    price_slope: float
    cost: float
    cost_slope: float

    def profit(self, x: ArrayLike, mortality: ArrayLike) -> Floats:
        f = np.asarray(mortality)
        h = f * np.asarray(x)
        return np.asarray(
            (self.price - self.price_slope * h) * h - (self.cost + self.cost_slope * f) * f
        )


@dataclass(frozen=True)
class Fishery:
    growth: Growth
    volatility: float
    economy: Economy
    floor: float
    """The least fishing mortality."""
    cap: float
    discount_rate: float
    years: int
    grid_points: int
