"""The buttons Report and Advice sheet."""

from dash import Dash, Input, Output, State, ctx, dcc, html, no_update
from dash.exceptions import PreventUpdate

from fishdash.core.errors import InputError
from fishdash.core.model import Model
from fishdash.report.content import Report, report_on
from fishdash.report.sheet import has_sheet, sheet_html, sheet_workbook
from fishdash.report.web_page import to_html
from fishdash.report.workbook import to_workbook
from fishdash.studies.compare import check_comparable
from fishdash.studies.outcome import reason
from fishdash.studies.run import carry_out, pinned_scenario
from fishdash.text.wording import without_options
from fishdash.ui import files, jobs, state
from fishdash.ui.ids import attributes
from fishdash.ui.wire import Stored

_BUTTONS = ("report", "report-workbook")
_SHEET = "Advice sheet"


def button() -> html.Div:
    page = html.Button("Report", id="report", title="One HTML file to read, print or send")
    return _with_workbook(page, "report", "Report", "split plain")


def sheet_button(model: Model) -> html.Div | None:
    if not has_sheet(model.name):
        return None
    title = "The advice on a few pages, to print for the meeting"
    page = html.Button(_SHEET, id="sheet", title=title, className="primary")
    return _with_workbook(page, "sheet", _SHEET, "split")


def _with_workbook(page: html.Button, name: str, label: str, classes: str) -> html.Div:
    workbook = html.Div(html.Button("As a workbook (xlsx)", id=f"{name}-workbook"))
    summary = html.Summary(**attributes(aria_label=f"{label} options"))
    menu = html.Details([summary, workbook], className="menu short")
    return html.Div([page, menu, dcc.Download(id=f"{name}-file")], className=classes)


def register(app: Dash) -> None:
    app.callback(
        Output("report-file", "data"),
        Output("download-problem", "children", allow_duplicate=True),
        *(Input(name, "n_clicks") for name in _BUTTONS),
        State("state", "data"),
        running=[(Output("report", "children"), "Writing…", "Report")],
        prevent_initial_call=True,
    )(_download)
    app.callback(
        Output("sheet-file", "data"),
        Output("download-problem", "children", allow_duplicate=True),
        Input("sheet", "n_clicks"),
        Input("sheet-workbook", "n_clicks"),
        State("state", "data"),
        running=[(Output("sheet", "children"), "Writing…", _SHEET)],
        prevent_initial_call=True,
    )(_download_sheet)


def _download_sheet(_: int, __: int, stored: Stored | None) -> tuple[object, str | None]:
    if not stored or not any(trigger["value"] for trigger in ctx.triggered):
        raise PreventUpdate
    try:
        return jobs.for_tab("sheet", stored, _sheet_file, ctx.triggered_id == "sheet"), None
    except InputError as error:
        return no_update, f"There is no advice sheet. {error}"


def _sheet_file(stored: Stored, as_page: bool) -> object:
    scenario = state.unpack(stored)[0]
    stem = f"{files.stem(scenario)}-advice"
    try:
        if as_page:
            return dcc.send_string(sheet_html(scenario), f"{stem}.html", "text/html")
        return dcc.send_bytes(sheet_workbook(scenario), f"{stem}.xlsx")
    except InputError as error:
        raise InputError(reason(without_options(error), scenario.model)) from None


def _download(_: int, __: int, stored: Stored | None) -> tuple[object, str | None]:
    if not stored or not any(trigger["value"] for trigger in ctx.triggered):
        raise PreventUpdate
    try:
        return jobs.for_tab("report", stored, _file, ctx.triggered_id == "report"), None
    except InputError as error:
        return no_update, f"There is no report. {error}"


def _file(stored: Stored, as_page: bool) -> object:
    report = _report(stored)
    stem = f"{files.stem(report.scenarios[-1])}-report"
    if as_page:
        return dcc.send_string(to_html(report), f"{stem}.html", "text/html")
    return dcc.send_bytes(to_workbook(report), f"{stem}.xlsx")


def _report(stored: Stored) -> Report:
    """On the view, the study that is open, and the pinned scenario if it differs."""
    scenario, analysis, study = state.unpack(stored)
    scenarios = [scenario]
    try:
        pinned = pinned_scenario(study)
        check_comparable(pinned, scenario)
        if pinned.values != scenario.values:
            scenarios = [pinned, scenario]
    except InputError:
        if "pinned" in study.in_use():  # Otherwise the pin is out of sight, and no cause to refuse.
            raise
    extra = [carry_out(study, scenario, analysis)] if study.tool in ("matters", "sweep") else []
    return report_on(scenarios, analysis, extra)
