"""Charts and tables as cards in the page."""

import hashlib
from collections.abc import Collection, Sequence
from typing import Any

from dash import dcc, html

from fishdash.charts import colours
from fishdash.charts.packing import packed
from fishdash.core.figure import AXES
from fishdash.core.findings import Cell, Chart, Exhibit, Sheet
from fishdash.studies.outcome import Figure
from fishdash.ui import glossary, ids
from fishdash.ui.ids import attributes
from fishdash.ui.wire import Card, Child, Piece, to_json

_CONFIG: dict[str, object] = {"displaylogo": False, "showSendToCloud": False, "scrollZoom": False}


def tiles(figures: Sequence[Figure]) -> list[html.Div]:
    return list(map(_tile, figures))


def _tile(figure: Figure) -> html.Div:
    value = html.Dd([figure.text, html.Small(figure.note)] if figure.note else figure.text)
    return html.Div([html.Dt(glossary.linked(figure.label)), value])


def card(key: str, exhibit: Exhibit) -> html.Figure:
    """For a page that Dash draws."""
    if isinstance(exhibit, Sheet):
        return _frame(key, exhibit, _scrolling(key, exhibit))
    figure = {"data": packed(exhibit.figure["data"]), "layout": _layout(key, exhibit)}
    graph = dcc.Graph(ids.of("chart", key), figure=figure, config=_config(exhibit), responsive=True)
    return _frame(key, exhibit, graph)


def live_card(key: str, exhibit: Exhibit, held: Collection[str]) -> Card:
    """For a tab, where assets/results.js draws the chart into the frame."""
    if isinstance(exhibit, Sheet):
        return {"key": key, "frame": card(key, exhibit), "pieces": []}
    place = html.Div(html.Div(), id=ids.of("chart", key), className="dash-graph")
    parts = [_layout(key, exhibit), *map(packed, exhibit.figure["data"])]
    return {
        "key": key,
        "frame": _frame(key, exhibit, place),
        "pieces": [_piece(part, held) for part in parts],
        "config": _config(exhibit),
    }


def _piece(content: object, held: Collection[str]) -> Piece:
    digest = hashlib.sha256(to_json(content).encode()).hexdigest()[:32]
    return {"digest": digest} if digest in held else {"digest": digest, "content": content}


def _frame(key: str, exhibit: Exhibit, body: Child) -> html.Figure:
    pictures = [
        html.Button(
            form.upper(),
            title=f"Save this chart as {form.upper()}",
            **attributes(data_picture=form),
        )
        for form in (("png", "svg") if isinstance(exhibit, Chart) else ())
    ]
    title = html.H2(exhibit.title, id=ids.of("title", key))
    caption = html.Span(glossary.linked(exhibit.caption), id=ids.of("caption", key))
    look = "card wide" if exhibit.wide else "card"
    return html.Figure(
        [title, body, html.Figcaption([caption, *pictures])], className=look, key=key
    )


def _scrolling(key: str, table: Sheet) -> html.Div:
    return html.Div(
        sheet(table),
        id=ids.of("sheet", key),
        className="scrolls",
        tabIndex=0,
        role="group",
        **attributes(aria_label=table.title),
    )


def _config(chart: Chart) -> Any:
    flat = "scene" not in chart.figure["layout"]
    moves = ["zoom2d", "pan2d", "resetScale2d"] if flat else ["resetCameraLastSave3d"]
    return _CONFIG | {"modeBarButtons": [moves]}


def _layout(key: str, chart: Chart) -> dict[str, object]:
    """A zoom lasts until the chart or its fixed ranges change."""
    layout = chart.figure["layout"]
    ranges = [layout.get(axis, {}).get("range") for axis in AXES]
    return {**layout, "uirevision": f"{key}{ranges}"}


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
