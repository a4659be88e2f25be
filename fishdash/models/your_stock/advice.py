"""The advice for a stock of the production model, whose rule takes a share of it."""

import math
from dataclasses import replace

import numpy as np

from fishdash.cache.memo import cached
from fishdash.models.advising import advice
from fishdash.models.your_stock.stock import Stock
from fishdash.models.your_stock.values import Values
from fishdash.text import wording
from solvers.rules.projections import Index
from solvers.rules.rule import Rule
from solvers.rules.sloped import Sloped
from solvers.rules.trial import Trial
from solvers.your_stock import all_knowing

_MEDIAN_ERRORS = 2 * math.sqrt(math.pi / 2)  # Two standard errors of a median, in those of a mean.

_ladder = cached(all_knowing.ladder, despite_scratch=True)


class Advice(advice.Advice):
    stock: Stock
    knowing_all = "The optimum for a stock known exactly, with no limits,"

    @property
    def official_quota(self) -> float | None:
        share = self.stock.references.official_share
        return None if share is None else share * self.stock.known.stock

    def action_at(self, rate: float) -> str:
        own = self.stock.references.blim is not None or self.stock.btrigger
        return (
            f"catch {wording.percent(rate)} of the {'fishable stock (not SSB)' if own else 'stock'}"
        )

    def followed_index(self) -> tuple[str, Index] | None:
        stock, place = self.stock, self.stock.followed
        if place is None:
            return None
        p, draws = stock.posterior, stock.today.spread(self.trial.futures)
        stated = stock.data.errors[place, np.isfinite(stock.data.abundance[place])][-1]
        index = Index(
            sd=math.hypot(p.errors[place], stated),
            catchability=stock.catchability(place, stock.quota_year)[draws],
            creep=p.creep[place, draws],
            timing=float(stock.data.timing[place]),
        )
        return stock.history.names[place], index

    def value_knowing_all(self) -> float:
        return _ladder(self.trial).value(self.economics)

    def following(self, pinned: advice.Advice) -> tuple[Rule[Sloped], Trial]:
        trial, believed = self.trial, pinned.trial
        seen, last = believed.observation.seen_today, believed.last_quota
        if (seen, last) != (trial.observation.seen_today, trial.last_quota):
            observation = replace(trial.observation, seen_today=seen)
            trial = replace(trial, observation=observation, last_quota=last)
        return pinned.rule, trial

    def quotas_by_chance(self) -> list[float]:
        """Near Blim the quota is steep in the stock, whose median has an error of its own."""
        stock, draws = self.stock, self.stock.posterior.effective_draws
        error = _MEDIAN_ERRORS * float(np.log(stock.today.share).std()) / math.sqrt(max(draws, 1))
        seen = stock.known.stock * np.exp([-error, error])
        return [
            *super().quotas_by_chance(),
            *self.rule.first_quotas(seen, stock.last_quota[0]).tolist(),
        ]


def advice_for(values: Values) -> Advice:
    return Advice(Stock(values))
