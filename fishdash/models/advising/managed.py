"""What the advice needs to know of a stock, however it was assessed."""

from abc import ABC, abstractmethod
from dataclasses import replace
from functools import partial

import numpy as np

from fishdash.charts.plot import Axis, Plot
from fishdash.models.advising import units
from fishdash.models.advising.values import Values
from fishdash.text import wording
from fishdash.text.messages import Figure, Message, Severity, filled, message
from solvers.numerics.arrays import Floats, Integers
from solvers.numerics.convergence import Convergence


def _doubt(
    severity: Severity, code: str, gist: str, detail: str, step: str, /, **figures: Figure
) -> Message:
    opening = "Not reliable. " if severity == "failure" else ""
    found = message(severity, code, f"{gist}. {detail}".strip(), step, **figures)
    finding = opening + wording.capitalised(found.finding)
    return replace(found, finding=finding, gist=filled(gist, **figures))


doubt, failed = partial(_doubt, "caution"), partial(_doubt, "failure")


class Managed(ABC):
    measure = "Stock"
    """What the rule goes by."""

    @property
    @abstractmethod
    def values(self) -> Values: ...

    @property
    @abstractmethod
    def quota_year(self) -> int: ...

    @property
    @abstractmethod
    def catches(self) -> tuple[Integers, Floats]:
        """The years whose catch is known, and those catches."""

    @property
    def interim_catch(self) -> float | None:
        return self.values["interim_catch"]

    @property
    @abstractmethod
    def blim(self) -> float:
        """The one level at which the rule closes the fishery."""

    @property
    @abstractmethod
    def msy(self) -> float: ...

    @property
    @abstractmethod
    def below_today(self) -> float:
        """The chance of being below Blim as the quota year starts."""

    @property
    def convergence(self) -> Convergence:
        return Convergence(0.0, 0, True)

    @property
    @abstractmethod
    def invented(self) -> bool:
        """It is the sample that the tab opens with."""

    @abstractmethod
    def failures(self) -> list[Message]:
        """Any of these makes the advice unreliable."""

    @abstractmethod
    def cautions(self) -> list[Message]: ...

    @abstractmethod
    def notes(self) -> list[str]:
        """On how the data were used."""

    @abstractmethod
    def stock_plot(self, highest: float) -> Plot:
        """For the stock through time, with its reference points."""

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
