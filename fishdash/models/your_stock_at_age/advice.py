"""The advice for a stock by age, whose rule sets an f by the SSB."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Self

import numpy as np

from fishdash.cache.memo import cached
from fishdash.core.errors import ParameterError
from fishdash.core.lazy import lazy
from fishdash.models.advising.advice import Advising
from fishdash.models.your_stock_at_age.questions import asking
from fishdash.models.your_stock_at_age.stock import Stock
from fishdash.models.your_stock_at_age.values import Values
from fishdash.text import wording
from solvers.rules.rule import NO_CAP, Rule
from solvers.rules.scores import Means
from solvers.rules.search import CLOSED, Search
from solvers.rules.trial import Fans
from solvers.your_stock_at_age import futures
from solvers.your_stock_at_age.futures import Trial, first_quotas
from solvers.your_stock_at_age.recruitment import RESAMPLES

_try_rules = cached(futures.try_rules, despite_scratch=True)
_follow = cached(futures.follow)


class Advice(Advising[Stock, Trial]):
    """With no history there is no trial, and the rule is the official one or the user's own."""

    triggers, trigger_base = tuple(step / 10 for step in range(10, 21)), "Btrigger"
    knowing_all = "The best rule for a stock known exactly, with no limits,"

    def rate_at(self, target: float) -> float:
        return target * self.stock.fmsy

    def level_at(self, trigger: float) -> float:
        return trigger * self.stock.btrigger

    def rate_in_words(self, rate: float) -> str:
        return wording.number(rate)

    def trial_of(self, futures: int) -> Trial:
        stock, values = self.stock, self.values
        if not stock.has_history:
            reason = "A trial of rules needs a history. Add the stock numbers of earlier years."
            raise ParameterError("tables", reason)
        known = stock.past_ssb[1][np.isfinite(stock.past_ssb[1])]
        padded = np.append(np.full(stock.lag, known[0]), known)
        return Trial(
            today=stock.today,
            recruitment=stock.recruitment,
            parents=padded[len(padded) - stock.lag + 1 :],
            blim=stock.blim,
            last_quota=stock.last_quota[0],
            assessment_cv=values["assessment_cv"],
            assessment_correlation=values["assessment_correlation"],
            futures=futures,
            years=values["years"],
            seed=values["seed"],
        )

    def tried(self, trial: Trial, rules: Sequence[Rule]) -> Means:
        return _try_rules(trial, rules)

    def fans(self, rule: Rule, trial: Trial | None = None) -> Fans:
        return _follow(trial or self.trial, rule)

    def quota_by(self, rule: Rule) -> float:
        return float(first_quotas(self.stock.forecast, [rule], self.stock.last_quota[0])[2][0])

    def f_by(self, rule: Rule) -> float:
        """That it wants, before any cap."""
        return float(first_quotas(self.stock.forecast, [rule], np.nan)[0][0])

    def value_knowing_all(self) -> float:
        """Among rules up to twice Fmsy, where no estimate of the stock is ever wrong."""
        exact = replace(self.stock.today, assessment_cv=0.0)
        trial = replace(self.trial, today=exact, assessment_cv=0.0)
        uncapped = self.changed(max_change=None).rules
        harder = [
            rule._replace(rate=rule.rate + self.stock.fmsy) for rule in uncapped[CLOSED + 1 :]
        ]
        tried = [*uncapped, *harder[len(self.triggers) - 1 :: len(self.triggers)]]
        return float(self.search_among(tried, trial).values.max())

    def following(self, pinned: Self) -> tuple[Rule, Trial]:
        """Later assessments see the true stock, as they do under the best rule."""
        same = pinned.rule == self.rule and np.isclose(pinned.quota, self.quota)
        return pinned.rule if same else pinned.rule.starting_with(pinned.quota), self.trial

    def quotas_by_chance(self) -> list[float]:
        rules = [
            self.rules[place] for place in self.search.contenders(self.trial.futures, RESAMPLES)
        ]
        return list(first_quotas(self.stock.forecast, rules, self.stock.last_quota[0])[2].tolist())

    @property
    def possible(self) -> bool:
        return self.stock.has_history or self.stock.is_own("fmsy")

    @property
    def official_rule(self) -> Rule:
        stock = self.stock
        return Rule(stock.fmsy, limit=0.0, trigger=stock.btrigger, max_change=NO_CAP, reopening=0.0)

    @lazy
    def official_quota(self) -> float:
        return self.quota_by(self.official_rule)

    @lazy
    def official_search(self) -> Search:
        """Its second entry is the official rule, kept every year."""
        closed = self.rules[CLOSED]._replace(max_change=NO_CAP)  # So a new cap simulates neither.
        return self.search_among([closed, self.official_rule])

    @property
    def rivals(self) -> dict[tuple[str, str], Rule]:
        return {("official", "The official rule"): self.official_rule}

    @lazy
    def chosen(self) -> int:
        return self.search.best if self.stock.has_history and not self.adopted else CLOSED + 1

    @property
    def rule(self) -> Rule:
        if not self.possible:
            raise ParameterError("fmsy", asking(["fmsy"]))
        if self.stock.has_history or self.adopted:
            return self.rules[self.chosen]
        return self.official_rule._replace(first_most=self.ceiling)

    @lazy
    def f(self) -> float:
        """That the quota takes."""
        wanted = np.isclose(self.quota, self.wanted, rtol=1e-9)
        return (
            self.f_by(self.rule) if wanted else float(self.stock.forecast.f_for_catch(self.quota))
        )


def advice_for(values: Values) -> Advice:
    return Advice(Stock(values))
