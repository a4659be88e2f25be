"""Which columns of a frame hold series. Any other with numbers goes in the ledger."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

from fishdash.core.errors import quoted
from fishdash.data.cells.contents import is_error, is_missing, is_number
from fishdash.data.ledger import Ledger, Reason
from fishdash.data.series import ices
from fishdash.data.series.breakdown import is_key
from fishdash.data.series.frame import Frame
from fishdash.data.words.headings import BOUND, OTHER, kind_of_file, meaning_of
from fishdash.data.words.spelling import compact
from fishdash.text.wording import listing

_LABEL = Reason("Such a column describes the rows, and is no series.", "routine")
_BOUND = Reason("The ends of an interval are not used.", "routine")
_TEXT = Reason("It holds mostly text.", "routine")
_NO_PLACE = Reason("It has no place in a table of this layout.", "doubtful")
_AMOUNT = re.compile(r"[<>~≈*(\[ ]*[-+.]?\d")


def holds_series(frame: Frame, place: int) -> bool:
    return bool(frame.texts(place)) and _why_not(frame, place) is None


def account_for(frame: Frame, taken: set[int | None], ledger: Ledger) -> None:
    """`taken` are the columns that were read, as numbers or as labels."""
    skipped: dict[Reason, list[str]] = {}
    for place, heading in enumerate(frame.headings):
        if place not in taken and any(map(is_number, frame.texts(place))):
            skipped.setdefault(_why_not(frame, place) or _NO_PLACE, []).append(heading)
    for reason, headings in skipped.items():
        ledger.leave(f"{listed(headings)} in {frame.origin}", reason)


def listed(headings: Iterable[str], most: int = 8) -> str:
    names = list(map(quoted, headings))
    return listing(
        names if len(names) <= most + 1 else [*names[:most], f"{len(names) - most} more"]
    )


def kind_by_name(frame: Frame) -> str:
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
    if len(cells) == 1 and len(frame.records) > 1 and not kind_by_name(frame):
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
