"""What a study hands back, in the form that a tab and a report both show."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from fishdash.charts.plot import Axis
from fishdash.core import deferred
from fishdash.core.findings import Findings, Quantity
from fishdash.core.model import Analysis, Model
from fishdash.core.parameters import Values
from fishdash.core.scenario import Scenario
from fishdash.text import wording
from solvers.numerics.arrays import Floats


@dataclass(frozen=True)
class Figure:
    key: str
    label: str
    value: float | None
    unit: str
    text: str
    name: str
    """The label as it reads with no other figure beside it."""
    note: str = ""


@dataclass(frozen=True)
class Outcome:
    name: str
    title: str
    findings: Findings
    figures: Sequence[Figure] = ()
    headline: Sequence[str] = ()
    tool: str = "results"
    """The study that it comes from, as a key of `TOOLS`."""

    @property
    def tiles(self) -> list[Figure]:
        by_key = {figure.key: figure for figure in self.figures}
        return [by_key[key] for key in self.headline]


def figures_of(
    quantities: Mapping[str, Quantity], summary: Mapping[str, float | None], values: Values
) -> list[Figure]:
    return [
        Figure(
            key,
            q.label_in(values),
            None if (value := summary[key]) is None else float(value),
            q.value_unit(values),
            q.shown(summary[key], values),
            q.name_in(values),
        )
        for key, q in quantities.items()
    ]


def results(scenario: Scenario, analysis: Analysis) -> Outcome:
    findings = scenario.run(analysis)
    figures = figures_of(analysis.quantities, findings.summary, scenario.values)
    return Outcome(
        analysis.name, analysis.label, findings, figures, findings.headline or analysis.headline
    )


def first_look(scenario: Scenario, analysis: Analysis) -> Outcome:
    """The results as a tab shows them. Figures beyond the headline may be missing."""
    with deferred.first_look():
        findings = scenario.run(analysis)
    given = {key: q for key, q in analysis.quantities.items() if key in findings.summary}
    figures = figures_of(given, findings.summary, scenario.values)
    return Outcome(
        analysis.name, analysis.label, findings, figures, findings.headline or analysis.headline
    )


def in_sentence(label: str) -> str:
    """Lowers a label's first letter, unless it starts with a symbol or a name such as Bmsy."""
    first = label.partition(" ")[0].rstrip(",:")
    plain = first[1:].islower() and first not in ("Bmsy", "Fmsy", "Blim", "Ricker", "Allee")
    return label[0].lower() + label[1:] if plain else label


def the(name: str) -> str:
    """A figure's name as it stands in a sentence."""
    bare = name.split()[0] in ("Your", "Bmsy", "Fmsy", "MSY", "F")
    return in_sentence(name) if bare else f"the {in_sentence(name)}"


def reason(problem: str, model: Model) -> str:
    """A problem with the label that the page shows, in place of a parameter's name."""
    name, colon, rest = problem.partition(": ")
    return model.by_name[name].label + colon + rest if name in model.by_name else problem


def once(*groups: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(text for group in groups for text in group))


def figure_axis(quantity: Quantity, values: Values, data: Floats) -> tuple[Axis, float]:
    """The axis, and what to divide the figures by."""
    label, unit = quantity.name_in(values), quantity.unit_in(values)
    if quantity.style in ("chance", "share"):
        return Axis(label, "%"), 0.01
    if quantity.style == "year":
        return Axis(label, format="d"), 1.0
    if quantity.style != "money":
        return Axis(label, unit), 1.0
    size = 1e6 if quantity.unit.startswith("million ") else 1.0
    scale, suffix = wording.money_scale(size * np.abs(np.nan_to_num(data)).max(initial=0))
    currency, slash, period = quantity.unit.removeprefix("million ").partition("/")
    return Axis(label, f"{currency}{suffix}{slash}{period}".format_map(values)), scale / size
