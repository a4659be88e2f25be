"""The stock that a sheet is about: its findings, and what each model must add to them."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass

from fishdash.core.errors import InputError
from fishdash.core.findings import Chart, Exhibit, Findings, Sheet
from fishdash.core.scenario import Scenario
from fishdash.models.advising.advice import Advice
from fishdash.report.sheet.parts import Entry, Grid, Tile, figure, shortened, with_unit
from solvers.numerics.arrays import Floats

EXACT = 5
"""The significant digits of the figures in a rule."""
_LONGEST_UNIT = 16


@dataclass(frozen=True)
class View:
    findings: Findings
    exhibits: dict[str, Exhibit]

    @classmethod
    def of(cls, scenario: Scenario, analysis: str) -> "View":
        findings = scenario.run(scenario.model.analysis(analysis))
        return cls(findings, {exhibit.name: exhibit for exhibit in findings.exhibits()})

    def charts(self, *names: str) -> list[Chart]:
        """Those of them that this stock has."""
        found = map(self.exhibits.get, names)
        return [exhibit for exhibit in found if isinstance(exhibit, Chart)]

    def sheet(self, name: str) -> Sheet:
        found = self.exhibits[name]
        assert isinstance(found, Sheet)
        return found


@dataclass(frozen=True)
class Forecasts:
    """A model's own columns of the catch options, from the catch to the change in the stock."""

    columns: dict[str, list[Entry]]
    caption: str


@dataclass(frozen=True)
class Measure:
    """The stock S that the rule goes by, and what the rule wants at each S."""

    today: float
    definition: str
    base_quota: Callable[[str], str]
    """What the rule wants in words, from a factor on its rate."""
    look_up: Callable[[Floats], dict[str, Floats]]
    """The columns that follow S in the look-up table."""
    caption: str
    safeguards: Sequence[str] = ()
    """Further clauses on the base quota."""


@dataclass(frozen=True)
class Basis:
    method: str
    blind_spots: str
    """What the model cannot see, whatever its checks say."""
    estimates: Grid
    data: Grid
    history: Grid


class Subject(ABC):
    def __init__(self, scenario: Scenario, advice: Advice, with_checks: bool) -> None:
        self.scenario, self.advice = scenario, advice
        self.policy, self.status, self.options, self.stress = (
            View.of(scenario, name) for name in ("policy", "status", "options", "stress")
        )
        self.checks: Findings | None = None
        if with_checks:
            # Where they fail the advice stands, and the sheet says that it is unchecked.
            with suppress(InputError):
                self.checks = scenario.run(scenario.model.analysis("checks"))
        self.unit: str = shortened(scenario.values["stock_unit"], _LONGEST_UNIT)

    @abstractmethod
    def standing(self) -> list[Tile]:
        """The stock and the fishing against their reference points. The user's own lead."""

    @abstractmethod
    def forecasts(self) -> Forecasts: ...

    @abstractmethod
    def measure(self) -> Measure: ...

    @abstractmethod
    def basis(self) -> Basis: ...

    def weighed(self, label: str) -> str:
        return with_unit(label, self.unit)

    def exact(self, weight: float) -> str:
        return f"{figure(weight, EXACT)} {self.scenario.values['stock_unit']}".strip()
