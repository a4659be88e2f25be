"""The advice for a stock of the production model, whose rule takes a share of it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Self

import numpy as np

from fishdash.cache.memo import cached
from fishdash.models.advising.advice import Advising
from fishdash.models.your_stock.stock import Stock
from fishdash.models.your_stock.values import Values
from fishdash.text import wording
from solvers.rules.rule import Rule
from solvers.rules.scores import Means
from solvers.rules.search import TRIGGERS
from solvers.rules.trial import Fans
from solvers.your_stock import all_knowing, futures
from solvers.your_stock.futures import Trial

_MEDIAN_ERRORS = 2 * math.sqrt(math.pi / 2)  # Two standard errors of a median, in those of a mean.

_try_rules = cached(futures.try_rules, despite_scratch=True)
_follow = cached(futures.follow)
_ladder = cached(all_knowing.ladder, despite_scratch=True)


class Advice(Advising[Stock, Trial]):
    triggers, trigger_base = TRIGGERS, "Bmsy"
    knowing_all = "The optimum for a stock known exactly, with no limits,"

    def rate_at(self, target: float) -> float:
        return min(target * self.stock.known.msy_rate, self.stock.references.most_share)

    def level_at(self, trigger: float) -> float:
        return max(trigger * self.stock.known.msy_stock, self.stock.btrigger)

    def rate_in_words(self, rate: float) -> str:
        return f"{wording.percent(rate)} of the stock"

    def trial_of(self, futures: int) -> Trial:
        return Trial(
            stocks=self.stock.today.spread_over(futures),
            seen_today=self.stock.known.stock,
            last_quota=self.stock.last_quota[0],
            assessment_cv=self.values["assessment_cv"],
            assessment_correlation=self.values["assessment_correlation"],
            years=self.values["years"],
            seed=self.values["seed"],
        )

    def tried(self, trial: Trial, rules: Sequence[Rule]) -> Means:
        return _try_rules(trial, rules)

    def fans(self, rule: Rule, trial: Trial | None = None) -> Fans:
        return _follow(trial or self.trial, rule)

    def quota_by(self, rule: Rule) -> float:
        return rule.first_quota(self.stock.known.stock, self.stock.last_quota[0])

    def value_knowing_all(self) -> float:
        return _ladder(self.trial).value(self.economics)

    def following(self, pinned: Self) -> tuple[Rule, Trial]:
        seen, last = pinned.stock.known.stock, pinned.stock.last_quota[0]
        same = (seen, last) == (self.trial.seen_today, self.trial.last_quota)
        return pinned.rule, self.trial if same else replace(
            self.trial, seen_today=seen, last_quota=last
        )

    def quotas_by_chance(self) -> list[float]:
        stock, draws = self.stock, self.stock.posterior.effective_draws
        places = self.search.contenders(self.trial.futures, draws)
        # Near Blim the quota is steep in the stock, whose median has an error of its own.
        error = _MEDIAN_ERRORS * float(np.log(stock.today.share).std()) / math.sqrt(max(draws, 1))
        seen = stock.known.stock * np.exp([-error, error])
        shifted = self.rule.first_quotas(seen, stock.last_quota[0]).tolist()
        return [*(self.quota_by(self.rules[place]) for place in places), *shifted]

    @property
    def official_quota(self) -> float | None:
        share = self.stock.references.official_share
        return None if share is None else share * self.stock.known.stock


def advice_for(values: Values) -> Advice:
    return Advice(Stock(values))
