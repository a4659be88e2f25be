"""A scenario's stock as assessed: its history, its posterior, and how it may stand today."""

from collections.abc import Sequence

import numpy as np

from fishdash.cache.memo import cached
from fishdash.core.errors import ParameterError
from fishdash.core.lazy import lazy
from fishdash.models.advising.stock import AssessedStock, Standing, Yardsticks
from fishdash.models.your_stock.history import History, history_of
from fishdash.models.your_stock.priors import data_of, priors_of
from fishdash.models.your_stock.references import References, references_of
from fishdash.models.your_stock.values import Values
from solvers.assessment.model import LIMIT_SHARE
from solvers.assessment.posterior import INTERVAL, Posterior, assess
from solvers.numerics.arrays import Floats, Integers
from solvers.rules.implementation import Implementation
from solvers.rules.observation import Observation
from solvers.rules.rule import Control, Rule, RuleTable
from solvers.rules.search import TRIGGERS
from solvers.rules.trial import ReferencePoints, Trial
from solvers.runtime import progress
from solvers.your_stock.operating_model import Production
from solvers.your_stock.today import Known, Stocks

RECENT_YEARS = 5

_assess = cached(assess, despite_scratch=True)  # All the points of a sweep share it.


class Assessed(AssessedStock):
    values: Values
    triggers, trigger_base = TRIGGERS, "Bmsy"

    def __init__(self, values: Values, history: History | None = None) -> None:
        super().__init__(values)
        self.history = history or history_of(values["series"])
        self.data = data_of(values, self.history)
        self.priors = priors_of(values, self.data)

    @lazy
    def posterior(self) -> Posterior:
        with progress.stage(0.0, 0.6, "Assessing the stock"):
            return _assess(self.data, self.priors, self.values["seed"])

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
    def yardsticks(self) -> Yardsticks:
        known, own = self.known, self.references
        blim = LIMIT_SHARE * known.msy_stock if own.blim is None else float(np.median(own.blim))
        return Yardsticks(
            blim, known.msy, known.msy_rate, known.msy_stock, own.most_share, self.btrigger
        )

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

    @lazy
    def healthy_stocks(self) -> Floats:
        """The user's Btrigger, or else Bmsy, in each draw."""
        own = self.references.btrigger
        return self.posterior.capacity / 2 if own is None else own

    @lazy
    def standing(self) -> Standing:
        today = self.today
        low, _, high = np.quantile(today.catch_at_fmsy, INTERVAL)
        return Standing(
            below_limit=today.below_limit,
            below_target=float(np.mean(today.share * today.capacity < self.healthy_stocks)),
            target_name="your Btrigger" if self.btrigger else "Bmsy",
            scale_span=float(high / low),
            effective_draws=self.posterior.effective_draws,
        )

    @lazy
    def current_series(self) -> Integers:
        """The places of the series of abundance that have a value in the last five years."""
        return np.flatnonzero(np.isfinite(self.data.abundance[:, -RECENT_YEARS - 1 :]).any(axis=1))

    @lazy
    def followed(self) -> int | None:
        """The place of the series that later assessments lean on, which is the one that creeps least.

        That is a biomass if there is one. Of equals, it is the most precise.
        """
        p, current = self.posterior, self.current_series
        places = current.tolist() or range(len(p.creep))
        return min(
            places,
            key=lambda k: (not self.data.absolute[k], p.creep[k].std(), p.errors[k]),
            default=None,
        )

    def catchability(self, place: int, year: int) -> Floats:
        """A series over the stock in this year, in each draw."""
        p = self.posterior
        return np.asarray(
            p.catchability[place] * np.exp(p.creep[place] * (year - self.history.years[-1]))
        )

    @lazy
    def residual_creep(self) -> Floats:
        """What is left in each draw, once the manager has corrected the index by its median creep."""
        if self.followed is None or self.data.absolute.any():
            return np.zeros(len(self.today))
        creep = self.posterior.creep[self.followed]
        return np.asarray(creep - np.median(creep))

    def trial(self, futures: int) -> Trial:
        values, draws, own = self.values, self.today.spread(futures), self.references
        stocks = self.today.only(draws)
        fmsy = stocks.growth_rate / 2 if own.fmsy is None else np.full(futures, own.most_share)
        points = ReferencePoints(stocks.limit * stocks.capacity, self.healthy_stocks[draws], fmsy)
        observation = Observation(
            self.known.stock,
            values["assessment_cv"],
            values["assessment_correlation"],
            self.residual_creep[draws],
        )
        return Trial(
            Production(points, stocks),
            observation,
            Implementation(),
            self.last_quota[0],
            values["years"],
            values["seed"],
        )

    def first_quotas(self, rules: Sequence[Rule[Control]]) -> Floats:
        table, seen = RuleTable(rules), self.known.stock
        rate, catch = table.aims(seen)
        return table.first_quotas(catch + rate * seen, self.last_quota[0])
