"""A summary over a range of one parameter, or a grid of two."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from fishdash.charts import colours
from fishdash.charts.maps import Map
from fishdash.charts.plot import Axis, Plot
from fishdash.core import own_stock
from fishdash.core.errors import unknown
from fishdash.core.findings import Chart, Findings, Quantity, table
from fishdash.core.model import Analysis
from fishdash.core.parameters import Number, Values
from fishdash.core.scenario import Scenario
from fishdash.studies.outcome import Outcome, figure_axis, in_sentence, once, reason, the
from fishdash.studies.points import Point, settled, solve_points
from fishdash.studies.ranges import Range
from fishdash.text import wording
from fishdash.text.messages import Message, caution, note
from solvers.numerics.arrays import Floats

_FLAT = 1e-3
_LEADING_SHARE = 0.1
"""A figure that moves by less than this share of another's move does not lead."""


def sweep(
    scenario: Scenario, analysis: Analysis, ranges: Sequence[Range], key: str = ""
) -> Outcome:
    """The answer is about the figure `key`. Without one, it is about a figure that moves, and
    every headline figure is drawn.
    """
    if key and key not in analysis.quantities:
        raise unknown(f"{analysis.name} figure", key, analysis.quantities)
    names = [span.parameter.name for span in ranges]
    changes = [dict(zip(names, row, strict=True)) for row in product(*(s.values for s in ranges))]
    points = solve_points(scenario, analysis, changes)
    by_figure = np.array([point.figures for point in points], float).T
    figures = dict(zip(analysis.quantities, by_figure, strict=True))
    columns: dict[str, object] = {name: [change[name] for change in changes] for name in names}
    # A summary may repeat a parameter's name, as the logistic model's risk analysis does.
    columns |= {f"{name}_result" if name in names else name: data for name, data in figures.items()}
    rows = table(
        **columns,
        status=["failed" if point.problem else "ok" for point in points],
        problem=[point.problem for point in points],
        warnings=[" ".join(map(str, point.warnings)) for point in points],
    )
    values = scenario.values
    results = {name: data for name, data in figures.items() if name not in names}
    drawn = [key] if key else once([_leader(analysis, results, values)], analysis.headline)

    def exhibits() -> list[Chart]:
        own = _own_point(scenario, analysis, ranges)
        charts = []
        for name in drawn:
            at = own.figure(analysis, name) if own else None
            chart = _chart(
                name, ranges, figures[name], at, points, analysis.quantities[name], values
            )
            charts.append(replace(chart, wide=bool(key)))
        return charts

    findings = Findings(
        answer=_answer(ranges, changes, figures[drawn[0]], analysis.quantities[drawn[0]], values),
        summary={},
        tables={"sweep": rows},
        warnings=[
            *_idle(scenario, analysis, ranges),
            *_warnings(scenario, ranges, changes, points),
        ],
        exhibits=exhibits,
        convergence=settled(points),
    )
    return Outcome("sweep", "Sweep", own_stock.with_notes(findings, values), tool="sweep")


def _leader(analysis: Analysis, figures: Mapping[str, Floats], values: Values) -> str:
    """The first headline figure that moves much. If all of them are flat, another that does."""
    swings = {key: _swing(data, analysis.quantities[key], values) for key, data in figures.items()}
    for keys in (analysis.headline, swings):
        if moving := {key: swings[key] for key in keys if swings.get(key, 0) > _FLAT}:
            least = _LEADING_SHARE * max(moving.values())
            return next(key for key, swing in moving.items() if swing >= least)
    return analysis.headline[0]


def _swing(data: Floats, quantity: Quantity, values: Values) -> float:
    """A figure's range as a share of its size, or 0 if both ends read the same."""
    known = data[np.isfinite(data)]
    if not known.size or quantity.shown(known.min(), values) == quantity.shown(known.max(), values):
        return 0.0
    return float(np.ptp(known) / np.abs(known).max())


def _own_point(scenario: Scenario, analysis: Analysis, ranges: Sequence[Range]) -> Point | None:
    """The scenario itself, if it is on a line. Between two points, that may pass far from it."""
    on_line = sum(len(span.values) > 1 for span in ranges) == 1 and _inside(ranges, scenario.values)
    return solve_points(scenario, analysis, [{}])[0] if on_line else None


def _inside(ranges: Sequence[Range], values: Values) -> bool:
    places = ((values[span.parameter.name], span.values) for span in ranges)
    return all(at is not None and min(steps) <= at <= max(steps) for at, steps in places)


def _idle(scenario: Scenario, analysis: Analysis, ranges: Sequence[Range]) -> Iterator[Message]:
    """A flat line must not be read as "it does not matter" when it was never used."""
    model, values = scenario.model, scenario.values
    for parameter in (span.parameter for span in ranges):
        if parameter.views and analysis.name not in parameter.views:
            views = wording.listing([model.analysis(name).label for name in parameter.views], "or")
            yield caution(
                "idle_parameter",
                "The {view} view does not use “{label}”.",
                "Choose {views}.",
                view=analysis.label,
                label=parameter.label,
                views=views,
            )
        elif parameter.shown_when and not parameter.applies(values):
            switch = model.by_name[parameter.shown_when[0]]
            choice = switch.shown(values[switch.name], values)
            yield caution(
                "idle_parameter",
                "“{label}” is not used while “{switch}” is “{choice}”.",
                "Change that first.",
                label=parameter.label,
                switch=switch.label,
                choice=choice,
            )


def _place(ranges: Sequence[Range], change: Values, values: Values) -> str:
    parameters = (span.parameter for span in ranges)
    places = [
        f"{in_sentence(p.label)} at {p.rounded(change[p.name], values, 5)}" for p in parameters
    ]
    return wording.listing(places)


