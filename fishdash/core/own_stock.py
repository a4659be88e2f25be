"""What a scenario remembers of the data it was made from, and how that marks its results.

The notes are parameters, so every link and file carries them with no further code.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fishdash.core.findings import Chart, Exhibit, Findings
from fishdash.core.parameters import Note, Values
from fishdash.text.messages import Message, relayed

ORIGIN = Note(
    name="origin",
    label="Origin",
    help="What was taken from the user's data, and what was assumed. It is shown as a warning.",
)
DATA_WARNING = Note(
    name="data_warning",
    label="Doubts about the data",
    help="What was left out of the user's files, and might be catch or abundance.",
)
FIT_WARNING = Note(
    name="fit_warning",
    label="Failed checks",
    help="Why the fit behind this scenario is unreliable. Unless empty, it marks every result.",
)
_MARK = "Unreliable fit"


def is_own(values: Values) -> bool:
    return bool(values.get(ORIGIN.name))


def notes(values: Values) -> list[Message]:
    """The warnings that every result of this scenario carries."""
    found = [_failed(values[FIT_WARNING.name])] if values.get(FIT_WARNING.name) else []
    return [*found, relayed("origin", values[ORIGIN.name])] if is_own(values) else found


def _failed(failures: str) -> Message:
    return relayed("unreliable_fit", f"The fit is not reliable. {failures}", "failure")


def with_notes(
    findings: Findings, values: Values, earlier: Sequence[Message] = (), other: Values | None = None
) -> Findings:
    """`earlier` warnings go first. `other` is a second scenario that the findings rest on."""
    warnings = dict.fromkeys([*earlier, *findings.warnings, *notes(values)])
    findings = replace(findings, warnings=list(warnings))
    failures = values.get(FIT_WARNING.name) or (other or {}).get(FIT_WARNING.name)
    return unreliable(findings, failures) if failures else findings


def unreliable(findings: Findings, failures: str) -> Findings:
    """Tables and charts are marked too, because they travel without the warnings."""
    tables = {
        name: {**table, "fit_reliable": np.zeros(len(next(iter(table.values()))), bool)}
        for name, table in findings.tables.items()
    }
    mark = f"{_MARK}, not for setting quotas."
    return replace(
        findings,
        answer=f"{mark} {findings.answer}",
        lead=mark,
        warnings=list(dict.fromkeys([_failed(failures), *findings.warnings])),
        tables=tables,
        exhibits=lambda: map(stamped, findings.exhibits()),
    )


def stamped(exhibit: Exhibit) -> Exhibit:
    if not isinstance(exhibit, Chart):
        return exhibit
    place = {"x": 0.5, "y": 0.5, "xref": "paper", "yref": "paper", "showarrow": False}
    stamp = {**place, "text": _MARK, "textangle": -20, "font": {"size": 34, "color": "#b3261e"}}
    layout = exhibit.figure["layout"]
    others = [note for note in layout.get("annotations", ()) if note["text"] != _MARK]
    stamps = [*others, {**stamp, "opacity": 0.3}]
    return replace(exhibit, figure={**exhibit.figure, "layout": {**layout, "annotations": stamps}})
