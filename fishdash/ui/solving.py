"""From a tab's state to its answer and charts."""

import json
from collections.abc import Sequence

from dash import ALL, ClientsideFunction, Dash, Input, Output, ctx, html, no_update
from dash.exceptions import PreventUpdate

from fishdash.core.errors import InputError, ParameterError
from fishdash.core.findings import Chart, Exhibit, Findings, Sheet
from fishdash.models import find_model
from fishdash.serving.admission import BusyError
from fishdash.studies.outcome import Outcome
from fishdash.studies.run import carry_out
from fishdash.text.wording import without_options
from fishdash.ui import exhibits, files, glossary, ids, jobs, state
from fishdash.ui.ids import attributes
from fishdash.ui.wire import Child, Solved, Stored

_SINGLE = ("answer", "tiles", "warnings", "exhibits", "tables", "failure")
_SETS = {"chart": "figure", "sheet": "children", "title": "children", "caption": "children"}


def register(app: Dash) -> None:
    app.callback(
        output={
            "reply": Output("reply", "data"),
            **{name: Output(name, "children") for name in _SINGLE},
            **{kind: Output(ids.of(kind, ALL), prop) for kind, prop in _SETS.items()},
        },
        inputs={"request": Input("request", "data")},
        prevent_initial_call=True,
    )(_solve)
    app.clientside_callback(ClientsideFunction("solving", "wanted"), Input("state", "data"))
    app.clientside_callback(ClientsideFunction("solving", "replied"), Input("reply", "data"))


def _solve(request: Stored | None) -> dict[str, object]:
    if not request:
        raise PreventUpdate
    mounted = {kind: [out["id"]["name"] for out in ctx.outputs_grouping[kind]] for kind in _SETS}
    outputs: dict[str, object] = dict.fromkeys(_SINGLE, no_update)
    outputs |= {kind: [no_update] * len(keys) for kind, keys in mounted.items()}
    reply: Solved = {"serial": request["serial"], "solved": True, "busy": False}
    failure = None
    try:
        outputs |= jobs.for_tab("solve", request, shown, mounted)
    except BusyError:
        reply |= {"solved": False, "busy": True}
    except InputError as error:
        reply, failure = reply | {"solved": False}, _explained(error, request)
    return outputs | {"failure": failure, "reply": reply}


def shown(request: Stored, mounted: dict[str, list[str]]) -> dict[str, object]:
    scenario, analysis, study = state.unpack(request)
    outcome = carry_out(study, scenario, analysis)
    return _words(outcome) | _cards(outcome.name, list(outcome.findings.exhibits()), mounted)


def _words(outcome: Outcome) -> dict[str, object]:
    findings = outcome.findings
    return {
        "answer": _answer(findings),
        "tiles": exhibits.tiles(outcome.tiles),
        "warnings": _warnings(findings),
        "tables": files.table_buttons(list(findings.tables)),
    }


def _answer(findings: Findings) -> list[Child]:
    lead = findings.lead
    if not lead or not findings.answer.startswith(lead):
        return glossary.linked(findings.answer)
    rest = html.Span(glossary.linked(findings.answer.removeprefix(lead)), className="rest")
    doubted = "unreliable" if findings.reliable is False else None
    return [html.Span(glossary.linked(lead), className=doubted), rest]


def _warnings(findings: Findings) -> list[html.Li]:
    items = [html.Li(str(warning), className=warning.severity) for warning in findings.warnings]
    if not (items and findings.digest):
        return items
    folded = html.Details([html.Summary(findings.digest), html.Ul(items)])
    return [html.Li(folded, className="folded")]


def _cards(
    prefix: str, drawn: Sequence[Exhibit], mounted: dict[str, list[str]]
) -> dict[str, object]:
    """Cards that are already in the page are updated in place, which keeps their zoom."""
    keyed = {f"{prefix}-{exhibit.name}": exhibit for exhibit in drawn}
    if sorted(keyed) != sorted(mounted["title"]):
        return {"exhibits": [exhibits.card(key, exhibit) for key, exhibit in keyed.items()]}
    charts = {key: e for key, e in keyed.items() if isinstance(e, Chart)}
    sheets = {key: e for key, e in keyed.items() if isinstance(e, Sheet)}
    return {
        "chart": [exhibits.figure(key, charts[key]) for key in mounted["chart"]],
        "sheet": [exhibits.sheet(sheets[key]) for key in mounted["sheet"]],
        "title": [keyed[key].title for key in mounted["title"]],
        "caption": [glossary.linked(keyed[key].caption) for key in mounted["caption"]],
    }


def _explained(error: InputError, request: Stored) -> html.Div:
    text, mend = str(error), []
    if isinstance(error, ParameterError):
        by_name = find_model(request["scenario"]["model"]).by_name
        text = f"{by_name[error.name].label}: {without_options(error.reason)}"
        if error.fix:
            entries = {name: by_name[name].entry(value) for name, value in error.fix.items()}
            mend = [html.Button(error.fix_label, **attributes(data_sets=json.dumps(entries)))]
    stale = html.Span(" Anything shown below is for earlier settings.", className="stale-note")
    return html.Div([html.P([text, stale]), *mend], className="notice")
