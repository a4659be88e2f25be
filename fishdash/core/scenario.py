"""A scenario: a model with a checked value for every parameter."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from fishdash.core import own_stock
from fishdash.core.errors import InputError, ParameterError
from fishdash.core.findings import Findings
from fishdash.core.model import Analysis, Conflict, Model, Preset
from fishdash.core.parameters import Number, Text, Values

NAME = Text(
    name="name",
    label="Scenario name",
    help="Goes with the saved file and the link.",
    longest=120,
    may_be_empty=True,
)


@dataclass(frozen=True)
class Scenario:
    model: Model
    preset: Preset
    values: Values
    name: str = ""

    def changes(self) -> dict[str, object]:
        """The values that differ from the preset's."""
        return {key: new for key, new in self.values.items() if new != self.preset.values[key]}

    def run(self, analysis: Analysis) -> Findings:
        return own_stock.with_notes(computed(lambda: analysis.run(self.values)), self.values)


def computed(work: Callable[[], Findings]) -> Findings:
    """Every route to a result comes through here, so none shows a figure that is not finite."""
    try:
        with np.errstate(all="ignore"):
            findings = work()
        if np.all(np.isfinite([value for value in findings.summary.values() if value is not None])):
            return findings
    except (ArithmeticError, np.linalg.LinAlgError):
        pass
    raise InputError(
        "These values are too extreme to compute: the arithmetic overflowed. "
        "Move the ones you changed back towards the preset."
    )


@dataclass(frozen=True)
class Draft:
    """A scenario as it arrives from a file, a link or a caller, before its values are checked."""

    model: Model
    preset: Preset
    given: Mapping[str, object] = field(default_factory=dict)
    name: str = ""

    def checked(self) -> Scenario:
        """Raises `InputError` for the first thing that is wrong."""
        for name in self.given:
            self.model.parameter(name)
        values, problems = settle(self.model, self.preset.values, self.given)
        if problems:
            raise next(iter(problems.values()))
        return Scenario(self.model, self.preset, values, self.name)


def settle(
    model: Model, fallback: Values, given: Mapping[str, object], typed: bool = False
) -> tuple[Values, dict[str, ParameterError]]:
    """The given values that can be used, with `fallback` for the rest, and what was wrong.

    `fallback` must be a sound scenario itself. With `typed`, the values are entries from the page.
    """
    values = {parameter.name: fallback[parameter.name] for parameter in model.parameters}
    problems: dict[str, ParameterError] = {}
    for parameter in model.parameters:
        if parameter.name in given:
            try:
                values[parameter.name] = parameter.read(given[parameter.name], typed)
            except InputError as error:
                problems[parameter.name] = ParameterError(parameter.name, str(error))
                problems[parameter.name].cells = getattr(error, "cells", ())
    while conflict := next(_conflicts(model, values), None):
        blamed = conflict.error(name for name in values if values[name] != fallback[name])
        if values[blamed.name] == fallback[blamed.name]:
            raise blamed
        problems[blamed.name], values[blamed.name] = blamed, fallback[blamed.name]
    return values, problems


def _conflicts(model: Model, values: Values) -> Iterator[Conflict]:
    for parameter in model.parameters:
        if isinstance(parameter, Number) and parameter.at_most:
            bound = model.by_name[parameter.at_most]
            value, limit = values[parameter.name], values[bound.name]
            if value is not None and value > limit:
                yield Conflict(
                    (parameter.name, bound.name),
                    f"{parameter.label} ({parameter.shown(value, values)}) may not exceed "
                    f"{bound.label.lower()} ({bound.shown(limit, values)}).",
                )
    yield from model.conflicts(values)
