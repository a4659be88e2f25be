"""What a number's box shows and takes, beyond a parameter's own entry."""

import re
from collections.abc import Mapping
from contextlib import suppress

from fishdash.core.errors import InputError
from fishdash.core.model import Model, Preset
from fishdash.core.own_stock import is_own
from fishdash.core.parameters import Number, Parameter, Values
from fishdash.core.typed_numbers import two_readings

_WIDTH = 9  # In characters.
_DIGITS = 5
_NEAR = 5.0
"""A reading within this factor of the last value leaves the other 200 times away or more."""
_GROUPED = re.compile(r"illion|['’]|,.*[,.]|\..*[,.]", re.IGNORECASE)


def shown(parameter: Parameter, value: object, preset: Preset) -> str:
    """A preset's long value is rounded, and that text stands for it exactly.

    A value that really is the rounded one gets a further zero, to tell the two apart.
    """
    entry, short = parameter.entry(value), _short(parameter, preset)
    if short and value == preset.values[parameter.name]:
        return short
    return f"{entry}0" if short and entry == short else entry


def _short(parameter: Parameter, preset: Preset) -> str:
    """Empty if the preset's value needs no rounding, or has no decimals to round to."""
    if not isinstance(parameter, Number):
        return ""
    entry = parameter.entry(preset.values[parameter.name])
    if len(entry) <= _WIDTH:
        return ""
    short = f"{float(entry):.{_DIGITS}g}"
    return short if short != entry and "." in short and "e" not in short else ""


def exact(model: Model, preset: Preset, entries: Mapping[str, object]) -> dict[str, object]:
    """The entries, with all the digits of each that `shown` rounded."""
    return dict(entries) | {
        p.name: p.entry(preset.values[p.name])
        for p in model.parameters
        if (short := _short(p, preset)) and entries.get(p.name) == short
    }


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
