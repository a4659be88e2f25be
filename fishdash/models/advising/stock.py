"""What the advice needs to know of a stock, however it was assessed."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from fishdash.charts.plot import Axis, Plot
from fishdash.models.advising import units
from fishdash.models.advising.values import Values
from fishdash.text import wording
from fishdash.text.messages import Figure, Message, Severity, filled, message
from solvers.numerics.arrays import Floats, Integers
from solvers.numerics.convergence import Convergence
from solvers.rules.rule import Control, Rule
from solvers.rules.trial import Trial


def _doubt(
    severity: Severity, code: str, gist: str, detail: str, step: str, /, **figures: Figure
) -> Message:
    opening = "Not reliable. " if severity == "failure" else ""
    found = message(severity, code, f"{gist}. {detail}".strip(), step, **figures)
    finding = opening + wording.capitalised(found.finding)
    return replace(found, finding=finding, gist=filled(gist, **figures))


doubt, failed = partial(_doubt, "caution"), partial(_doubt, "failure")


@dataclass(frozen=True)
class Yardsticks:
    """The manager's estimates, on which rules are built."""

    blim: float
    msy: float
    fmsy: float
    """The fishing rate that a target of 1 stands for."""
    healthy_stock: float
    """The stock that a trigger of 1 stands for."""
    highest_rate: float = math.inf
    lowest_trigger: float = 0.0
    """With `highest_rate`, what the user's own reference points allow."""


@dataclass(frozen=True)
class Standing:
    """How the stock may stand as the quota year starts."""

    below_limit: float
    """The chance of being below Blim."""
    below_target: float
    """The chance of being below the level that `target_name` names."""
    target_name: str
    scale_span: float
    """The upper end of the 95% interval of the catch at Fmsy, over its lower end."""
    effective_draws: float


@dataclass(frozen=True)
class Verdict:
    failures: list[Message]
    """Any of these makes the advice unreliable."""
    cautions: list[Message]
    notes: list[str]
    """On how the data were used."""
    invented: bool
    """It is the sample that the tab opens with."""
    convergence: Convergence


class AssessedStock(ABC):
    measure = "Stock"
    """What the rule goes by."""
    triggers: Sequence[float]
    trigger_base: str
    """With `triggers`, the multiples of the healthy stock that the search tries, and its name."""

    def __init__(self, values: Values) -> None:
        self.values = values

    @property
    @abstractmethod
    def quota_year(self) -> int: ...

    @property
    @abstractmethod
    def catches(self) -> tuple[Integers, Floats]:
        """The years whose catch is known, and those catches."""

    @property
    @abstractmethod
    def yardsticks(self) -> Yardsticks: ...

    @property
    @abstractmethod
    def standing(self) -> Standing: ...

    @property
    @abstractmethod
    def verdict(self) -> Verdict: ...

    @abstractmethod
    def trial(self, futures: int) -> Trial: ...

    @abstractmethod
    def first_quotas(self, rules: Sequence[Rule[Control]]) -> Floats:
        """The quota that each rule gives for the quota year."""

    @abstractmethod
    def stock_plot(self, highest: float) -> Plot:
        """An empty plot of the stock through time, with its reference points."""

    @property
    def robust(self) -> bool:
        return self.values["assumptions"] == "robust"

    @property
    def interim_catch(self) -> float | None:
        return self.values["interim_catch"]

    @property
    def last_catch(self) -> float:
        """NaN if no catch is known."""
        return float(np.append(np.nan, self.catches[1])[-1])

    @property
    def last_quota(self) -> tuple[float, str]:
        """Where the cap starts from, and its name."""
        given = {"last quota": self.values["last_quota"], "interim catch": self.interim_catch}
        known = ((quota, name) for name, quota in given.items() if quota is not None)
        return next(known, (self.last_catch, "last catch"))

    def chance(self, risk: float) -> str:
        """A risk in words, with the digits that it takes to tell it from the limit."""
        return wording.chance(risk, limit=self.values["risk_limit"])

    def weight(self, amount: float) -> str:
        return units.weight(amount, self.values)

    def about(self, amount: float) -> str:
        """A weight, to three digits."""
        return f"{wording.number(float(f'{amount:.3g}'))} {self.values['stock_unit']}".strip()

    def column(self, name: str) -> str:
        return units.column(name, self.values["stock_unit"])

    def axis(self, label: str) -> Axis:
        return Axis(label, self.values["stock_unit"], from_zero=True)

    def years_ahead(self, count: int) -> Integers:
        return self.quota_year + np.arange(count)
