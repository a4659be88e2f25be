"""The advice for a stock: the rules that are tried, the one that is chosen, and its quota."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Self

import numpy as np

from fishdash.cache.memo import cached
from fishdash.core.lazy import lazy
from fishdash.core.parameters import changed, named
from fishdash.models.advising.parameters import STRESS_SIZES
from fishdash.models.advising.sloped import SlopedRules
from fishdash.models.advising.stock import AssessedStock
from fishdash.models.advising.values import Values
from solvers.rules import trial as trials
from solvers.rules.projections import Index
from solvers.rules.rule import NO_CAP, REOPENING_SHARE, Control, Rule
from solvers.rules.scores import Economics, Means
from solvers.rules.search import CLOSED, Search
from solvers.rules.sloped import Sloped
from solvers.rules.stress import STRESS_TESTS
from solvers.rules.trial import Fans, Trial
from solvers.runtime import progress

SETTLED = 0.1
"""A quota that another seed could move by more than this share is given with its range."""
WIDEST_SCALE = 10.0
"""SPiCT's guidelines accept an interval of one order of magnitude."""
_USUAL_LIMIT = 0.05
_MORE_FUTURES, _MOST_FUTURES = 5, 100_000
_RECENT_YEARS = 3

try_rules = cached(trials.try_rules, despite_scratch=True)
_follow = cached(trials.follow)


