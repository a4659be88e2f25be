"""The buttons Report and Advice sheet."""

from collections.abc import Callable
from functools import partial

from dash import Dash, Input, Output, dcc, html, no_update
from dash.exceptions import PreventUpdate

from fishdash.core.errors import InputError
from fishdash.core.model import Model
from fishdash.report.content import Report, report_on
from fishdash.report.sheet import has_sheet, sheet_html, sheet_workbook
from fishdash.report.web_page import to_html
from fishdash.report.workbook import to_workbook
from fishdash.studies.outcome import reason
from fishdash.studies.run import carry_out, pinned_scenario
from fishdash.text.wording import without_options
from fishdash.ui import files, jobs, state
from fishdash.ui.ids import attributes
from fishdash.ui.wire import FileRequest, Stored

_SHEET = "Advice sheet"


def button() -> html.Div:
    title = "One HTML file to read, print or send"
    page = files.button("Report", "report", "html", id="report", title=title)
    return _with_workbook(page, "report", "Report", "split plain")


def sheet_button(model: Model) -> html.Div | None:
    if not has_sheet(model.name):
        return None
    title = "The advice on a few pages, to print for the meeting"
    page = files.button(_SHEET, "sheet", "html", id="sheet", title=title, className="primary")
    return _with_workbook(page, "sheet", _SHEET, "split")


def _with_workbook(page: html.Button, name: str, label: str, classes: str) -> html.Div:
    workbook = html.Div(files.button("As a workbook (xlsx)", name, "xlsx", id=f"{name}-workbook"))
    summary = html.Summary(**attributes(aria_label=f"{label} options"))
    menu = html.Details([summary, workbook], className="menu short")
    return html.Div([page, menu, *files.channel(name)], className=classes)


def register(app: Dash) -> None:
    for name, label, write in (("report", "Report", _report_file), ("sheet", _SHEET, _sheet_file)):
        app.callback(
            Output(f"{name}-file", "data"),
            Output("download-problem", "children", allow_duplicate=True),
            Input(f"{name}-request", "data"),
            running=[(Output(name, "children"), "Writing…", label)],
            prevent_initial_call=True,
        )(partial(_download, name, label, write))


def _download(
    name: str, label: str, write: Callable[[Stored, bool], object], request: FileRequest | None
) -> tuple[object, str | None]:
    if not request:
        raise PreventUpdate
    try:
        return jobs.for_tab(name, request["state"], write, request["form"] == "html"), None
    except InputError as error:
        return no_update, f"There is no {label.lower()}. {error}"


def _sheet_file(stored: Stored, as_page: bool) -> object:
    scenario = state.unpack(stored)[0]
    stem = f"{files.stem(scenario)}-advice"
    try:
        if as_page:
            return dcc.send_string(sheet_html(scenario), f"{stem}.html", "text/html")
        return dcc.send_bytes(sheet_workbook(scenario), f"{stem}.xlsx")
    except InputError as error:
        raise InputError(reason(without_options(error), scenario.model)) from None


def _report_file(stored: Stored, as_page: bool) -> object:
    report = _report(stored)
    stem = f"{files.stem(report.scenarios[-1])}-report"
    if as_page:
        return dcc.send_string(to_html(report), f"{stem}.html", "text/html")
    return dcc.send_bytes(to_workbook(report), f"{stem}.xlsx")


def _report(stored: Stored) -> Report:
    """On what the page shows: the study that is open, and then the view."""
    scenario, analysis, study = state.unpack(stored)
    pinned = pinned_scenario(study) if "pinned" in study.in_use() else scenario
    scenarios = [scenario] if pinned.values == scenario.values else [pinned, scenario]
    extra = [carry_out(study, scenario, analysis)] if study.tool in ("matters", "sweep") else []
    return report_on(scenarios, analysis, extra).led_by(study.tool)
