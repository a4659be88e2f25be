"""The stocks that today's might be, and what a manager knows of them."""

from dataclasses import dataclass, fields, replace

import numpy as np

from solvers.assessment.model import LIMIT_SHARE, left_after_harvest
from solvers.numerics.arrays import Floats, Integers
from solvers.runtime.compiled import kernel

MOST_TAKEN = 0.9
"""The largest share of a stock that a year's fishing can catch."""
_ICES_PERCENTILE, _ICES_TRIGGER = 0.35, 0.5
_INTERIM_STREAM = 2**32  # Past the number of any block of futures.


@dataclass(frozen=True)
class Stocks:
    """An entry for each draw. `share` and `limit`, which is Blim, are shares of the capacity."""

    growth_rate: Floats
    capacity: Floats
    volatility: Floats
    share: Floats
    limit: Floats

    def __len__(self) -> int:
        return len(self.share)

    def only(self, places: Integers | slice) -> "Stocks":
        return Stocks(*(getattr(self, field.name)[places] for field in fields(self)))

    def spread(self, count: int) -> Integers:
        """The places of draws that are evenly spaced in their distance from Blim.

        A few of those stand well for them all.
        """
        order = np.argsort(self.share / self.limit, kind="stable")
        return np.asarray(order[((np.arange(count) + 0.5) * len(self) / count).astype(int)])

    def after(self, catch: float, seed: int) -> "Stocks":
        """A year later."""
        shocks = np.random.default_rng([seed, _INTERIM_STREAM]).standard_normal(len(self))
        grown = _grown(self.share, self.growth_rate, catch / self.capacity)
        return replace(self, share=grown * np.exp(self.volatility * shocks))

    @property
    def below_limit(self) -> float:
        return float(np.mean(self.share < self.limit))

    @property
    def ices_quota(self) -> float:
        """ICES's percentile rule for production models (Mildenberger et al. 2022), as SPiCT has it."""
        status = float(np.median(2 * self.share))
        eased = 0.0 if status < LIMIT_SHARE else min(1.0, status / _ICES_TRIGGER)
        return eased * float(np.quantile(self.catch_at_fmsy, _ICES_PERCENTILE))

    @property
    def catch_at_fmsy(self) -> Floats:
        return self.growth_rate / 2 * self.share * self.capacity


@dataclass(frozen=True)
class Known:
    """The medians on which a rule is built. Nobody ever learns which draw is true."""

    stock: float
    msy_stock: float
    msy_rate: float
    msy: float

    @classmethod
    def of(cls, stocks: Stocks) -> "Known":
        stock = float(np.median(stocks.share * stocks.capacity))
        return cls(
            stock=stock,
            msy_stock=stock / float(np.median(2 * stocks.share)),
            msy_rate=float(np.median(stocks.growth_rate / 2)),
            msy=float(np.median(stocks.growth_rate * stocks.capacity / 4)),
        )


@kernel
def _grown(shares: Floats, growth_rates: Floats, catches: Floats) -> Floats:
    grown = np.empty(len(shares))
    for n in range(len(shares)):
        grown[n] = left_after_harvest(
            shares[n], growth_rates[n], min(catches[n], MOST_TAKEN * shares[n])
        )
    return grown
