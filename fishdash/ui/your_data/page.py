"""The parts of the page that are there before any file is."""

import secrets

from dash import dcc, html

from fishdash.core.parameters import Choice, Number, Parameter
from fishdash.fitting.questions import DEFAULTS, FIT, PLAN, QUESTIONS
from fishdash.ui import drop_zone, ids
from fishdash.ui.ids import attributes
from fishdash.ui.wire import Child

_SAMPLES = "assets/samples"
_TEMPLATES = {
    "catch-and-index": "catch and index",
    "catch-and-biomass": "catch and biomass",
    "at-age": "at-age tables",
}


def layout() -> html.Main:
    steps = [
        html.H1("Your data"),
        html.P(
            "From your own catches to a quota. The files stay in this browser tab: the "
            "server reads them and keeps no copy.",
            className="lead",
        ),
        _step("1. Load your files", *_loader()),
        _step("2. Check what was understood", html.Div(id="understood"), id="step-check"),
        _step(
            "Aside: a simple fit, for the research tabs",
            html.P(
                "These tabs find the optimum for a stock that is known exactly. They take this fit as "
                "the truth, so use “Set a quota” above for a quota.",
            ),
            _form(FIT),
            html.Div(id="fit-failure", role="alert"),
            html.Div(id="fit-results", className="result"),
            id="step-fit",
        ),
        _step("Add prices, and open the research tab", _form(PLAN), *_exits(), id="step-plan"),
        *(dcc.Store(id=name) for name in ("data-request", "data-reply", "reading")),
        *(
            dcc.Store(id=name)
            for name in ("fit-request", "fit-reply", "fit-link", "history-request")
        ),
    ]
    return html.Main(steps, id="your-data", key=secrets.token_hex(4))  # Mounts afresh each time.


def _step(title: str, *content: Child, id: str = "step-load") -> html.Section:
    return html.Section(
        [html.H2(title), *content], id=id, className="step", hidden=id != "step-load"
    )


def _loader() -> list[Child]:
    zone = drop_zone.zone(
        "Choose files",
        "or drop them here: catch with an index or a biomass, or at-age tables. CSV, text or "
        "a spreadsheet, as ICES, TAF, NOAA, RAM Legacy, CMSY, JABBA or Lowestoft lay them out.",
    )
    paste = [
        html.Summary("Paste from a spreadsheet"),
        html.Label("A table with its headings", htmlFor="pasted", className="unseen"),
        html.Textarea(id="pasted", rows=6, placeholder="Year\tCatch (t)\tCPUE", spellCheck="false"),
        html.Button("Read the pasted table", id="read-pasted"),
    ]
    examples = [
        html.Button(
            f"Invented example: {_TEMPLATES.get(name, 'three stocks')}",
            **attributes(data_example=f"{_SAMPLES}/invented-{name}.csv"),
        )
        for name in ("catch-and-index", "at-age", "three-stocks")
    ]
    templates = [
        html.A(label, href=f"{_SAMPLES}/template-{name}.csv", download=f"template-{name}.csv")
        for name, label in _TEMPLATES.items()
    ]
    return [
        zone,
        html.Details(paste),
        html.Div([*examples, html.Span("Templates:"), *templates], className="row samples"),
        html.Ul(id="loaded-files", **attributes(aria_label="Loaded files")),
        drop_zone.problem(),
        html.Div(id="data-questions"),
        html.Div(id="quota-offer"),
    ]


def _exits() -> list[Child]:
    buttons = [
        html.Button("Open the policy", id="open-policy", className="primary"),
        html.Button("Save as a scenario file", id="save-fit"),
    ]
    return [
        html.P(id="plan-problem", className="notice", role="alert"),
        html.Div(buttons, className="row"),
        dcc.Download(id="fit-file"),
    ]


def _form(group: str) -> html.Div:
    fields = [_field(question) for question in QUESTIONS.values() if question.group == group]
    return html.Div(fields, className="form")


def _field(question: Parameter) -> html.Div:
    name, entry = question.name, question.entry(DEFAULTS[question.name])
    identity = ids.of(question.group, name)
    unit = html.Span(question.unit_in({}), id=f"unit-{name}", className="unit")
    field: list[Child]
    if isinstance(question, Choice):
        options = [{"label": label, "value": key} for key, label in question.options.items()]
        field = [
            html.Span(question.label, className="label"),
            dcc.RadioItems(
                options, entry, id=identity, persistence=True, persistence_type="session"
            ),
        ]
    else:
        hint = question.blank if isinstance(question, Number) else None
        target = ids.in_page(question.group, name)
        field = [
            html.Label([question.label, " ", unit], htmlFor=target, className="label"),
            dcc.Input(
                entry,
                id=identity,
                type="text",
                debounce=True,
                placeholder=hint,
                persistence=True,
                persistence_type="session",
            ),
        ]
    notes = [
        html.P(id=f"problem-{name}", className="problem", role="alert"),
        html.P(question.help, id=f"help-{name}", className="help"),
    ]
    return html.Div(
        [*field, *notes],
        id=f"question-{name}",
        className=f"control {type(question).__name__.lower()}",
        hidden=True,
        **attributes(data_name=name),
    )
