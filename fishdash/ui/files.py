"""Taking things out of a tab and bringing them in: CSV, links and scenario files."""

import base64
import binascii
import json
from collections.abc import Sequence
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, State, dcc, html, no_update
from dash.exceptions import PreventUpdate

from fishdash.core.errors import InputError
from fishdash.core.model import Analysis
from fishdash.core.scenario import NAME, Scenario
from fishdash.core.study import Study
from fishdash.exchange import scenario_file
from fishdash.exchange.csv_file import to_csv
from fishdash.exchange.links import link_to_draft
from fishdash.models import MODELS
from fishdash.studies.run import carry_out
from fishdash.text.wording import slug
from fishdash.ui import jobs, state
from fishdash.ui.ids import attributes
from fishdash.ui.wire import Child, Download, FileRequest, Property, Stored

_DOWNLOAD = "Download CSV"
_PLAN = "the plan"
"""Stands for whichever table holds the view's plan. No table's name has a space."""


def button(label: str, file: str, form: str = "", **properties: Any) -> html.Button:
    """assets/tab.js waits for the tab's state, and puts a `FileRequest` in the `channel` of `file`."""
    return html.Button(label, **attributes(data_file=file, data_form=form), **properties)


def channel(file: str) -> list[Child]:
    return [dcc.Store(id=f"{file}-request"), dcc.Download(id=f"{file}-file")]


def toolbar(report: html.Div, sheet: html.Div | None) -> html.Div:
    """Where there is an advice sheet, that is the main thing to take away."""
    styles = [
        {"label": "Commas, as in 12.5,3", "value": "comma"},
        {"label": "Semicolons, as in 12,5;3", "value": "semicolon"},
    ]
    choices = [
        html.P("Separators", className="label"),
        dcc.RadioItems(styles, "comma", id="csv-style", persistence=True),
        html.P("Tables of this view", className="label"),
        html.Div(id="tables"),
    ]
    menu = html.Details(
        [html.Summary(**attributes(aria_label="CSV options")), html.Div(choices)], className="menu"
    )
    look = "" if sheet is not None else "primary"
    plan = button("Plan as CSV", "csv", _PLAN, id="download-plan", className=look, hidden=True)
    download = button(_DOWNLOAD, "csv", id="download-csv", className=look)
    return html.Div(
        [
            sheet,
            html.Div(
                [plan, download, menu], className="split plain" if sheet is not None else "split"
            ),
            report,
            html.Button("Copy link", id="copy-link"),
            html.P(id="download-problem", className="problem", role="alert"),
            *channel("csv"),
        ],
        className="toolbar",
    )


def download_buttons(analysis: Analysis, study: Study) -> list[Property]:
    """A view that leads with a plan offers it beside its first table."""
    planned = bool(analysis.plan) and study.tool == "results"
    return [
        ("download-plan", "hidden", not planned),
        ("download-csv", "children", "Policy as CSV" if planned else _DOWNLOAD),
    ]


def table_buttons(names: Sequence[str]) -> list[html.Button]:
    return [button(name.replace("_", " ").capitalize(), "csv", name) for name in names]


def scenario_menu(name: str) -> html.Section:
    box = dcc.Input(
        id="scenario-name", type="text", debounce=True, placeholder="Name (optional)", value=name
    )
    labels = {model.name: model.label for model in MODELS}
    opener = dcc.Upload(html.Button("Open scenario"), id="open-scenario")
    save = button("Save scenario", "scenario", id="save-scenario")
    return html.Section(
        [
            html.Label(NAME.label, htmlFor="scenario-name", className="unseen"),
            box,
            html.Div([save, opener], className="row"),
            html.P(id="file-problem", className="problem", role="alert"),
            html.Button("Keep in this browser", id="keep"),
            html.P(id="kept-problem", className="problem", role="alert"),
            html.Ul(
                id="kept", **attributes(aria_label="Kept scenarios", data_labels=json.dumps(labels))
            ),
            *channel("scenario"),
            dcc.Store(id="file-link"),
        ],
        className="scenario-menu",
    )


def register(app: Dash) -> None:
    app.callback(
        Output("csv-file", "data"),
        Output("download-problem", "children"),
        Input("csv-request", "data"),
        State("csv-style", "value"),
        prevent_initial_call=True,
    )(_download)
    app.callback(
        Output("scenario-file", "data"),
        Input("scenario-request", "data"),
        prevent_initial_call=True,
    )(_save)
    app.callback(
        Output("file-link", "data"),
        Output("file-problem", "children"),
        Output("open-scenario", "contents"),
        Input("open-scenario", "contents"),
        State("open-scenario", "filename"),
        State("view", "value"),
        prevent_initial_call=True,
    )(_open)
    app.clientside_callback(ClientsideFunction("address", "change"), Input("file-link", "data"))


def uploaded_bytes(contents: str) -> bytes:
    try:
        return base64.b64decode(contents.partition(",")[2])
    except binascii.Error:
        raise InputError("The file did not arrive whole. Try again.") from None


def stem(scenario: Scenario) -> str:
    return slug(scenario.name)[:60].replace("_", "-") or scenario.model.name


def _download(request: FileRequest | None, style: str) -> tuple[object, str | None]:
    """Gives the table for the controls as they stand, even if the charts have yet to catch up."""
    if not request:
        raise PreventUpdate
    try:
        return jobs.for_tab("csv", request["state"], _csv_file, request["form"], style), None
    except InputError as error:
        return no_update, f"There is no table. {error}"


def _csv_file(stored: Stored, asked: str, style: str) -> Download:
    scenario, analysis, study = state.unpack(stored)
    tables = carry_out(study, scenario, analysis).findings.tables
    asked = analysis.plan if asked == _PLAN else asked
    name = asked if asked in tables else next(iter(tables))
    # Excel, the reason for semicolons, takes a file for UTF-8 only if it starts with this mark.
    mark = "\ufeff" if style == "semicolon" else ""
    content = mark + to_csv(tables[name], decimal_comma=style == "semicolon")
    return {"content": content, "filename": f"{stem(scenario)}-{name}.csv", "type": "text/csv"}


def _save(request: FileRequest | None) -> Download:
    if not request:
        raise PreventUpdate
    return scenario_download(state.unpack(request["state"])[0])


def scenario_download(scenario: Scenario) -> Download:
    text = scenario_file.to_text(scenario)
    return {"content": text, "filename": f"{stem(scenario)}.json", "type": "application/json"}


def _open(contents: str | None, file_name: str, view: str) -> tuple[object, ...]:
    """The contents are cleared, so that the same file can be opened again."""
    if contents is None:
        raise PreventUpdate
    try:
        draft = scenario_file.read_bytes(uploaded_bytes(contents), file_name)
    except InputError as error:
        return no_update, str(error), None
    views = [analysis.name for analysis in draft.model.analyses]
    return link_to_draft(draft, view if view in views else views[0]), None, None
