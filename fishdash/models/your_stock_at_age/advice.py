"""The advice for a stock by age, whose rule sets an f by the SSB."""

from dataclasses import replace

import numpy as np

from fishdash.core.errors import ParameterError
from fishdash.core.lazy import lazy
from fishdash.models.advising import advice
from fishdash.models.your_stock_at_age.questions import asking
from fishdash.models.your_stock_at_age.stock import Stock
from fishdash.models.your_stock_at_age.values import Values
from fishdash.text import wording
from solvers.numerics.arrays import Floats
from solvers.rules.observation import log_spread
from solvers.rules.projections import Index
from solvers.rules.rule import NO_CAP, Control, Rule
from solvers.rules.search import CLOSED, TARGETS, Search
from solvers.rules.sloped import Sloped
from solvers.rules.trial import Trial
from solvers.your_stock_at_age.forecast import Forecast
from solvers.your_stock_at_age.operating_model import AgeStructured, first_quotas


class Advice(advice.Advice):
    """With no history there is no trial, and the rule is the official one or the user's own."""

    stock: Stock
    knowing_all = "The best rule for a stock known exactly, with no limits,"

    def action_at(self, rate: float) -> str:
        ages = self.stock.values["f_ages"].replace("-", "–")
        return f"fish at an F of {wording.number(rate)} over ages {ages}"

    def followed_index(self) -> tuple[str, Index]:
        return "The assessed SSB", Index(log_spread(self.values["assessment_cv"]))

    def f_by(self, rule: Rule[Control]) -> float:
        """The f that a rule wants, before any cap."""
        return float(first_quotas(self.stock.forecast, [rule], np.nan)[0][0])

    def value_knowing_all(self) -> float:
        """Among rules up to twice Fmsy, where no estimate of the stock is ever wrong."""
        trial, model = self.trial, self.trial.operating_model
        assert isinstance(model, AgeStructured)
        model = replace(model, today=replace(model.today, assessment_cv=0.0))
        trial = replace(
            trial, operating_model=model, observation=replace(trial.observation, cv=0.0)
        )
        uncapped = self.changed(max_change=None, withstand="none")
        harder = [self.family.control(1 + target, 1.0) for target in TARGETS]
        rules = [*uncapped.rules, *(uncapped.rules[CLOSED]._replace(control=c) for c in harder)]
        return float(uncapped.search_among(rules, trial).values.max())

    def following(self, pinned: advice.Advice) -> tuple[Rule[Sloped], Trial]:
        """Later assessments see the true stock, as they do under the best rule."""
        same = pinned.rule == self.rule and np.isclose(pinned.quota, self.quota)
        return pinned.rule if same else pinned.rule.starting_with(pinned.quota), self.trial

    @property
    def tried(self) -> bool:
        return self.stock.has_history

    @property
    def possible(self) -> bool:
        return self.tried or self.stock.is_own("fmsy")

    @property
    def official_slope(self) -> Rule[Sloped]:
        """The official rule, but for its care of Blim."""
        return Rule(Sloped(self.stock.fmsy, 0.0, self.stock.btrigger))

    @lazy
    def official_f(self) -> float:
        forecast = self.stock.forecast
        return float(self._within_blim(forecast, np.array(self.f_by(self.official_slope))))

    def _within_blim(self, stocks: Forecast, f: Floats) -> Floats:
        """Each f is lowered to the one that leaves next year's SSB at Blim, and to 0 if none does."""
        safe = stocks.next_ssb(f) >= self.stock.blim
        if safe.all():
            return f
        return np.where(safe, f, np.nan_to_num(stocks.f_for_next_ssb(self.stock.blim)))

    @property
    def guards_blim(self) -> bool:
        """Whether the advice is the official rule, with its care of Blim."""
        return self.stock.robust and not (self.tried or self.family.adopted) and self.stock.blim > 0

    def look_up(self, scales: Floats) -> tuple[Forecast, Floats, Floats, Floats]:
        """For stocks of these multiples of today's numbers: those, and the f, catch and quota."""
        today, rules = self.stock.forecast, [self.rule] * len(scales)
        stocks = replace(today, numbers=scales[:, None] * today.numbers)
        f, wanted, quotas = first_quotas(stocks, rules, self.stock.last_quota[0])
        if self.guards_blim:
            f = self._within_blim(stocks, f)
            wanted = stocks.catch(f)
            quotas = np.minimum(wanted, self.ceiling)
        return stocks, f, wanted, quotas

    @lazy
    def official_quota(self) -> float:
        return float(self.stock.forecast.catch(self.official_f))

    @lazy
    def official_rule(self) -> Rule[Sloped]:
        """In a trial, only its first quota looks ahead to Blim."""
        lowered = self.official_f < self.f_by(self.official_slope)
        return self.official_slope._replace(first_most=self.official_quota if lowered else np.inf)

    @lazy
    def official_search(self) -> Search:
        """Its second entry is the official rule, kept every year."""
        closed = self.rules[CLOSED]._replace(max_change=NO_CAP)  # So a new cap simulates neither.
        return self.search_among([closed, self.official_rule])

    @property
    def rivals(self) -> dict[tuple[str, str], Rule[Control]]:
        return {("official", "The official rule"): self.official_rule}

    @lazy
    def chosen(self) -> int:
        return self.search.best if self.tried and not self.family.adopted else CLOSED + 1

    @property
    def rule(self) -> Rule[Sloped]:
        if not self.possible:
            raise ParameterError("fmsy", asking(["fmsy"]))
        if self.tried or self.family.adopted:
            return self.rules[self.chosen]
        # Under the basic assumptions, a stored quota stays as it was.
        rule = self.official_rule if self.stock.robust else self.official_slope
        return rule._replace(first_most=min(rule.first_most, self.ceiling))

    @lazy
    def f(self) -> float:
        """The f that the quota takes."""
        wanted = np.isclose(self.quota, self.wanted, rtol=1e-9)
        return (
            self.f_by(self.rule) if wanted else float(self.stock.forecast.f_for_catch(self.quota))
        )


def advice_for(values: Values) -> Advice:
    return Advice(Stock(values))
