"""From a tab's controls to a checked scenario."""

from collections.abc import Callable

from dash import ALL, Dash, Input, Output, State, ctx, html, no_update
from dash.exceptions import PreventUpdate

from fishdash.core.errors import InputError, ParameterError
from fishdash.core.model import Model
from fishdash.core.parameters import Number, Parameter
from fishdash.core.scenario import NAME, Scenario, settle
from fishdash.models import find_model
from fishdash.ui import controls, ids, state, study_controls
from fishdash.ui.wire import Opened, Stored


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


def _settle(
    entries: list[object],
    view: str,
    name: str | None,
    opened: Opened,
    boxes: dict[str, object],
    described: dict[str, object],
    _again: int | None,
    last: Stored | None,
    shown: dict[str, list[object]],
) -> dict[str, object]:
    """An entry that cannot be used keeps its last good value, so the others still take effect."""
    model = find_model(opened["model"])
    preset, view = model.preset(opened["preset"]), model.analysis(view).name
    names = [entry["id"]["name"] for entry in ctx.args_grouping["entries"]]
    if sorted(names) != sorted(model.by_name):
        raise PreventUpdate
    same_visit = last is not None and last["stamp"] == opened["stamp"]
    fallback = state.unpack(last)[0].values if last and same_visit else preset.values
    values, problems = settle(model, fallback, dict(zip(names, entries, strict=True)), typed=True)
    notices = [f"In the link or file: {notice}" for notice in opened["notices"]]
    try:
        scenario = Scenario(model, preset, values, NAME.check(name or ""))
    except InputError as error:
        scenario = Scenario(model, preset, values)
        notices.append(f"{NAME.label}: {error}")
    notices += [_fallback_notice(scenario, problem) for problem in problems.values()]

    def top(parameter: Parameter) -> object:
        if isinstance(parameter, Number) and parameter.at_most:
            return float(parameter.entry(values[parameter.at_most]))
        return no_update

    wanted: dict[str, Callable[[Parameter], object]] = {
        "problems": lambda p: (
            controls.problem_text(problems[p.name]) if p.name in problems else None
        ),
        "classes": lambda p: controls.classes(p, values, preset.values, view, p.name in problems),
        "units": lambda p: p.unit_in(values),
        "tops": top,
    }
    study, properties = study_controls.settled(boxes, scenario, model.analysis(view))
    packed = state.pack(scenario, view, study, opened["stamp"])
    return {
        "state": no_update if packed == last else packed,
        "study": {
            key: no_update if new == described[key] else new for key, new in properties.items()
        },
        "title": scenario.name or None,
        "notices": [html.P(notice, className="notice") for notice in notices],
        **{key: _changes(model, key, shown[key], value_of) for key, value_of in wanted.items()},
    }


def _changes(
    model: Model, key: str, shown: list[object], value_of: Callable[[Parameter], object]
) -> list[object]:
    """Touching only what differs spares the browser from redrawing every control."""
    new = [value_of(model.by_name[out["id"]["name"]]) for out in ctx.outputs_grouping[key]]
    return [no_update if value == old else value for value, old in zip(new, shown, strict=True)]


def _fallback_notice(scenario: Scenario, problem: ParameterError) -> str:
    parameter = scenario.model.by_name[problem.name]
    used = parameter.shown(scenario.values[problem.name], scenario.values)
    return f"{parameter.label}: {problem.reason} The results below use {used}."
