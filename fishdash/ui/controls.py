"""A control for each declared parameter."""

import json
import math
from collections.abc import Iterable
from itertools import groupby
from typing import Any

from dash import dcc, html

from fishdash.core.errors import InputError, ParameterError
from fishdash.core.own_stock import is_own
from fishdash.core.parameters import Choice, Note, Number, Parameter, Values
from fishdash.core.records import Records
from fishdash.core.scenario import Draft, settle
from fishdash.ui import blanks, boxes, glossary, ids
from fishdash.ui.ids import attributes
from fishdash.ui.wire import Child

_SLIDER_STEPS = 200
_MOST_RADIOS = 4


def build(draft: Draft, view: str) -> tuple[list[Child], list[html.Div]]:
    """The side panel's controls, with the view's own first, and the tables above the charts."""
    model = draft.model
    values, problems = settle(model, draft.preset.values, draft.given)
    resting = blanks.filled(model, values)

    def controls(parameters: Iterable[Parameter]) -> list[html.Div]:
        return [_control(parameter, draft, values, resting, view) for parameter in parameters]

    wide = [p for p in model.parameters if isinstance(p, Records | Note) and not _has_settings(p)]
    of_views = [p for p in model.parameters if p.views and p not in wide]
    general = [p for p in model.parameters if not p.views and p not in wide]
    own = html.Section([html.H2("For this view"), *controls(of_views)], className="of-view")
    panel: list[Child] = [own]
    for group, members in groupby(general, key=lambda parameter: parameter.group):
        parameters = list(members)
        if group in model.open_groups:
            panel.append(html.Section([html.H2(group), *controls(parameters)]))
        else:
            faulty = any(parameter.name in problems for parameter in parameters)
            panel.append(html.Details([html.Summary(group), *controls(parameters)], open=faulty))
    return panel, controls(wide)


def classes(parameter: Parameter, values: Values, preset: Values, view: str, faulty: bool) -> str:
    """A faulty control is shown even where it has no effect, so that it can be mended."""
    in_view = not parameter.views or view in parameter.views
    needed = (
        in_view and (_has_settings(parameter) or not parameter.hidden) and parameter.applies(values)
    )
    flags = {
        f"control {parameter.kind}": True,
        "settings": _has_settings(parameter) and not faulty,
        "faulty": faulty,
        "changed": values[parameter.name] != preset[parameter.name] and not is_own(values),
        "hidden": not (needed or faulty),
    }
    return " ".join(name for name, holds in flags.items() if holds)


def _has_settings(parameter: Parameter) -> bool:
    return isinstance(parameter, Records) and bool(parameter.settings)


def _control(
    parameter: Parameter, draft: Draft, values: Values, resting: Values, view: str
) -> html.Div:
    """`resting` is `values` with the blanks filled in, for the sliders."""
    name, entry = parameter.name, _entry(parameter, draft, values)
    problem = html.P(id=ids.of("problem", name), className="problem", role="alert")
    if isinstance(parameter, Records):
        parts: list[Child] = [_table(parameter, entry), problem]
    else:
        parts = [*_field(parameter, entry, resting), problem, _help(parameter)]
    look = classes(parameter, values, draft.preset.values, view, faulty=False)
    return html.Div(
        parts,
        id=ids.of("control", name),
        className=look,
        **attributes(data_name=name),
    )


def _help(parameter: Parameter) -> html.P | html.Details:
    """One line. Its "More" unfolds the rest or, if there is no rest, leads to the glossary."""
    identity = f"help-{parameter.name}"
    if not parameter.more:
        words = [parameter.help, *glossary.more_on(parameter.label)]
        return html.P(words, id=identity, className="help")
    line: list[Child] = [
        html.Span(parameter.help, id=identity),
        " ",
        html.Span("More", className="more"),
    ]
    rest = glossary.linked(parameter.more)
    for link in glossary.links_beyond(parameter.label, parameter.more):
        rest += [" See ", link, " in the glossary."]
    return html.Details([html.Summary(line), html.P(rest)], className="help")


