"""A `Plot` as a small SVG picture with its key, for a page that runs no script."""

from collections.abc import Iterator
from dataclasses import dataclass
from html import escape, unescape
from typing import Any

import numpy as np

from fishdash.charts.plot import Axis, Plot
from fishdash.report.sheet.parts import figure, shortened, with_unit
from fishdash.report.sheet.ticks import ticks
from solvers.numerics.arrays import Floats

_WIDTH = 230
_TOP, _RIGHT, _BOTTOM = 17, 11, 15
_LETTER = 5.3
"""The width of a digit."""
_BAR, _FINEST_BARS = 0.8, 3.5
"""Between finer bars, gaps would print as stripes."""
_DASHES = {"dot": "1.5 2", "dash": "4 2.5"}
_SCALES = ((1e9, "billion"), (1e6, "million"), (1e3, "thousand"))
_LONGEST_TITLE = 44


@dataclass(frozen=True)
class Level:
    axis: str
    at: float
    label: str
    colour: str


def levels_of(plot: Plot) -> Iterator[Level]:
    marks: list[tuple[Any, Any]] = list(plot.levels)
    for line, note in marks:
        axis = "x" if line.get("yref") == "paper" else "y"
        yield Level(axis, float(line[f"{axis}0"]), unescape(note["text"]), line["line"]["color"])


def colour_of(trace: Any) -> str:
    if "fillcolor" in trace:
        return str(trace["fillcolor"])
    return str(trace["line" if "line" in trace else "marker"]["color"])


def extent(plot: Plot, name: str) -> tuple[float, float]:
    """Of the `x` or the `y` axis."""
    axis: Axis = getattr(plot, name)
    if axis.range:
        return axis.range
    traces: list[Any] = plot.traces
    places = [np.asarray(trace[name], float) for trace in traces]
    places.append(np.array([level.at for level in levels_of(plot) if level.axis == name]))
    known = np.concatenate(places)
    known = known[np.isfinite(known)]
    low, high = (float(known.min()), float(known.max())) if known.size else (0.0, 1.0)
    if axis.format == "d":
        return low - 0.6, high + 0.6
    low = min(low, 0.0) if axis.from_zero else low
    return low, low + 1.05 * (high - low or 1.0)


class _Scale:
    def __init__(self, plot: Plot, name: str) -> None:
        axis: Axis = getattr(plot, name)
        self.low, self.high = extent(plot, name)
        whole = axis.format == "d"
        self.ticks = ticks(self.low, self.high, 6, whole=whole)
        large = (pair for pair in _SCALES if not whole and self.high >= max(pair[0], 1e4))
        size, word = next(large, (1.0, ""))
        self.labels = [f"{at:.0f}" if whole else figure(at / size) for at in self.ticks]
        unit = f"{word} {axis.unit}".strip() if axis.unit or not word else f"{word}s"
        self.title = escape(shortened(with_unit(axis.label, unit), _LONGEST_TITLE))

    def along(self, values: Any, length: float) -> Floats:
        """Far outside the picture is as good as anywhere further."""
        shares = (np.asarray(values, float) - self.low) / (self.high - self.low)
        return np.asarray(length * shares.clip(-20, 20))


