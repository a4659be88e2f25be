"""Which columns of a frame hold series. Any other with numbers goes in the ledger.

Where a heading does not say what its column is, the rest of the table may.
"""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

from fishdash.core.errors import quoted
from fishdash.data.cells.contents import is_error, is_missing, is_number
from fishdash.data.drafts import Column
from fishdash.data.ledger import Ledger, Reason
from fishdash.data.series import ices
from fishdash.data.series.breakdown import is_key
from fishdash.data.series.frame import Frame
from fishdash.data.units import TONNES
from fishdash.data.words.headings import (
    BOUND,
    CATCHES,
    OTHER,
    hints_in,
    is_money,
    kind_of_file,
    may_be_abundance,
    meaning_of,
    mentions_quota,
)
from fishdash.data.words.parts import is_average, may_be_part
from fishdash.data.words.spelling import compact, in_brackets, words_of
from fishdash.data.words.unit_words import unit_in
from fishdash.text.wording import listing

_LABEL = Reason("Such a column describes the rows, and is no series.", "routine")
_BOUND = Reason("The ends of an interval are not used.", "routine")
_TEXT = Reason("It holds mostly text.", "routine")
_NO_PLACE = Reason("It has no place in a table of this layout.", "doubtful")
_MONEY = Reason("Prices and values are not used.", "routine")
_SAME_WEIGHT = Reason("It is the catch in another unit.", "routine")
_QUANTITY = re.compile(r"|qty|quantity|quantite|cantidad|quantidade|menge|mengde|peso|poids|live")
_WHO_FISHED = re.compile(
    r"(gear|fleet|flag|country|geo|port|collection|engin|pays|flota|pais|redskap|fanggerat)\b.*"
)
_NOT_FISHED = re.compile(r"aquacult|farm|export|import|trade|consum|process|biomas|survey|stock")
_UNIT_WORD = re.compile(r"(?i)\b(tons?|mt|mil\w*|thousands?|numbers?|0+)\b")
_AMOUNT = re.compile(r"[<>~≈*(\[ ]*[-+.]?\d")


def holds_series(frame: Frame, place: int) -> bool:
    return bool(frame.texts(place)) and _why_not(frame, place) is None


def account_for(frame: Frame, taken: set[int | None], ledger: Ledger) -> None:
    """`taken` are the columns that were read, as numbers or as labels."""
    skipped: dict[Reason, list[str]] = {}
    for place, heading in enumerate(frame.headings):
        if place not in taken and any(map(is_number, frame.texts(place))):
            reason = _why_not(frame, place) or (_MONEY if is_money(heading) else _NO_PLACE)
            skipped.setdefault(reason, []).append(heading)
    for reason, headings in skipped.items():
        ledger.leave(f"{listed(headings)} in {frame.origin}", reason)


def listed(headings: Iterable[str], most: int = 8) -> str:
    names = list(map(quoted, headings))
    return listing(
        names if len(names) <= most + 1 else [*names[:most], f"{len(names) - most} more"]
    )


def name_by_context(frame: Frame, columns: list[Column]) -> None:
    """Gives a kind or a unit to columns whose own headings state none."""
    _by_file_name(frame, columns)
    if all(column.kind in ("", OTHER, "effort") for column in columns):
        _by_weight(frame, columns)
    stated = re.search(r"\((.*)\)|\b(?:in|en|em|i) (.*)", frame.title)
    if stated and hints_in(frame.title) == {"catch"}:
        unit = unit_in(f"({stated[1] or stated[2]})", "catch")
        for column in columns:
            bare = not in_brackets(column.unit_text) and not _UNIT_WORD.search(column.unit_text)
            if unit and bare and column.kind in CATCHES and not unit_in(column.unit_text, "catch"):
                column.unit_text += f" ({unit})"


def _by_file_name(frame: Frame, columns: list[Column]) -> None:
    """JABBA's three files have fleets for headings, and only their names tell them apart."""
    kind = _kind_by_name(frame)
    if kind in ("index", "index_error"):
        unnamed = _indices_among(columns, kind)
    else:
        unnamed = _amounts_among(columns, kind) if kind else []
    if len(unnamed) > 1 and any(column.heading.startswith("Column ") for column in unnamed):
        return
    for column in unnamed:
        column.kind = kind
        if kind in ("catch", "landings") and column.qualifier and may_be_part(column.heading):
            column.qualifier = f"fleet {column.qualifier}"
    if unnamed:
        what = {"index": "indices", "index_error": "errors of indices"}.get(kind, kind)
        headings = listed(column.heading for column in unnamed)
        unnamed[0].remarks.append(
            f"By its name or title, {frame.origin} is taken to hold {what}: {headings}."
        )


