"""What comes of a user's data: findings, a checklist, and the way to a scenario."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from fishdash.core import own_stock
from fishdash.core.errors import InputError, ParameterError
from fishdash.core.findings import Findings, Quantity
from fishdash.core.model import Model
from fishdash.core.parameters import Values
from fishdash.core.scenario import Draft, Scenario
from fishdash.fitting.questions import PLACEHOLDERS, QUESTIONS
from fishdash.text import wording
from fishdash.text.messages import relayed

Verdict = Literal["pass", "caution", "fail"]


@dataclass(frozen=True)
class Check:
    name: str
    label: str
    verdict: Verdict
    finding: str


class UnansweredError(InputError):
    """The data lack something that the user can supply. `names` are those questions."""

    names: tuple[str, ...] = ()


@dataclass(frozen=True)
class Assessment:
    method: str
    model: Model
    """The one that `scenario` is for."""
    name: str
    unmarked: Findings
    quantities: Mapping[str, Quantity]
    headline: tuple[str, ...]
    labels: Values
    """What the quantities' units refer to."""
    checks: Sequence[Check]
    asks: tuple[str, ...]
    """The questions that have an effect."""
    origin: str
    parameters: Callable[[Values], dict[str, object]]
    """The model's, from answers in which the placeholders are filled in."""
    priced_per: Literal["tonne", "fish", "unit"] = "tonne"
    """The last is for a catch whose unit is not known."""

    @property
    def failures(self) -> str:
        return " ".join(check.finding for check in self.checks if check.verdict == "fail")

    @property
    def findings(self) -> Findings:
        cautions = [
            relayed(f"check_{c.name}", c.finding, "caution")
            for c in self.checks
            if c.verdict == "caution"
        ]
        findings = replace(self.unmarked, warnings=[*cautions, *self.unmarked.warnings])
        return own_stock.unreliable(findings, self.failures) if self.failures else findings

    def unanswered(self, answers: Values) -> list[str]:
        return [name for name in PLACEHOLDERS if name in self.asks and answers[name] is None]

    def placeholder_note(self, answers: Values) -> str:
        names = labels_of(self.unanswered(answers))
        if not names:
            return ""
        return (
            f"Not given with the data, and so started from placeholders: {names}. "
            "The advice means little until they are set."
        )

    def scenario(self, answers: Values) -> Scenario:
        filled = {**answers, **{name: PLACEHOLDERS[name] for name in self.unanswered(answers)}}
        notes = {
            own_stock.ORIGIN.name: f"{self.origin} {self.placeholder_note(answers)}".strip(),
            own_stock.FIT_WARNING.name: self.failures[: own_stock.FIT_WARNING.longest],
        }
        name = answers["name"] or self.name
        given = self.parameters(filled) | notes | {"currency": answers["currency"]}
        try:
            return Draft(self.model, self.model.preset(), given, name).checked()
        except ParameterError as error:
            label = self.model.by_name[error.name].label
            raise InputError(
                f"These data give no scenario that can be solved. {label}: {error.reason} "
                f"{self.failures}".strip()
            ) from None


def labels_of(names: Iterable[str]) -> str:
    return wording.listing([QUESTIONS[name].label.partition(" (")[0].lower() for name in names])


def tidy(value: float) -> float:
    """Six digits: far more than any fit supports, and few enough to read in a box."""
    return float(f"{value:.6g}")
