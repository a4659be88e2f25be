"""The stocks that today's might be, around the one that the assessment gives."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtri

from solvers.numerics.arrays import Floats
from solvers.rules.observation import log_spread
from solvers.your_stock_at_age.forecast import MOST_F, Forecast

_STREAM = 2**32


@dataclass(frozen=True)
class Today:
    start: Forecast
    """Of the last year with numbers."""
    interim_f: float | None
    """With which that year is fished first, if it is."""
    interim_catch: float | None
    """If this is given, every future takes it, and `interim_f` is only what the assessment expects."""
    assessment_cv: float
    first_recruits_spread: float
    """The sd of the log of that year's recruits. It is 0 unless they had to be assumed."""
    recruits_spread: float
    seed: int

    @property
    def seen(self) -> Forecast:
        """At the start of the quota year."""
        return self.start if self.interim_f is None else self.start.after(self.interim_f)

    def stocks(self, span: range, futures: int) -> Forecast:
        """All ages are off by one factor. The factors are spread evenly over the futures."""
        errors = ndtri((np.array(span) + 0.5) / futures) * log_spread(self.assessment_cv)
        luck = np.random.default_rng([self.seed, _STREAM, span.start]).standard_normal(
            (2, len(span))
        )
        numbers = np.exp(errors)[:, None] * self.start.numbers
        numbers[:, 0] *= np.exp(self.first_recruits_spread * luck[0])
        recruits = self.start.recruits * np.exp(self.recruits_spread * luck[1])
        stocks = replace(self.start, numbers=numbers, recruits=recruits)
        if self.interim_catch is not None:
            return stocks.after(np.nan_to_num(stocks.f_for_catch(self.interim_catch), nan=MOST_F))
        return stocks if self.interim_f is None else stocks.after(self.interim_f)


def unfished_ssbs(today: Today, futures: int) -> Floats:
    """Of the quota year, in each future, if nothing were caught before spawning."""
    return today.stocks(range(futures), futures).ssb(0.0)
