"""The page of all stocks. assets/stocks.js asks for the work, and shows rows as they finish."""

import json
import secrets
from collections.abc import Sequence

import flask
from dash import ClientsideFunction, Dash, Input, Output, dcc, html, no_update
from dash.exceptions import PreventUpdate

from fishdash.cache import codec
from fishdash.cache.store import store
from fishdash.charts.kobe import kobe_plot
from fishdash.charts.plot import plain
from fishdash.core.errors import InputError, prefixed
from fishdash.core.findings import ADVICE_NOTE
from fishdash.core.parameters import Choice
from fishdash.exchange.links import link_to
from fishdash.models import MODELS
from fishdash.report.bundle import bundle
from fishdash.rounds import all_stocks, shown
from fishdash.rounds.all_stocks import Row, Ticket
from fishdash.rounds.settings_table import PARAMETERS
from fishdash.serving.admission import BusyError, Length, TooLongError
from fishdash.studies.outcome import reason
from fishdash.text.wording import without_options
from fishdash.ui import jobs
from fishdash.ui.ids import attributes
from fishdash.ui.wire import AllStocks, Child, Numbered, StockRow, StocksReply
from fishdash.ui.your_data import requests

_FOR_ALL = ("resilience", "belief", "risk_limit", "max_change")
_WINDOW = 200
"""How many rows a poll looks for, from the first that the page lacks."""
_KEEP_SECONDS = 3600
_FAR = 100.0


def layout() -> html.Main:
    figure = kobe_plot(_FAR, _FAR).chart("kobe", "", "").figure
    graph = dcc.Graph(
        "stocks-kobe",
        figure={"data": [], "layout": {"template": {}}},
        config={"displayModeBar": False},
        responsive=True,
    )
    caption = (
        "Green is healthy. A hollow dot is not reliable. Click a dot or a name to open that stock."
    )
    table = html.A(
        "a small table",
        href="assets/samples/template-settings.csv",
        download="template-settings.csv",
    )
    own: list[Child] = [
        "These hold for every stock. For each its own, add ",
        table,
        " to ",
        html.A("your files", href="your-data", className="route"),
        ".",
    ]
    buttons = [
        html.Button("Download the table and all sheets", id="download-stocks", className="primary"),
        html.Span(id="stocks-count", role="status"),
    ]
    parts: list[Child] = [
        html.H1("All stocks"),
        html.P(ADVICE_NOTE, className="lead"),
        html.Section(
            [
                html.Div(list(map(_field, _FOR_ALL)), className="for-all"),
                html.P(own, className="help"),
            ],
            className="step",
        ),
        html.P(id="stocks-problem", className="notice", role="alert"),
        html.Div(buttons, className="row"),
        html.Div(
            [
                html.Div(
                    id="stocks-table",
                    className="card scrolls",
                    tabIndex=0,
                    role="group",
                    **attributes(aria_label="Stocks", data_headings="|".join(shown.HEADINGS)),
                ),
                html.Figure(
                    [html.H2("Kobe plot"), graph, html.Figcaption(caption)], className="card"
                ),
            ],
            className="stocks",
        ),
        dcc.Download(id="stocks-file"),
        *(dcc.Store(id=f"stocks-{name}") for name in ("opened", "request", "reply")),
    ]
    return html.Main(
        parts, id="all-stocks", key=secrets.token_hex(4), **attributes(data_kobe=json.dumps(figure))
    )


def _field(name: str) -> html.Label:
    parameter = PARAMETERS[name]
    usual = parameter.entry(MODELS[0].opening_preset.values[name])
    marks = attributes(data_setting=name, data_usual=usual)
    if isinstance(parameter, Choice):
        options = [html.Option(label, value=key) for key, label in parameter.options.items()]
        return html.Label([parameter.label, html.Select(options, **marks)])
    return html.Label([f"{parameter.label} ({parameter.unit_in({})})", html.Span(**marks)])


