"""What matters most: how the quota and the value respond to each parameter in turn."""

from collections.abc import Iterator, Sequence

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import NAMES, Plot, plain
from fishdash.core import own_stock
from fishdash.core.findings import Chart, Findings, Quantity, table
from fishdash.core.model import Model
from fishdash.core.parameters import Percent, Values
from fishdash.core.scenario import Scenario
from fishdash.studies.levers import Lever, levers
from fishdash.studies.outcome import Outcome, figure_axis, in_sentence, once, reason, results, the
from fishdash.studies.points import Point, solve_points
from fishdash.text import wording
from fishdash.text.messages import Message, caution, note
from solvers.numerics.arrays import Floats

STEP = Percent("Move each by", "Down and up, as a share of its value.", limits=(0.001, 0.9))
USUAL_STEP = 0.1
_MOST_BARS = 14
_NOISE = 1e-4


def tornado(scenario: Scenario, step: float = USUAL_STEP) -> Outcome:
    model, values = scenario.model, scenario.values
    analysis, keys = model.analysis(), model.sensitivity.figures
    base = results(scenario, analysis)
    moved, zeros = levers(scenario, step)
    changes = [change for lever in moved for change in lever.changes]
    points = solve_points(scenario, analysis, changes)
    centres = {key: np.array(base.findings.summary[key], float) for key in keys}
    figures = {
        key: np.array([point.figure(analysis, key) for point in points], float).reshape(-1, 2)
        for key in keys
    }
    swings = {key: _swings(figures[key], centres[key], analysis.quantities[key]) for key in keys}
    rows = table(
        parameter=np.repeat([lever.name for lever in moved], 2),
        label=np.repeat([lever.label for lever in moved], 2),
        change_percent=100 * np.round([lever.shares for lever in moved], 12).ravel(),
        **{key: data.ravel() for key, data in figures.items()},
        **{f"{key}_change": (data - centres[key]).ravel() for key, data in figures.items()},
        problem=[point.problem for point in points],
        unit=np.repeat([lever.unit for lever in moved], 2),
        **{f"{key}_label": analysis.quantities[key].name_in(values) for key in keys},
        **{f"{key}_unit": analysis.quantities[key].value_unit(values) for key in keys},
    )

    def leader(key: str) -> str:
        quantity, top = analysis.quantities[key], int(swings[key].argmax())
        reach = np.append(figures[key][top], centres[key])
        low, high = (quantity.shown(end, values) for end in (np.nanmin(reach), np.nanmax(reach)))
        return (
            f"{wording.capitalised(the(quantity.name_in(values)))} responds most to "
            f"{in_sentence(moved[top].label)} ({_moves(moved[top])}), from {low} to {high}."
        )

    responsive = [key for key in keys if swings[key].any()]
    named = once(responsive[:1], responsive[-1:])
    findings = Findings(
        answer=" ".join(map(leader, named))
        or "No small change in one parameter moves these figures.",
        summary={},
        tables={"sensitivity": rows},
        warnings=[
            *_doubts([int(swings[key].argmax()) for key in named], moved, points, base.findings),
            *_warnings(model, moved, zeros, points),
        ],
        exhibits=lambda: [
            _chart(key, analysis.quantities[key], values, moved, figures[key], centres[key], step)
            for key in responsive or keys[-1:]
        ],
        convergence=base.findings.convergence,
    )
    findings = own_stock.with_notes(findings, values, base.findings.warnings)
    return Outcome("matters", "What matters most", findings, base.figures, keys, tool="matters")


def _swings(data: Floats, centre: Floats, quantity: Quantity) -> Floats:
    swings = np.ptp(np.column_stack([np.nan_to_num(data - centre), np.zeros(len(data))]), axis=1)
    return np.where(swings > max(_NOISE * abs(np.nan_to_num(centre)), quantity.least), swings, 0.0)


def _moves(lever: Lever) -> str:
    down, up = lever.shares
    if np.isclose(-down, up):
        return f"±{wording.percent(up)}"
    return ", ".join(wording.percent(share, signed=True) for share in lever.shares)


def _doubts(
    leaders: Sequence[int], moved: Sequence[Lever], points: Sequence[Point], base: Findings
) -> Iterator[Message]:
    """The answer quotes the leaders' figures, so a new kind of warning on them is passed on."""
    known = {warning.kind for warning in base.warnings}
    for k in dict.fromkeys(leaders):
        for share, point in zip(moved[k].shares, points[2 * k : 2 * k + 2], strict=True):
            move = f"{wording.percent(abs(share))} {'higher' if share > 0 else 'lower'}"
            for warning in point.warnings:
                if warning.kind not in known:
                    known.add(warning.kind)
                    yield warning.under(f"With {in_sentence(moved[k].label)} {move}")


def _warnings(
    model: Model, moved: Sequence[Lever], zeros: Sequence[str], points: Sequence[Point]
) -> Iterator[Message]:
    if failed := [k for k, point in enumerate(points) if point.problem]:
        labels = wording.listing(once(in_sentence(moved[k // 2].label) for k in failed))
        finding = "A bar is missing where a change could not be solved: {labels}."
        why = reason(points[failed[0]].problem, model)
        yield caution("unsolved_points", finding, "{why}", labels=labels, why=why)
    if zeros:
        labels = wording.listing([in_sentence(label) for label in zeros])
        yield note(
            "zero_levers", "Not moved, being zero: {labels}.", "Try them in a sweep.", labels=labels
        )


def _chart(
    key: str,
    quantity: Quantity,
    values: Values,
    moved: Sequence[Lever],
    data: Floats,
    centre: Floats,
    step: float,
) -> Chart:
    swings = _swings(data, centre, quantity)
    order = [k for k in np.argsort(-swings, kind="stable")[:_MOST_BARS] if swings[k]]
    axis, scale = figure_axis(quantity, values, np.append(data, centre))

    def name(lever: Lever) -> str:
        if np.allclose(np.abs(lever.shares), step):
            return lever.label
        return f"{lever.label} ({_moves(lever)})"

    plot, middle = Plot(axis, axis), float(np.nan_to_num(centre)) / scale
    plot.layout["yaxis"] = {**NAMES, "dtick": 1, "tickfont": {"size": 11}}
    for side, (word, colour) in enumerate((("Lower", colours.ORANGE), ("Higher", colours.BLUE))):
        plot.add(
            "bar",
            data[order, side] / scale - middle,
            [plain(name(moved[k])) for k in order],
            f"{word} by {wording.percent(step)}",
            base=middle,
            orientation="h",
            marker={"color": colour},
            text=[plain(quantity.shown(data[k, side], values)) for k in order],
            textposition="none",
            hovertemplate=f"<b>%{{y}}</b>, {word.lower()}<br>%{{text}}<extra></extra>",
        )
    plot.layout |= {"barmode": "group", "bargap": 0.25}
    plot.level("x", middle, "")
    if not order:
        plot.remark("Nothing moves it.")
    rest = int(np.count_nonzero(swings)) - len(order)
    more = f" The CSV has {wording.count(rest, 'smaller one')} too." if rest else ""
    caption = (
        f"One parameter at a time, with the policy solved afresh. The line is your scenario.{more}"
    )
    return plot.chart(key, quantity.name_in(values), caption)
