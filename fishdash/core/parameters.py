"""Declarations of parameters. Controls, validation, links, files and the reference come from these.

A value has three forms. The *value* is what Python and scenario files hold. Its *text* stands in a
link or after `--set`. Its *entry* stands in the page's box, where a share is a percentage.
"""

import math
import numbers
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import partial
from typing import Any, Generic, cast

from typing_extensions import TypeVar

from fishdash.core.errors import InputError, quoted, unknown
from fishdash.core.typed_numbers import read_number, write_number

Values = Mapping[str, Any]

Value = TypeVar("Value", default=Any)
Typed = TypeVar("Typed", bound=Values)
"""One model's values, with the type that it gives them."""
Applying = Callable[[Any], Iterable[tuple[str, float]]]
"""From a model's values, the number that applies where a parameter is blank, with its name.

Nothing is solved for it: it is stopped at its first result that is not in the cache. So it yields
the numbers that need no solve first.
"""
_NOTHING = ("", "none", "null")
_WEIGHTS = {
    "t": "a weight in tonnes",
    "kt": "a weight in kt",
    "{stock_unit}": "a weight in the unit of the catch",
}
_EVERYDAY_LIMITS = 1e-3, 1e5
"""A limit beyond these sizes only guards the arithmetic, and is named only to one who passes it."""


def named(values: Values, name: str) -> Any:
    """For a name that is put together at run time, which the type check cannot follow."""
    return values[name]


def changed(values: Typed, **changes: object) -> Typed:
    return cast(Typed, {**values, **changes})


@dataclass(frozen=True)
class Slider:
    """The range that a slider covers. A typed value may lie outside it."""

    low: float
    high: float
    log: bool = False


@dataclass(frozen=True)
class Parameter(ABC, Generic[Value]):
    label: str
    help: str
    """What it is, in one line of the side panel."""
    _: KW_ONLY
    more: str = ""
    """Whatever else a user should know. The page keeps it behind "More"."""
    name: str = ""
    """Usually the keyword under which it is given to `group`, `for_view` or `declared`."""
    group: str = ""
    unit: str = ""
    """May name other parameters in braces, where the units belong to the scenario."""
    views: tuple[str, ...] = ()
    """The analyses that use it, if not all do. Its control appears with those views."""
    shown_when: tuple[str, tuple[object, ...]] | None = None
    """Another parameter, and those of its values with which this one has an effect."""
    private: bool = False
    """It holds a user's own data, which a link keeps out of the query."""
    hidden: bool = False
    """FishDash fills it in, so the page shows its control only if it needs mending."""

    @abstractmethod
    def check(self, value: object) -> Value:
        """The value in its standard form, from a value or its text. Raises `InputError`."""

    @abstractmethod
    def allowed(self) -> str:
        """What it accepts, in words."""

    @property
    def explanation(self) -> str:
        return f"{self.help} {self.more}".strip()

    @property
    def kind(self) -> str:
        """A model's own private subclass is of its parent's kind."""
        names = (parent.__name__.lower() for parent in type(self).__mro__)
        return next(name for name in names if not name.startswith("_"))

    def describe(self) -> dict[str, object]:
        """What `fishdash models --format json` says of its type and limits."""
        return {"type": self.kind}

    def applies(self, values: Values) -> bool:
        return not self.shown_when or values[self.shown_when[0]] in self.shown_when[1]

    def text(self, value: Value) -> str:
        return str(value)

    def entry(self, value: Value) -> str:
        return self.text(value)

    def read_entry(self, entry: str) -> Value:
        return self.check(entry)

    def read(self, given: object, typed: bool) -> Value:
        """From a value or its text or, if `typed`, from what a box in the page holds."""
        return self.read_entry("" if given is None else str(given)) if typed else self.check(given)

    def rejected_entry(self, value: object) -> str:
        """What the box shows for a value that failed `check`. It must fail `read_entry` too."""
        return str(value)

    def shown(self, value: Value, values: Values) -> str:
        """The value with its unit, for reading."""
        return self.text(value)

    def rounded(self, value: Value, values: Values, digits: int = 7) -> str:
        """As `shown`, without the tail of digits that a computed value has."""
        return self.shown(value, values)

    def brief(self, value: Value) -> str:
        """The value in a few characters, for a list of parameters."""
        return self.text(value)

    def unit_in(self, values: Values) -> str:
        """The unit of the entry."""
        return self.unit.format_map(values)

    def value_unit(self, values: Values) -> str:
        return self.unit_in(values)


