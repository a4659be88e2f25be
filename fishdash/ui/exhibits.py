"""Charts and tables as cards in the page."""

from collections.abc import Sequence
from typing import Any

from dash import dcc, html

from fishdash.charts import colours
from fishdash.charts.packing import packed
from fishdash.core.figure import AXES
from fishdash.core.findings import Cell, Chart, Exhibit, Sheet
from fishdash.studies.outcome import Figure
from fishdash.ui import glossary, ids
from fishdash.ui.ids import attributes
from fishdash.ui.wire import Child

_CONFIG: Any = {"displaylogo": False, "showSendToCloud": False, "scrollZoom": False}


def tiles(figures: Sequence[Figure]) -> list[html.Div]:
    return list(map(_tile, figures))


def _tile(figure: Figure) -> html.Div:
    value = html.Dd([figure.text, html.Small(figure.note)] if figure.note else figure.text)
    return html.Div([html.Dt(glossary.linked(figure.label)), value])


def card(key: str, exhibit: Exhibit) -> html.Figure:
    pictures: list[html.Button] = []
    if isinstance(exhibit, Chart):
        flat = "scene" not in exhibit.figure["layout"]
        moves = ["zoom2d", "pan2d", "resetScale2d"] if flat else ["resetCameraLastSave3d"]
        config = _CONFIG | {"modeBarButtons": [moves]}
        pictures = [
            html.Button(
                form.upper(),
                title=f"Save this chart as {form.upper()}",
                **attributes(data_picture=form),
            )
            for form in ("png", "svg")
        ]
        body: Child = dcc.Graph(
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
    title = html.H2(exhibit.title, id=ids.of("title", key))
    caption = html.Span(glossary.linked(exhibit.caption), id=ids.of("caption", key))
    look = "card wide" if exhibit.wide else "card"
    return html.Figure(
        [title, body, html.Figcaption([caption, *pictures])], className=look, key=key
    )


def figure(key: str, chart: Chart) -> dict[str, object]:
    """A zoom lasts until the chart or its fixed ranges change."""
    layout = chart.figure["layout"]
    ranges = [layout.get(axis, {}).get("range") for axis in AXES]
    layout = {**layout, "uirevision": f"{key}{ranges}"}
    return {"data": packed(chart.figure["data"]), "layout": layout}


def sheet(table: Sheet) -> html.Table:
    rows = [
        html.Tr(
            [html.Th(name.text, scope="row"), *map(_cell, cells)],
            className="marked" if position == table.marked else None,
        )
        for position, (name, *cells) in enumerate(table.rows)
    ]
    headings = html.Tr(
        [html.Th(heading, scope="col") if heading else html.Td() for heading in table.headings]
    )
    return html.Table([html.Thead(headings), html.Tbody(rows)])


def _cell(cell: Cell) -> html.Td:
    style = None
    if cell.shade is not None and not cell.alert:
        style = {"background": colours.faded(colours.SKY, round(0.55 * cell.shade, 2))}
    return html.Td(cell.text, style=style, className="alert" if cell.alert else None)
