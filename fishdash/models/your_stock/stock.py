"""A scenario's stock as assessed: its history, its posterior, and how it may stand today."""

import numpy as np

from fishdash.cache.memo import cached
from fishdash.core.errors import ParameterError
from fishdash.core.lazy import lazy
from fishdash.models.your_stock import units
from fishdash.models.your_stock.history import History, history_of
from fishdash.models.your_stock.priors import priors_of
from fishdash.models.your_stock.references import References, references_of
from fishdash.models.your_stock.values import Values
from solvers.assessment.model import LIMIT_SHARE
from solvers.assessment.posterior import Posterior, assess
from solvers.runtime import progress
from solvers.your_stock.today import Known, Stocks

_assess = cached(assess, despite_scratch=True)  # All the points of a sweep share it.


class Stock:
    def __init__(self, values: Values, history: History | None = None) -> None:
        self.values = values
        self.history = history or history_of(values["series"])
        self.priors = priors_of(values, self.history.data)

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
                f"{self.weight(float(f'{stock:.3g}'))}. Check its unit.",
            )
        return self.assessed.after(catch, self.values["seed"])

    @lazy
    def known(self) -> Known:
        return Known.of(self.today)

    @lazy
    def blim(self) -> float:
        """The one level at which the rule closes the fishery."""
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
    def last_catch(self) -> float:
        return float(self.history.data.catch[-1])

    @property
    def last_quota(self) -> tuple[float, str]:
        """Where the cap starts from, and its name."""
        for name in ("last_quota", "interim_catch"):
            if (quota := self.values[name]) is not None:
                return quota, name.replace("_", " ")
        return self.last_catch, "last catch"

    def weight(self, amount: float) -> str:
        return units.weight(amount, self.values)

    def column(self, name: str) -> str:
        return units.column(name, self.values["stock_unit"])
