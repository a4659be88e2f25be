"""The one tab that shows every model."""

import json
import secrets
from contextlib import suppress
from dataclasses import replace
from typing import Any

from dash import MATCH, ClientsideFunction, Dash, Input, Output, State, dcc, html
from dash.exceptions import PreventUpdate

from fishdash.core.errors import InputError
from fishdash.core.findings import ADVICE_NOTE, RESEARCH_NOTE
from fishdash.core.own_stock import is_own
from fishdash.core.parameters import Values
from fishdash.core.scenario import Draft
from fishdash.exchange.links import Link, link_to_draft
from fishdash.exchange.scenario_file import FORMAT
from fishdash.models import find_model
from fishdash.ui import boxes, controls, drop_zone, files, ids, reports, study_controls
from fishdash.ui.ids import attributes
from fishdash.ui.wire import Opened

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
            _files() if model.from_files else html.P(RESEARCH_NOTE, className="research-note"),
            html.Div(id="controls", **loaded["controls"]),
            files.scenario_menu(link.draft.name),
            html.P(ADVICE_NOTE, className="research-note") if model.from_files else None,
        ],
        id="settings",
        **attributes(aria_label="Settings"),
    )
    fold = html.Button(
        "Your file and settings" if model.from_files else "Settings",
        id="fold-settings",
        **attributes(aria_expanded="false", aria_controls="settings"),
    )
    answer = html.P(
        id="answer", className="answer result", tabIndex=-1, **attributes(aria_live="polite")
    )
    toolbar = files.toolbar(reports.button(), reports.sheet_button(model))
    figures = [html.Dl(id="tiles", className="tiles result"), toolbar]
    views = [
        dcc.RadioItems(id="view", inline=True, **loaded["view"]),
        study_controls.switch(loaded),
    ]
    about = [html.Summary("About this model", id="about-title"), html.Div(id="about")]
    results = html.Main(
        [
            html.H1(model.label, className="unseen"),
            html.P(id="scenario-title"),
            html.Div(id="notices", role="status"),
            html.Div(id="failure", role="alert"),
            html.Div(answer, className="answer-place"),
            html.Div(figures, className="figures"),
            html.Ul(id="warnings", className="warnings result"),
            html.Div(views, className="views"),
            study_controls.panel(model, loaded),
            html.Div(id="view-controls", **loaded["view-controls"]),
            html.Div(id="exhibits", className="exhibits result"),
            html.Details(about, className="about prose"),
        ]
    )
    stores = [dcc.Store(id="opened", **loaded["opened"]), dcc.Store(id="followed")]
    return html.Div([fold, panel, results, *stores], className="workspace", key=model.name)


def _files() -> html.Div:
    check = html.A("Check or add to it", href="your-data", className="route")
    return drop_zone.straight_to_advice("Load a file", "or drop it here. ", check)


def reloaded(link: Link) -> dict[str, dict[str, Any]]:
    """The properties that a link sets, by component."""
    draft = link.draft
    panel, with_views = controls.build(draft, link.view.name)
    presets = {preset.name: preset.label for preset in draft.model.presets}
    own = is_own(draft.given)
    if own:  # It rests on a preset, as every scenario does, but no longer describes that stock.
        presets = {_OWN: "Your own stock", **presets}
    opened: Opened = {
        "model": draft.model.name,
        "preset": draft.preset.name,
        "chosen": _OWN if own else draft.preset.name,
        "own_link": link_to_draft(_as_loaded(draft), link.view.name) if own else None,
        "baseline": (link.study.tool != "wrong" and link.study.pinned) or _baseline(draft),
        "notices": link.notices,
        "rounded": boxes.rounded(draft.model, _each_checked(draft)),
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


def _each_checked(draft: Draft) -> Values:
    """The values in the boxes, whether or not they can be used together."""
    values = dict(draft.preset.values)
    for name in draft.given.keys() & values.keys():
        with suppress(InputError):
            values[name] = draft.model.by_name[name].check(draft.given[name])
    return values


def _baseline(draft: Draft) -> str:
    """What Reset goes back to, as the text of a scenario file."""
    start = _as_loaded(draft) if is_own(draft.given) else Draft(draft.model, draft.preset)
    heading = {"format": FORMAT, "model": start.model.name, "preset": start.preset.name}
    document = {**heading, "name": start.name, "parameters": dict(start.given)}
    return json.dumps(document, separators=(",", ":"))


def _as_loaded(draft: Draft) -> Draft:
    """An update keeps last year's settings, so all of it counts as loaded."""
    if not draft.model.from_files or draft.given.get("last_year"):
        return draft
    return replace(
        draft, given={k: v for k, v in draft.given.items() if k in draft.model.from_files}
    )


def register(app: Dash) -> None:
    study_controls.register(app)
    app.callback(
        Output("about", "children"),
        Input("about-title", "n_clicks"),
        State("opened", "data"),
        prevent_initial_call=True,
    )(_about)
    entry, slider = ids.of("entry", MATCH), ids.of("slider", MATCH)
    app.clientside_callback(
        ClientsideFunction("controls", "place"),
        Output(slider, "value"),
        Input(entry, "value"),
        *(State(slider, name) for name in ("value", "min", "max", "className")),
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


def _about(clicks: int | None, opened: Opened) -> dcc.Markdown:
    """Sent when first opened, because the typesetter is large."""
    if clicks != 1:
        raise PreventUpdate
    text = find_model(opened["model"]).about.read_text(encoding="utf-8")
    return dcc.Markdown(text, mathjax=True)