def _answer(
    ranges: Sequence[Range],
    changes: Sequence[Values],
    data: Floats,
    quantity: Quantity,
    values: Values,
) -> str:
    name, known = the(quantity.name_in(values)), np.count_nonzero(~np.isnan(data))
    if not known:
        return f"No point of this sweep gives {name}."
    label = wording.capitalised(name)
    low, high = int(np.nanargmin(data)), int(np.nanargmax(data))
    least, most = (quantity.shown(data[k], values) for k in (low, high))
    if known == 1:
        others = " No other point gives it." if len(data) > 1 else ""
        return f"{label} is {least} with {_place(ranges, changes[low], values)}.{others}"
    if least == most:
        where = "throughout" if known == len(data) else f"at the {known} points that give it"
        return f"{label} is {least} {where}."
    return (
        f"{label} runs from {least}, with {_place(ranges, changes[low], values)}, to {most}, with "
        f"{_place(ranges, changes[high], values)}."
    )


def _warnings(
    scenario: Scenario, ranges: Sequence[Range], changes: Sequence[Values], points: Sequence[Point]
) -> Iterator[Message]:
    values, total = scenario.values, len(points)
    if failed := [k for k, point in enumerate(points) if point.problem]:
        first = _place(ranges, changes[failed[0]], values)
        yield caution(
            "unsolved_points",
            "{failed} of {total:count point} could not be solved. The first is with {first}.",
            "{why}",
            failed=len(failed),
            total=total,
            first=first,
            why=reason(points[failed[0]].problem, scenario.model),
        )
    notes = set(own_stock.notes(values))
    own = [[text for text in point.warnings if text not in notes] for point in points]
    solved = [own[k] for k, point in enumerate(points) if not point.problem]
    shared = [text for text in next(iter(solved), ()) if all(text in texts for texts in solved)]
    yield from shared
    own = [[text for text in texts if text not in shared] for texts in own]
    if warned := [k for k, texts in enumerate(own) if texts]:
        worst = max(warned, key=lambda k: len(own[k]))
        yield own[worst][-1].under(
            f"{len(warned)} of {wording.count(total, 'point')} came with {'other ' if shared else ''}"
            "warnings, which the CSV lists. "
            f"With {_place(ranges, changes[worst], values)}"
        )
    after = {**values, **changes[0]}, {**values, **changes[-1]}
    if any(scenario.model.sensitivity.held(values, other) for other in after):
        finding = "The limits on effort are multiples of r/q, so they move in this sweep too."
        yield note("moving_limits", finding, "Use What matters to hold the fleet fixed.")


def _chart(
    name: str,
    ranges: Sequence[Range],
    data: Floats,
    own: float | None,
    points: Sequence[Point],
    quantity: Quantity,
    values: Values,
) -> Chart:
    axis, scale = figure_axis(quantity, values, data)
    parameters = [span.parameter for span in ranges]
    axes = [Axis(p.label, p.unit_in(values)) for p in parameters]
    nodes = [_as_entered(span.parameter, span.values) for span in ranges]
    now = [_as_entered(p, values[p.name]) for p in parameters]
    inside = _inside(ranges, values)
    failed = np.array([bool(point.problem) for point in points])
    places = [grid.ravel()[failed] for grid in np.meshgrid(*nodes, indexing="ij")]
    plot: Plot
    if len(ranges) == 2 and min(map(len, nodes)) > 1:
        plot = Map(axes[0], axes[1], np.sort(nodes[0]), np.sort(nodes[1]), cells=True)
        surface = data.reshape(len(nodes[0]), -1)[np.ix_(*map(np.argsort, nodes))]
        plot.heat(surface / scale, axis, colours.VALUE)
        if inside:
            plot.points(now[0], now[1], "Your scenario", colours.WHITE, size=11)
    else:
        along = int(np.argmax([len(steps) for steps in nodes]))
        x, y = nodes[along], data
        if own is not None and not np.isclose(x, now[along], rtol=1e-9, atol=0).any():
            x, y = np.append(x, now[along]), np.append(y, own)
        order = np.argsort(x)
        plot = Plot(axes[along], _framed(axis, y / scale))
        plot.line(x[order], y[order] / scale, "", colours.BEST, mode="lines+markers")
        lowest = np.nanmin(data) / scale if np.isfinite(data).any() else 0.0
        places = [places[along], np.full(failed.sum(), lowest)]
        if own is not None:
            plot.points(now[along], own / scale, "Your scenario", colours.WHITE, size=11)
        elif inside:
            plot.level("x", float(now[along]), "Your scenario")
    if failed.any():
        notes = [point.problem[:80] for point in points if point.problem]
        plot.points(places[0], places[1], "Not solved", colours.RED, "x", notes=notes)
    gaps = f" A gap means: {quantity.missing}." if np.isnan(data[~failed]).any() else ""
    return plot.chart(name, quantity.name_in(values), f"Each point is solved afresh.{gaps}")


def _as_entered(parameter: Number, values: object) -> Floats:
    return np.asarray((100 if parameter.percent else 1) * np.array(values, float))


def _framed(axis: Axis, data: Floats) -> Axis:
    """A figure that barely moves is drawn flat, not with its last digits magnified."""
    known = data[np.isfinite(data)]
    if not known.size or np.ptp(known) > _FLAT * np.abs(known).max():
        return axis
    reach = 1.25 * float(known[0])
    return replace(axis, range=(min(reach, 0.0), max(reach, 0.0)) if reach else (-0.05, 1.0))
