"""Reads the files that the page sends, with the user's corrections."""

from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, html, no_update
from dash.exceptions import PreventUpdate

from fishdash.cache import memo
from fishdash.data.reader import read
from fishdash.data.reading import Choices, Source, WhichDecimalError, WhichStockError
from fishdash.errors import InputError
from fishdash.ui import jobs
from fishdash.ui.files import uploaded_bytes
from fishdash.ui.your_data import packing, understood

_LARGE_CHARACTERS = 2_000_000


def register(app: Dash) -> None:
    app.callback(
        Output("data-reply", "data"),
        Output("reading", "data"),
        Output("data-questions", "children"),
        Output("understood", "children"),
        Output("step-check", "hidden"),
        Input("data-request", "data"),
        prevent_initial_call=True,
    )(_read)
    app.clientside_callback(
        ClientsideFunction("data", "opened"),
        Output("data-request", "data"),
        Input("your-data", "id"),
    )
    app.clientside_callback(ClientsideFunction("data", "replied"), Input("data-reply", "data"))


def _read(request: dict[str, Any] | None) -> tuple[Any, ...]:
    """A refusal changes nothing, so what was loaded before stays."""
    if not request:
        raise PreventUpdate
    reply = {"serial": request["serial"], "problem": ""}
    large = sum(len(file["content"]) for file in request["files"]) > _LARGE_CHARACTERS
    try:
        return reply, *jobs.run("read", "long" if large else "short", {}, _understand, request)
    except InputError as error:
        return reply | {"problem": understood.for_page(error)}, *[no_update] * 4


def _understand(request: dict[str, Any]) -> tuple[Any, ...]:
    if not request["files"]:
        return None, [], None, True
    memo.current_tally().before_solving()  # Nothing of a file is cached, so it always takes a turn.
    choices = Choices(request["stock"], request["roles"], request["units"], request["decimal"])
    questions = [_decimal(choices.decimal)] if choices.decimal else []
    sources = [Source(file["name"], uploaded_bytes(file["content"])) for file in request["files"]]
    try:
        reading = read(sources, choices)
    except WhichStockError as error:
        return None, [*questions, _stock(error.stocks, None)], None, True
    except WhichDecimalError as error:
        return (
            None,
            [html.P(understood.for_page(error), className="notice"), _decimal("")],
            None,
            True,
        )
    if reading.stocks:
        questions.append(_stock(reading.stocks, choices.stock))
    return packing.pack(reading), questions, understood.view(reading), False


def _stock(stocks: tuple[str, ...], chosen: str | None) -> html.Label:
    options = {"": "Choose a stock…", **{stock: stock for stock in stocks}}
    picker = understood.select("stock", "", options, chosen or "", "Stock")
    return html.Label(
        [f"These files hold {len(stocks):,} stocks. Which one? ", picker], className="label"
    )


def _decimal(chosen: str) -> html.Label:
    options = {"": "Choose…", ".": "A point, as in 1.5", ",": "A comma, as in 1,5"}
    picker = understood.select("decimal", "", options, chosen, "Decimal mark")
    return html.Label(["What marks the decimals? ", picker], className="label")