@dataclass(frozen=True, kw_only=True)
class Number(Parameter[float | None]):
    limits: tuple[float, float]
    slider: Slider | Callable[[Values], Slider] | None = None
    """A function sizes the slider to the scenario that is opened."""
    at_most: str = ""
    """Another parameter that bounds this one, and its slider."""
    percent: bool = False
    whole: bool = False
    blank: str = ""
    """What no value means, if it may be left out."""
    if_blank: float | Applying | None = None
    """Where the slider of an empty box rests, if not at its low end."""

    @property
    def low(self) -> float:
        return self.limits[0]

    @property
    def high(self) -> float:
        return self.limits[1]

    def check(self, value: object) -> float | None:
        if isinstance(value, str):
            return self._read(value, hundredths=False)
        if value is None:
            return self._read("", hundredths=False)
        if isinstance(value, bool) or not isinstance(value, numbers.Real):
            raise InputError(f"{quoted(value)} is not a number. {self._request(hundredths=False)}")
        try:
            return self._within_limits(float(value), hundredths=False)
        except OverflowError:
            return self._within_limits(math.inf, hundredths=False)

    def read_entry(self, entry: str) -> float | None:
        return self._read(entry, self.percent)

    def allowed(self) -> str:
        low, high = map(write_number, self.limits)
        text = f"{'whole numbers ' if self.whole else ''}{low} to {high}"
        if self.percent:
            text += " (0.05 is 5%)"
        return f"{text}, or none" if self.blank else text

    def describe(self) -> dict[str, object]:
        kind = "integer" if self.whole else "number"
        return {"type": kind, "min": self.low, "max": self.high, "optional": bool(self.blank)}

    def text(self, value: float | None) -> str:
        return "none" if value is None else write_number(value)

    def entry(self, value: float | None) -> str:
        return "" if value is None else write_number(value, self.percent)

    def rejected_entry(self, value: object) -> str:
        try:
            return self.entry(read_number(str(value))) if self.percent else str(value)
        except InputError:
            return str(value)

    def shown(self, value: float | None, values: Values) -> str:
        if value is None:
            return self.blank
        unit = "year" if value == 1 and self.unit_in(values) == "years" else self.unit_in(values)
        return f"{self.entry(value)}{'' if self.percent else ' '}{unit}".strip()

    def rounded(self, value: float | None, values: Values, digits: int = 7) -> str:
        short = float(f"{value:.{digits}g}") if isinstance(value, float) else value
        return self.shown(short, values)

    def unit_in(self, values: Values) -> str:
        return f"{'% ' if self.percent else ''}{super().unit_in(values)}".strip()

    def value_unit(self, values: Values) -> str:
        return self.unit_in(values).replace("%", "fraction", self.percent)

    def slider_for(self, values: Values) -> Slider | None:
        """The declared range, widened to reach the scenario's own value."""
        if self.slider is None:
            return None
        span = self.slider(values) if callable(self.slider) else self.slider
        low, high, value = span.low, span.high, values[self.name]
        if self.at_most:
            high = values[self.at_most]
        if value is not None and (value > 0 or not span.log):
            low, high = min(low, value), max(high, value)
        return Slider(max(low, self.low), min(high, self.high), span.log)

    def _read(self, text: str, hundredths: bool) -> float | None:
        if self.blank and text.strip().lower() in _NOTHING:
            return None
        try:
            if not text.strip():
                raise InputError("This is empty.")
            if "%" in text and not self.percent:
                raise InputError(f"{quoted(text)} is a percentage, and this is not one.")
            value = read_number(text, hundredths)
        except InputError as error:
            raise InputError(f"{error} {self._request(hundredths)}") from None
        return self._within_limits(value, hundredths)

    def _within_limits(self, value: float, hundredths: bool) -> float:
        if not math.isfinite(value):
            fault = "This is not a finite number"
        elif not self.low <= value <= self.high:
            side, end, limit = (
                ("low", "least", self.low) if value < self.low else ("high", "most", self.high)
            )
            fault = f"{_written(value, hundredths)} is too {side}"
            if not self._has_everyday_limits:
                fault += f": the {end} is {_written(limit, hundredths)}"
        elif self.whole and not value.is_integer():
            fault = f"{write_number(value)} is not a whole number"
        else:
            return int(value) if self.whole else value + 0.0  # Adding zero turns -0.0 into 0.0.
        raise InputError(f"{fault}. {self._request(hundredths)}")

    @property
    def _has_everyday_limits(self) -> bool:
        smallest, largest = _EVERYDAY_LIMITS
        return all(smallest <= abs(limit) <= largest for limit in self.limits if limit)

    def _request(self, hundredths: bool) -> str:
        """The sentence that tells the user how to mend a bad entry."""
        what = "a whole number" if self.whole else _WEIGHTS.get(self.unit, "a number")
        if self.percent:
            what = "a percentage" if hundredths else "a fraction"
        if self._has_everyday_limits:
            what += f" from {_written(self.low, hundredths)} to {_written(self.high, hundredths)}"
        if self.percent and not hundredths:
            what += " (0.05 is 5%)"
        return f"Type {what}, or leave it empty." if self.blank else f"Type {what}."


