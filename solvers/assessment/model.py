"""The state-space production model (Meyer and Millar 1999), with its data and priors.

P(t) is the stock at the start of year t as a share of the capacity K, and C(t) the year's catch:

    ln P(t+1) ~ Normal(ln g(P + rP(1 − P) − C(t)/K), σ²),   g(x) = (x + √(x² + 4·10⁻⁶)) / 2
    ln I_i(t) ~ Normal(ln q_i K + (1 − u_i) ln P(t) + u_i ln P(t+1) + c_i t, τ_i² + se_i(t)²)

g is a smooth floor, so a catch that the stock could not have given is very unlikely, and not free.
An index has a flat prior on ln q, a time u in the year, and a yearly creep c in its catchability.
A biomass has q = 1 and no creep. Years are counted from the one after the last catch.

Where the catch is taken to follow the stock, the harvest rate h(t) = C(t)/B(t) changes slowly:

    ln h(t+1) − ln h(t) ~ Student's t(4 degrees of freedom, scale ω), if both catches are above 0
"""

import math
from dataclasses import astuple, dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.numerics.arrays import Floats, Integers
from solvers.runtime.compiled import inlined

LIMIT_SHARE = 0.3
"""Blim, as a share of Bmsy."""
FLOOR = 1e-3
"""g(0)."""
HARVEST_FREEDOM = 4.0
"""The degrees of freedom of the yearly change in the harvest rate."""
CENTRAL_95 = 1.959963984540054


@dataclass(frozen=True)
class Data:
    catch: Floats
    abundance: Floats
    """[series, year], with one year more than the catch. NaN where there is none."""
    errors: Floats
    """The stated sd of each log, or 0."""
    absolute: NDArray[np.bool_]
    """For each series, whether it is a biomass in the unit of the catch."""
    timing: Floats
    """For each series, the share of the year that has passed when it is measured."""
    creep: Floats
    """[series, 2]: the mean and the sd of the normal prior of c. Both are 0 for no creep."""

    def only(self, series: Integers) -> "Data":
        """The same catch, with only the series at these places."""
        _, *by_series = astuple(self)
        return Data(self.catch, *(array[series] for array in by_series))


class Lognormal(NamedTuple):
    centre: float
    sd: float
    """Both of the log."""

    @classmethod
    def between(cls, low: float, high: float) -> "Lognormal":
        """With 95% of its weight in the range."""
        return cls(math.log(low * high) / 2, math.log(high / low) / (2 * CENTRAL_95))

    @property
    def median(self) -> float:
        return math.exp(self.centre)

    @property
    def range(self) -> tuple[float, float]:
        reach = CENTRAL_95 * self.sd
        return math.exp(self.centre - reach), math.exp(self.centre + reach)


NO_BELIEF = Lognormal(0.0, math.inf)
HARVEST_CHANGE = Lognormal(math.log(0.2), 0.5)
"""The usual prior of ω."""


class Priors(NamedTuple):
    growth_rate: Lognormal
    capacity: Lognormal
    start: Lognormal
    """Of P in the first year."""
    belief: Lognormal = NO_BELIEF
    """About P in the last year, which counts as one more observation."""
    volatility: Lognormal = Lognormal(math.log(0.1), 0.5)
    observation: Lognormal = Lognormal(math.log(0.15), 0.5)
    """Of each τ."""
    harvest_change: Lognormal | None = None
    """The prior of ω, or None where the catch is taken as given."""
    highest_growth_rate: float = math.inf
    """The prior of r is cut off here."""


def usual_capacity(catch: Floats, growth_rate: Lognormal) -> Lognormal:
    """The prior of K that puts the MSY near 60% of the largest catch, within a factor of seven."""
    return Lognormal(math.log(2.4 * catch.max()) - growth_rate.centre, 1.0)


@inlined
def left(stock: float, growth_rate: float, catch: float) -> float:
    """g(P + rP(1 − P) − C/K): next year's stock before its shock. All are shares of K."""
    balance = stock + growth_rate * stock * (1 - stock) - catch
    size = (abs(balance) + math.sqrt(balance * balance + 4 * FLOOR**2)) / 2
    return max(balance, 0.0) + FLOOR**2 / size  # The same as g, without its cancellation.


@inlined
def left_after_harvest(stock: float, growth_rate: float, catch: float) -> float:
    """`left`, for a catch that is less than the stock. Then nothing cancels, which saves a division."""
    balance = stock + growth_rate * stock * (1 - stock) - catch
    return (balance + math.sqrt(balance * balance + 4 * FLOOR**2)) / 2
