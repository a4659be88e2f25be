"""From a tab's controls to its answer and charts, in one request.

It is a plain route, because a Dash callback over every control costs the browser more than drawing
the charts does. assets/tab.js is the other side.
"""

import json
from collections.abc import Collection, Sequence
from itertools import islice

import flask
from dash import ALL, ClientsideFunction, Dash, Input, Output, html

from fishdash.core.errors import InputError, ParameterError
from fishdash.core.findings import Findings
from fishdash.core.model import Model
from fishdash.serving.admission import BusyError
from fishdash.studies.run import carry_out
from fishdash.text import wording
from fishdash.text.messages import Message
from fishdash.ui import exhibits, files, glossary, ids, jobs, settling, state, study_controls, wire
from fishdash.ui.ids import attributes
from fishdash.ui.wire import Asked, Child, Reply, Shown, Stored

_MOST_WARNINGS = 2
_GRAVEST_FIRST = ("failure", "caution", "note")


def register(app: Dash) -> None:
    route = f"{app.config.routes_pathname_prefix}_tab"
    app.server.add_url_rule(route, view_func=_respond, methods=["POST"])
    app.clientside_callback(
        ClientsideFunction("tab", "changed"),
        # Dash calls it as the tab opens only if it has something to set.
        Output("followed", "data"),
        Input("opened", "data"),
        Input("view", "value"),
        Input("scenario-name", "value"),
        Input(ids.of("entry", ALL), "value"),
        *study_controls.INPUTS,
    )


def _respond() -> flask.Response:
    return flask.Response(wire.to_json(reply_to(flask.request.json)), mimetype="application/json")


def reply_to(asked: Asked) -> Reply:
    settled = settling.settled(asked)
    reply: Reply = {
        "state": settled.stored,
        "properties": settled.properties,
        "sound": settled.sound,
    }
    if asked["want"] == "state":
        return reply
    subject, length = jobs.described("solve", settled.scenario, settled.analysis, settled.study)
    # A study or a slow view may do all its work again for the rest, so it sends every card at once.
    whole = settled.analysis.slow or settled.study.tool != "results"
    work = (settled.stored, None if whole else asked.get("cards"), set(asked.get("held", ())))
    try:
        length = "spare" if asked["want"] == "ahead" else length
        reply["shown"] = jobs.run(subject, length, asked, shown, *work)
        reply["resting"] = list(settling.resting_sliders(settled.scenario))
    except BusyError:
        reply["busy"] = True
    except InputError as error:
        reply["failure"] = _explained(error, settled.scenario.model)
    return reply


def shown(stored: Stored, count: int | None, held: Collection[str]) -> Shown:
    """With the first `count` cards, or with all."""
    scenario, analysis, study = state.unpack(stored)
    outcome = carry_out(study, scenario, analysis)
    findings = outcome.findings
    cards = [
        exhibits.live_card(f"{outcome.name}-{exhibit.name}", exhibit, held)
        for exhibit in islice(findings.exhibits(), count)
    ]
    return {
        "words": {
            "answer": _answer(findings),
            "tiles": exhibits.tiles(outcome.tiles),
            "warnings": _warnings(findings),
            "tables": files.table_buttons(list(findings.tables)),
        },
        "cards": cards,
        "whole": count is None or len(cards) < count,
    }


def _answer(findings: Findings) -> list[Child]:
    lead = findings.lead
    if not lead or not findings.answer.startswith(lead):
        return glossary.linked(findings.answer)
    rest = html.Span(glossary.linked(findings.answer.removeprefix(lead)), className="rest")
    doubted = "unreliable" if findings.reliable is False else None
    return [html.Span(glossary.linked(lead), className=doubted), rest]


def _warnings(findings: Findings) -> list[html.Li]:
    """The gravest two show and the rest fold, unless the view has one line to fold them all under."""
    warnings = findings.warnings
    if warnings and findings.digest:
        return [_folded(findings.digest, _items(warnings)), *_fixes(warnings)]
    warnings = sorted(warnings, key=lambda warning: _GRAVEST_FIRST.index(warning.severity))
    first, rest = warnings[:_MOST_WARNINGS], warnings[_MOST_WARNINGS:]
    items = [*_items(first), *_fixes(first)]
    if rest:
        summary = wording.count(len(rest), "more warning")
        items.append(_folded(summary, [*_items(rest), *_fixes(rest)]))
    return items


def _items(warnings: Sequence[Message]) -> list[html.Li]:
    return [html.Li(str(warning), className=warning.severity) for warning in warnings]


def _fixes(warnings: Sequence[Message]) -> list[html.Li]:
    buttons = (
        html.Button(w.fix_label, **attributes(data_sets=json.dumps(dict(w.fix))))
        for w in warnings
        if w.fix
    )
    return [html.Li(button, className="fix") for button in buttons]


def _folded(summary: str, items: list[html.Li]) -> html.Li:
    return html.Li(html.Details([html.Summary(summary), html.Ul(items)]), className="folded")


def _explained(error: InputError, model: Model) -> html.Div:
    text, mend = str(error), []
    if isinstance(error, ParameterError):
        by_name = model.by_name
        text = f"{by_name[error.name].label}: {wording.without_options(error.reason)}"
        if error.fix:
            entries = {name: by_name[name].entry(value) for name, value in error.fix.items()}
            mend = [html.Button(error.fix_label, **attributes(data_sets=json.dumps(entries)))]
    stale = html.Span(" Anything shown below is for earlier settings.", className="stale-note")
    return html.Div([html.P([text, stale]), *mend], className="notice")
