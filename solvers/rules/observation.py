"""The observation model: the stock S that the manager sees, t years after today.

    S(t) = B(t) · (B(t)/B(0))^(β − 1) · exp(c · t + e(t)),   where e is AR(1)

c is a creep that the manager has not corrected, and a β under 1 makes S hyperstable: it falls more
slowly than the stock. Each operating model makes S(0) today's estimate, in a way of its own.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solvers.numerics.arrays import Floats
from solvers.runtime.compiled import inlined


class Observed(NamedTuple):
    """What kernels need of the observation model, for one block of futures."""

    multipliers: Floats
    """[year, future]: S over the true stock, before any hyperstability."""
    power: float


@dataclass(frozen=True)
class Observation:
    seen_today: float
    cv: float
    correlation: float
    """With `cv`, the long-run size of e and its correlation from year to year."""
    creep: Floats | float = 0.0
    """c, for each future or for all."""
    power: float = 1.0
    """β."""

    def of(
        self, span: range, normals: Floats, first_error: Floats | float, scale: Floats | float = 1.0
    ) -> Observed:
        """For the futures in `span`, from standard normals [year, future]. `scale` never fades."""
        errors = ar1(normals, log_spread(self.cv), self.correlation, first_error)
        creep = self.creep[span.start : span.stop] if np.ndim(self.creep) else self.creep  # type: ignore[index]
        return Observed(
            np.exp(errors + creep * np.arange(len(errors))[:, None]) * scale, self.power
        )


@inlined
def observe(observed: Observed, year: int, stock: Floats, today: Floats, seen: Floats) -> None:
    """Writes S for each future, from its true stock in this year and today."""
    for n in range(len(stock)):
        seen[n] = stock[n] * observed.multipliers[year, n]
    if observed.power != 1:
        for n in range(len(stock)):
            seen[n] *= math.exp((observed.power - 1) * math.log(max(stock[n] / today[n], 1e-300)))


def log_spread(cv: float) -> float:
    """The sd of the log of a lognormal variable with this coefficient of variation."""
    return math.sqrt(math.log1p(cv**2))


def ar1(
    innovations: Floats, sd: Floats | float, correlation: Floats | float, initial: Floats | float
) -> Floats:
    """AR(1) series, [year, future], with this long-run sd, from standard normal innovations."""
    series = innovations * (sd * np.sqrt(1 - np.square(correlation)))
    series[0] = initial
    for year in range(1, len(series)):
        series[year] += correlation * series[year - 1]
    return np.asarray(series)