def _indices_among(columns: list[Column], kind: str) -> list[Column]:
    """Or their errors, in a file of that name."""
    known = {column.kind for column in columns} - {"", OTHER, "effort"}
    plain = any(column.kind == kind and not column.qualifier for column in columns)
    if known - {"index", "index_error"} or plain or (kind == "index_error" and len(known) > 1):
        return []  # A column headed "cpue" is what the file is named for.
    open_kinds = ("", "index") if kind == "index_error" else ("",)
    unnamed = [c for c in columns if c.kind in open_kinds and may_be_abundance(c.heading)]
    return [] if kind == "index" and "index_error" in known and len(unnamed) > 1 else unnamed


def _amounts_among(columns: list[Column], kind: str) -> list[Column]:
    """Only a catch comes in several parts. Beside any known quantity, a column might be anything."""
    unnamed = [column for column in columns if not column.kind]
    if any(column.kind not in ("", OTHER, "effort") for column in columns):
        return []
    if len(unnamed) == 1:
        return unnamed
    parts = [c for c in unnamed if may_be_abundance(c.heading) and not is_average(c.heading)]
    return parts if kind in ("catch", "landings") else []


def _by_weight(frame: Frame, columns: list[Column]) -> None:
    """Bare tonnes by gear, port or country are a catch, as in official statistics."""
    if not any(_WHO_FISHED.fullmatch(words_of(heading)) for heading in frame.headings):
        return
    cells = (cell for _, _, row in frame.records[:200] for cell in row if not is_number(cell))
    said = {frame.title, *frame.origin.names, *cells}
    if any(mentions_quota(text) or _NOT_FISHED.search(words_of(text)) for text in said):
        return
    stated = frame.texts(frame.column("unit", "units", "measure"))
    weights: dict[str, list[Column]] = {}
    for column in columns:
        if not column.kind and _QUANTITY.fullmatch(column.qualifier) and len(stated) < 2:
            text = " ".join([column.unit_text, *(f"({unit})" for unit in stated)])
            weights.setdefault(unit_in(text, "catch"), []).append(column)
    unit = "t" if "t" in weights else next(filter(TONNES.get, weights), "")
    if not unit or len(weights[unit]) > 1:
        return
    (catch,) = weights.pop(unit)
    catch.kind, catch.qualifier, catch.unit_text = "catch", "", f"({unit})"
    catch.remarks.append(f"{catch} is a weight by fleet or country, so it is taken as the catch.")
    for other in (column for key in weights if key in TONNES for column in weights[key]):
        other.set_aside(_SAME_WEIGHT)


def _kind_by_name(frame: Frame) -> str:
    """What the names of the file and the sheet say that it holds. A title may say catch."""
    by_title = kind_of_file(frame.title)
    by_name = next(filter(None, map(kind_of_file, frame.origin.names)), "")
    return by_name or (by_title if by_title in ("catch", "landings") else "")


def _why_not(frame: Frame, place: int) -> Reason | None:
    heading = frame.headings[place]
    kind = meaning_of(heading).kind
    if ices.is_descriptive(heading) or _numbers_the_rows(frame, place) or is_key(frame, place):
        return _LABEL
    if kind == BOUND:
        return _BOUND
    cells = Counter(row[place] for _, _, row in frame.records)
    texts = [cell for cell in cells if not is_missing(cell)]
    if kind in ("catch", "landings") and any(letter.isdigit() for letter in "".join(texts)):
        return None
    if kind not in ("", OTHER):
        return None if any(_AMOUNT.match(text) or is_error(text) for text in texts) else _TEXT
    if len(cells) == 1 and len(frame.records) > 1 and not _kind_by_name(frame):
        return _LABEL
    return None if 2 * sum(is_number(t) or is_error(t) for t in texts) >= len(texts) else _TEXT


def _numbers_the_rows(frame: Frame, place: int) -> bool:
    """As R and pandas leave them, before the year."""
    name = compact(frame.headings[place])
    if place > frame.year_column or not re.fullmatch(r"x?1?|id|no|nr|row|index", name):
        return False
    cells = [row[place] for _, _, row in frame.records]
    if not all(cell.isdecimal() and len(cell) < 10 for cell in cells):
        return False
    return name != "index" or (
        len(cells) > 2 and {int(b) - int(a) for a, b in pairwise(cells)} == {1}
    )
