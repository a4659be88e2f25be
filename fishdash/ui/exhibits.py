"""Charts and tables as cards in the page."""

import base64
from collections.abc import Mapping
from typing import Any

import numpy as np
from dash import dcc, html

from fishdash.charts import colours
from fishdash.findings import Cell, Chart, Exhibit, Quantity, Sheet
from fishdash.parameters import Values
from fishdash.ui import ids
from fishdash.ui.ids import attributes

_CONFIG: Any = {
    "displaylogo": False,
    "showSendToCloud": False,
    "scrollZoom": False,
}


def tiles(
    quantities: Mapping[str, Quantity], summary: Mapping[str, float | None], values: Values
) -> list[html.Div]:
    return [
        html.Div(
            [html.Dt(quantity.label_in(values)), html.Dd(quantity.shown(summary[key], values))]
        )
        for key, quantity in quantities.items()
    ]


def card(key: str, exhibit: Exhibit) -> html.Figure:
    if isinstance(exhibit, Chart):
        flat = "scene" not in exhibit.figure["layout"]
        moves = ["zoom2d", "pan2d", "resetScale2d"] if flat else ["resetCameraLastSave3d"]
        config = _CONFIG | {
            "modeBarButtons": [[*moves, "toImage"]],
            "toImageButtonOptions": {"filename": key, "scale": 2},
        }
        body: Any = dcc.Graph(
            ids.of("chart", key), figure=figure(key, exhibit), config=config, responsive=True
        )
    else:
        body = html.Div(
            sheet(exhibit),
            id=ids.of("sheet", key),
            className="scrolls",
            tabIndex=0,
            role="group",
            **attributes(aria_label=exhibit.title),
        )
    return html.Figure(
        [
            html.H2(exhibit.title, id=ids.of("title", key)),
            body,
            html.Figcaption(exhibit.caption, id=ids.of("caption", key)),
        ],
        className="card wide" if exhibit.wide else "card",
        key=key,
    )


def figure(key: str, chart: Chart) -> dict[str, Any]:
    """A zoom lasts until the chart or its fixed ranges change."""
    layout = chart.figure["layout"]
    ranges = [layout.get(axis, {}).get("range") for axis in ("xaxis", "yaxis")]
    layout = {**layout, "uirevision": f"{key}{ranges}"}
    return {"data": _packed(chart.figure["data"]), "layout": layout}


def sheet(table: Sheet) -> html.Table:
    rows = [
        html.Tr(
            [html.Th(name.text, scope="row"), *map(_cell, cells)],
            className="marked" if position == table.marked else None,
        )
        for position, (name, *cells) in enumerate(table.rows)
    ]
    headings = html.Tr([html.Th(heading, scope="col") for heading in table.headings])
    return html.Table([html.Thead(headings), html.Tbody(rows)])


def _cell(cell: Cell) -> html.Td:
    style = None
    if cell.shade is not None and not cell.alert:
        style = {"background": colours.faded(colours.SKY, round(0.55 * cell.shade, 2))}
    return html.Td(cell.text, style=style, className="alert" if cell.alert else None)


def _packed(item: Any) -> Any:
    """Arrays travel as single-precision bytes: ample for drawing, and a quarter of the size."""
    if isinstance(item, dict):
        return {key: _packed(value) for key, value in item.items()}
    if isinstance(item, list):
        return [_packed(value) for value in item]
    if not isinstance(item, np.ndarray):
        return item
    if item.dtype.kind not in "fiu" or item.size < 8:
        return item.tolist()
    kind = "u1" if item.dtype == np.uint8 else "f4"
    data = base64.b64encode(item.astype(f"<{kind}").tobytes()).decode()
    return {"dtype": kind, "bdata": data, "shape": ",".join(map(str, item.shape))}
