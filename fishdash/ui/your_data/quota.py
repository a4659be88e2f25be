"""From files to the Your stock tab: in one step from a drop, or by a button on the Your data page."""

from dataclasses import replace
from typing import cast
from urllib.parse import urlsplit

from dash import ClientsideFunction, Dash, Input, Output, html
from dash.exceptions import PreventUpdate

from fishdash.core.errors import InputError
from fishdash.core.records import Record
from fishdash.core.scenario import Draft
from fishdash.data.reading import Reading, WhichDecimalError, WhichStockError
from fishdash.exchange.links import link_to_draft, read_link
from fishdash.models.your_stock.series import SERIES
from fishdash.rounds.files import Files
from fishdash.rounds.merging import WhichMergeError
from fishdash.text.wording import without_options
from fishdash.ui.wire import Child, Read, Uploads
from fishdash.ui.your_data import requests


def register(app: Dash) -> None:
    app.callback(
        Output("drop-reply", "data"), Input("drop-request", "data"), prevent_initial_call=True
    )(_dropped)
    app.clientside_callback(ClientsideFunction("data", "dropped"), Input("drop-reply", "data"))


def offer(files: Files, reading: Reading | None, request: Uploads) -> tuple[str, list[Child]]:
    """The link to the advice, if there can be any, and what the Your data page says of it."""
    if reading and _asks_for_the_catch(reading) and not files.scenario:
        return "", [_notice("No quota yet. Say below which column is the catch.")]
    try:
        link = _link(files, reading, request)
    except WhichMergeError as error:
        return "", [_notice(error), html.Button("Yes, it is the same stock", id="same-stock")]
    except InputError as error:
        return "", [_notice(f"No quota yet. {error}")]
    if reading is None:
        label, words = "Open the scenario", "or add this year's data to update it."
    else:
        label = "Update last year's advice" if files.scenario else "Set a quota"
        words = "from these data. Check below that they were read rightly."
    button = html.A(label, href=link, id="set-quota", className="route button primary")
    return link, [button, html.Span(words)]


def _asks_for_the_catch(reading: Reading) -> bool:
    lacking = not reading.one_of("catch") and not reading.tables
    return lacking and any(series.in_doubt for series in reading.series)


def _notice(message: object) -> html.P:
    return html.P(without_options(message), className="notice")


def _dropped(request: Uploads | None) -> Read:
    """With neither a link nor a problem, the Your data page has a question to ask."""
    if not request:
        raise PreventUpdate
    reply: Read = {"serial": request["serial"], "problem": "", "link": ""}
    try:
        return reply | {"link": requests.attended(_link_for, request)}
    except InputError as error:
        return reply | {"problem": without_options(error)}


def _link_for(request: Uploads) -> str:
    try:
        files = requests.files_of(request)
        return offer(files, None if files.only_a_scenario else files.reading(), request)[0]
    except (WhichStockError, WhichDecimalError):
        return ""


def _link(files: Files, reading: Reading | None, request: Uploads) -> str:
    """Settings stay if the stock is the same, as after a correction. Another stock starts afresh."""
    draft = files.draft(reading, {}, request.get("same_stock", False))
    if files.scenario or files.settings:
        return link_to_draft(draft, "policy")
    address = urlsplit(request.get("link", ""))
    before = read_link(draft.model, address.query, address.fragment).draft
    if address.path == draft.model.name and _identity(before) == _identity(draft):
        answers = {"blim", "btrigger", "fmsy", "f_ages", "plus_group"}
        data = {
            k: v for k, v in draft.given.items() if k not in answers and (v or k != "stock_unit")
        }
        given = {**draft.given, **before.given, **data}
        given["assumptions"] = {**before.preset.values, **before.given}["assumptions"]
        if "series" in given:
            given["series"] = _with_kinds(_rows(draft), _rows(before))
        draft = replace(draft, given=given, name=before.name or draft.name)
    return link_to_draft(draft, "policy")


def _rows(draft: Draft) -> list[Record]:
    name = draft.model.from_files[0]
    try:
        return cast(list[Record], draft.model.parameter(name).check(draft.given.get(name)))
    except InputError:
        return []


def _identity(draft: Draft) -> list[Record]:
    """The catch, or the stock numbers."""
    return [row for row in _rows(draft) if row["role"] in ("catch", "numbers")]


def _with_kinds(rows: list[Record], earlier: list[Record]) -> list[Record]:
    """Each index keeps the kind and the time of year that the user may have given it."""
    kept = {
        (row["name"], row["role"]): {key: row[key] for key in SERIES.settings} for row in earlier
    }
    return [row | kept.get((row["name"], row["role"]), {}) for row in rows]
