"""The part of Plotly's schema that FishDash uses, so that a misspelt key fails the type check.

Figures are plain data, because Plotly's own classes take longer to build than most solves do.
"""

from collections.abc import Mapping, Sequence
from typing import Literal, Required, TypedDict

import numpy as np

AxisName = Literal["xaxis", "yaxis"]
AXES: tuple[AxisName, AxisName] = ("xaxis", "yaxis")
Options = Mapping[str, object]
"""Those that are written once, and never read back."""


class Line(TypedDict, total=False):
    color: str
    width: float
    dash: str
    shape: str


class Marker(TypedDict, total=False):
    color: str | Sequence[str]
    size: float
    symbol: str
    opacity: float
    line: Line


class Look(TypedDict, total=False):
    """What a trace may have besides its kind, its name and its points."""

    mode: str
    line: Line
    marker: Marker
    opacity: float
    fill: str
    fillcolor: str
    orientation: str
    base: float | np.ndarray
    text: Sequence[str]
    textposition: str
    cliponaxis: bool
    showlegend: bool
    hoverinfo: str
    hovertemplate: str
    hoverongaps: bool
    z: np.ndarray
    zmin: float
    zmax: float
    colorscale: Sequence[Sequence[float | str]]
    colorbar: Options
    showscale: bool
    autocontour: bool
    contours: Options


class Trace(Look, total=False):
    type: Required[str]
    x: Required[np.ndarray]
    y: Required[np.ndarray]
    name: str


class Title(TypedDict, total=False):
    text: str
    standoff: int
    font: Options


class AxisLayout(TypedDict, total=False):
    title: Title
    type: str
    range: list[float]
    rangemode: str
    autorange: str
    automargin: bool
    visible: bool
    showgrid: bool
    gridcolor: str
    linecolor: str
    zeroline: bool
    zerolinecolor: str
    ticks: str
    ticklen: int
    tickcolor: str
    tickformat: str
    ticksuffix: str
    tickfont: Options
    dtick: int | str


class Layout(TypedDict, total=False):
    xaxis: AxisLayout
    yaxis: AxisLayout
    scene: Options
    shapes: list[dict[str, object]]
    annotations: list[dict[str, object]]
    template: Options
    font: Options
    margin: dict[str, int]
    paper_bgcolor: str
    plot_bgcolor: str
    hovermode: str
    hoverlabel: Options
    showlegend: bool
    legend: Options
    barmode: str
    bargap: float
    meta: Options
    uirevision: str


class Figure(TypedDict):
    data: list[Trace]
    layout: Layout
