"""The one tab that shows every model, and the step from its controls to a checked scenario."""

import secrets
from typing import Any

from dash import (
    ALL,
    MATCH,
    ClientsideFunction,
    Dash,
    Input,
    Output,
    State,
    ctx,
    dcc,
    html,
    no_update,
)
from dash.exceptions import PreventUpdate

from fishdash.errors import InputError, ParameterError
from fishdash.findings import RESEARCH_NOTE
from fishdash.links import Link, link_to_draft
from fishdash.model import Model
from fishdash.models import find_model
from fishdash.own_stock import is_own
from fishdash.parameters import Number
from fishdash.scenario import NAME, Scenario, settle
from fishdash.ui import controls, files, ids, reports, state, study_controls
from fishdash.ui.ids import attributes

_OWN = "own stock"


def layout(link: Link) -> html.Div:
    model, loaded = link.draft.model, reloaded(link)
    preset_row = [
        html.Label("Preset", htmlFor="preset", className="unseen"),
        dcc.Dropdown(id="preset", clearable=False, searchable=False, **loaded["preset"]),
        html.Button(
            "Reset", id="reset", title="Back to the preset's values, or to your own stock as opened"
        ),
    ]
    panel = html.Aside(
        [
            html.A("Skip to the answer", href="#answer", className="skip"),
            html.Div(preset_row, className="preset-row"),
            html.P(RESEARCH_NOTE, className="research-note"),
            html.Div(id="controls", **loaded["controls"]),
            files.scenario_menu(loaded["scenario-name"]),
        ],
        **attributes(aria_label="Settings"),
    )
    results = html.Main(
        [
            html.H1(model.label, className="unseen"),
            html.P(id="scenario-title"),
            html.Div(id="notices", role="status"),
            html.Div(id="failure", role="alert"),
            html.P(
                id="answer",
                className="answer result",
                tabIndex=-1,
                **attributes(aria_live="polite"),
            ),
            html.Div(
                [html.Dl(id="tiles", className="tiles result"), files.toolbar(reports.button())],
                className="figures",
            ),
            html.Ul(id="warnings", className="warnings result"),
            html.Div(
                [
                    dcc.RadioItems(id="view", inline=True, **loaded["view"]),
                    study_controls.switch(loaded),
                ],
                className="views",
            ),
            study_controls.panel(model, loaded),
            html.Div(id="view-controls", **loaded["view-controls"]),
            html.Div(id="exhibits", className="exhibits result"),
            html.Details(
                [html.Summary("About this model", id="about-title"), html.Div(id="about")],
                className="about prose",
            ),
        ]
    )
    stores = [
        dcc.Store(id="opened", **loaded["opened"]),
        *(dcc.Store(id=name) for name in ("state", "again", "request", "reply")),
    ]
    return html.Div([panel, results, *stores], className="workspace", key=model.name)


def reloaded(link: Link) -> dict[str, dict[str, Any]]:
    """The properties that a link sets, by component."""
    draft = link.draft
    panel, with_views = controls.build(draft, link.view.name)
    presets = {preset.name: preset.label for preset in draft.model.presets}
    own = is_own(draft.given)
    if own:  # It rests on a preset, as every scenario does, but no longer describes that stock.
        presets = {_OWN: "Your own stock", **presets}
    opened = {
        "model": draft.model.name,
        "preset": draft.preset.name,
        "chosen": _OWN if own else draft.preset.name,
        "own_link": link_to_draft(draft, link.view.name) if own else None,
        "notices": link.notices,
        "stamp": secrets.token_hex(4),
    }
    return {
        "preset": {
            "value": opened["chosen"],
            "options": [{"label": label, "value": name} for name, label in presets.items()],
        },
        "scenario-name": {"value": draft.name},
        "view": {
            "value": link.view.name,
            "options": [
                {"label": analysis.label, "value": analysis.name}
                for analysis in draft.model.analyses
                if analysis is link.view or not (own and analysis.presets_only)
            ],
        },
        "controls": {"children": panel},
        "view-controls": {"children": with_views},
        "opened": {"data": opened},
        **study_controls.reloaded(link.study, draft.model),
    }


