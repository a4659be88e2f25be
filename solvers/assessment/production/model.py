"""Biomass B at the start of each year, under the catches C.

B(t+1) = B + P(B) − C(t)        logistic: P = r B (1 − B/K)        gompertz: P = r B ln(K/B)
"""

import math
from dataclasses import dataclass

import numpy as np

from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import Convergence


@dataclass(frozen=True)
class Fit:
    gompertz: bool
    growth_rate: float
    capacity: float
    """NaN, as the growth rate is, where the data admit no production curve."""
    biomass: Floats
    """For each year of catch and the one after."""
    residuals: Floats
    """[series, year], and NaN where there is no observation."""
    noise: Floats
    """The standard deviation of each series' residuals."""
    at_bound: bool
    replicates: Floats
    """[replicate, (growth rate, capacity, last biomass)] from the bootstrap."""
    unbounded: float
    """The share of replicates that ran to a bound, or admitted no curve."""
    convergence: Convergence

    @property
    def msy_share(self) -> float:
        """Bmsy over K."""
        return 1 / math.e if self.gompertz else 0.5

    @property
    def msy_mortality(self) -> float:
        return self.growth_rate * (1.0 if self.gompertz else 0.5)

    @property
    def msy_stock(self) -> float:
        return self.capacity * self.msy_share

    def msy(self, growth_rate: Floats | float, capacity: Floats | float) -> Floats:
        return np.asarray(growth_rate * capacity / (math.e if self.gompertz else 4))

    def production(self, biomass: Floats) -> Floats:
        share = biomass / self.capacity
        return self.growth_rate * biomass * (-np.log(share) if self.gompertz else 1 - share)
