"""Reads the files that the page sends, with the user's corrections."""

from typing import NamedTuple

from dash import ClientsideFunction, Dash, Input, Output, html, no_update
from dash.exceptions import PreventUpdate

from fishdash.core.errors import InputError
from fishdash.data.reading import WhichDecimalError, WhichStockError
from fishdash.text.wording import without_options
from fishdash.ui.wire import Child, Read, Uploads
from fishdash.ui.your_data import packing, quota, requests, understood


class _Shown(NamedTuple):
    questions: list[Child]
    reading: packing.Packed | None = None
    view: list[Child] | None = None
    link: str = ""
    offer: list[Child] | None = None


def register(app: Dash) -> None:
    app.callback(
        Output("data-reply", "data"),
        Output("reading", "data"),
        Output("data-questions", "children"),
        Output("understood", "children"),
        Output("step-check", "hidden"),
        Output("quota-offer", "children"),
        Input("data-request", "data"),
        prevent_initial_call=True,
    )(_read)
    app.clientside_callback(
        ClientsideFunction("data", "opened"),
        Output("data-request", "data"),
        Input("your-data", "id"),
    )
    app.clientside_callback(ClientsideFunction("data", "replied"), Input("data-reply", "data"))


def _read(request: Uploads | None) -> tuple[object, ...]:
    """A refusal changes nothing, so what was loaded before stays."""
    if not request:
        raise PreventUpdate
    reply: Read = {"serial": request["serial"], "problem": "", "link": ""}
    try:
        shown = requests.attended(_understand, request)
    except InputError as error:
        return reply | {"problem": without_options(error)}, *[no_update] * 5
    reply["link"] = shown.link
    if shown.link and request.get("onward"):  # The page is about to be left.
        return reply, *[no_update] * 5
    return reply, shown.reading, shown.questions, shown.view, shown.view is None, shown.offer


def _understand(request: Uploads) -> _Shown:
    if not request["files"]:
        return _Shown([])
    questions: list[Child] = [_decimal(request["decimal"])] if request["decimal"] else []
    try:
        files = requests.files_of(request)
        reading = None if files.only_a_scenario else files.reading()
    except WhichStockError as error:
        return _Shown([*questions, _stock(error.stocks, None)])
    except WhichDecimalError as error:
        return _Shown([html.P(without_options(error), className="notice"), _decimal("")])
    link, offer = quota.offer(files, reading, request)
    if reading is None:
        return _Shown(questions, link=link, offer=offer)
    if reading.stocks:
        questions.append(_stock(reading.stocks, reading.stock))
    return _Shown(questions, packing.pack(reading), understood.view(reading), link, offer)


def _stock(stocks: tuple[str, ...], chosen: str | None) -> html.Div:
    options = {"": "Choose a stock…", **{stock: stock for stock in stocks}}
    picker = understood.select("stock", "", options, chosen or "", "Stock")
    label = html.Label(
        [f"These files hold {len(stocks):,} stocks. Which one? ", picker], className="label"
    )
    every = html.A(
        "Advise on all of them", href="all-stocks", id="advise-all", className="route button"
    )
    return html.Div([label, " or ", every], className="which-stock")


def _decimal(chosen: str) -> html.Label:
    options = {"": "Choose…", ".": "A point, as in 1.5", ",": "A comma, as in 1,5"}
    picker = understood.select("decimal", "", options, chosen, "Decimal mark")
    return html.Label(["What marks the decimals? ", picker], className="label")