def register(app: Dash) -> None:
    app.callback(
        Output("stocks-reply", "data"),
        Output("stocks-file", "data"),
        Input("stocks-request", "data"),
        prevent_initial_call=True,
    )(_answer)
    app.clientside_callback(
        ClientsideFunction("stocks", "opened"),
        Output("stocks-opened", "data"),
        Input("all-stocks", "id"),
    )
    app.clientside_callback(ClientsideFunction("stocks", "replied"), Input("stocks-reply", "data"))
    app.clientside_callback(
        ClientsideFunction("stocks", "clicked"),
        Input("stocks-kobe", "clickData"),
        prevent_initial_call=True,
    )
    route = f"{app.config.routes_pathname_prefix}_stocks/<page>/<int:serial>/<int:first>"
    app.server.add_url_rule(route, view_func=_finished)


def _answer(request: AllStocks | None) -> tuple[StocksReply, object]:
    if not request:
        raise PreventUpdate
    reply: StocksReply = {"serial": request["serial"], "solved": False, "busy": False}
    ticket: Numbered = {"page": request["page"], "serial": request["serial"]}
    try:
        length: Length = "unknown" if request["want"] == "link" else "long"
        found, file = jobs.run("all-stocks", length, ticket, _work, request)
    except InputError as error:
        problem = without_options(reason(str(error), MODELS[0]))
        busy, unfinished = isinstance(error, BusyError), isinstance(error, TooLongError)
        return reply | {"problem": problem, "busy": busy, "unfinished": unfinished}, no_update
    return reply | {"solved": True} | found, dcc.send_bytes(
        file, "all-stocks.zip"
    ) if file else no_update


def _work(request: AllStocks) -> tuple[StocksReply, bytes | None]:
    files, settings = requests.files_of(request), {}
    for name in request["settings"].keys() & set(_FOR_ALL):
        with prefixed(name):
            settings[name] = PARAMETERS[name].read(request["settings"][name], typed=True)
    if request["want"] == "link":
        scenario = all_stocks.scenario_of(files, request["stock"] or "", settings)
        return {"link": link_to(scenario, "policy")}, None
    cases = all_stocks.cases_of(files, settings)
    for first in range(0, len(cases), _WINDOW):  # In parts, so that a poll reads little.
        tickets = list(map(all_stocks.ticket_of, cases[first : first + _WINDOW]))
        part = codec.encode((len(cases), tickets))
        store().set(_entry(request["page"], request["serial"], first), part, timeout=_KEEP_SECONDS)
    rows = all_stocks.rows_of(cases)
    reply: StocksReply = {
        "total": len(rows),
        "rows": _shown(list(enumerate(rows))),
        "problem": " ".join(all_stocks.unmatched(files)),
    }
    return reply, bundle(cases, rows) if request["want"] == "zip" else None


def _entry(page: str, serial: int, first: int) -> str:
    return f"stocks:{page}:{serial}:{first // _WINDOW}"


def _finished(page: str, serial: int, first: int) -> flask.Response:
    """The rows that the cache has by now, whichever process or worker made them."""
    if not jobs.PAGE.fullmatch(page):
        flask.abort(404)
    total, rows = 0, []
    for start in (first - first % _WINDOW, first - first % _WINDOW + _WINDOW):
        if part := store().get(_entry(page, serial, start)):
            total, tickets = codec.decode(part, tuple[int, list[Ticket]])
            for place, ticket in enumerate(tickets, start):
                if first <= place < first + _WINDOW and (row := all_stocks.finished(ticket)):
                    rows.append((place, row))
    response = flask.jsonify(total=total, rows=_shown(rows))
    response.headers["Cache-Control"] = "no-store"
    return response


def _shown(rows: Sequence[tuple[int, Row]]) -> list[StockRow]:
    return [
        {
            "place": place,
            "cells": [*cells[:-1], _remark(row, cells[-1])],
            "keys": list(shown.keys_of(row)),
            "hover": plain(row.stock),
            "reliable": row.reliable,
            "opens": not row.problem or row.problem.partition(":")[0] in PARAMETERS,
        }
        for place, row in rows
        for cells in [shown.cells_of(row)]
    ]


def _remark(row: Row, text: str) -> str:
    return f"No quota. {without_options(reason(row.problem, MODELS[0]))}" if row.problem else text