def _written(value: float, hundredths: bool) -> str:
    return f"{write_number(value, hundredths)}{'%' if hundredths else ''}"


Percent = partial(Number, percent=True)
Whole = partial(Number, whole=True)


@dataclass(frozen=True, kw_only=True)
class Choice(Parameter[str | bool]):
    options: Mapping[str, str] = field(default_factory=dict)
    """Each value, with its label."""
    menu: bool = False
    """It drops down in the page, however few the options."""
    question: str = ""
    """What its control asks, in place of the label."""

    def check(self, value: object) -> str | bool:
        name = value.strip().lower() if isinstance(value, str) else value
        if not isinstance(name, str) or name not in self.options:
            raise unknown("choice", value, self.options)
        return name

    def allowed(self) -> str:
        return ", ".join(self.options)

    def describe(self) -> dict[str, object]:
        return {"type": "choice", "choices": list(self.options)}

    def shown(self, value: str | bool, values: Values) -> str:
        return self.options[self.text(value)]


@dataclass(frozen=True, kw_only=True)
class Flag(Choice):
    options: Mapping[str, str] = field(default_factory=lambda: {"false": "No", "true": "Yes"})

    def check(self, value: object) -> bool:
        word = str(value).strip().lower()
        synonyms = {"yes": "true", "no": "false", "1": "true", "0": "false"}
        return super().check(synonyms.get(word, word)) == "true"

    def describe(self) -> dict[str, object]:
        return {"type": "boolean"}

    def text(self, value: str | bool) -> str:
        return str(value).lower()


@dataclass(frozen=True, kw_only=True)
class Text(Parameter[str]):
    longest: int = 30
    may_be_empty: bool = False
    private: bool = True

    def check(self, value: object) -> str:
        request = f"Type {self.allowed()}."
        if not isinstance(value, str):
            raise InputError(f"{quoted(value)} is not text. {request}")
        text = " ".join(value.split())
        if not text and not self.may_be_empty:
            raise InputError(f"This is empty. {request}")
        if len(text) > self.longest:
            raise InputError(f"This has {len(text)} characters. {request}")
        if any(character < " " or "\ud800" <= character <= "\udfff" for character in text):
            raise InputError(f"This holds a control character. {request}")
        return text

    def allowed(self) -> str:
        return f"text of up to {self.longest} characters"


@dataclass(frozen=True, kw_only=True)
class Note(Text):
    """Words that FishDash writes into a scenario. The page has no box for them."""

    longest: int = 4000
    may_be_empty: bool = True
    hidden: bool = True


def declared(**parameters: Parameter) -> tuple[Parameter, ...]:
    """Each takes its keyword as its name."""
    return tuple(replace(parameter, name=name) for name, parameter in parameters.items())


def group(title: str, /, **parameters: Parameter) -> tuple[Parameter, ...]:
    """Those whose controls stand together under a title."""
    return tuple(replace(parameter, group=title) for parameter in declared(**parameters))


def for_view(view: str, /, **parameters: Parameter) -> tuple[Parameter, ...]:
    """Those that only one analysis uses."""
    return tuple(replace(parameter, views=(view,)) for parameter in declared(**parameters))
