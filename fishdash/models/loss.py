"""What every model's "What if we are wrong" shares: the value lost, and the words for it."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from fishdash import wording
from fishdash.charts import colours
from fishdash.charts.plot import Plot
from fishdash.findings import Quantity
from solvers.numerics.arrays import Floats

POLICIES = ("pinned", "best")
COLOURS = (colours.PURPLE, colours.BEST)
_NO_VALUE = 1e-6
_SMALLEST_SHARE = 1e-4


@dataclass(frozen=True)
class Loss:
    """The values of the best and the pinned policy in the true world."""

    best: float | None
    """None if no plan keeps the true constraints."""
    earned: float
    """By the pinned policy."""
    noise: float
    """A gain up to this size is numerical error, and counts as no loss."""
    money: Callable[[float], str]
    noun: str = "policy"
    same: bool = False
    """The two make the same decisions."""
    breach: str = ""
    """How the pinned plan breaks a constraint, as in "ends below the floor"."""

    @property
    def lost(self) -> float | None:
        """None where the pinned policy comes out ahead, which is never a true gain."""
        if self.best is None or self.earned - self.best > (0.0 if self.breach else self.noise):
            return None
        return max(self.best - self.earned, 0.0)

    @property
    def followed(self) -> float:
        return self.best if self.best is not None and self.lost == 0 else self.earned

    @property
    def share(self) -> float | None:
        if self.best is None or self.lost is None or self.best <= _NO_VALUE:
            return None
        return self.lost / self.best

    def summary(self) -> dict[str, float | None]:
        return {
            "value": self.best,
            "followed_value": self.followed,
            "value_lost": self.lost,
            "value_lost_percent": None if self.share is None else 100 * self.share,
        }

    def sentence(self) -> str:
        pinned, best = f"the pinned {self.noun}", f"the best {self.noun}"
        and_breach = f" It also {self.breach}." if self.breach else ""
        if self.best is None:
            return (
                f"No {self.noun} was found that keeps the current scenario's limits, so there is "
                f"no best one to compare with. The pinned {self.noun} "
                f"{self.breach + ', and ' if self.breach else ''}"
                f"is worth {self.money(self.earned)}."
            )
        if self.same:
            return f"Nothing is lost: {pinned} is also {best} for the current scenario."
        if self.lost is None:
            extra = (
                f"Following {pinned} earns {self.money(self.earned - self.best)} more than {best}"
            )
            if self.breach:
                return f"{extra}, but that is no gain: it {self.breach}."
            return f"{extra}, which can only be numerical error. The loss cannot be measured here."
        worth = f"{best} is worth {self.money(self.best)}"
        if self.lost <= _NO_VALUE or (self.share is not None and self.share < _SMALLEST_SHARE):
            return f"Following {pinned} loses next to nothing: {worth}.{and_breach}"
        opening = f"Following {pinned} loses {self.money(self.lost)}"
        if self.share is None or self.share > 1:
            return f"{opening}: it is worth {self.money(self.earned)}, and {worth}.{and_breach}"
        share = "over 99%" if 0.995 <= self.share < 1 else wording.percent(self.share)
        return f"{opening}, or {share} of what {best} is worth.{and_breach}"

    def warnings(self) -> Iterator[str]:
        if self.best is None or self.lost is not None:
            return
        if self.breach:
            yield (
                f"The pinned {self.noun} earns more only by breaking limits that the best "
                f"{self.noun} keeps, so no value lost is given."
            )
        else:
            advice = "The search for it stopped at a local optimum."
            if self.noun == "policy":
                advice = "Raise the current scenario's grid points, under Numerics."
            yield f"The {self.noun} shown as best is not quite the best. {advice}"


def quantities(unit: str, noun: str = "policy") -> dict[str, Quantity]:
    """For the keys of `Loss.summary`."""
    return {
        "value": Quantity(f"Value of the best {noun}", unit, "money", f"no {noun} found"),
        "followed_value": Quantity(f"Value of the pinned {noun}", unit, "money"),
        "value_lost": Quantity("Value lost", unit, "money", "not comparable"),
        "value_lost_percent": Quantity(
            "Share of the value lost", "%", missing="not defined", least=100 * _SMALLEST_SHARE
        ),
    }


def under_both(key: str, quantity: Quantity, noun: str = "policy") -> dict[str, Quantity]:
    """`key` for the best policy, and `followed_key` for the pinned one."""
    return {
        name: replace(quantity, label=f"{quantity.label}, {which} {noun}")
        for name, which in zip((f"followed_{key}", key), POLICIES, strict=True)
    }


def both(key: str, figures: Iterable[float | None]) -> dict[str, float | None]:
    """The summary's entries for `under_both`, from the pinned policy's figure and the best's."""
    numbers = (None if figure is None else float(figure) for figure in figures)
    return dict(zip((f"followed_{key}", key), numbers, strict=True))


def of_the_best(warnings: Iterable[str], noun: str = "policy") -> list[str]:
    """The current scenario's own warnings, which speak of "the policy"."""
    return [
        f"For the best {noun}: {warning}"
        for warning in warnings
        if not warning.startswith("The solver did not converge")
    ]


def lines(plot: Plot, x: Floats, series: Iterable[Floats], noun: str = "policy") -> Plot:
    """The pinned policy's line and the best's, which is dashed so that it hides nothing."""
    for y, which, colour, dash in zip(series, POLICIES, COLOURS, ("solid", "dash"), strict=False):
        width = 2.6 if dash == "solid" else 1.6
        plot.line(x, y, f"The {which} {noun}", colour, dash, width)
    return plot


def fans(plot: Plot, x: Floats, quantiles: Iterable[Floats], noun: str = "policy") -> Plot:
    """Each policy's median, in the band of nine futures in ten."""
    spreads = list(quantiles)
    for spread, colour, opacity in zip(spreads, COLOURS, (0.25, 0.1), strict=True):
        if np.any(spread[-1] > spread[0]):
            plot.band(x, spread[0], spread[-1], "", colour, opacity)
    return lines(plot, x, [spread[2] for spread in spreads], noun)