def _field(parameter: Parameter, entry: str, values: Values) -> list[Child]:
    identity, target = ids.of("entry", parameter.name), ids.in_page("entry", parameter.name)
    unit = html.Span(parameter.unit_in(values), id=ids.of("unit", parameter.name), className="unit")
    if isinstance(parameter, Choice):
        options = [{"label": label, "value": key} for key, label in parameter.options.items()]
        label: list[Child] = [parameter.question or parameter.label, unit]
        if len(options) <= _MOST_RADIOS and not parameter.menu:
            return [
                html.Span(label, className="label"),
                dcc.RadioItems(options, entry, id=identity),
            ]
        if entry not in parameter.options:  # A menu would drop it, and so the reason too.
            options.append({"label": entry, "value": entry})
        menu = dcc.Dropdown(options, entry, id=identity, clearable=False, searchable=False)
        return [html.Label(label, htmlFor=target, className="label"), menu]
    box = dcc.Input(
        entry,
        id=identity,
        type="text",
        debounce=True,
        autoComplete="off",
        spellCheck=False,
        placeholder=parameter.blank if isinstance(parameter, Number) else None,
    )
    slider = _slider(parameter, values) if isinstance(parameter, Number) else []
    return [
        html.Label([parameter.label, " ", unit], htmlFor=target, className="label"),
        box,
        *slider,
    ]


def _table(parameter: Records, entry: str) -> html.Details:
    """assets/tables.js draws the cells, and keeps them in the hidden entry as JSON."""
    name = parameter.name
    columns = [
        {
            "name": c.name,
            "label": c.label,
            "unit": c.unit,
            "help": c.explanation,
            "number": isinstance(c, Number),
            "setting": c.name in parameter.settings,
            "options": dict(c.options)
            if c.name in parameter.settings and isinstance(c, Choice)
            else None,
        }
        for c in parameter.columns
    ]
    spec = {"columns": columns, "row": parameter.row_name, "mentions": parameter.mentioned_in}
    content = [
        html.Summary(parameter.settings_label or parameter.label, className="label"),
        html.P(parameter.explanation, id=f"help-{name}", className="help"),
        html.Div(dcc.Input(entry, id=ids.of("entry", name), type="text"), className="hidden"),
        html.Div(className="grid", **attributes(data_spec=json.dumps(spec))),
    ]
    return html.Details(content, open=parameter.unfolded)


def problem_text(problem: ParameterError) -> Child:
    if not problem.cells:
        return problem.reason
    return html.Span(problem.reason, **attributes(data_cells=json.dumps(problem.cells)))


def _entry(parameter: Parameter, draft: Draft, values: Values) -> str:
    """What was given stays in the box, even if it cannot be used."""
    if parameter.name not in draft.given:
        return boxes.shown(parameter, values[parameter.name])
    try:
        return boxes.shown(parameter, parameter.check(draft.given[parameter.name]))
    except InputError:
        return parameter.rejected_entry(draft.given[parameter.name])


def _slider(parameter: Number, values: Values) -> list[dcc.Slider]:
    span = parameter.slider_for(values)
    if span is None or not (placed := slider_properties(parameter, values)):
        return []
    return [
        dcc.Slider(
            id=ids.of("slider", parameter.name),
            marks=None,
            updatemode="drag",
            allow_direct_input=False,
            className="log" if span.log else "linear",
            **placed,
        )
    ]


def slider_properties(parameter: Number, values: Values) -> dict[str, Any]:
    """The ends, step and position of its slider, if it has one."""
    span = parameter.slider_for(values)
    if span is None or span.high <= span.low:
        return {}
    value = values[parameter.name]
    low, high, at = (
        float(parameter.entry(max(number, span.low)))
        for number in (span.low, span.high, span.low if value is None else value)
    )
    if span.log:
        low, high, at = math.log10(low), math.log10(high), math.log10(at)
        step = (high - low) / 100
    else:
        step = _round_step((high - low) / _SLIDER_STEPS)
    step = max(step, 1) if parameter.whole and not span.log else step
    return {"min": low, "max": high, "step": step, "value": at}


def _round_step(rough: float) -> float:
    power = math.floor(math.log10(rough))
    return max(step for m in (1, 2, 5) if (step := float(f"{m}e{power}")) <= rough * 1.001)
