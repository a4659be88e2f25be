"""The switch between a tab's results and its studies, and the settings of each study."""

from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, State, dcc, html

from fishdash.core.errors import InputError
from fishdash.core.model import Analysis, Model
from fishdash.core.parameters import Number
from fishdash.core.scenario import Scenario
from fishdash.core.study import TOOLS, Study
from fishdash.report.content import names_of
from fishdash.studies.ranges import USUAL_COUNT, usual_ends
from fishdash.studies.run import pinned_scenario
from fishdash.studies.tornado import STEP, USUAL_STEP
from fishdash.ui.wire import Child, Property

_AXES = {"vary": "Vary", "by": "And"}
_NONE = "none"
_RANGE_BOXES = [f"{axis}-{part}" for axis in _AXES for part in ("from", "to", "count")]
_BOXES = ("tool", "step", "figure", *_AXES, *_RANGE_BOXES)

INPUTS = [Input("pinned", "data"), *(Input(name, "value") for name in _BOXES)]


def register(app: Dash) -> None:
    app.clientside_callback(
        ClientsideFunction("kept", "pinned"),
        Output("pinned", "data"),
        Input("opened", "data"),
        Input("tool", "value"),
        State("pinned", "data"),
    )
    for axis in _AXES:
        app.clientside_callback(
            ClientsideFunction("controls", "swept"),
            Input(axis, "value"),
            Input("opened", "data"),
            prevent_initial_call=True,
        )


def switch(loaded: dict[str, dict[str, Any]]) -> dcc.RadioItems:
    options = [{"label": label, "value": name} for name, label in TOOLS.items()]
    return dcc.RadioItems(options, id="tool", inline=True, **loaded["tool"])


def panel(model: Model, loaded: dict[str, dict[str, Any]]) -> html.Div:
    def field(name: str, label: str | list[Child], control: Child, kind: str = "") -> html.Div:
        caption = html.Label(label, htmlFor=name, className="label")
        return html.Div([caption, control], className=kind)

    def box(name: str, label: str | list[Child], hint: str = "") -> html.Div:
        entry = dcc.Input(id=name, type="text", debounce=True, placeholder=hint, **loaded[name])
        return field(name, label, entry)

    def menu(name: str, label: str | list[Child], options: dict[str, str]) -> html.Div:
        listed = [{"label": text, "value": key} for key, text in options.items()]
        control = dcc.Dropdown(listed, id=name, clearable=False, **loaded[name])
        return field(name, label, control, "long")

    def span(axis: str, options: dict[str, str]) -> html.Div:
        label: list[Child] = [_AXES[axis], " ", html.Span(id=f"{axis}-unit", className="unit")]
        ends = box(f"{axis}-from", "From"), box(f"{axis}-to", "To")
        count = box(f"{axis}-count", "Points", str(USUAL_COUNT))
        return html.Div([menu(axis, label, options), *ends, count], className="range")

    numbers = {p.name: p.label for p in model.parameters if isinstance(p, Number)}
    sweep = span("vary", numbers), span("by", {_NONE: "Nothing else", **numbers})
    figure = menu("figure", "Show", {loaded["figure"]["value"]: ""})
    pin = [
        html.P([html.B("Pinned: "), html.Span(id="pinned-name")]),
        html.Button("Pin the current scenario", id="pin"),
        html.P(
            "Now change the controls to the world as it may really be. The pinned scenario's policy "
            "is followed there.",
            className="help for-wrong",
        ),
    ]
    matters = [
        box("step", f"{STEP.label} (%)", STEP.entry(USUAL_STEP)),
        html.P(
            f"This tests the {model.analysis().label} view's figures, whichever view is chosen.",
            className="help",
        ),
    ]
    parts = [
        html.Div(pin, className="for-compare for-wrong"),
        html.Div(matters, className="for-matters"),
        html.Div([*sweep, figure], className="for-sweep"),
        dcc.Store(id="pinned", **loaded.get("pinned", {})),
    ]
    return html.Div(parts, id="study")


def reloaded(study: Study, model: Model) -> dict[str, dict[str, Any]]:
    """What a link sets. One with no pinned scenario leaves the pin as it is."""
    step = _entry(STEP, study.step)
    entries = {"tool": study.tool, "figure": study.figure or _NONE, "step": step}
    for axis, usual in zip(_AXES, ("discount_rate", _NONE), strict=True):
        name, _, rest = getattr(study, axis).partition("=")
        parameter = model.by_name.get(name)
        first, last, count = [*rest.split(":", 2), "", ""][:3]
        entries[axis] = name if isinstance(parameter, Number) else usual
        entries[f"{axis}-count"] = count
        for part, text in (("from", first), ("to", last)):
            entry = _entry(parameter, text) if isinstance(parameter, Number) else ""
            entries[f"{axis}-{part}"] = entry
    loaded = {name: {"value": entry} for name, entry in entries.items()}
    return loaded | ({"pinned": {"data": study.pinned}} if study.pinned else {})


def settled(
    boxes: dict[str, object], scenario: Scenario, analysis: Analysis
) -> tuple[Study, list[Property]]:
    """The study that the boxes describe, and what its panel then shows."""
    texts = {name: str(boxes.get(name) or "").strip() for name in ("pinned", *_BOXES)}
    values, ranges = scenario.values, dict.fromkeys(_AXES, "")
    shown: list[Property] = []
    for axis in _AXES:
        unit, first, last = "", "", ""
        if isinstance(parameter := scenario.model.by_name.get(texts[axis]), Number):
            ends = (_text(parameter, texts[f"{axis}-{end}"]) for end in ("from", "to"))
            span = ":".join([*ends, texts[f"{axis}-count"]])
            ranges[axis] = f"{parameter.name}={span}".removesuffix("=::")
            unit = parameter.unit_in(values)
            first, last = map(parameter.entry, usual_ends(parameter, scenario))
        shown += [
            (f"{axis}-unit", "children", unit),
            (f"{axis}-from", "placeholder", first),
            (f"{axis}-to", "placeholder", last),
        ]
    figure = texts["figure"] if texts["figure"] in analysis.quantities else ""
    study = Study(
        texts["tool"], texts["pinned"], **ranges, figure=figure, step=_text(STEP, texts["step"])
    )
    labels = {key: quantity.name_in(values) for key, quantity in analysis.quantities.items()}
    options = {_NONE if figure else texts["figure"] or _NONE: "The headline figures", **labels}
    return study, [
        *shown,
        ("figure", "options", [{"label": label, "value": key} for key, label in options.items()]),
        ("study", "className", f"is-{study.tool}"),
        ("pinned-name", "children", _pinned_name(study)),
    ]


def _pinned_name(study: Study) -> str:
    try:
        return names_of([pinned_scenario(study)])[0]
    except InputError:
        return "a scenario that cannot be read" if study.pinned else "nothing yet"


def _entry(parameter: Number, text: str) -> str:
    return parameter.rejected_entry(text) if text else ""


def _text(parameter: Number, entry: str) -> str:
    return f"{entry.removesuffix('%')}%" if entry and parameter.percent else entry
