"""What the page and the server send each other. The scripts in assets/ use the same keys."""

from typing import Literal, NotRequired, TypedDict

from dash.development.base_component import ComponentSingleType

from fishdash.exchange.scenario_file import Document

Child = ComponentSingleType
"""A component, or text."""


class Numbered(TypedDict, total=False):
    """assets/solving.js adds these to a request, so that a newer one can stop it."""

    page: str
    serial: int


class Stored(Numbered):
    """A tab's state. Whatever comes back is checked again."""

    scenario: Document
    brief: str
    tab: str
    view: str
    study: dict[str, str]
    study_in_use: dict[str, str]
    link: str
    title: str
    stamp: str


class Opened(TypedDict):
    """What a link brought to a tab. `stamp` tells one opening from the next."""

    model: str
    preset: str
    chosen: str
    own_link: str | None
    notices: list[str]
    stamp: str


class Solved(TypedDict):
    serial: int
    solved: bool
    busy: bool


class Upload(TypedDict):
    name: str
    content: str


class Uploads(TypedDict):
    """A user's files, with their corrections. `link` is the Your stock tab as it was left."""

    serial: int
    files: list[Upload]
    stock: str | None
    roles: dict[str, str]
    units: dict[str, str]
    decimal: str
    link: NotRequired[str]
    onward: NotRequired[bool]
    same_stock: NotRequired[bool]


class AllStocks(Uploads):
    page: str
    settings: dict[str, str]
    want: Literal["rows", "zip", "link"]
    """The link is that of `stock`."""


class StockRow(TypedDict):
    place: int
    cells: list[str]
    keys: list[str | float | None]
    """What each column sorts by."""
    hover: str
    reliable: bool
    opens: bool


class StocksReply(TypedDict, total=False):
    serial: int
    solved: bool
    busy: bool
    unfinished: bool
    problem: str
    total: int
    rows: list[StockRow]
    link: str


class Read(TypedDict):
    serial: int
    problem: str
    link: str


class Download(TypedDict):
    content: str
    filename: str
    type: str
