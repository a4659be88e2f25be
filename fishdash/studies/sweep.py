"""A summary over a range of one parameter, or a grid of two."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any

import numpy as np

from fishdash import own_stock, wording
from fishdash.charts import colours
from fishdash.charts.maps import Map
from fishdash.charts.plot import Axis, Plot
from fishdash.errors import unknown
from fishdash.findings import Chart, Findings, Quantity, table
from fishdash.model import Analysis
from fishdash.parameters import Values
from fishdash.scenario import Scenario
from fishdash.studies.axes import figure_axis
from fishdash.studies.outcome import Outcome, in_sentence
from fishdash.studies.points import Point, settled, solve_points
from fishdash.studies.ranges import Range
from solvers.numerics.arrays import Floats


def sweep(
    scenario: Scenario, analysis: Analysis, ranges: Sequence[Range], key: str = ""
) -> Outcome:
    """The answer is about the figure `key`. Without one, every headline figure is drawn."""
    if key and key not in analysis.quantities:
        raise unknown(f"{analysis.name} figure", key, analysis.quantities)
    names = [span.parameter.name for span in ranges]
    changes = [dict(zip(names, row, strict=True)) for row in product(*(s.values for s in ranges))]
    points = solve_points(scenario, analysis, changes)
    figures = dict(
        zip(analysis.quantities, np.array([p.figures for p in points], float).T, strict=True)
    )
    columns: dict[str, Any] = {name: [change[name] for change in changes] for name in names}
    # A summary may repeat a parameter's name, as the logistic model's risk analysis does.
    columns |= {f"{name}_result" if name in names else name: data for name, data in figures.items()}
    rows = table(
        **columns,
        status=["failed" if point.problem else "ok" for point in points],
        problem=[point.problem for point in points],
        warnings=[" ".join(point.warnings) for point in points],
    )
    drawn, values = [key] if key else analysis.headline, scenario.values
    findings = Findings(
        answer=_answer(ranges, changes, figures[drawn[0]], analysis.quantities[drawn[0]], values),
        summary={},
        tables={"sweep": rows},
        warnings=list(_warnings(scenario, ranges, changes, points)),
        exhibits=lambda: [
            _chart(
                name, ranges, figures[name], points, analysis.quantities[name], values, bool(key)
            )
            for name in drawn
        ],
        convergence=settled(points),
    )
    return Outcome("sweep", "Sweep", own_stock.with_notes(findings, values))


def _place(ranges: Sequence[Range], change: Values, values: Values) -> str:
    return wording.listing(
        [
            f"{in_sentence(p.label)} {p.shown(float(f'{change[p.name]:.4g}'), values)}"
            for p in (span.parameter for span in ranges)
        ]
    )


def _answer(
    ranges: Sequence[Range],
    changes: Sequence[Values],
    data: Floats,
    quantity: Quantity,
    values: Values,
) -> str:
    label = quantity.label_in(values)
    if np.isnan(data).all():
        return f"{label} has no value anywhere in this sweep."
    low, high = int(np.nanargmin(data)), int(np.nanargmax(data))
    least, most = (quantity.shown(data[k], values) for k in (low, high))
    if least == most:
        return f"{label} stays at {least} wherever this sweep gives it."
    return (
        f"{label} runs from {least}, at {_place(ranges, changes[low], values)}, to {most}, at "
        f"{_place(ranges, changes[high], values)}."
    )


def _warnings(
    scenario: Scenario, ranges: Sequence[Range], changes: Sequence[Values], points: Sequence[Point]
) -> Iterator[str]:
    values, total = scenario.values, len(points)
    if failed := [k for k, point in enumerate(points) if point.problem]:
        first = _place(ranges, changes[failed[0]], values)
        yield (
            f"{len(failed)} of {wording.count(total, 'point')} could not be solved. The first is at "
            f"{first}. {points[failed[0]].problem}"
        )
    notes = set(own_stock.notes(values))
    own = [[text for text in point.warnings if text not in notes] for point in points]
    if warned := [k for k, texts in enumerate(own) if texts]:
        worst = max(warned, key=lambda k: len(own[k]))
        yield (
            f"{len(warned)} of {wording.count(total, 'point')} came "
            "with warnings, which the CSV lists. "
            f"At {_place(ranges, changes[worst], values)}: {own[worst][-1]}"
        )
    after = {**values, **changes[0]}, {**values, **changes[-1]}
    if any(scenario.model.sensitivity.held(values, other) for other in after):
        yield "The limits on effort are multiples of r/q, so they move in this sweep too."


def _chart(
    name: str,
    ranges: Sequence[Range],
    data: Floats,
    points: Sequence[Point],
    quantity: Quantity,
    values: Values,
    wide: bool,
) -> Chart:
    axis, scale = figure_axis(quantity, values, data)
    parameters = [span.parameter for span in ranges]
    factors = [100 if parameter.percent else 1 for parameter in parameters]
    axes = [Axis(p.label, p.unit_in(values)) for p in parameters]
    nodes = [
        factor * np.array(span.values, float) for factor, span in zip(factors, ranges, strict=True)
    ]
    now = [
        factor * np.array(values[p.name], float)
        for factor, p in zip(factors, parameters, strict=True)
    ]
    inside = all(steps.min() <= at <= steps.max() for steps, at in zip(nodes, now, strict=True))
    failed = np.array([bool(point.problem) for point in points])
    places = [grid.ravel()[failed] for grid in np.meshgrid(*nodes, indexing="ij")]
    plot: Plot
    if len(ranges) == 2 and min(map(len, nodes)) > 1:
        plot = Map(axes[0], axes[1], nodes[0], nodes[1], cells=True)
        plot.heat(data.reshape(len(nodes[0]), -1) / scale, axis, colours.VALUE)
        if inside:
            plot.points(now[0], now[1], "Your scenario", colours.WHITE, size=11)
    else:
        along = int(np.argmax([len(steps) for steps in nodes]))
        plot = Plot(axes[along], axis).line(
            nodes[along], data / scale, "", colours.BEST, mode="lines+markers"
        )
        lowest = np.nanmin(data) / scale if np.isfinite(data).any() else 0.0
        places = [places[along], np.full(failed.sum(), lowest)]
        if inside:
            plot.level("x", float(now[along]), "Your scenario")
    if failed.any():
        notes = [point.problem[:80] for point in points if point.problem]
        plot.points(places[0], places[1], "Not solved", colours.RED, "x", notes=notes)
    gaps = f" A gap means: {quantity.missing}." if np.isnan(data[~failed]).any() else ""
    return plot.chart(name, quantity.label_in(values), f"Each point is solved afresh.{gaps}", wide)
