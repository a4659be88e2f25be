"""The values that a sweep gives a parameter, from text such as `discount_rate=0.01:0.2:10`."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fishdash.core.errors import InputError, prefixed, quoted
from fishdash.core.model import Analysis
from fishdash.core.parameters import Number
from fishdash.core.scenario import Scenario

MOST_POINTS, MOST_SLOW_POINTS = 900, 25
USUAL_COUNT = 9


@dataclass(frozen=True)
class Range:
    parameter: Number
    values: tuple[float, ...]


def usual_ends(parameter: Number, scenario: Scenario) -> tuple[float, float]:
    """Those of its slider, or else half and one and a half times its value."""
    if slider := parameter.slider_for(scenario.values):
        return float(f"{slider.low:.6g}"), float(f"{slider.high:.6g}")
    value = scenario.values[parameter.name] or 1
    return max(value / 2, parameter.low), min(value * 1.5, parameter.high)


def read_ranges(texts: Sequence[str], scenario: Scenario, analysis: Analysis) -> list[Range]:
    """An end or a count that is left empty takes its usual value."""
    if not 1 <= len(texts) <= 2:
        raise InputError(f"A sweep varies one or two parameters, not {len(texts)}.")
    asked = [_read(text, scenario) for text in texts]
    if len({parameter.name for parameter, *_ in asked}) < len(asked):
        raise InputError(f"{asked[0][0].name} is varied twice. Choose two different parameters.")
    size = math.prod(row[3] for row in asked)
    most = MOST_SLOW_POINTS if analysis.slow else MOST_POINTS
    if size > most:
        which = f" for the slow analysis {analysis.name}" if analysis.slow else ""
        raise InputError(f"This sweep has {size:,} points, and the limit{which} is {most}.")
    ranges = []
    for parameter, first, last, count in asked:
        steps = np.linspace(first, last, count)
        values = (round(x) if parameter.whole else float(f"{x:.12g}") for x in steps)
        ranges.append(Range(parameter, tuple(dict.fromkeys(values))))
    return ranges


def _read(text: str, scenario: Scenario) -> tuple[Number, float, float, int]:
    name, _, rest = text.partition("=")
    parameter = scenario.model.parameter(name.strip())
    if not isinstance(parameter, Number):
        raise InputError(f"{parameter.name} is not a number, so it cannot be swept.")
    parts = [part.strip() for part in rest.split(":")] if rest.strip() else [""] * 3
    if len(parts) != 3:
        raise InputError(f"{quoted(text)} is not a range. Write {parameter.name}=FROM:TO:COUNT.")
    with prefixed(parameter.name):
        first, last = (
            parameter.check(part) if part else usual
            for part, usual in zip(parts, usual_ends(parameter, scenario), strict=False)
        )
    if first is None or last is None:
        raise InputError(f"{parameter.name}: Both ends of a range must be numbers.")
    count = parts[2] or str(USUAL_COUNT)
    if not (count.isascii() and count.isdigit() and len(count) < 100 and int(count) >= 1):
        raise InputError(
            f"{parameter.name}: The count must be a whole number from 1 to {MOST_POINTS}, "
            f"not {quoted(count)}."
        )
    if int(count) == 1 and first != last:
        raise InputError(
            f"{parameter.name}: A range with two different ends needs a count of 2 or more."
        )
    return parameter, first, last, int(count)
