"""The sheet's charts as a spreadsheet's own, with their intervals and reference points.

Every title points at a cell, because a title given as text is run if it looks like a formula.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import unescape
from typing import Any

import numpy as np

from fishdash.charts.plot import Plot
from fishdash.core.findings import Chart
from fishdash.report.sheet.drawing import colour_of, extent, levels_of
from fishdash.report.sheet.parts import with_unit

_DATA = "Chart data"
_FIRST_ROW = 4
_WIDTH, _HEIGHT = 576, 340
_COLUMNS_PER_CHART, _ROWS_PER_CHART = 9, 17
_DASHES = {"dot": "round_dot", "dash": "dash"}


@dataclass(frozen=True)
class _Series:
    name: str
    x: Any
    y: Any
    look: dict[str, object]


def add_charts(book: Any, gallery: Any, charts: Sequence[Chart], mark: str) -> None:
    """`mark` opens each title."""
    data, column = book.add_worksheet(_DATA), 0
    for place, chart in enumerate(charts):
        plot, drawn = chart.plot, book.add_chart({"type": "scatter", "subtype": "straight"})
        axes = [with_unit(axis.label, axis.unit) for axis in (plot.x, plot.y)]
        for row, text in enumerate([mark + chart.title, *axes]):
            data.write_string(row, column, text)
        drawn.set_title({"name": [_DATA, 0, column], "name_font": {"size": 12}})
        drawn.set_x_axis({"name": [_DATA, 1, column], **_axis(plot, "x")})
        drawn.set_y_axis({"name": [_DATA, 2, column], **_axis(plot, "y")})
        for series in _series(plot):
            data.write_string(_FIRST_ROW - 1, column + 1, series.name)
            for offset, figures in enumerate((series.x, series.y)):
                for row, figure in enumerate(np.asarray(figures, float).tolist(), _FIRST_ROW):
                    if np.isfinite(figure):
                        data.write_number(row, column + offset, figure)
            last = _FIRST_ROW + len(series.x) - 1
            x, y = ([_DATA, _FIRST_ROW, column + k, last, column + k] for k in (0, 1))
            name = [_DATA, _FIRST_ROW - 1, column + 1]
            drawn.add_series({"name": name, "categories": x, "values": y, **series.look})
            column += 2
        drawn.set_legend({"position": "bottom"})
        drawn.set_size({"width": _WIDTH, "height": _HEIGHT})
        gallery.insert_chart(
            3 + place // 2 * _ROWS_PER_CHART, place % 2 * _COLUMNS_PER_CHART, drawn
        )


def _axis(plot: Plot, name: str) -> dict[str, object]:
    low, high = extent(plot, name)
    grid = {"visible": name == "y", "line": {"color": "#e0e6eb"}}
    if getattr(plot, name).format == "d":
        return {
            "min": max(np.floor(low), 0),
            "max": np.ceil(high),
            "num_format": "0",
            "major_gridlines": grid,
        }
    form = "#,##0" if high >= 100 else "General"
    return {"min": low, "max": high, "num_format": form, "major_gridlines": grid}


def _series(plot: Plot) -> Iterator[_Series]:
    traces: list[Any] = [trace for trace in plot.traces if len(trace["x"])]
    for trace in traces:
        name, colour = unescape(trace["name"]) or plot.y.label, _solid(colour_of(trace))
        x, y = trace["x"], trace["y"]
        if (
            trace["type"] == "bar"
        ):  # On an axis of numbers, a bar is a thick error bar down to zero.
            low, high = extent(plot, "x")
            stem = {"color": colour, "width": min(0.45 * _WIDTH / (high - low), 20)}
            bar = {"type": "percentage", "value": 100, "direction": "minus", "end_style": 0}
            yield _Series(
                name, x, y, {**_dots(colour, "square", 3), "y_error_bars": {**bar, "line": stem}}
            )
        elif "fill" in trace:
            yield _Series(name, x, y, {"line": {"color": colour, "width": 0.5, "transparency": 40}})
        elif trace["mode"] == "markers":
            yield _Series(name, x, y, _dots(colour, "circle", 7))
        else:
            yield _Series(name, x, y, _line(colour, 1.75, trace["line"]["dash"]))
    for level in levels_of(plot):
        at, across = [level.at] * 2, extent(plot, "y" if level.axis == "x" else "x")
        x, y = (at, across) if level.axis == "x" else (across, at)
        yield _Series(level.label, x, y, _line(level.colour, 1, "dash"))


def _line(colour: str, width: float, dash: str) -> dict[str, object]:
    return {"line": {"color": colour, "width": width, "dash_type": _DASHES.get(dash, "solid")}}


def _dots(colour: str, shape: str, size: int) -> dict[str, object]:
    marker = {"type": shape, "size": size, "fill": {"color": colour}, "border": {"none": True}}
    return {"line": {"none": True}, "marker": marker}


def _solid(colour: str) -> str:
    """A faded colour at its full strength."""
    if colour.startswith("#"):
        return colour
    return "#" + bytes(map(int, re.findall(r"\d+", colour)[:3])).hex()
