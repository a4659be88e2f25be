"""From a reading to its fit, and on to a tab or a scenario file."""

from dataclasses import replace
from urllib.parse import urlsplit

from dash import (
    ALL,
    ClientsideFunction,
    Dash,
    Input,
    Output,
    State,
    ctx,
    html,
    no_update,
    set_props,
)
from dash.exceptions import PreventUpdate

from fishdash.core.errors import InputError, ParameterError
from fishdash.core.parameters import Choice, Values
from fishdash.exchange.links import link_to, link_to_draft, read_link
from fishdash.fitting import at_age, questions
from fishdash.fitting.age_stock import needs
from fishdash.fitting.assess import assess, methods
from fishdash.fitting.assessment import Assessment, UnansweredError, labels_of
from fishdash.fitting.questions import FIT, PLAN, QUESTIONS
from fishdash.fitting.to_history import with_series
from fishdash.models import cod_capelin
from fishdash.serving.admission import BusyError
from fishdash.studies.outcome import figures_of
from fishdash.ui import exhibits, files, ids, jobs
from fishdash.ui.wire import Child, Numbered, Solved
from fishdash.ui.your_data import packing

_MARKS = {"pass": "Passed", "caution": "Caution", "fail": "Failed"}


class _Request(Numbered):
    reading: packing.Packed | None
    entries: dict[str, object]


def register(app: Dash) -> None:
    app.clientside_callback(
        ClientsideFunction("data", "fitWanted"),
        Input("reading", "data"),
        Input(ids.of(FIT, ALL), "value"),
        prevent_initial_call=True,
    )
    app.callback(
        Output("fit-reply", "data"),
        Output("fit-results", "children"),
        Output("fit-failure", "children"),
        Input("fit-request", "data"),
        prevent_initial_call=True,
    )(_fit)
    app.clientside_callback(ClientsideFunction("solving", "replied"), Input("fit-reply", "data"))
    app.callback(
        Output("fit-link", "data"),
        Output("fit-file", "data"),
        Output("plan-problem", "children"),
        Input("open-policy", "n_clicks"),
        Input("save-fit", "n_clicks"),
        State("reading", "data"),
        State(ids.of(FIT, ALL), "value"),
        State(ids.of(PLAN, ALL), "value"),
        prevent_initial_call=True,
    )(_leave)
    app.callback(
        Input("history-request", "data"), State("reading", "data"), prevent_initial_call=True
    )(_to_history)
    app.clientside_callback(ClientsideFunction("address", "follow"), Input("fit-link", "data"))


def _assessed(packed: packing.Packed, answers: Values) -> Assessment:
    """A method that was chosen for earlier data gives way to the default."""
    reading = packing.unpack(packed)
    method = answers["method"] if answers["method"] in methods(reading) else "auto"
    return assess(reading, {**answers, "method": method})


def _fit(request: _Request | None) -> tuple[object, ...]:
    if not request:
        raise PreventUpdate
    reply: Solved = {"serial": request["serial"], "solved": True, "busy": False}
    set_props("step-fit", {"hidden": not request["reading"]})
    set_props("step-plan", {"hidden": True})
    if not request["reading"]:
        return reply, None, None
    reading = packing.unpack(request["reading"])
    answers, problems = questions.settle(request["entries"], typed=True)
    possible = methods(reading)
    asked = (*at_age.ASKS, *needs(reading)) if "ages" in possible else ()
    results, failure = None, ""
    try:
        assessment = jobs.run("fit", "short", request, _assessed, request["reading"], answers)
        asked = assessment.asks
        if not problems.keys() & set(asked):
            results = _results(assessment)
            _show_plan(assessment)
    except BusyError:
        return reply | {"solved": False, "busy": True}, no_update, None
    except ParameterError as error:
        problems[error.name] = error
    except UnansweredError as error:
        failure = f"{error} Enter {'them' if len(error.names) > 1 else 'it'} above."
    except InputError as error:
        failure = str(error)
    _show_questions((*asked, "method") if len(possible) > 1 else asked, problems)
    _offer_methods(possible)
    if faulty := [name for name in problems if name in asked]:
        failure = f"Mend the {labels_of(faulty)} to see the fit."
    return reply, results, html.P(failure, className="notice") if failure else None


