"""Two scenarios side by side."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from fishdash.core import own_stock
from fishdash.core.errors import InputError
from fishdash.core.findings import Cell, Exhibit, Findings, Quantity, Sheet, table
from fishdash.core.model import Analysis
from fishdash.core.parameters import Note, Parameter, Values
from fishdash.core.records import Records
from fishdash.core.scenario import Scenario
from fishdash.studies.contrast import contrasted
from fishdash.studies.outcome import Figure, Outcome, in_sentence, once, reason, results, the
from fishdash.text import wording
from solvers.numerics.convergence import worst
from solvers.runtime import progress

_MOST_CELLS = 12
_MOST_FOLD = 100
_SAME = "no change"
_ADVICE_YEAR = "quota_year"
"""The key of the year that all the figures are for. Any other year is a result."""


def check_comparable(pinned: Scenario, current: Scenario) -> None:
    if pinned.model is not current.model:
        raise InputError(
            f"A {pinned.model.label} scenario cannot be compared with a {current.model.label} one: "
            "different models have different stocks, parameters and figures. Use two scenarios of "
            "the same model."
        )


def compare(pinned: Scenario, current: Scenario, analysis: Analysis) -> Outcome:
    check_comparable(pinned, current)
    try:
        with progress.stage(0.0, 0.5):
            before = results(pinned, analysis)
    except InputError as error:
        why = reason(str(error), pinned.model)
        raise InputError(f"The pinned scenario cannot be solved. {why}") from None
    with progress.stage(0.5, 1.0):
        after = results(current, analysis)
    pairs = list(zip(before.figures, after.figures, strict=True))
    changes = {new.key: _change(analysis.quantities[new.key], old, new) for old, new in pairs}
    differing = list(differences(pinned, current))
    olds, news = (np.array([f.value for f in side.figures], float) for side in (before, after))
    alike = np.array([_alike(old, new) for old, new in pairs])
    labels, theirs, ours = (np.array([row[k] for row in differing], str) for k in range(3))
    tables = {
        "comparison": table(
            figure=list(changes),
            pinned=olds,
            pinned_unit=[figure.unit for figure in before.figures],
            current=news,
            current_unit=[figure.unit for figure in after.figures],
            change=np.where(alike, news - olds, np.nan),
            label=[_both(old.name, new.name) for old, new in pairs],
            unit=[_both(old.unit, new.unit) for old, new in pairs],
        ),
        "differences": table(parameter=labels, pinned=theirs, current=ours),
    }

    def exhibits() -> Iterator[Exhibit]:
        rows = [
            (_both(old.label, new.label), old.text, new.text, changes[new.key])
            for old, new in zip(before.tiles, after.tiles, strict=True)
        ]
        yield _sheet("differences", "What differs", differing or [("Nothing yet", "–", "–")])
        yield _sheet("figures", "The headline figures", rows, "Change")
        yield from contrasted(list(before.findings.exhibits()), list(after.findings.exhibits()))

    shared = set(after.findings.warnings)
    answer = _answer(differing, before, after, changes)
    findings = Findings(
        answer=" ".join([answer, *_other_years(pairs)]),
        summary={},
        tables=tables,
        warnings=[old.under("Pinned") for old in before.findings.warnings if old not in shared],
        exhibits=exhibits,
        convergence=worst(before.findings.convergence, after.findings.convergence),
    )
    findings = own_stock.with_notes(
        findings, current.values, after.findings.warnings, pinned.values
    )
    figures = [
        replace(new, note=_SAME if old.text == new.text else f"was {_worded(old, new)}")
        for old, new in pairs
    ]
    name = f"compare-{analysis.name}"
    return Outcome(name, "Comparison", findings, figures, analysis.headline, tool="compare")


def differences(pinned: Scenario, current: Scenario) -> Iterator[tuple[str, str, str]]:
    """Each is a label and its two values in words. A table is taken cell by cell, if few differ."""
    for parameter in current.model.parameters:
        old, new = pinned.values[parameter.name], current.values[parameter.name]
        if old == new or isinstance(parameter, Note):
            continue
        if isinstance(parameter, Records) and parameter.hidden:
            yield parameter.label, parameter.brief(old), f"{parameter.brief(new)} (changed)"
        elif isinstance(parameter, Records):
            yield from _cells(parameter, old, new)
        else:
            yield parameter.label, *_apart(parameter, old, new, pinned.values, current.values)


def _apart(
    parameter: Parameter, old: object, new: object, theirs: Values, ours: Values
) -> tuple[str, str]:
    """Two values in words, with no more digits than it takes to tell them apart."""
    for digits in (6, 9, 17):
        texts = parameter.rounded(old, theirs, digits), parameter.rounded(new, ours, digits)
        if texts[0] != texts[1]:
            break
    return texts


def _cells(
    parameter: Records, old: list[dict[str, object]], new: list[dict[str, object]]
) -> list[tuple[str, str, str]]:
    first: Parameter = parameter.columns[0]
    cells = [
        (
            f"{column.label}, {first.label.lower()} {theirs[first.name]}",
            *_apart(column, theirs[column.name], ours[column.name], {}, {}),
        )
        for theirs, ours in zip(old, new, strict=False)
        for column in parameter.columns
        if theirs[column.name] != ours[column.name]
    ]
    if len(old) == len(new) and len(cells) <= _MOST_CELLS:
        return cells
    changed = f", {wording.count(len(cells), 'cell')} changed" if len(old) == len(new) else ""
    return [(parameter.label, parameter.brief(old), parameter.brief(new) + changed)]


def _both(pinned: str, current: str) -> str:
    return " / ".join(once([pinned, current]))


def _alike(old: Figure, new: Figure) -> bool:
    """The label counts too: a quota for a month and one for a year may both be in tonnes."""
    return (old.unit, old.label) == (new.unit, new.label)


def _change(quantity: Quantity, old: Figure, new: Figure) -> str:
    if not _alike(old, new):
        return "units differ"
    if old.text == new.text:
        return _SAME
    if old.value is None or new.value is None:
        return "–"
    step = new.value - old.value
    if quantity.style == "year":
        return f"{'+' if step > 0 else ''}{wording.number(step)}"
    if quantity.style in ("chance", "share") or quantity.unit == "%":
        points = step if quantity.unit == "%" else 100 * step
        return f"{'+' if step > 0 else ''}{wording.number(round(points, 2), 2)} points"
    measured = old.value > quantity.least and max(old.value, new.value) <= quantity.most[0]
    if measured and 0 <= new.value <= _MOST_FOLD * old.value and quantity.unit != "points":
        return wording.percent(step / old.value, signed=True)
    return "up" if step > 0 else "down"


def _answer(
    differing: list[tuple[str, str, str]], before: Outcome, after: Outcome, changes: dict[str, str]
) -> str:
    if not differing:
        return "This is the pinned scenario. Change anything, and the two are shown side by side."
    label, old, new = differing[0]
    cause = f"Setting {in_sentence(label)} at {new} instead of {old}"
    if len(differing) > 1:
        labels = once(in_sentence(row[0]) for row in differing)
        what = wording.listing(labels) if len(labels) < 4 else f"{len(labels)} settings"
        cause = f"Changing {what}"
    moves = [
        f"{the(ours.name)} from {_worded(theirs, ours)} to {ours.text}"
        + (f" ({changes[ours.key]})" if changes[ours.key].endswith("%") else "")
        for theirs, ours in zip(before.tiles, after.tiles, strict=True)
        if theirs.text != ours.text
    ]
    if not moves:
        return f"{cause} leaves the headline figures as they were."
    return f"{cause} takes {', and '.join(moves[:2])}."


def _other_years(pairs: list[tuple[Figure, Figure]]) -> Iterator[str]:
    for old, new in pairs:
        if new.key == _ADVICE_YEAR and old.value != new.value:
            yield f"The pinned figures are for {old.text}, and the current ones for {new.text}."


def _worded(old: Figure, new: Figure) -> str:
    """The pinned figure, as it reads under the current one's label."""
    return old.text if old.label == new.label else f"{old.text} ({in_sentence(old.label)})"


def _sheet(name: str, title: str, rows: Sequence[Sequence[str]], *more: str) -> Sheet:
    cells = [[Cell(text) for text in row] for row in rows]
    return Sheet(name, title, "", ["", "Pinned", "Current", *more], cells, wide=False)
