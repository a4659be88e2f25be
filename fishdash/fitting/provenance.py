"""What a scenario made from files says of them: what was read, left out, or is in doubt."""

from collections.abc import Sequence
from pathlib import PurePath

from fishdash.core.own_stock import DATA_WARNING, ORIGIN
from fishdash.core.scenario import NAME
from fishdash.data.reading import AgeTable, Reading, Series
from fishdash.models.advising.parameters import STOCK_ID
from fishdash.text import wording
from fishdash.text.wording import without_options

_REFERENCES = {"blim": "blim", "msy_btrigger": "btrigger", "fmsy": "fmsy"}


def given_by(reading: Reading, used: Sequence[str], notes: Sequence[str]) -> dict[str, object]:
    """The notes, the reference points and the assumptions of all new advice.

    `used` says what each series or table was taken as.
    """
    more = [f"{len(used) - 8} more"] if len(used) > 8 else []
    of_stock = f" for {reading.stock}" if reading.stock else ""
    opening = f"Read from {files_of(reading)}{of_stock}: {wording.listing([*used[:8], *more])}."
    origin = [opening, *reading.plain_notes, *notes, *map(str, reading.routine)]
    return {
        ORIGIN.name: printable(without_options(" ".join(origin)), ORIGIN.longest),
        DATA_WARNING.name: printable(
            without_options(" ".join(reading.doubts)), DATA_WARNING.longest
        ),
        STOCK_ID.name: printable(reading.stock, STOCK_ID.longest),
        "assumptions": "robust",
        **references_of(reading),
    }


def references_of(reading: Reading) -> dict[str, object]:
    return {_REFERENCES[its]: x for its, x in reading.references.items() if its in _REFERENCES}


def name_of(reading: Reading, file: str) -> str:
    return printable(reading.stock or PurePath(file).stem, NAME.longest)


def files_of(reading: Reading) -> str:
    items: list[Series | AgeTable] = [*reading.series, *reading.tables]
    files = list(dict.fromkeys([i.file for i in items if i.role] or [i.file for i in items]))
    return wording.listing(files if len(files) <= 4 else [*files[:4], "others"])


def printable(text: str, longest: int) -> str:
    text = " ".join("".join(c if c.isprintable() else " " for c in text).split())
    return text if len(text) <= longest else f"{text[: longest - 1]}…"
