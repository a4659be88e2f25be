"""What every model's "What if we are wrong" shares: the value lost, its words and its charts."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from fishdash.charts import colours
from fishdash.charts.maps import Map
from fishdash.charts.plot import Axis, Plot
from fishdash.core.findings import (
    UNCONVERGED,
    Chart,
    Exhibit,
    Findings,
    Quantity,
    Table,
    table,
    unconverged,
)
from fishdash.core.model import WhatIf
from fishdash.core.parameters import Typed
from fishdash.text import wording
from fishdash.text.messages import Message, caution, note
from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import Convergence

POLICIES = ("pinned", "best")
COLOURS = (colours.PURPLE, colours.BEST)
DASHES = ("solid", "dash")
TOO_RISKY = "Do not follow it unless you can rule the current scenario out."
Pair = Sequence[float] | Floats
"""A figure of the pinned policy, and that of the best if there is one."""
_OPTIMUM = "the pinned optimum (not the steady plan)"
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

    def summary(self, figures: Mapping[str, Pair]) -> dict[str, float | None]:
        summary = {
            "value": self.best,
            "followed_value": self.followed,
            "value_lost": self.lost,
            "value_lost_percent": None if self.share is None else 100 * self.share,
        }
        for key, (followed, *best) in figures.items():
            summary |= {f"followed_{key}": float(followed), key: float(best[0]) if best else None}
        return summary

    def table(self, value_column: str, **figures: Pair) -> Table:
        """A row for the pinned policy, and one for the best if there is one."""
        values = [self.followed] if self.best is None else [self.followed, self.best]
        return table(**{self.noun: POLICIES[: len(values)], value_column: values}, **figures)

    def sentence(self, optimum: bool = False) -> str:
        """`optimum` is for a tab that leads with a steady plan, which is not what is followed."""
        pinned, best = f"the pinned {self.noun}", f"the best {self.noun}"
        whole, same = f"what {best} is worth", f": {pinned} is also {best} for the current scenario"
        alone = ", so there is no best one to compare with"
        if optimum:
            pinned, best, whole, alone = _OPTIMUM, "the best", "the best value", ""
            same = f" by following {pinned}: it is still the best"
        and_breach = f" It also {self.breach}." if self.breach else ""
        if self.best is None:
            return (
                f"No {self.noun} was found that keeps the current scenario's limits{alone}. "
                f"{pinned.capitalize()} {self.breach + ', and ' if self.breach else ''}"
                f"is worth {self.money(self.earned)}."
            )
        if self.same:
            return f"Nothing is lost{same}."
        if self.lost is None:
            gain = self.money(self.earned - self.best)
            extra = f"Following {pinned} earns {gain} more than {best}"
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
        return f"{opening}, or {share} of {whole}.{and_breach}"

    def warnings(self) -> Iterator[Message]:
        if self.best is None or self.lost is not None:
            return
        if self.breach:
            yield caution(
                "gain_by_breach",
                "The pinned {noun} earns more only by breaking limits that the best {noun} keeps, "
                "so no value lost is given.",
                "Compare their risks instead.",
                noun=self.noun,
            )
        else:
            step = "The search for it stopped at a local optimum, so take the loss as nil."
            if self.noun == "policy":
                step = "Raise the current scenario's grid points, under Numerics."
            finding = "The {noun} shown as best is not quite the best."
            yield caution("best_not_best", finding, step, noun=self.noun)

    def findings(
        self,
        risk: str,
        figures: Mapping[str, Pair],
        tables: Mapping[str, Table],
        doubts: Iterable[Message],
        of_the_best: Iterable[Message],
        exhibits: Callable[[], Iterable[Exhibit]],
        convergence: Convergence,
        **more: float,
    ) -> Findings:
        """`of_the_best` are the current scenario's own warnings, and `more` joins the summary."""
        heading = f"For the best {self.noun}"
        inherited = [w.under(heading) for w in of_the_best if w.code != UNCONVERGED]
        return Findings(
            answer=f"{self.sentence(optimum=True)} {risk}".strip(),
            summary=self.summary(figures) | more,
            tables=tables,
            warnings=[*unconverged(convergence), *self.warnings(), *doubts, *inherited],
            exhibits=exhibits,
            convergence=convergence,
        )


def declared(
    run: Callable[[Typed, Typed], Findings],
    value: Quantity,
    figures: Mapping[str, Quantity],
    headline: tuple[str, ...],
    noun: str = "policy",
    **more: Quantity,
) -> WhatIf:
    """Each of `figures` is the best policy's, and with `followed_` before it the pinned one's."""
    value = replace(value, alone="")
    quantities = {
        "value": replace(value, label=f"Value of the best {noun}", missing=f"no {noun} found"),
        "followed_value": replace(value, label=f"Value of the pinned {noun}"),
        "value_lost": replace(value, label="Value lost", missing="not comparable"),
        "value_lost_percent": Quantity(
            "Share of the value lost", "%", missing="not defined", least=100 * _SMALLEST_SHARE
        ),
    }
    for key, quantity in figures.items():
        for name, which in zip((f"followed_{key}", key), POLICIES, strict=True):
            quantities[name] = replace(quantity, label=f"{quantity.label}, {which} {noun}")
    return WhatIf(run, quantities | more, ("value_lost", "value_lost_percent", "value", *headline))


def against(followed: str, best: str) -> str:
    """The end of a sentence that gives one figure under each policy."""
    if followed == best:
        return f"{followed} under either."
    return f"{followed}, against {best} with the best."


def other_horizon(believed: int, years: int, noun: str, period: str = "year") -> Iterator[Message]:
    if believed != years:
        yield note(
            "other_horizon",
            "The horizons differ, so the pinned {noun} was worked out again for "
            "{years:count {period}} in place of {believed}. The loss leaves out the horizon itself.",
            "Give both the same horizon.",
            noun=noun,
            years=years,
            period=period,
            believed=believed,
        )


def above_pinned_ceiling(ceiling: float, stock: str) -> Message:
    return caution(
        "above_pinned_ceiling",
        "The pinned policy was made for at most {ceiling} kt of {stock}. Above that it catches "
        "what it would at that ceiling, which adds to the loss.",
        "Pin a scenario with a higher ceiling.",
        ceiling=ceiling,
        stock=stock,
    )


def pinned_at_ceiling(stock: str) -> Message:
    finding = (
        "Under the pinned policy {stock} presses against the ceiling, so the loss depends on it."
    )
    return caution("pinned_at_ceiling", finding, "Raise it, under Numerics.", stock=stock)


def loss_map(surface: Map, lost: Floats, today: Iterable[float]) -> Chart:
    """`lost` is in millions of NOK."""
    scale, suffix = wording.money_scale(1e6 * max(float(lost.max()), 1.0))
    axis = Axis("Value lost", f"NOK{suffix}", from_zero=True)
    surface.heat(lost * 1e6 / scale, axis, colours.BAD).today(*today)
    return surface.chart(
        "what_if_loss", "Where being wrong costs most", "From each pair of starting stocks."
    )


def lines(plot: Plot, x: ArrayLike, series: Iterable[Floats], noun: str = "policy") -> Plot:
    """The pinned policy's line and the best's, which is dashed so that it hides nothing."""
    for y, which, colour, dash in zip(series, POLICIES, COLOURS, DASHES, strict=False):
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
