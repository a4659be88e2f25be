"""What a number's box shows and takes, beyond a parameter's own entry."""

import re
from collections.abc import Mapping
from contextlib import suppress

from fishdash.core.errors import InputError
from fishdash.core.model import Model, Preset
from fishdash.core.own_stock import is_own
from fishdash.core.parameters import Number, Parameter, Values
from fishdash.core.typed_numbers import read_number, two_readings
from fishdash.data.units import TONNES

_WIDTH = 9  # In characters.
_DIGITS = 5
_NEAR = 5.0
"""A reading within this factor of the last value leaves the other 200 times away or more."""
_WEIGHT = re.compile(rf"(.*\d) ?({'|'.join(TONNES)})")
_GROUPED = re.compile(r"illion|['’]|,.*[,.]|\..*[,.]", re.IGNORECASE)


def shown(parameter: Parameter, value: object) -> str:
    """A long number is rounded."""
    entry = parameter.entry(value)
    if not isinstance(parameter, Number) or len(entry) <= _WIDTH:
        return entry
    number = float(entry)
    short = f"{number:.0f}" if abs(number) >= 10**_DIGITS else f"{number:.{_DIGITS}g}"
    return short if len(short) < len(entry) else entry


def rounded(model: Model, values: Values) -> dict[str, tuple[str, str]]:
    """What each rounded box shows, and the entry that the page sends for as long as it does."""
    numbers = (p for p in model.parameters if isinstance(p, Number))
    texts = {p.name: (shown(p, values[p.name]), p.entry(values[p.name])) for p in numbers}
    return {name: (short, whole) for name, (short, whole) in texts.items() if short != whole}


def without_units(model: Model, preset: Preset, entries: Mapping[str, object]) -> dict[str, str]:
    """Plain entries for weights such as "6,957 t" and "1.2 kt", in the unit of their box."""
    found = {}
    for name, entry in entries.items():
        parameter = model.by_name.get(name)
        if isinstance(parameter, Number) and (weight := _WEIGHT.fullmatch(str(entry).strip())):
            number, unit = weight.groups()
            wanted = parameter.unit_in({**preset.values, **entries})
            if unit == wanted:
                found[name] = number
            elif wanted in TONNES:
                with suppress(InputError):
                    found[name] = f"{read_number(number) * TONNES[unit] / TONNES[wanted]:.12g}"
    return found


def clarified(
    model: Model, preset: Preset, entries: Mapping[str, object], last: Values
) -> dict[str, str]:
    """Plain entries for those such as "40,250" of which only one reading is likely."""
    found = {}
    for name, entry in entries.items():
        parameter = model.by_name.get(name)
        if isinstance(parameter, Number) and (readings := two_readings(str(entry))):
            # A preset's value says nothing of the size of another stock.
            borrowed = is_own(last) and last[name] == preset.values[name]
            if likely := _likely(parameter, *readings, None if borrowed else last[name]):
                found[name] = likely
    return found


def _likely(parameter: Number, whole: str, decimal: str, last: float | None) -> str:
    round_thousands = whole.endswith("000")
    if parameter.whole and not round_thousands:
        return whole
    size = abs(float(parameter.entry(last))) if last else 0.0
    readings = (whole,) if round_thousands else (whole, decimal)
    return next((r for r in readings if size / _NEAR <= abs(float(r)) <= size * _NEAR), "")


def ungrouped(model: Model, entries: Mapping[str, object]) -> dict[str, str]:
    """Plain entries for those such as "1,234.5" and "2 million", which a slider cannot read."""
    found = {}
    for name, entry in entries.items():
        parameter = model.by_name.get(name)
        if isinstance(parameter, Number) and _GROUPED.search(str(entry)):
            with suppress(InputError):
                found[name] = parameter.entry(parameter.read_entry(str(entry)))
    return found
