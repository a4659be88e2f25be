"""What an advice sheet is made of. Paper may shorten a part, and the workbook holds all of it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from fishdash.core.findings import Chart
from fishdash.core.scenario import Scenario
from fishdash.text import wording


@dataclass(frozen=True)
class Entry:
    """A cell: words for the page, and for a workbook the number behind them, with its format."""

    text: str
    value: float | None = None
    format: str = "General"
    alert: bool = False


MISSING = Entry("–")


@dataclass(frozen=True)
class Grid:
    name: str
    """Of its sheet in the workbook."""
    caption: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Entry]]
    """The last entry of a short row runs on to the end."""
    marked: int | None = None
    printed_rows: Sequence[int] | None = None
    printed_columns: Sequence[int] | None = None
    """Those that paper has room for, if not all."""


@dataclass(frozen=True)
class Words:
    text: str


@dataclass(frozen=True)
class Items:
    texts: Sequence[str]
    numbered: bool = False
    room: int = 3000
    """On paper, in characters."""


@dataclass(frozen=True)
class Settings:
    rows: Sequence[tuple[str, Entry, str]]
    """A label, a value, and the unit of its number."""


@dataclass(frozen=True)
class Row:
    """Side by side."""

    parts: Sequence[Chart | Grid]


Part = Words | Items | Grid | Settings | Row


@dataclass(frozen=True)
class Section:
    title: str
    parts: Sequence[Part]


@dataclass(frozen=True)
class Tile:
    label: str
    entry: Entry
    unit: str = ""
    note: str = ""


@dataclass(frozen=True)
class Content:
    scenario: Scenario
    name: str
    title: str
    standing: str
    """That it is not official, and whether the data are real."""
    failures: Sequence[str]
    advice: str
    tiles: Sequence[Tile]
    reasons: str
    hardest_test: str
    cautions: str
    """In one line."""
    first_page: Sequence[Section]
    later_pages: Sequence[Section]
    imprint: str

    @property
    def sections(self) -> list[Section]:
        return [*self.first_page, *self.later_pages]


def figure(value: float, digits: int = 3) -> str:
    """Millions are written out, as they are in a quota."""
    return f"{value:,.0f}" if 1e6 <= value < 1e12 else wording.number(value, digits)


def amount(value: float | None, digits: int = 3) -> Entry:
    if value is None or not math.isfinite(value):
        return MISSING
    places = max(digits - 1 - math.floor(math.log10(abs(value))), 0) if value else 0
    return Entry(figure(value, digits), float(value), f"#,##0.{'0' * places}".rstrip("."))


def rough(value: float) -> Entry:
    """Shown to three digits."""
    return Entry(wording.number(float(f"{value:.3g}")), value, amount(value).format)


def year(value: int) -> Entry:
    return Entry(str(value), int(value), "0")


def change(percent: float) -> Entry:
    if not math.isfinite(percent):
        return MISSING
    return Entry(wording.percent(percent / 100, signed=True), percent / 100, "+0.0%;-0.0%;0%")


def chance(probability: float | None, limit: float | None = None) -> Entry:
    """It reads as it does in a sentence. One that is over a limit is marked."""
    if probability is None or math.isnan(probability):
        return MISSING
    text = wording.chance(probability, limit=limit or 0.05)
    places = len(text.partition(".")[2].rstrip("%"))
    shown = f"0.{'0' * places}".rstrip(".") + "%" if text[0].isdigit() else f'"{text}"'
    return Entry(text, probability, shown, alert=limit is not None and probability > limit)


def with_unit(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 1].rstrip()}…"
