"""What an analysis hands back: numbers, words, and the means to draw them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from fishdash.core.figure import Figure
from fishdash.core.parameters import Values
from fishdash.text import wording
from fishdash.text.messages import Message, failure
from solvers.numerics.convergence import Convergence, worst

Table = dict[str, np.ndarray]
"""Columns of equal length, with the unit in each name. NaN marks a figure that does not exist."""

UNCONVERGED = "unconverged"
RESEARCH_NOTE = "Presets are research calibrations, not official advice."
ADVICE_NOTE = "This is a model's estimate, not official advice."


@dataclass(frozen=True)
class Quantity:
    """How one figure of a summary reads."""

    label: str
    unit: str = ""
    style: Literal["amount", "money", "chance", "share", "year"] = "amount"
    missing: str = "none"
    least: float = 0.0
    """A smaller amount is noise, and reads as "under" this."""
    most: tuple[float, str] = (np.inf, "")
    """An amount, and the words for any larger one."""
    alone: str = ""
    """Its name in a sentence or a chart, if the label leans on the figures beside it."""
    unit_of: Callable[[Any], str] | None = None
    """In place of `unit`, where it takes more than filling in names."""

    def label_in(self, values: Values) -> str:
        return self.label.format_map(values)

    def name_in(self, values: Values) -> str:
        return (self.alone or self.label).format_map(values)

    def unit_in(self, values: Values) -> str:
        return self.unit_of(values) if self.unit_of else self.unit.format_map(values)

    def value_unit(self, values: Values) -> str:
        return "fraction" if self.style in ("chance", "share") else self.unit_in(values)

    def shown(self, value: float | None, values: Values) -> str:
        if value is None or np.isnan(value):
            return self.missing
        if value > self.most[0]:
            return self.most[1]
        if self.style == "year":
            return f"{value:.0f}"
        if self.style == "chance":
            return wording.chance(value, limit=values.get("risk_limit") or 0.05)
        if self.style == "share":
            return wording.percent(value)
        if self.style == "money":
            scale = 1e6 if self.unit.startswith("million ") else 1.0
            currency, _, period = self.unit.removeprefix("million ").partition("/")
            text = wording.money(value * scale, currency.format_map(values))
            return f"{text} a {period.format_map(values)}" if period else text
        unit = self.unit_in(values)
        if 0 < value < self.least:
            return f"under {wording.number(self.least)}{'' if unit == '%' else ' '}{unit}"
        if unit == "%":
            return wording.percent(value / 100)
        return f"{wording.number(value)} {unit}".strip()


@dataclass(frozen=True)
class Chart:
    name: str
    title: str
    caption: str
    """One line on how to read it."""
    figure: Figure
    """A Plotly figure as plain data, with NumPy arrays."""
    wide: bool = False
    plot: Any = None
    """The `Plot` that it came from, if it is flat. A comparison reads its axes and surface."""


@dataclass(frozen=True)
class Cell:
    text: str
    shade: float | None = None
    """From 0, the worst in its column, to 1, the best."""
    alert: bool = False


Column = Iterable[Cell | str]


@dataclass(frozen=True)
class Sheet:
    """A table to read in the page. The first cell names its row."""

    name: str
    title: str
    caption: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    marked: int | None = None
    """The row that the answer names."""
    wide: bool = True

    @classmethod
    def of(
        cls,
        name: str,
        title: str,
        caption: str,
        columns: Mapping[str, Column],
        marked: int | None = None,
    ) -> "Sheet":
        cells = (
            [Cell(c) if isinstance(c, str) else c for c in column] for column in columns.values()
        )
        return cls(name, title, caption, list(columns), list(zip(*cells, strict=True)), marked)


Exhibit = Chart | Sheet


@dataclass(frozen=True)
class Findings:
    answer: str
    summary: Mapping[str, float | None]
    tables: Mapping[str, Table]
    """The first is the one that the Download button gives."""
    warnings: Sequence[Message]
    exhibits: Callable[[], Iterable[Exhibit]]
    """Called only when there is someone to look at them. A page takes the first few and may leave
    the rest, so a view yields them one by one, and solves for a late one only when it comes to it.
    """
    convergence: Convergence
    reliable: bool | None = None
    """Whether advice may rest on it. None for a model that gives no advice."""
    lead: str = ""
    """The opening of a long answer, which the page sets larger than the rest."""
    digest: str = ""
    """Many warnings in one line, under which the page folds them."""
    headline: tuple[str, ...] = ()
    """The keys to show beside the answer, where they are not the analysis's usual ones."""


def unconverged(*reports: Convergence) -> list[Message]:
    """The warning, if one is due."""
    report = worst(*reports)
    if report.converged:
        return []
    finding = (
        "The solver did not converge: it stopped after {steps:count step} with a relative error "
        "of {error:.1e}."
    )
    step = "Do not rely on these figures."
    return [failure(UNCONVERGED, finding, step, steps=report.iterations, error=report.residual)]


def table(**columns: object) -> Table:
    """Columns that broadcast against each other, flattened. None becomes NaN."""
    arrays = [np.asarray(column) for column in columns.values()]
    arrays = [array.astype(np.float64) if array.dtype == object else array for array in arrays]
    flat = (array.flatten() for array in np.broadcast_arrays(*arrays))
    return dict(zip(columns, flat, strict=True))


def shaded(texts: Sequence[str], scores: Sequence[float]) -> list[Cell]:
    """A column of cells, shaded by score where the texts differ. Higher is better."""
    known = [score for score in scores if not np.isnan(score)]
    if len(set(texts)) < 2 or len(set(known)) < 2:
        return [Cell(text) for text in texts]
    low, width = min(known), max(known) - min(known)
    return [
        Cell(text, None if np.isnan(score) else float((score - low) / width))
        for text, score in zip(texts, scores, strict=True)
    ]


def ranked(figures: Iterable[float], words: Callable[[float], str], sign: int = 1) -> list[Cell]:
    """A shaded column of figures in words. With a `sign` of -1, lower is better."""
    figures = list(figures)
    return shaded([words(figure) for figure in figures], [sign * figure for figure in figures])
