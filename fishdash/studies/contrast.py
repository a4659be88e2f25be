"""Any two runs' charts as one: a map of the difference, overlaid paths, or else side by side."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import cast

import numpy as np
from scipy.interpolate import RegularGridInterpolator

from fishdash.charts import colours
from fishdash.charts.maps import Map
from fishdash.charts.plot import Axis, Plot
from fishdash.core.figure import AXES, Layout, Line, Marker, Trace
from fishdash.core.findings import Chart, Exhibit

_MOST_OVERLAID = 4
_NOISE = 1e-5


def contrasted(before: Sequence[Exhibit], after: Sequence[Exhibit]) -> Iterator[Exhibit]:
    """Those that stand alone come first, so that the pairs share their rows."""
    pinned = {exhibit.name: exhibit for exhibit in before}
    joined, pairs = [], []
    for new in after:
        old = pinned.get(new.name)
        if old is None or (isinstance(new, Chart) and new.plot is None):
            continue
        both = _joined(old, new) if isinstance(old, Chart) and isinstance(new, Chart) else None
        if both:
            joined.append(replace(both, wide=False))
        else:
            wide = new.wide and not isinstance(new, Chart)
            pairs += [
                replace(old, name=f"pinned_{old.name}", title=f"Pinned: {old.title}", wide=wide),
                replace(new, title=f"Current: {new.title}", wide=wide),
            ]
    if len(joined) % 2 and pairs:
        joined[-1] = replace(joined[-1], wide=True)
    yield from (*joined, *pairs)


def _joined(old: Chart, new: Chart) -> Chart | None:
    if old.title != new.title or old.plot is None or not _alike(old.plot.x, new.plot.x):
        return None
    if not _alike(old.plot.y, new.plot.y) or not new.plot.layout["xaxis"].get("visible", True):
        return None  # A diagram has no axes to share.
    if isinstance(old.plot, Map) and isinstance(new.plot, Map):
        return _difference(old.plot, new.plot, new)
    return _overlay(old.plot, new.plot, new)


def _alike(first: Axis, second: Axis) -> bool:
    return (first.title, first.log) == (second.title, second.log)


def _difference(old: Map, new: Map, chart: Chart) -> Chart | None:
    if old.surface is None or new.surface is None or not _alike(old.surface[0], new.surface[0]):
        return None
    (axis, ours), theirs = new.surface, old.surface[1]
    if not all(map(np.array_equal, old.nodes, new.nodes)):
        if any(np.any(np.diff(nodes) <= 0) for nodes in old.nodes):
            return None
        read = RegularGridInterpolator(old.nodes, theirs, bounds_error=False)
        theirs = read(tuple(np.meshgrid(*new.nodes, indexing="ij")))
    gap = ours - theirs
    if np.isnan(gap).all():
        return None
    gap[np.abs(gap) <= _NOISE * np.nanmax(np.abs(ours))] = 0
    plot = Map(new.x, new.y, *new.nodes)
    plot.layout |= {"xaxis": new.layout["xaxis"], "yaxis": new.layout["yaxis"]}
    if "meta" in new.layout:
        plot.layout["meta"] = new.layout["meta"]
    unit = "points" if axis.unit == "%" else axis.unit
    usual = float(np.nanquantile(np.abs(gap), 0.97))  # A few cells at an edge can dwarf all others.
    reach = (-2 * usual, 2 * usual) if 0 < 5 * usual < np.nanmax(np.abs(gap)) else None
    plot.heat(gap, Axis("Change", unit, range=reach), colours.DIFFERENCE)
    plot.traces += [trace for trace in new.traces if trace["name"] == "Today"]
    caption = "Blue is more than in the pinned scenario, and red is less."
    if not np.nan_to_num(gap).any():
        plot.remark("No difference.")
    return plot.chart(chart.name, f"{chart.title}: the change", caption)


def _overlay(old: Plot, new: Plot, chart: Chart) -> Chart | None:
    series = [trace for trace in old.traces if "fill" not in trace and not _is_sample(trace)]
    if not 0 < len(series) <= _MOST_OVERLAID or any(
        trace["type"] not in ("scatter", "bar") for trace in series
    ):
        return None
    layout: Layout = {**chart.figure["layout"], "showlegend": True, "barmode": "group"}
    for name in AXES:
        if "range" in layout[name] and "range" in old.layout[name]:
            ends = (*layout[name]["range"], *old.layout[name]["range"])
            layout[name] = {**layout[name], "range": [min(ends), max(ends)]}
    sideways = series[0].get("orientation") == "h"
    traces = [_undotted(trace) for trace in new.traces if not _is_sample(trace)]
    _add_levels(layout, old)
    if sideways:
        traces = [trace | {"name": "Current", "showlegend": False} for trace in traces]
    traces += [_ghost(trace) for trace in series]
    key = "Pale bars are" if sideways else "Dotted lines and open marks are"
    caption = f"{key} the pinned scenario."
    if any("fill" in trace for trace in traces):
        caption += " The bands are the current one's."
    return replace(chart, caption=caption, figure={"data": traces, "layout": layout})


def _undotted(trace: Trace) -> Trace:
    """Dots are kept for the pinned scenario."""
    dotted = trace.get("line", {}).get("dash") == "dot"
    return trace | {"line": trace["line"] | {"dash": "dash"}} if dotted else trace


def _add_levels(layout: Layout, old: Plot) -> None:
    """A pinned path must be judged against its own Blim or floor, where that differs."""
    for shape, note in old.levels:
        if shape not in layout["shapes"]:
            line = cast(Line, shape["line"]) | {"dash": "dot"}
            end = {"x": 0, "xanchor": "left"} if "xref" in note else {"y": 0, "yanchor": "bottom"}
            label = note | end | {"text": note["text"] and f"{note['text']}, pinned"}
            layout["shapes"] = [*layout["shapes"], shape | {"line": line}]
            layout["annotations"] = [*layout["annotations"], label]


def _is_sample(trace: Trace) -> bool:
    """A thin, nameless line that only gives a feel for the futures."""
    return "fill" not in trace and not trace["name"] and trace.get("hoverinfo") == "skip"


def _ghost(trace: Trace) -> Trace:
    name = f"{trace['name']}, pinned" if trace["name"] else "Pinned"
    ghost = trace | {"name": name, "showlegend": trace["type"] == "scatter" and bool(trace["name"])}
    if "hovertemplate" in trace:
        ghost["hovertemplate"] = f"Pinned<br>{trace['hovertemplate']}"
    if trace.get("orientation") == "h":
        return ghost | {"marker": trace["marker"] | {"opacity": 0.4}}
    if trace["type"] == "bar":
        marker: Marker = {"symbol": "circle-open", "size": 5, "color": trace["marker"]["color"]}
        return ghost | {"type": "scatter", "mode": "markers", "marker": marker, "showlegend": True}
    if "line" in trace:
        return ghost | {"line": {**trace["line"], "dash": "dot", "width": 1.8}, "opacity": 0.75}
    marker = trace["marker"] | {"symbol": f"{trace['marker'].get('symbol', 'circle')}-open"}
    if marker["color"] == colours.WHITE:
        marker["color"] = colours.PURPLE
    return ghost | {"marker": marker}
