"""A chart of lines, bands, points and bars on two labelled axes."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self, Unpack

import numpy as np
from numpy.typing import ArrayLike

from fishdash.charts import colours
from fishdash.core.figure import AxisLayout, Layout, Line, Look, Marker, Trace
from fishdash.core.findings import Chart

FONT = {"family": "-apple-system, 'Segoe UI', Roboto, Arial, sans-serif", "size": 12}


def plain(text: str) -> str:
    """Plotly reads tags, entities and hover fields in any text. This makes them literal."""
    for mark, entity in (("&", "&amp;"), ("<", "&lt;"), (">", "&gt;"), ("%{", "%&#123;")):
        text = text.replace(mark, entity)
    return text


@dataclass(frozen=True)
class Axis:
    label: str
    unit: str = ""
    format: str = ",.4~r"
    """A d3 format for hovers."""
    range: tuple[float, float] | None = None
    from_zero: bool = False
    log: bool = False

    @property
    def title(self) -> str:
        return plain(f"{self.label} ({self.unit})" if self.unit else self.label)

    def hover(self, field: str) -> str:
        unit = self.unit if self.unit.startswith("%") else f" {self.unit}"
        return f"{plain(self.label)}: %{{{field}:{self.format}}}{plain(unit.rstrip())}"

    def layout(self) -> AxisLayout:
        layout: AxisLayout = {
            "title": {"text": self.title, "standoff": 8, "font": {"size": 13}},
            "gridcolor": colours.GRID,
            "linecolor": colours.GREY,
            "zerolinecolor": colours.CLOSED,
            "ticks": "outside",
            "ticklen": 3,
            "tickcolor": colours.GREY,
            "automargin": True,
            "type": "log" if self.log else "linear",
            "tickformat": "d" if self.format == "d" else ",~r",
        }
        if self.range:
            layout["range"] = list(np.log10(self.range) if self.log else self.range)
        if self.from_zero:
            layout["rangemode"] = "tozero"
        return layout


YEAR = Axis("Year", format="d")
NAMES: AxisLayout = {
    "type": "category",
    "autorange": "reversed",
    "automargin": True,
    "ticksuffix": " ",
}
"""The axis of horizontal bars, from the top down."""


class Plot:
    """Each method adds to the chart and returns it. A series with no name stays out of the legend."""

    def __init__(self, x: Axis, y: Axis) -> None:
        self.x, self.y = x, y
        self.traces: list[Trace] = []
        self.levels: list[tuple[dict[str, object], dict[str, object]]] = []
        """The line and the label of each `level`."""
        self.layout: Layout = {
            "template": {},
            "font": {**FONT, "color": colours.INK},
            "margin": {"l": 8, "r": 12, "t": 30, "b": 8},
            "paper_bgcolor": colours.WHITE,
            "plot_bgcolor": colours.WHITE,
            "xaxis": x.layout(),
            "yaxis": y.layout(),
            "hovermode": "closest",
            "hoverlabel": {"bgcolor": colours.WHITE, "font": {**FONT, "color": colours.INK}},
            "showlegend": True,
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 1.01,
                "yanchor": "bottom",
                "traceorder": "normal",
                "font": {"size": 11},
            },
            "shapes": [],
            "annotations": [],
        }

    def add(
        self, kind: str, x: ArrayLike, y: ArrayLike, name: str = "", **trace: Unpack[Look]
    ) -> Self:
        heading = f"<b>{plain(name)}</b><br>" if name else ""
        hover = f"{heading}{self.x.hover('x')}<br>{self.y.hover('y')}<extra></extra>"
        if trace.get("hoverinfo") != "skip":
            trace.setdefault("hovertemplate", hover)
        common: Trace = {"type": kind, "x": np.asarray(x), "y": np.asarray(y), "name": plain(name)}
        self.traces.append({**common, "showlegend": bool(name), **trace})
        return self

    def line(
        self,
        x: ArrayLike,
        y: ArrayLike,
        name: str,
        colour: str,
        dash: str = "solid",
        width: float = 2.2,
        shape: str = "linear",
        **trace: Unpack[Look],
    ) -> Self:
        style: Line = {"color": colour, "width": width, "dash": dash, "shape": shape}
        look: Look = {"mode": "lines", "line": style, **trace}
        return self.add("scatter", x, y, name, **look)

    def filled(self, x: ArrayLike, y: ArrayLike, colour: str) -> Self:
        """A line with the area under it shaded."""
        return self.line(x, y, "", colour, fill="tozeroy", fillcolor=colours.faded(colour, 0.2))

    def band(
        self, x: ArrayLike, low: ArrayLike, high: ArrayLike, name: str, colour: str, opacity: float
    ) -> Self:
        return self.add(
            "scatter",
            np.concatenate([x, np.flip(x)]),
            np.concatenate([low, np.flip(high)]),
            name,
            mode="lines",
            line={"width": 0},
            fill="toself",
            fillcolor=colours.faded(colour, opacity),
            hoverinfo="skip",
        )

    def fan(self, x: ArrayLike, quantiles: ArrayLike, colour: str, name: str = "Median") -> Self:
        """From the 5%, 25%, 50%, 75% and 95% quantiles."""
        lowest, low, median, high, highest = np.asarray(quantiles)
        if np.any(highest > lowest):
            self.band(x, lowest, highest, "9 futures in 10", colour, 0.16)
            self.band(x, low, high, "Half of them", colour, 0.3)
        return self.line(x, median, name, colour)

    def points(
        self,
        x: ArrayLike,
        y: ArrayLike,
        name: str,
        colour: str,
        symbol: str = "circle",
        size: float = 10,
        notes: Sequence[str] = (),
        **trace: Unpack[Look],
    ) -> Self:
        """`notes` name the points in their hovers."""
        marker: Marker = {"color": colour, "size": size, "symbol": symbol}
        outline: Line = {
            "color": colours.INK if colour == colours.WHITE else colours.WHITE,
            "width": 1.5,
        }
        marker["line"] = outline
        trace = {"mode": "markers", "marker": marker, "cliponaxis": False, **trace}
        self.add("scatter", np.atleast_1d(x), np.atleast_1d(y), name, **trace)
        if notes:
            last = self.traces[-1]
            last["text"] = [plain(note) for note in notes]
            last["hovertemplate"] = last["hovertemplate"].replace("<extra>", "<br>%{text}<extra>")
        return self

    def columns(self, x: ArrayLike, y: ArrayLike, name: str, colour: str) -> Self:
        self.layout.setdefault("barmode", "overlay")
        return self.add("bar", x, y, name, marker={"color": colours.faded(colour, 0.65)})

    def bars(
        self, names: Sequence[str], sizes: ArrayLike, fills: Sequence[str], texts: Sequence[str]
    ) -> Self:
        """One horizontal bar for each name, from the top down."""
        self.layout["yaxis"] = {**NAMES}
        self.layout["margin"] = {"l": 8, "r": 64, "t": 8, "b": 8}
        return self.add(
            "bar",
            sizes,
            [plain(name) for name in names],
            orientation="h",
            marker={"color": list(fills)},
            text=[plain(text) for text in texts],
            textposition="outside",
            cliponaxis=False,
            hovertemplate=f"<b>%{{y}}</b><br>{self.x.hover('x')}<extra></extra>",
        )

    def level(
        self, axis: str, at: float, label: str, colour: str = colours.MUTED, under: bool = False
    ) -> Self:
        """A labelled line where the `x` or `y` axis has the value `at`.

        A label `under` its line keeps clear of that of a level just above.
        """
        across = "y" if axis == "x" else "x"
        ends = {f"{axis}0": at, f"{axis}1": at, f"{across}0": 0, f"{across}1": 1}
        line = {"color": colour, "width": 1.2, "dash": "dash"}
        shape: dict[str, object] = {"type": "line", f"{across}ref": "paper", "line": line, **ends}
        if getattr(self, axis).log:
            at = float(np.log10(at))
        note: dict[str, object] = {
            axis: at,
            across: 1,
            f"{across}ref": "paper",
            "text": plain(label),
            "showarrow": False,
            "xanchor": "left" if axis == "x" else "right",
            "yanchor": "top" if axis == "x" or under else "bottom",
            "font": {"size": 11, "color": colours.INK},
            "bgcolor": colours.faded(colours.WHITE, 0.75),
        }
        self.layout["shapes"].append(shape)
        self.layout["annotations"].append(note)
        self.levels.append((shape, note))
        return self

    def legend_beside(self) -> Self:
        """For a wide chart with many series."""
        self.layout["legend"] = {"font": {"size": 11}}
        self.layout["margin"]["t"] = 12
        return self

    def remark(self, text: str) -> Self:
        """Words in the middle of a chart that has little else to show."""
        place = {"x": 0.5, "y": 0.6, "xref": "paper", "yref": "paper", "showarrow": False}
        self.layout["annotations"].append({**place, "text": plain(text), "bgcolor": colours.WHITE})
        return self

    def chart(self, name: str, title: str, caption: str, wide: bool = False) -> Chart:
        return Chart(name, title, caption, {"data": self.traces, "layout": self.layout}, wide, self)