class Advice(ABC):
    knowing_all: str
    """The yardstick of `value_knowing_all`, in words that can open a sentence."""

    def __init__(self, stock: AssessedStock, values: Values | None = None) -> None:
        """Other `values` than the stock's may differ in what concerns the rule alone."""
        self.stock, self.values = stock, values or stock.values
        self.family = SlopedRules(stock, self.values)
        price = self.values["price"] or 1.0
        self.economics = Economics(price, self.values["cost_share"], self.values["discount_rate"])

    @property
    @abstractmethod
    def official_quota(self) -> float | None: ...

    @abstractmethod
    def action_at(self, rate: float) -> str:
        """What a manager does at this fishing rate, as in "catch 15% of the stock"."""

    @abstractmethod
    def followed_index(self) -> tuple[str, Index] | None:
        """The name of the measure that the rule is checked against, and how it sees the trial."""

    @abstractmethod
    def value_knowing_all(self) -> float: ...

    @abstractmethod
    def following(self, pinned: "Advice") -> tuple[Rule[Sloped], Trial]:
        """The pinned rule on this stock, as a manager who believes the pinned scenario applies it."""

    @property
    def rivals(self) -> dict[tuple[str, str], Rule[Control]]:
        """Further rules for the scorecard, by name and label."""
        return {}

    def changed(self, **changes: object) -> Self:
        return type(self)(self.stock, changed(self.values, **changes))

    @lazy
    def searched(self) -> Self:
        """The advice if the user fixes no part of the rule."""
        return self if self.family.searches_all else self.changed(**self.family.searched)

    @lazy
    def reopening(self) -> float:
        """The least quota that the cap measures a rise from."""
        usual, catches = REOPENING_SHARE * self.stock.yardsticks.msy, self.stock.catches[1]
        if not (self.stock.robust and catches.any()):
            return usual
        return min(usual, float(np.median(catches[catches > 0])) / 2)  # The MSY may be overstated.

    @lazy
    def stopgap(self) -> float:
        """The most that the first quota may be where the assessment is not reliable."""
        recent = self.stock.catches[1][-_RECENT_YEARS:]
        return float(recent.mean()) if recent.size and self.stock.verdict.failures else math.inf

    @lazy
    def ceiling(self) -> float:
        """The most that the first quota may be. It does not rise on a stock of unknown size."""
        stock, last = self.stock, self.stock.last_quota[0]
        if stock.robust and stock.standing.scale_span > WIDEST_SCALE and not math.isnan(last):
            return min(self.stopgap, max(last, self.reopening))
        return self.stopgap

    @lazy
    def rules(self) -> list[Rule[Sloped]]:
        cap = NO_CAP if self.values["max_change"] is None else self.values["max_change"]
        terms = cap, self.reopening, 0.0, self.ceiling
        return [Rule(control, *terms) for control in self.family.controls]

    @lazy
    def trial(self) -> Trial:
        """It has more futures where a usual risk limit binds, as the quota then turns on the risk.

        The user's own limit and economics play no part in that, so moving them simulates nothing.
        """
        trial, means = self._first_search
        if Search(means, self.stock.standing.below_limit, Economics(), _USUAL_LIMIT).binds:
            return self.stock.trial(min(_MORE_FUTURES * trial.futures, _MOST_FUTURES))
        return trial

    @lazy
    def _first_search(self) -> tuple[Trial, Means]:
        """Among all rules, on as many futures as the user asked for."""
        trial = self.stock.trial(self.values["futures"])
        with progress.stage(0.6, 0.7, "Trying rules"):
            return trial, try_rules(trial, self.searched.rules)

    def stressed(self, test: str, trial: Trial | None = None) -> Trial:
        return STRESS_TESTS[test](trial or self.trial, named(self.values, STRESS_SIZES[test]))

    @property
    def withstood(self) -> list[str]:
        """The stress tests under which a rule must keep the risk limit up to its review."""
        return [test for test in STRESS_TESTS if self.values["withstand"] in (test, "all")]

    def search_among(self, rules: Sequence[Rule[Control]], trial: Trial | None = None) -> Search:
        """The first rule must be a closure."""
        trial = trial or self.trial
        with progress.stage(0.7, 1.0, "Trying rules"):
            every = [trial, *(self.stressed(test, trial) for test in self.withstood)]
            return self._judged(*progress.each(lambda one: try_rules(one, rules), every))

    def _judged(self, means: Means, *stressed: Means) -> Search:
        limit, review = self.values["risk_limit"], self.years_to_review
        return Search(
            means, self.stock.standing.below_limit, self.economics, limit, stressed, review
        )

    @lazy
    def search(self) -> Search:
        trial, means = self._first_search
        if self.family.searches_all and self.trial is trial and not self.withstood:
            return self._judged(means)
        return self.search_among(self.rules)

    @lazy
    def chosen(self) -> int:
        return CLOSED + 1 if self.family.adopted else self.search.best

    @property
    def rule(self) -> Rule[Sloped]:
        return self.rules[self.chosen]

    @property
    def tried(self) -> bool:
        """Whether the stock allows a trial, and so the rule has a risk."""
        return True

    @property
    def value(self) -> float:
        return float(self.search.values[self.chosen])

    @property
    def risk(self) -> float:
        return float(self.search.risks[self.chosen])

    @property
    def breaks_limit(self) -> bool:
        """Whether the user's own rule fishes, and runs more risk than their limit."""
        if not (self.family.adopted and self.tried and self.rule.control.rate):
            return False
        return bool(self.search.worst_risks[self.chosen] > self.search.risk_limit)

    @property
    def last_year_of_rule(self) -> int:
        """The last year for which the rule may set a quota without a review."""
        adopted = self.values["rule_year"] if self.family.adopted else None
        return (adopted or self.stock.quota_year) + self.values["review_years"] - 1

    @property
    def years_to_review(self) -> int:
        """Counted from the quota year. A rule that is overdue is judged on that year."""
        return max(self.last_year_of_rule - self.stock.quota_year + 1, 1)

    def fans(self, rule: Rule[Control], trial: Trial | None = None) -> Fans:
        return _follow(trial or self.trial, rule)

    def quota_by(self, rule: Rule[Control]) -> float:
        return float(self.stock.first_quotas([rule])[0])

    @lazy
    def quota(self) -> float:
        return self.quota_by(self.rule)

    @lazy
    def wanted(self) -> float:
        """The quota before the cap and any ceiling."""
        return self.quota_by(self.rule.uncapped())

    @lazy
    def capped(self) -> float:
        """The quota after the cap, and before any ceiling."""
        return self.quota_by(self.rule._replace(first_most=math.inf))

    def quotas_by_chance(self) -> list[float]:
        """The quotas that other seeds might give."""
        places = self.search.contenders(self.trial.futures, self.stock.standing.effective_draws)
        return list(self.stock.first_quotas([self.rules[place] for place in places]).tolist())

    @lazy
    def quota_range(self) -> tuple[float, float] | None:
        """The range of `quotas_by_chance`, unless they are all close to the quota."""
        if self.family.adopted:
            return None
        quotas = self.quotas_by_chance()
        low, high = min(quotas), max(quotas)
        settled = max(self.quota - low, high - self.quota) <= SETTLED * self.quota
        return None if settled else (low, high)
