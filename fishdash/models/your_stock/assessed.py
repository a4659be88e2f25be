"""A scenario's stock as assessed: its history, its posterior, and how it may stand today."""

import numpy as np

from fishdash.cache.memo import cached
from fishdash.core.errors import ParameterError
from fishdash.core.lazy import lazy
from fishdash.models.advising.managed import Managed
from fishdash.models.your_stock.history import History, history_of
from fishdash.models.your_stock.priors import priors_of
from fishdash.models.your_stock.references import References, references_of
from fishdash.models.your_stock.values import Values
from solvers.assessment.model import LIMIT_SHARE
from solvers.assessment.posterior import Posterior, assess
from solvers.numerics.arrays import Floats, Integers
from solvers.numerics.convergence import Convergence
from solvers.runtime import progress
from solvers.your_stock.today import Known, Stocks

_assess = cached(assess, despite_scratch=True)  # All the points of a sweep share it.


class Assessed(Managed):
    def __init__(self, values: Values, history: History | None = None) -> None:
        self._values = values
        self.history = history or history_of(values["series"])
        self.priors = priors_of(values, self.history.data)

    @property
    def values(self) -> Values:
        return self._values

    @lazy
    def posterior(self) -> Posterior:
        with progress.stage(0.0, 0.6, "Assessing the stock"):
            return _assess(self.history.data, self.priors, self.values["seed"])

    @lazy
    def references(self) -> References:
        stock = float(np.median(self.posterior.share * self.posterior.capacity))
        return references_of(self.values, self.history, self.posterior, stock)

    @lazy
    def assessed(self) -> Stocks:
        """At the start of the year after the last catch."""
        p, blim = self.posterior, self.references.blim
        limit = np.full(len(p.share), LIMIT_SHARE / 2) if blim is None else blim / p.capacity
        return Stocks(p.growth_rate, p.capacity, p.volatility, p.share, limit)

    @lazy
    def today(self) -> Stocks:
        """At the start of the quota year."""
        catch = self.values["interim_catch"]
        if catch is None:
            return self.assessed
        if catch >= (stock := Known.of(self.assessed).stock):
            raise ParameterError(
                "interim_catch",
                f"{self.weight(catch)} is more than the whole stock, which is about "
                f"{self.about(stock)}. Check its unit.",
            )
        return self.assessed.after(catch, self.values["seed"])

    @lazy
    def known(self) -> Known:
        return Known.of(self.today)

    @lazy
    def blim(self) -> float:
        blim = self.references.blim
        return LIMIT_SHARE * self.known.msy_stock if blim is None else float(np.median(blim))

    @lazy
    def btrigger(self) -> float:
        """The user's, or zero."""
        btrigger = self.references.btrigger
        return 0.0 if btrigger is None else float(np.median(btrigger))

    @property
    def quota_year(self) -> int:
        return int(self.history.years[-1]) + (0 if self.values["interim_catch"] is None else 1)

    @property
    def catches(self) -> tuple[Integers, Floats]:
        return self.history.years[:-1], self.history.data.catch

    @property
    def msy(self) -> float:
        return self.known.msy

    @property
    def below_today(self) -> float:
        return self.today.below_limit

    @property
    def convergence(self) -> Convergence:
        return self.posterior.convergence
