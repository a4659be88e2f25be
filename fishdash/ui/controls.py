"""A control for each declared parameter."""

import json
import math
from collections.abc import Iterable
from itertools import groupby

from dash import dcc, html

from fishdash.core.errors import InputError, ParameterError
from fishdash.core.own_stock import is_own
from fishdash.core.parameters import Choice, Note, Number, Parameter, Values
from fishdash.core.records import Records
from fishdash.core.scenario import Draft, settle
from fishdash.ui import boxes, glossary, ids
from fishdash.ui.ids import attributes
from fishdash.ui.wire import Child

_SLIDER_STEPS = 200
_MOST_RADIOS = 4


def build(draft: Draft, view: str) -> tuple[list[Child], list[html.Div]]:
    """The side panel's controls, with the view's own first, and the tables above the charts."""
    model = draft.model
    values, problems = settle(model, draft.preset.values, draft.given)

    def controls(parameters: Iterable[Parameter]) -> list[html.Div]:
        return [_control(parameter, draft, values, view) for parameter in parameters]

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


def _control(parameter: Parameter, draft: Draft, values: Values, view: str) -> html.Div:
    name, entry = parameter.name, _entry(parameter, draft, values)
    problem = html.P(id=ids.of("problem", name), className="problem", role="alert")
    if isinstance(parameter, Records):
        parts: list[Child] = [_table(parameter, entry), problem]
    else:
        words = [parameter.help, *glossary.more_on(parameter.label)]
        help = html.P(words, id=f"help-{name}", className="help")
        parts = [*_field(parameter, entry, values), problem, help]
    look = classes(parameter, values, draft.preset.values, view, faulty=False)
    return html.Div(
        parts,
        id=ids.of("control", name),
        className=look,
        **attributes(data_name=name, data_if_blank=_if_blank(parameter, values)),
    )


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
            "help": c.help,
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
        html.P(parameter.help, id=f"help-{name}", className="help"),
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


def _if_blank(parameter: Parameter, values: Values) -> str:
    """Where assets/controls.js puts the slider of a box that is emptied, if not at its low end."""
    span = parameter.slider_for(values) if isinstance(parameter, Number) else None
    return parameter.entry(span.if_blank) if span and span.if_blank else ""


def _slider(parameter: Number, values: Values) -> list[dcc.Slider]:
    span = parameter.slider_for(values)
    if span is None or span.high <= span.low:
        return []
    value, blank = values[parameter.name], span.if_blank or span.low
    low, high, at = (
        float(parameter.entry(max(number, span.low)))
        for number in (span.low, span.high, blank if value is None else value)
    )
    if span.log:
        low, high, at = math.log10(low), math.log10(high), math.log10(at)
        step = (high - low) / 100
    else:
        step = _round_step((high - low) / _SLIDER_STEPS)
    return [
        dcc.Slider(
            low,
            high,
            max(step, 1) if parameter.whole and not span.log else step,
            value=at,
            id=ids.of("slider", parameter.name),
            marks=None,
            updatemode="drag",
            allow_direct_input=False,
            className="log" if span.log else "linear",
        )
    ]


def _round_step(rough: float) -> float:
    power = math.floor(math.log10(rough))
    return max(step for m in (1, 2, 5) if (step := float(f"{m}e{power}")) <= rough * 1.001)