def _show_questions(asked: tuple[str, ...], problems: dict[str, ParameterError]) -> None:
    for name, question in QUESTIONS.items():
        if question.group:
            reason = problems[name].reason if name in problems else None
            set_props(f"question-{name}", {"hidden": name not in asked})
            set_props(f"problem-{name}", {"children": reason})


def _offer_methods(possible: list[str]) -> None:
    method = QUESTIONS["method"]
    assert isinstance(method, Choice)
    options = [
        {"label": method.options[name], "value": name if position else "auto"}
        for position, name in enumerate(possible)
    ]
    set_props(ids.of(FIT, "method"), {"options": options})


def _show_plan(assessment: Assessment) -> None:
    mark = ", marked as unreliable" if assessment.failures else ""
    set_props("step-plan", {"hidden": False})
    set_props("plan-problem", {"children": None})
    set_props("open-policy", {"children": f"Open the policy{mark}"})
    set_props(
        "unit-price", {"children": "per fish" if assessment.priced_per == "fish" else "per tonne"}
    )
    set_props(ids.of(PLAN, "name"), {"placeholder": assessment.name})


def _results(assessment: Assessment) -> list[Child]:
    findings = assessment.findings
    headline = {key: assessment.quantities[key] for key in assessment.headline}
    checks = [
        html.Li(
            [
                html.Span(_MARKS[check.verdict], className=check.verdict),
                html.B(check.label),
                check.finding,
            ]
        )
        for check in assessment.checks
    ]
    cards = [exhibits.card(f"fit-{exhibit.name}", exhibit) for exhibit in findings.exhibits()]
    return [
        html.P(findings.answer, className="answer"),
        html.Dl(
            exhibits.tiles(figures_of(headline, findings.summary, assessment.labels)),
            className="tiles",
        ),
        html.H3(f"Can it be used? {'No' if assessment.failures else 'It passes the checklist'}."),
        html.Ul(checks, className="checklist"),
        html.Ul(
            [html.Li(str(note)) for note in assessment.unmarked.warnings], className="warnings"
        ),
        html.Div(cards, className="exhibits"),
    ]


def _leave(_: int, __: int, packed: packing.Packed | None, *___: object) -> tuple[object, ...]:
    """Works from the boxes as they stand, so a click straight after typing misses nothing."""
    if not packed or not any(trigger["value"] for trigger in ctx.triggered):
        raise PreventUpdate
    boxes = [box for group in ctx.states_list[1:] for box in group]
    answers, problems = questions.settle(
        {box["id"]["name"]: box.get("value") for box in boxes}, typed=True
    )
    try:
        assessment = jobs.run("fit", "short", {}, _assessed, packed, answers)
        for name in assessment.unanswered(answers):
            problems.setdefault(name, ParameterError(name, "This is needed."))
        for name in (name for name, question in QUESTIONS.items() if question.group == PLAN):
            set_props(
                f"problem-{name}", {"children": problems[name].reason if name in problems else None}
            )
        if assessment.priced_per == "unit":
            raise InputError("Choose the unit of the catch in step 2: a price per tonne needs it.")
        if faulty := [name for name in problems if name in assessment.asks]:
            raise InputError(f"Fill in or mend the {labels_of(faulty)} first.")
        scenario = assessment.scenario(answers)
    except InputError as error:
        return no_update, no_update, str(error)
    if ctx.triggered_id == "save-fit":
        return no_update, files.scenario_download(scenario), None
    return link_to(scenario, "policy"), no_update, None


def _to_history(request: dict[str, str] | None, packed: packing.Packed | None) -> None:
    """Adds to the tab as it was left, so that cod and capelin can be sent one after the other."""
    if not request or not packed:
        raise PreventUpdate
    model, address = cod_capelin.MODEL, urlsplit(request["link"])
    draft, table = read_link(model, address.query, address.fragment).draft, model.by_name["history"]
    try:
        before = table.check(draft.given.get("history", []))
        rows = table.check(with_series(before, packing.unpack(packed), request["species"]))
    except InputError as error:
        set_props("history-problem", {"children": str(error)})
    else:
        link = link_to_draft(replace(draft, given={**draft.given, "history": rows}), "history")
        set_props("fit-link", {"data": link})
