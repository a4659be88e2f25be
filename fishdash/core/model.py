"""What a model declares so that the tab, the command line and Python can run it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from fishdash.core.errors import ParameterError, unknown
from fishdash.core.findings import Findings, Quantity
from fishdash.core.lazy import lazy
from fishdash.core.parameters import Parameter, Values


@dataclass(frozen=True)
class Preset:
    """Once released, a preset's values never change: links and files hold only the differences."""

    name: str
    label: str
    source: str
    values: Values


@dataclass(frozen=True)
class Analysis:
    name: str
    label: str
    description: str
    run: Callable[[Any], Findings]
    """From checked values, which each model gives a type of its own."""
    quantities: Mapping[str, Quantity]
    """Every key of the summary."""
    headline: tuple[str, ...]
    """The keys to show beside the answer."""
    slow: bool = False
    """It takes many seconds, so only the first preset is solved ahead."""
    presets_only: bool = False
    """It is about the presets' real stock, so the tab does not offer it for a user's own."""
    plan: str = ""
    """The table that holds, year by year, the plan which the answer leads with."""


@dataclass(frozen=True)
class WhatIf:
    """What it costs to act on one scenario while the world follows another."""

    run: Callable[[Any, Any], Findings]
    """From the values that are believed, and the true ones."""
    quantities: Mapping[str, Quantity]
    """Every key of the summary. Labels and units are filled in from the true values."""
    headline: tuple[str, ...]


@dataclass(frozen=True)
class Sensitivity:
    """What the tornado charts show."""

    figures: tuple[str, ...]
    """Keys of the `policy` summary: the quotas, and last the value."""
    drivers: tuple[str, ...]
    """The economic and biological parameters. A table's column is written `table.column`."""
    powers: tuple[str, ...] = ()
    """Those among them that are exponents, and so move by a tenth as much."""
    held: Callable[[Values, Values], dict[str, float]] = field(default=lambda _, __: {})
    """From the values before and after a move, the further changes that hold the fleet fixed."""


@dataclass(frozen=True)
class Model:
    name: str
    label: str
    question: str
    """What a manager would ask of this model."""
    parameters: tuple[Parameter, ...]
    open_groups: tuple[str, ...]
    """The groups of controls that are always in view."""
    presets: tuple[Preset, ...]
    analyses: tuple[Analysis, ...]
    about: Path
    sensitivity: Sensitivity
    what_if: WhatIf
    conflicts: Callable[[Any], Iterable["Conflict"]] = field(default=lambda _: ())
    from_files: tuple[str, ...] = ()
    """The parameters that a user's files give, if the tab takes files. Reset leaves them alone."""
    shares_tab: str = ""
    """Another model, under whose name in the header this one is found."""
    for_new_work: Preset | None = None
    """The preset that the tab opens with, if not the first, which stored work falls back on."""

    @property
    def tab(self) -> str:
        return self.shares_tab or self.name

    @property
    def opening_preset(self) -> Preset:
        return self.for_new_work or self.presets[0]

    @lazy
    def by_name(self) -> dict[str, Parameter]:
        return {parameter.name: parameter for parameter in self.parameters}

    def parameter(self, name: str) -> Parameter:
        if name not in self.by_name:
            hint = f'"fishdash models {self.name}" lists them all.'
            raise unknown("parameter", name, self.by_name, hint)
        return self.by_name[name]

    def preset(self, name: object = None) -> Preset:
        for preset in self.presets:
            if name is None or preset.name == name:
                return preset
        raise unknown(f"{self.name} preset", name, (preset.name for preset in self.presets))

    def analysis(self, name: object = None) -> Analysis:
        for analysis in self.analyses:
            if name is None or analysis.name == name:
                return analysis
        raise unknown(f"{self.name} analysis", name, (analysis.name for analysis in self.analyses))


@dataclass(frozen=True)
class Conflict:
    """Values that are each allowed, but not together. `names` lists the likeliest culprit first."""

    names: tuple[str, ...]
    reason: str
    cells: tuple[tuple[int, str], ...] = ()
    """The cells at fault, if the first name is a table."""

    def error(self, changed: Iterable[str]) -> ParameterError:
        """Blames the first of the names that the user has changed."""
        suspects = set(changed)
        name = next((name for name in self.names if name in suspects), self.names[0])
        error = ParameterError(name, self.reason)
        error.cells = self.cells if name == self.names[0] else ()
        return error
