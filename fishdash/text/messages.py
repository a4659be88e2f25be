"""Warnings as data. Code goes by a warning's code and figures, and never reads its sentence.

A sentence is made from a template, in which each figure says how it reads: `{gap:percent}`,
`{years:count year}`, `{change:millions NOK}`. With no form, a float is a rounded number.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from string import Formatter
from typing import Literal

from fishdash.text import wording

Severity = Literal["note", "caution", "failure"]
"""A note explains a result, a caution limits it, and after a failure it must not be used."""
Figure = float | str

_FORMS: dict[str, Callable[..., str]] = {
    "about": wording.about,
    "chance": wording.chance,
    "percent": wording.percent,
    "count": wording.count,
    "money": wording.money,
    "millions": wording.millions,
}


@dataclass(frozen=True)
class Message:
    code: str
    severity: Severity
    finding: str
    next_step: str
    figures: tuple[tuple[str, Figure], ...] = ()
    gist: str = ""
    """The finding in a few words that can follow "because", if an answer is to quote it."""
    fix: tuple[tuple[str, str], ...] = ()
    fix_label: str = ""
    """The entries that take the next step, and the label of the page's button that sets them."""

    def __str__(self) -> str:
        return f"{self.finding} {self.next_step}".strip()

    @property
    def kind(self) -> tuple[str, ...]:
        """What two warnings share if they differ only in their numbers."""
        return self.code, *(figure for _, figure in self.figures if isinstance(figure, str))

    def under(self, heading: str) -> "Message":
        return replace(self, finding=f"{heading}: {self.finding}")


class _Wording(Formatter):
    def format_field(self, value: object, form: str) -> str:
        name, space, unit = form.partition(" ")
        if name in _FORMS:
            return _FORMS[name](value, unit) if space else _FORMS[name](value)
        return (
            wording.number(value) if isinstance(value, float) and not form else format(value, form)
        )


def filled(template: str, **figures: Figure) -> str:
    return _Wording().format(template, **figures)


def message(
    severity: Severity, code: str, finding: str, step: str, /, **figures: Figure
) -> Message:
    """`finding` and `step`, which is what to do next, are templates. Users' text is a figure."""
    finding, step = filled(finding, **figures), filled(step, **figures)
    return Message(code, severity, finding, step, tuple(figures.items()))


note = partial(message, "note")
caution = partial(message, "caution")
failure = partial(message, "failure")


def relayed(code: str, text: str, severity: Severity = "note") -> Message:
    """Words that are whole already, such as a scenario's stored notes, or the file reader's."""
    return Message(code, severity, text, "")
