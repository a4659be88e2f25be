"""Tables in which a column names the quantity of each row, as RAM Legacy's."""

import re

from fishdash.data.cells.contents import is_number
from fishdash.data.drafts import Column
from fishdash.data.ledger import Reason
from fishdash.data.series.frame import Frame
from fishdash.data.units import TONNES
from fishdash.data.words.headings import CATCHES, OTHER, Meaning, meaning_of
from fishdash.data.words.spelling import compact
from fishdash.data.words.unit_words import unit_in

VALUES = (
    "tsvalue",
    "value",
    "data",
    "obs",
    "observation",
    "amount",
    "valeur",
    "valor",
    "wert",
    "verdi",
)
_QUANTITIES = ("tsid", "variable", "quantity", "series", "parameter", "metric", "type", "name")
_LETTERS = {"l": "landings", "d": "discards", "c": "catch"}
_MOST_LABELS = 200

_RAM = {
    "tcbest": ("catch", 0),
    "tc": ("catch", 1),
    "tl": ("landings", 0),
    "tbbest": ("biomass", 0),
    "tb": ("biomass", 1),
    "ssb": ("ssb", 0),
    "r": ("recruitment", 0),
    "f": ("f", 0),
    "cpue": ("index", 0),
    "cpuestand": ("index", 0),
    "cpueraw": ("index", 0),
    "survb": ("index", 0),
}


def label_and_value(frame: Frame) -> tuple[int, int] | None:
    """The column that names the quantity, and the one that holds its value."""
    value = frame.column(*VALUES)
    if value is not None:
        label = frame.column(*_QUANTITIES)
        label = (
            _telling(frame, {"catch", "landings", "index", "ssb", "biomass"})
            if label is None
            else label
        )
        return None if label is None else (label, value)
    catches = [i for i, heading in enumerate(frame.headings) if meaning_of(heading).kind in CATCHES]
    catches = [place for place in catches if any(map(is_number, frame.texts(place)))]
    catches = catches or [i for i, heading in enumerate(frame.headings) if _is_weight(heading)]
    label = (
        _telling(frame, {"landings", "discards"}) if len(catches) == 1 and frame.repeats else None
    )
    return None if label is None else (label, catches[0])


def _is_weight(heading: str) -> bool:
    """As "Tonnes", which does not say of what."""
    return meaning_of(heading) == Meaning() and unit_in(heading, "catch") in TONNES


def _telling(frame: Frame, kinds: set[str]) -> int | None:
    """A column of words, whatever its heading, in which one of these kinds is named."""
    for place in range(len(frame.headings)):
        texts = frame.texts(place)
        if 1 < len(texts) <= _MOST_LABELS and not any(map(is_number, texts)):
            letters = {text.lower() for text in texts}
            if {meaning_of(text).kind for text in texts} & kinds or letters == {"l", "d"}:
                return place
    return None


def column_of(name: str, frame: Frame, label: int, value: int) -> Column:
    """`frame` holds the rows of that name."""
    units = frame.texts(frame.column("unit", "units"))
    meaning = meaning_of(_LETTERS.get(name.lower(), name))
    unit_text = " ".join([name, *(f"({unit})" for unit in units[:1]), frame.headings[value]])
    column = Column(frame.origin, name, meaning.kind, meaning.qualifier, unit_text)
    if compact(frame.headings[label]) == "tsid":
        _as_ram(column)
    if len(units) > 1:
        column.fail(frame.records[0][0], "the series that starts here has several units. Use one.")
    return column


def _as_ram(column: Column) -> None:
    quantity, _, unit = column.heading.lower().partition("-")
    column.kind, column.rank = _RAM.get(quantity, (OTHER, 0))
    column.qualifier = ""
    column.unit_text = re.sub(r"(e\d\d)(?=\w)", r"\1 ", f"({unit})").replace("e00 ", "")
    if column.kind in ("biomass", "ssb") and not re.search("mt|kg|lb", unit):
        column.kind = "index"
        column.remarks.append(f"{column} is not a weight, so it is taken as an index.")
    elif column.kind in ("catch", "landings") and not re.search("mt|kg|lb", unit):
        column.set_aside(Reason("It is not a weight."))
    elif column.kind == "f" and not unit.startswith("1/"):
        column.kind = OTHER
