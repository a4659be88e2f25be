"""Charts of a surface over two axes. A surface is indexed [x, y]."""

from typing import Self, Unpack

import numpy as np
from numpy.typing import ArrayLike

from fishdash.charts import colours
from fishdash.charts.plot import Axis, Plot, plain
from fishdash.core.figure import AXES, Layout, Line, Look, Marker, Options, Trace
from fishdash.core.findings import Chart
from solvers.numerics.arrays import Floats

_MOST_CELLS = 201  # On each axis. More costs drawing time and shows nothing new.
_MOST_FACETS = 41
_HALO = ", ".join(f"{x}px {y}px 1.5px {colours.WHITE}" for x in (-1, 0, 1) for y in (-1, 0, 1))


def _thinned(points: int, most: int) -> slice:
    return slice(None, None, -(-(points - 1) // (most - 1)) or 1)


class Map(Plot):
    def __init__(
        self,
        x: Axis,
        y: Axis,
        x_nodes: Floats,
        y_nodes: Floats,
        sets: dict[str, str] | None = None,
        cells: bool = False,
    ) -> None:
        """`sets` names the parameter that a click sets from each axis.

        With `cells`, the nodes are few or whole, and the outer ones are shown in full.
        """
        super().__init__(x, y)
        self._kept = _thinned(len(x_nodes), _MOST_CELLS), _thinned(len(y_nodes), _MOST_CELLS)
        self.nodes = x_nodes[self._kept[0]], y_nodes[self._kept[1]]
        self.surface: tuple[Axis, Floats] | None = None
        """What the colours show, at the `nodes`."""
        for name, nodes in zip(AXES, (x_nodes, y_nodes), strict=True):
            rim = (nodes[1] - nodes[0]) / 2 if cells else 0.0
            self.layout[name].setdefault("range", [float(nodes[0] - rim), float(nodes[-1] + rim)])
            self.layout[name].update({"showgrid": False, "zeroline": False})
        if sets:
            ends = {"x": float(x_nodes[-1]), "y": float(y_nodes[-1])}
            self.layout["meta"] = {axis: [name, ends[axis]] for axis, name in sets.items()}

    def heat(
        self, surface: Floats, axis: Axis, scale: colours.Scale, **trace: Unpack[Look]
    ) -> Self:
        """Colours by value. A scale of differences is centred on zero."""
        self.surface = axis, surface[self._kept]
        finite = surface[np.isfinite(surface)]
        low, high = axis.range or ((finite.min(), finite.max()) if finite.size else (0.0, 1.0))
        if scale is colours.DIFFERENCE:
            high = max(-low, high) or 1.0
            low = -high
        elif axis.from_zero:
            low = min(low, 0.0)
        capped = finite.size and max(finite.max() - high, low - finite.min()) > 0.01 * (high - low)
        title = f"{axis.title}, scale cut off" if capped else axis.title
        bar = {
            "title": {"text": title, "side": "right", "font": {"size": 13}},
            "thickness": 12,
            "outlinewidth": 0,
            "xpad": 6,
            "ypad": 0,
            "tickformat": ",~r",
        }
        limits: Look = {"zmin": float(low), "zmax": float(high if high > low else low + 1)}
        trace = {"colorscale": scale, "colorbar": bar, **limits, **trace}
        return self._cells(surface, axis.hover("z"), **trace)

    def catch(self, surface: Floats, z: Axis) -> Self:
        """A closed fishery is grey, so that it cannot be taken for a small catch."""
        closed = surface <= 0
        self.area(closed, "Closed", colours.CLOSED)
        self.heat(np.where(closed, np.nan, surface), z, colours.CATCH, showscale=not closed.all())
        self.surface = z, surface[self._kept]
        return self

    def area(self, inside: np.ndarray, name: str, colour: str) -> Self:
        cells = np.where(inside, 1.0, np.nan)
        look: Look = {"colorscale": colours.flat(colour), "showscale": False, "zmin": 0, "zmax": 1}
        self._cells(cells, f"<b>{plain(name)}</b>", **look)
        return self.key(name, colour) if inside.any() else self

    def key(self, name: str, colour: str) -> Self:
        """A legend entry for a coloured area."""
        marker: Marker = {"symbol": "square", "size": 12, "color": colour}
        return self.add("scatter", [np.nan], [np.nan], name, mode="markers", marker=marker)

    def clickable(self) -> Self:
        """Lets a click land anywhere on a map that has no surface."""
        self._cells(np.zeros(1), "", colorscale=colours.flat("rgba(0,0,0,0)"), showscale=False)
        self.traces[-1]["z"] = np.zeros((len(self.nodes[1]), len(self.nodes[0])), np.uint8)
        return self

    def contours(self, surface: Floats, start: float, end: float, size: float, colour: str) -> Self:
        """Lines at even steps. Their labels have a halo, so they read on any colour."""
        font = {"size": 12, "color": colours.INK, "shadow": _HALO}
        levels = {"start": start, "end": end, "size": size, "showlabels": True, "labelfont": font}
        return self._lines(surface, "", levels, {"color": colour, "width": 1})

    def edge(self, surface: Floats, name: str, colour: str, dash: str = "solid") -> Self:
        """The line on which the surface crosses zero."""
        if not np.nanmin(surface) < 0 < np.nanmax(surface):
            return self
        line: Line = {"color": colour, "width": 2, "dash": dash}
        return self._lines(surface, name, {"start": 0, "end": 0, "size": 1}, line)

    def arrows(self, x: Floats, y: Floats, dx: Floats, dy: Floats) -> Self:
        """Arrows that point along (dx, dy), longer where the motion is faster."""
        spans = np.array([np.ptp(self.layout[axis]["range"]) for axis in AXES])
        motion = dx.ravel() / spans[0] + 1j * dy.ravel() / spans[1]
        speed = np.abs(motion)
        moving = speed > 0
        ranks = np.argsort(np.argsort(speed[moving])) / max(moving.sum() - 1, 1)
        shaft = motion[moving] / speed[moving] * (0.4 + 0.5 * ranks) / np.sqrt(x.size)
        tip = (x.ravel() / spans[0] + 1j * y.ravel() / spans[1])[moving] + shaft / 2
        barb = -0.35 * shaft
        strokes = [tip - shaft, tip, tip + barb * np.exp(0.5j), tip, tip + barb * np.exp(-0.5j)]
        path = np.stack([*strokes, np.full(tip.shape, np.nan + 1j * np.nan)], axis=1).ravel()
        along, up = path.real * spans[0], path.imag * spans[1]
        return self.line(along, up, "", colours.GREY, width=1, hoverinfo="skip")

    def today(self, x: float, y: float) -> Self:
        return self.points(x, y, "Today", colours.WHITE, size=11)

    def path(self, x: ArrayLike, y: ArrayLike, name: str, colour: str = colours.BEST) -> Self:
        """A line with a white rim, so that it reads on any colour."""
        self.line(x, y, "", colours.WHITE, width=4.6, hoverinfo="skip")
        return self.line(x, y, name, colour, hoverinfo="skip")

    def relief(self, surface: Floats, z: Axis, name: str, title: str, caption: str) -> Chart:
        """The surface in three dimensions, as a chart of its own."""
        x, y = self.nodes
        along, up = _thinned(len(x), _MOST_FACETS), _thinned(len(y), _MOST_FACETS)
        trace: Trace = {
            "type": "surface",
            "x": x[along],
            "y": y[up],
            "z": surface[self._kept][along, up].T,
            "colorscale": colours.VALUE,
            "showscale": False,
            "hovertemplate": self._hover(z.hover("z")),
        }
        scene: dict[str, object] = {
            f"{key}axis": {
                "title": {"text": axis.title, "font": {"size": 11}},
                "tickfont": {"size": 10},
                "nticks": 5,
                "gridcolor": colours.CLOSED,
            }
            for key, axis in zip("xyz", (self.x, self.y, z), strict=True)
        }
        scene["camera"] = {"eye": {"x": -1.3, "y": -1.5, "z": 0.6}, "center": {"z": -0.2}}
        scene["aspectratio"] = {"x": 1, "y": 1, "z": 0.7}
        layout: Layout = {"scene": scene, "margin": {"l": 0, "r": 0, "t": 0, "b": 0}}
        for key in ("template", "font", "hoverlabel"):
            layout[key] = self.layout[key]
        return Chart(name, title, caption, {"data": [trace], "layout": layout})

    def _hover(self, last_line: str) -> str:
        return f"{self.x.hover('x')}<br>{self.y.hover('y')}<br>{last_line}<extra></extra>"

    def _cells(self, surface: Floats, hover: str, **trace: Unpack[Look]) -> Self:
        cells = surface[self._kept].T if surface.ndim == 2 else surface
        trace |= {"z": cells, "hoverongaps": False, "hovertemplate": self._hover(hover)}
        return self.add("heatmap", *self.nodes, **trace)

    def _lines(self, surface: Floats, name: str, levels: Options, line: Line) -> Self:
        return self.add(
            "contour",
            *self.nodes,
            name,
            z=surface[self._kept].T,
            autocontour=False,
            contours={"coloring": "none", **levels},
            line=line,
            showscale=False,
            hoverinfo="skip",
        )
