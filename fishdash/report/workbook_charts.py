"""The report's charts of lines, points and bars as a spreadsheet's own. Its maps are in the tables."""

from collections.abc import Sequence
from html import unescape
from typing import Any

import numpy as np

from fishdash.core.figure import AXES, Trace
from fishdash.core.findings import Chart

_DATA = "Chart data"
_ROWS_PER_CHART = 19


def _series(chart: Chart) -> list[Trace]:
    """Empty, if a spreadsheet cannot draw the chart."""
    traces = chart.figure["data"]
    if any(trace["type"] not in ("scatter", "bar") or "base" in trace for trace in traces):
        return []
    return [trace for trace in traces if "fill" not in trace and len(trace["x"])]


def add_charts(book: Any, charts: Sequence[Chart]) -> None:
    drawable = [(chart, series) for chart in charts if (series := _series(chart))]
    if not drawable:
        return
    gallery, data, column = book.add_worksheet("Charts"), book.add_worksheet(_DATA), 0
    for position, (chart, series) in enumerate(drawable):
        sideways = series[0].get("orientation") == "h"
        drawing = book.add_chart({"type": "bar"} if sideways else {"type": "scatter"})
        # Titles point at cells, because a title given as text is run if it looks like a formula.
        layout = chart.figure["layout"]
        titles = [chart.title]
        titles += [unescape(layout[axis].get("title", {}).get("text", "")) for axis in AXES]
        for row, text in enumerate(titles):
            data.write_string(row, column, text)
        drawing.set_title({"name": [_DATA, 0, column], "name_font": {"size": 11}})
        drawing.set_x_axis({"name": [_DATA, 1, column]})
        drawing.set_y_axis({"reverse": True} if sideways else {"name": [_DATA, 2, column]})
        for trace in series:
            places, sizes = (trace["y"], trace["x"]) if sideways else (trace["x"], trace["y"])
            name = unescape(trace["name"]) or titles[1 if sideways else 2]
            data.write_string(3, column + 1, name)
            for offset, cells in enumerate((places, sizes)):
                for row, cell in enumerate(cells.tolist(), 4):
                    if isinstance(cell, str):
                        data.write_string(row, column + offset, unescape(cell))
                    elif np.isfinite(cell):
                        data.write_number(row, column + offset, cell)
            spans = [[_DATA, 4, column + k, 3 + len(sizes), column + k] for k in (0, 1)]
            look = {"line": {"width": 1.5}, "marker": {"type": "none"}} if "line" in trace else {}
            drawing.add_series(
                {"name": [_DATA, 3, column + 1], "categories": spans[0], "values": spans[1], **look}
            )
            column += 2
        drawing.set_legend({"position": "bottom"})
        drawing.set_size({"width": 620, "height": 360})
        gallery.insert_chart(position // 2 * _ROWS_PER_CHART, position % 2 * 10, drawing)
