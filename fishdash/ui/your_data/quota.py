"""From files to the Your stock tab: in one step from a drop, or by a button on the Your data page."""

from dataclasses import replace
from urllib.parse import urlsplit

from dash import ClientsideFunction, Dash, Input, Output, html
from dash.exceptions import PreventUpdate

from fishdash.core.errors import InputError
from fishdash.core.own_stock import DATA_WARNING, ORIGIN
from fishdash.core.scenario import Draft
from fishdash.data.reading import Reading, WhichDecimalError, WhichStockError
from fishdash.exchange.links import link_to_draft, read_link
from fishdash.fitting.provenance import without_options
from fishdash.fitting.to_your_stock import draft_of
from fishdash.models.your_stock.series import SERIES, checked, rows_of
from fishdash.ui.wire import Child, Files, Read
from fishdash.ui.your_data import requests


def register(app: Dash) -> None:
    app.callback(
        Output("drop-reply", "data"), Input("drop-request", "data"), prevent_initial_call=True
    )(_dropped)
    app.clientside_callback(ClientsideFunction("data", "dropped"), Input("drop-reply", "data"))


def offer(reading: Reading, last_link: str) -> tuple[str, list[Child]]:
    """The link to the advice, if there can be any, and what the Your data page says of it."""
    try:
        link = _link(reading, last_link)
    except InputError as error:
        return "", [html.P(f"No quota yet. {without_options(error)}", className="notice")]
    button = html.A("Set a quota", href=link, id="set-quota", className="route button primary")
    return link, [button, html.Span("from these data. Check below that they were read rightly.")]


def _dropped(request: Files | None) -> Read:
    """With neither a link nor a problem, the Your data page has a question to ask."""
    if not request:
        raise PreventUpdate
    reply: Read = {"serial": request["serial"], "problem": "", "link": ""}
    try:
        return reply | {"link": requests.attended(_link_for, request)}
    except InputError as error:
        return reply | {"problem": without_options(error)}


def _link_for(request: Files) -> str:
    try:
        return offer(requests.reading_of(request), request.get("link", ""))[0]
    except (WhichStockError, WhichDecimalError):
        return ""


def _link(reading: Reading, last_link: str) -> str:
    """Settings stay if the catch is the same, as after a correction. Another stock starts afresh."""
    draft, address = draft_of(reading), urlsplit(last_link)
    before = read_link(draft.model, address.query, address.fragment).draft
    if _catch(before) == _catch(draft):
        data = {name: draft.given[name] for name in (SERIES.name, ORIGIN.name, DATA_WARNING.name)}
        if draft.given["stock_unit"]:
            data["stock_unit"] = draft.given["stock_unit"]
        given = {**draft.given, **before.given, **data}
        draft = replace(draft, given=given, name=before.name or draft.name)
    return link_to_draft(draft, "policy")


def _catch(draft: Draft) -> object:
    try:
        return rows_of(checked(draft.given.get(SERIES.name)), "catch")
    except InputError:
        return None
