"""The Report button."""

from dash import Dash, Input, Output, State, ctx, dcc, html, no_update
from dash.exceptions import PreventUpdate

from fishdash.core.errors import InputError
from fishdash.report.content import Report, report_on
from fishdash.report.web_page import to_html
from fishdash.report.workbook import to_workbook
from fishdash.studies.compare import check_comparable
from fishdash.studies.run import carry_out, pinned_scenario
from fishdash.ui import files, jobs, state
from fishdash.ui.ids import attributes
from fishdash.ui.wire import Stored

_BUTTONS = ("report", "report-workbook")


def button() -> html.Div:
    workbook = html.Div(html.Button("As a workbook (xlsx)", id="report-workbook"))
    menu = html.Details(
        [html.Summary(**attributes(aria_label="Report options")), workbook], className="menu"
    )
    page = html.Button("Report", id="report", title="One HTML file to read, print or send")
    return html.Div([page, menu, dcc.Download(id="report-file")], className="split plain")


def register(app: Dash) -> None:
    app.callback(
        Output("report-file", "data"),
        Output("download-problem", "children", allow_duplicate=True),
        *(Input(name, "n_clicks") for name in _BUTTONS),
        State("state", "data"),
        running=[(Output("report", "children"), "Writing…", "Report")],
        prevent_initial_call=True,
    )(_download)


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
