"""The stock that a sheet is about: its findings, and what each model must add to them."""

from abc import ABC, abstractmethod
from contextlib import suppress
from dataclasses import dataclass
from typing import Generic, TypeVar

from fishdash.core.errors import InputError
from fishdash.core.findings import Chart, Exhibit, Findings, Sheet
from fishdash.core.scenario import Scenario
from fishdash.models.advising.advice import Advice
from fishdash.report.sheet.parts import Entry, Grid, Tile, figure, shortened, with_unit
from solvers.numerics.arrays import Floats

Advised = TypeVar("Advised", bound=Advice)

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


class Subject(ABC, Generic[Advised]):
    def __init__(self, scenario: Scenario, with_checks: bool) -> None:
        self.scenario = scenario
        self.policy, self.status, self.options = (
            View.of(scenario, name) for name in ("policy", "status", "options")
        )
        self.checks: Findings | None = None
        if with_checks:
            with suppress(
                InputError
            ):  # The advice stands, and the sheet says that it is unchecked.
                self.checks = scenario.run(scenario.model.analysis("checks"))
        self.advice = self._advice()
        self.unit: str = shortened(scenario.values["stock_unit"], _LONGEST_UNIT)

    @abstractmethod
    def _advice(self) -> Advised: ...

    @property
    def tried(self) -> bool:
        """The rule was tried on simulated futures, and so has a risk."""
        return self.policy.findings.summary["risk"] is not None

    def weighed(self, label: str) -> str:
        return with_unit(label, self.unit)

    def exact(self, weight: float) -> str:
        return f"{figure(weight, EXACT)} {self.scenario.values['stock_unit']}".strip()

    @abstractmethod
    def standing(self) -> list[Tile]:
        """The stock and the fishing against their reference points. The user's own lead."""

    @abstractmethod
    def option_columns(self) -> dict[str, list[Entry]]:
        """From the catch to the change in the stock."""

    @abstractmethod
    def option_caption(self) -> str: ...

    @property
    @abstractmethod
    def seen_today(self) -> float:
        """The stock that the rule goes by, S."""

    @abstractmethod
    def measure(self) -> str:
        """The clause that says what S is."""

    @abstractmethod
    def base_quota(self, factor: str = "") -> str:
        """What the rule wants, in words. A `factor` scales its rate."""

    @abstractmethod
    def look_up(self, seen: Floats) -> dict[str, Floats]:
        """The columns that follow S in the look-up table."""

    @abstractmethod
    def look_up_caption(self) -> str: ...

    @abstractmethod
    def estimates(self) -> Grid: ...

    @abstractmethod
    def data(self) -> Grid: ...

    @abstractmethod
    def history(self) -> Grid: ...

    @abstractmethod
    def method(self) -> str: ...

    @abstractmethod
    def blind_spots(self) -> str:
        """What the model cannot see, whatever its checks say."""
