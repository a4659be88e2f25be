"""The advice for a stock: the rules that are tried, the one that is chosen, and its quota."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fishdash.cache.memo import cached
from fishdash.core.lazy import lazy
from fishdash.core.parameters import changed
from fishdash.models.your_stock import trust
from fishdash.models.your_stock.stock import Stock
from fishdash.models.your_stock.values import Values
from solvers.rules.rule import NO_CAP, REOPENING_SHARE, Rule
from solvers.rules.scores import Economics
from solvers.rules.search import CLOSED, TARGETS, TRIGGERS, Search, grid
from solvers.runtime import progress
from solvers.your_stock import futures
from solvers.your_stock.futures import Fans, Trial

SETTLED = 0.1
"""A quota that another seed could move by more than this share is given with its range."""
_USUAL_LIMIT = 0.05
_MORE_FUTURES, _MOST_FUTURES = 5, 100_000
_RECENT_YEARS = 3
_MEDIAN_ERRORS = 2 * math.sqrt(math.pi / 2)  # Two standard errors of a median, in those of a mean.

_try_rules = cached(futures.try_rules, despite_scratch=True)
_follow = cached(futures.follow)


class Advice:
    def __init__(self, stock: Stock, values: Values | None = None) -> None:
        """Other `values` than the stock's may differ in what concerns the rule alone."""
        self.stock, self.values = stock, values or stock.values
        price = self.values["price"] or 1.0
        self.economics = Economics(price, self.values["cost_share"], self.values["discount_rate"])

    def changed(self, **changes: float | None) -> "Advice":
        return Advice(self.stock, changed(self.values, **changes))

    @property
    def adopted(self) -> bool:
        """The user gave the whole rule, so there is nothing to search for."""
        return self.values["target"] is not None and self.values["trigger"] is not None

    @lazy
    def settings(self) -> list[tuple[float, float]]:
        """The target and the trigger of each rule. A closure comes first."""
        target, trigger = self.values["target"], self.values["trigger"]
        targets = TARGETS if target is None else [target]
        return [(0.0, 0.0), *grid(targets, TRIGGERS if trigger is None else [trigger])]

    @lazy
    def ceiling(self) -> float:
        """Of the first quota: the cautious fallback where the assessment is not reliable."""
        recent = float(self.stock.history.data.catch[-_RECENT_YEARS:].mean())
        return recent if trust.failures(self.stock) else math.inf

    @lazy
    def rules(self) -> list[Rule]:
        stock, known, cap = self.stock, self.stock.known, self.values["max_change"]
        return [
            Rule(
                rate=min(target * known.msy_rate, stock.references.most_share),
                limit=stock.blim,
                trigger=max(trigger * known.msy_stock, stock.btrigger, stock.blim),
                max_change=NO_CAP if cap is None else cap,
                reopening=REOPENING_SHARE * known.msy,
                first_most=self.ceiling,
            )
            for target, trigger in self.settings
        ]

    @lazy
    def trial(self) -> Trial:
        """It has more futures where a usual risk limit binds, as the quota then turns on the risk.

        The user's own limit and economics play no part in that, so moving them simulates nothing.
        """
        stock, count = self.stock, self.values["futures"]
        trial = Trial(
            stocks=stock.today.spread_over(count),
            seen_today=stock.known.stock,
            last_quota=stock.last_quota[0],
            assessment_cv=self.values["assessment_cv"],
            assessment_correlation=self.values["assessment_correlation"],
            years=self.values["years"],
            seed=self.values["seed"],
        )
        with progress.stage(0.6, 0.7, "Trying rules"):
            means = _try_rules(trial, self.changed(target=None, trigger=None).rules)
        if Search(means, stock.today.below_limit, Economics(), _USUAL_LIMIT).binds:
            more = min(_MORE_FUTURES * count, _MOST_FUTURES)
            return replace(trial, stocks=stock.today.spread_over(more))
        return trial

    def search_among(self, rules: Sequence[Rule], trial: Trial | None = None) -> Search:
        """The first must be a closure."""
        trial = trial or self.trial
        with progress.stage(0.7, 1.0, "Trying rules"):
            means = _try_rules(trial, rules)
        return Search(
            means, self.stock.today.below_limit, self.economics, self.values["risk_limit"]
        )

    @lazy
    def search(self) -> Search:
        return self.search_among(self.rules)

    @lazy
    def chosen(self) -> int:
        return CLOSED + 1 if self.adopted else self.search.best

    @property
    def rule(self) -> Rule:
        return self.rules[self.chosen]

    @property
    def value(self) -> float:
        return float(self.search.values[self.chosen])

    @property
    def risk(self) -> float:
        return float(self.search.risks[self.chosen])

    @lazy
    def quota(self) -> float:
        return self.quota_by(self.rule)

    def quota_by(self, rule: Rule) -> float:
        return rule.first_quota(self.stock.known.stock, self.stock.last_quota[0])

    @lazy
    def quota_range(self) -> tuple[float, float] | None:
        """Of the quotas that other seeds might give, unless they are all close to this one."""
        if self.adopted:
            return None
        draws = self.stock.posterior.effective_draws
        places = self.search.contenders(len(self.trial.stocks), draws)
        quotas = [self.quota_by(self.rules[place]) for place in places]
        # Near Blim the quota is steep in the stock, whose median has an error of its own.
        error = (
            _MEDIAN_ERRORS * float(np.log(self.stock.today.share).std()) / math.sqrt(max(draws, 1))
        )
        for seen in self.stock.known.stock * np.exp([-error, error]):
            quotas.append(self.rule.first_quota(seen, self.stock.last_quota[0]))
        low, high = min(quotas), max(quotas)
        settled = max(self.quota - low, high - self.quota) <= SETTLED * self.quota
        return None if settled else (low, high)

    @property
    def official_quota(self) -> float | None:
        share = self.stock.references.official_share
        return None if share is None else share * self.stock.known.stock

    def fans(self, rule: Rule) -> Fans:
        return _follow(self.trial, rule)
