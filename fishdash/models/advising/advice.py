"""The advice for a stock: the rules that are tried, the one that is chosen, and its quota."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cache
from typing import Any, Generic, Protocol, Self, TypeVar

from fishdash.core.lazy import lazy
from fishdash.core.parameters import changed
from fishdash.models.advising.managed import Managed
from fishdash.models.advising.values import Values
from solvers.rules.rule import NO_CAP, REOPENING_SHARE, Rule
from solvers.rules.scores import Economics, Means
from solvers.rules.search import CLOSED, TARGETS, Search, grid
from solvers.rules.trial import Fans
from solvers.runtime import progress

SETTLED = 0.1
"""A quota that another seed could move by more than this share is given with its range."""
_USUAL_LIMIT = 0.05
_MORE_FUTURES, _MOST_FUTURES = 5, 100_000
_RECENT_YEARS = 3


class _Trial(Protocol):
    @property
    def futures(self) -> int: ...


Stock = TypeVar("Stock", bound=Managed)
Trial = TypeVar("Trial", bound=_Trial)


class Advising(ABC, Generic[Stock, Trial]):
    triggers: Sequence[float]
    """Those that the search tries, as multiples of `trigger_base`."""
    trigger_base: str
    knowing_all: str
    """The yardstick of `value_knowing_all`, in words that can open a sentence."""

    def __init__(self, stock: Stock, values: Values | None = None) -> None:
        """Other `values` than the stock's may differ in what concerns the rule alone."""
        self.stock, self.values = stock, values or stock.values
        price = self.values["price"] or 1.0
        self.economics = Economics(price, self.values["cost_share"], self.values["discount_rate"])

    @abstractmethod
    def rate_at(self, target: float) -> float: ...

    @abstractmethod
    def level_at(self, trigger: float) -> float: ...

    @abstractmethod
    def rate_in_words(self, rate: float) -> str: ...

    @abstractmethod
    def trial_of(self, futures: int) -> Trial: ...

    @abstractmethod
    def tried(self, trial: Trial, rules: Sequence[Rule]) -> Means: ...

    @abstractmethod
    def fans(self, rule: Rule, trial: Trial | None = None) -> Fans: ...

    @abstractmethod
    def quota_by(self, rule: Rule) -> float: ...

    @abstractmethod
    def value_knowing_all(self) -> float: ...

    @abstractmethod
    def following(self, pinned: Self) -> tuple[Rule, Trial]:
        """The pinned rule on this stock, as a manager who believes the pinned scenario applies it."""

    @property
    @abstractmethod
    def official_quota(self) -> float | None: ...

    @property
    def rivals(self) -> dict[tuple[str, str], Rule]:
        """Further rules for the scorecard, by name and label."""
        return {}

    def changed(self, **changes: float | None) -> Self:
        return type(self)(self.stock, changed(self.values, **changes))

    @property
    def adopted(self) -> bool:
        """The user gave the whole rule, so there is nothing to search for."""
        return self.values["target"] is not None and self.values["trigger"] is not None

    @lazy
    def settings(self) -> list[tuple[float, float]]:
        """The target and the trigger of each rule. A closure comes first."""
        target, trigger = self.values["target"], self.values["trigger"]
        targets = TARGETS if target is None else [target]
        return [(0.0, 0.0), *grid(targets, self.triggers if trigger is None else [trigger])]

    @lazy
    def ceiling(self) -> float:
        """Of the first quota: the cautious fallback where the assessment is not reliable."""
        recent = self.stock.catches[1][-_RECENT_YEARS:]
        return float(recent.mean()) if recent.size and self.stock.failures() else math.inf

    @lazy
    def rules(self) -> list[Rule]:
        stock, cap = self.stock, self.values["max_change"]
        rate_at, level_at = cache(self.rate_at), cache(self.level_at)
        blim, reopening = stock.blim, REOPENING_SHARE * stock.msy
        return [
            Rule(
                rate=rate_at(target),
                limit=blim,
                trigger=max(level_at(trigger), blim),
                max_change=NO_CAP if cap is None else cap,
                reopening=reopening,
                first_most=self.ceiling,
            )
            for target, trigger in self.settings
        ]

    @property
    def _searches_all(self) -> bool:
        return self.values["target"] is None and self.values["trigger"] is None

    @lazy
    def _first_search(self) -> tuple[Trial, Means]:
        """Among all rules, on as many futures as the user asked for."""
        trial = self.trial_of(self.values["futures"])
        unfixed = self if self._searches_all else self.changed(target=None, trigger=None)
        with progress.stage(0.6, 0.7, "Trying rules"):
            return trial, self.tried(trial, unfixed.rules)

    @lazy
    def trial(self) -> Trial:
        """It has more futures where a usual risk limit binds, as the quota then turns on the risk.

        The user's own limit and economics play no part in that, so moving them simulates nothing.
        """
        trial, means = self._first_search
        if Search(means, self.stock.below_today, Economics(), _USUAL_LIMIT).binds:
            return self.trial_of(min(_MORE_FUTURES * trial.futures, _MOST_FUTURES))
        return trial

    def search_among(self, rules: Sequence[Rule], trial: Trial | None = None) -> Search:
        """The first must be a closure."""
        trial = trial or self.trial
        with progress.stage(0.7, 1.0, "Trying rules"):
            return self._judged(self.tried(trial, rules))

    def _judged(self, means: Means) -> Search:
        return Search(means, self.stock.below_today, self.economics, self.values["risk_limit"])

    @lazy
    def search(self) -> Search:
        trial, means = self._first_search
        if self._searches_all and self.trial is trial:
            return self._judged(means)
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

    @property
    def wanted(self) -> float:
        """Before the cap and any fallback."""
        return self.quota_by(self.rule._replace(max_change=NO_CAP, first_most=math.inf))

    @abstractmethod
    def quotas_by_chance(self) -> list[float]:
        """Those that other seeds might give."""

    @lazy
    def quota_range(self) -> tuple[float, float] | None:
        """Of the quotas that other seeds might give, unless they are all close to this one."""
        if self.adopted:
            return None
        quotas = self.quotas_by_chance()
        low, high = min(quotas), max(quotas)
        settled = max(self.quota - low, high - self.quota) <= SETTLED * self.quota
        return None if settled else (low, high)


Advice = Advising[Any, Any]
"""Of either model."""
