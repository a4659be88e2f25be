"""Adding up catches without counting a total twice."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from fishdash.data.drafts import Draft, Place
from fishdash.data.series.breakdown import Labels
from fishdash.data.words.parts import is_total, may_be_total

ROUNDING = 0.01
_FEWEST_SUMS = 3
_MOST_COMPARED = 200


def sums_among(names: Sequence[str], series: Sequence[Mapping[Place, float]]) -> list[int]:
    """Which of them, whatever their names, add up those beside them."""
    places = sorted({place for values in series for place in values})
    table = np.array([[values.get(place, 0.0) for place in places] for values in series])
    kept = list(range(len(series)))
    for position in np.argsort(table.sum(axis=1), kind="stable").tolist():
        own, at = table[position], kept.index(position)
        for side in (kept[:at][::-1], kept[at + 1 :], kept[:at] + kept[at + 1 :]):
            parts = table[side][table[side].any(axis=1)]
            matches = np.isclose(parts.cumsum(axis=0)[1:], own, rtol=ROUNDING).all(axis=1)
            if np.count_nonzero(own) >= _FEWEST_SUMS and matches.any():
                if may_be_total(names[position], [names[other] for other in side]):
                    kept.remove(position)
                break
    return [position for position in range(len(series)) if position not in kept]


def add_up(
    pieces: Mapping[Labels, Draft[Place]],
) -> tuple[dict[Place, float], set[str], list[Place]]:
    """The sums, the labels that are totals, and where a total disagrees with its parts."""
    depth = len(next(iter(pieces)))
    totals = [_totals(pieces, key) for key in range(depth)]
    by_place: dict[Place, dict[Labels, float]] = {}
    for labels, piece in pieces.items():
        for place, value in piece.values.items():
            by_place.setdefault(place, {})[labels] = value
    sums, odd = {}, []
    for place, amounts in by_place.items():
        sums[place], agrees = _sum(amounts, totals, 0)
        if not agrees:
            odd.append(place)
    return sums, set().union(*totals), odd


def _totals(pieces: Mapping[Labels, Draft[Place]], key: int) -> set[str]:
    sums: dict[str, dict[Place, float]] = {}
    for labels, piece in pieces.items():
        own = sums.setdefault(labels[key], {})
        for place, value in piece.values.items():
            own[place] = own.get(place, 0.0) + value
    worded = {label for label in sums if is_total(label)}
    names = [label for label in sums if label not in worded]
    if not 2 < len(names) <= _MOST_COMPARED:
        return worded
    return worded | {names[i] for i in sums_among(names, [sums[name] for name in names])}


def _sum(amounts: Mapping[Labels, float], totals: list[set[str]], key: int) -> tuple[float, bool]:
    """A total and the sum of its parts may each be incomplete, so the larger counts."""
    if key == len(totals):
        return next(iter(amounts.values())), True
    groups: dict[str, dict[Labels, float]] = {}
    for labels, value in amounts.items():
        groups.setdefault(labels[key], {})[labels] = value
    sums = {label: _sum(group, totals, key + 1) for label, group in groups.items()}
    parts = math.fsum(value for label, (value, _) in sums.items() if label not in totals[key])
    total = max((value for label, (value, _) in sums.items() if label in totals[key]), default=0.0)
    agrees = all(agrees for _, agrees in sums.values()) and not 0 < parts < total * (1 - ROUNDING)
    return (total if total >= parts * (1 - ROUNDING) else parts), agrees
