"""What the page and the server send each other. The scripts in assets/ use the same keys."""

import json
from collections.abc import Mapping, Sequence
from typing import Literal, NotRequired, TypedDict

from dash.development.base_component import ComponentSingleType
from plotly.utils import PlotlyJSONEncoder

from fishdash.exchange.scenario_file import Document

Child = ComponentSingleType
"""A component, or text."""
Property = tuple[str | dict[str, object], str, object]
"""A component's id, the name of one of its properties, and the value that it should have."""


def to_json(content: object) -> str:
    return json.dumps(content, cls=PlotlyJSONEncoder, separators=(",", ":"))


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


class Asked(Numbered):
    """A tab's controls as they stand, and what the page needs for them."""

    model: str
    preset: str
    notices: list[str]
    view: str
    name: str | None
    entries: dict[str, object]
    boxes: dict[str, object]
    """Those of the study."""
    last: NotRequired[str | None]
    """The `brief` of the last state, whose values stand in for entries that cannot be used."""
    want: Literal["state", "answer", "ahead"]
    """One that is "ahead" is an answer that no one has asked for yet."""
    cards: NotRequired[int | None]
    """How many, from the first. None is all of them."""
    held: NotRequired[list[str]]
    """The digests of the pieces that the page has."""


class Piece(TypedDict):
    """A chart's layout or one of its traces. The content is left out if the page holds it."""

    digest: str
    content: NotRequired[object]


class Card(TypedDict):
    key: str
    frame: Child
    pieces: list[Piece]
    """The layout and then the traces. A table has none."""
    config: NotRequired[object]


class Shown(TypedDict):
    words: Mapping[str, Sequence[Child]]
    """By the id of their place."""
    cards: list[Card]
    whole: bool
    """Whether these are known to be all the cards."""


class Reply(TypedDict):
    state: Stored
    properties: list[Property]
    sound: bool
    shown: NotRequired[Shown]
    resting: NotRequired[list[Property]]
    """Where the sliders of empty boxes rest, now that the solve has given their numbers."""
    failure: NotRequired[Child]
    busy: NotRequired[bool]


class FileRequest(TypedDict):
    """What a button from `files.button` asks for."""

    state: Stored
    form: str


class Opened(TypedDict):
    """What a link brought to a tab. `stamp` tells one opening from the next."""

    model: str
    preset: str
    chosen: str
    own_link: str | None
    baseline: str
    """The scenario file that Compare uses while nothing is pinned."""
    notices: list[str]
    rounded: dict[str, tuple[str, str]]
    """A box's text as it opened, and the entry with all its digits that this stands for."""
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