def register(app: Dash) -> None:
    watched = {
        "problems": (ids.of("problem", ALL), "children"),
        "classes": (ids.of("control", ALL), "className"),
        "units": (ids.of("unit", ALL), "children"),
        "tops": (ids.of("slider", ALL), "max"),
    }
    app.callback(
        output={
            "state": Output("state", "data"),
            "title": Output("scenario-title", "children"),
            "notices": Output("notices", "children"),
            **{key: Output(*target) for key, target in watched.items()},
            "study": {key: Output(*target) for key, target in study_controls.SHOWN.items()},
        },
        inputs={
            "entries": Input(ids.of("entry", ALL), "value"),
            "view": Input("view", "value"),
            "name": Input("scenario-name", "value"),
            "opened": Input("opened", "data"),
            "boxes": study_controls.INPUTS,
            "described": {key: State(*target) for key, target in study_controls.SHOWN.items()},
            "_again": Input("again", "data"),
            "last": State("state", "data"),
            "shown": {key: State(*target) for key, target in watched.items()},
        },
    )(_settle)
    study_controls.register(app)
    app.callback(
        Output("about", "children"),
        Input("about-title", "n_clicks"),
        State("opened", "data"),
        prevent_initial_call=True,
    )(_about)
    entry, slider = ids.of("entry", MATCH), ids.of("slider", MATCH)
    app.clientside_callback(
        ClientsideFunction("controls", "pair"),
        Output(slider, "value"),
        Input(entry, "value"),
        Input(slider, "value"),
        *(State(slider, name) for name in ("min", "max", "className")),
        prevent_initial_call=True,
    )
    app.clientside_callback(
        ClientsideFunction("tables", "refresh"), Input(ids.of("entry", ALL), "value")
    )
    app.clientside_callback(
        ClientsideFunction("controls", "mapClicked"),
        Input(ids.of("chart", ALL), "clickData"),
        prevent_initial_call=True,
    )
    app.clientside_callback(
        ClientsideFunction("address", "choosePreset"),
        Input("preset", "value"),
        Input("reset", "n_clicks"),
        State("opened", "data"),
        State("view", "value"),
        prevent_initial_call=True,
    )


def _settle(
    entries: list[Any],
    view: str,
    name: str | None,
    opened: dict[str, Any],
    boxes: dict[str, Any],
    described: dict[str, Any],
    _again: int | None,
    last: state.Stored | None,
    shown: dict[str, list[Any]],
) -> dict[str, Any]:
    """An entry that cannot be used keeps its last good value, so the others still take effect."""
    model = find_model(opened["model"])
    preset, view = model.preset(opened["preset"]), model.analysis(view).name
    names = [entry["id"]["name"] for entry in ctx.args_grouping["entries"]]
    if sorted(names) != sorted(model.by_name):
        raise PreventUpdate
    same_visit = last is not None and last["stamp"] == opened["stamp"]
    fallback = state.unpack(last)[0].values if last and same_visit else preset.values
    texts = {
        key: "" if text is None else str(text) for key, text in zip(names, entries, strict=True)
    }
    values, problems = settle(model, fallback, texts, lambda p, text: p.read_entry(text))
    notices = [f"In the link or file: {notice}" for notice in opened["notices"]]
    try:
        scenario = Scenario(model, preset, values, NAME.check(name or ""))
    except InputError as error:
        scenario = Scenario(model, preset, values)
        notices.append(f"{NAME.label}: {error}")
    notices += [_fallback_notice(scenario, problem) for problem in problems.values()]

    def top(parameter: Any) -> Any:
        bounded = isinstance(parameter, Number) and parameter.at_most
        return float(parameter.entry(values[parameter.at_most])) if bounded else no_update

    wanted = {
        "problems": lambda p: (
            controls.problem_text(problems[p.name]) if p.name in problems else None
        ),
        "classes": lambda p: controls.classes(p, values, preset.values, view, p.name in problems),
        "units": lambda p: p.unit_in(values),
        "tops": top,
    }
    study, properties = study_controls.settled(boxes, scenario, model.analysis(view))
    packed = state.pack(scenario, view, study) | {"stamp": opened["stamp"]}
    return {
        "state": no_update if packed == last else packed,
        "study": {
            key: no_update if new == described[key] else new for key, new in properties.items()
        },
        "title": scenario.name or None,
        "notices": [html.P(notice, className="notice") for notice in notices],
        **{key: _changes(model, key, shown[key], value_of) for key, value_of in wanted.items()},
    }


def _changes(model: Model, key: str, shown: list[Any], value_of: Any) -> list[Any]:
    """Touching only what differs spares the browser from redrawing every control."""
    new = [value_of(model.by_name[out["id"]["name"]]) for out in ctx.outputs_grouping[key]]
    return [no_update if value == old else value for value, old in zip(new, shown, strict=True)]


def _fallback_notice(scenario: Scenario, problem: ParameterError) -> str:
    parameter = scenario.model.by_name[problem.name]
    used = parameter.shown(scenario.values[problem.name], scenario.values)
    return f"{parameter.label}: {problem.reason} The results below use {used}."


def _about(clicks: int | None, opened: dict[str, Any]) -> dcc.Markdown:
    """Sent when first opened, because the typesetter is large."""
    if clicks != 1:
        raise PreventUpdate
    text = find_model(opened["model"]).about.read_text(encoding="utf-8")
    return dcc.Markdown(text, mathjax=True)