class _Picture:
    def __init__(self, plot: Plot, height: int) -> None:
        self.plot, self.full_height = plot, height
        self.x, self.y = _Scale(plot, "x"), _Scale(plot, "y")
        self.titled = plot.x.label != "Year"
        self.left = round(5 + _LETTER * max(map(len, self.y.labels)))
        self.width = _WIDTH - self.left - _RIGHT
        self.height = height - _TOP - _BOTTOM - (12 if self.titled else 0)

    def across(self, values: Any) -> Floats:
        return self.x.along(values, self.width)

    def down(self, values: Any) -> Floats:
        return self.height - self.y.along(values, self.height)

    def axes(self) -> Iterator[str]:
        yield f'<text x="{-self.left}" y="-8" class="start">{self.y.title}</text>'
        for y, label in zip(self.down(self.y.ticks), self.y.labels, strict=True):
            yield f'<path class="grid" d="M0 {y:.1f}h{self.width}"/>'
            yield f'<text x="-3" y="{y + 3:.1f}" class="end">{label}</text>'
        for x, label in zip(self.across(self.x.ticks), self.x.labels, strict=True):
            yield f'<path class="axis" d="M{x:.1f} {self.height}v2.5"/>'
            yield f'<text x="{x:.1f}" y="{self.height + 12}">{label}</text>'
        yield f'<path class="axis" d="M0 {self.height}h{self.width}"/>'
        if self.titled:
            yield f'<text x="{self.width / 2}" y="{self.height + 24}">{self.x.title}</text>'

    def trace(self, trace: Any) -> str:
        xs, ys, colour = self.across(trace["x"]), self.down(trace["y"]), colour_of(trace)
        known = np.isfinite(xs + ys)
        points = list(zip(xs[known], ys[known], strict=True))
        if trace["type"] == "bar":
            step = self.width / (self.x.high - self.x.low)
            width = _BAR * step if step > _FINEST_BARS else step
            path = "".join(f"M{x:.1f} {self.height}V{y:.1f}" for x, y in points)
            return f'<path d="{path}" stroke="{colour}" stroke-width="{width:.2f}"/>'
        if trace["mode"] == "markers":
            radius = 0.25 * trace["marker"]["size"]
            dots = "".join(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius}"/>' for x, y in points)
            return f'<g fill="{colour}">{dots}</g>'
        # A line starts again after a gap. The step of no length shows a point that stands alone.
        starts = ~np.append(False, known[:-1])[known]
        path = "".join(
            f"M{x:.1f} {y:.1f}h0" if start else f"L{x:.1f} {y:.1f}"
            for (x, y), start in zip(points, starts, strict=True)
        )
        if "fill" in trace:
            return f'<path d="{path}z" fill="{colour}"/>'
        return _stroke(path, colour, 0.7 * trace["line"]["width"], trace["line"]["dash"])

    def level(self, level: Level) -> str:
        if level.axis == "x":
            path = f"M{self.across(level.at):.1f} 0v{self.height}"
        else:
            path = f"M0 {self.down(level.at):.1f}h{self.width}"
        return _stroke(path, level.colour, 0.9, "dash")


def _stroke(path: str, colour: str, width: float, dash: str) -> str:
    dashes = f'stroke-dasharray="{_DASHES[dash]}"' if dash in _DASHES else 'stroke-linecap="round"'
    return f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="{width:.1f}" {dashes}/>'


def svg(plot: Plot, title: str, height: int, stamp: str = "") -> str:
    picture = _Picture(plot, height)
    dots = [trace for trace in plot.traces if trace.get("mode") == "markers"]
    others = [trace for trace in plot.traces if trace.get("mode") != "markers"]
    inside = [*map(picture.trace, others), *map(picture.level, levels_of(plot))]
    middle = f"translate({picture.width // 2} {picture.height // 2}) rotate(-20)"
    return "".join(
        [
            f'<svg viewBox="{-picture.left} {-_TOP} {_WIDTH} {height}" role="img" ',
            f'aria-label="{escape(title)}">',
            *picture.axes(),
            # An inner picture cuts off what lies outside the axes.
            f'<svg width="{picture.width}" height="{picture.height + 1}">{"".join(inside)}</svg>',
            *map(picture.trace, dots),
            f'<text class="stamp" transform="{middle}">{escape(stamp)}</text>' if stamp else "",
            "</svg>",
        ]
    )


def key(plot: Plot) -> str:
    """The levels are named here, since in a small picture their labels would cover the lines."""
    entries = []
    traces: list[Any] = plot.traces
    for trace in traces:
        if trace["name"]:
            shape = "dot" if trace.get("mode") == "markers" else "area"
            if "line" in trace and "fill" not in trace:
                shape = "line" if trace["line"]["dash"] == "solid" else "dotted"
            entries.append((shape, colour_of(trace), unescape(trace["name"])))
    entries += [("dashed", level.colour, level.label) for level in levels_of(plot)]
    return " ".join(
        f'<span><i class="{shape}" style="color:{colour}"></i>{escape(name)}</span>'
        for shape, colour, name in entries
    )
