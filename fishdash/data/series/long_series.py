"""Tables with a row for each year and series: RAM Legacy's, and those by fleet or survey."""

import re

from fishdash.data.series.drafts import Column
from fishdash.data.series.frame import Frame, Record
from fishdash.data.series.headings import OTHER, compact, meaning_of

_QUANTITIES = ("tsid", "variable", "quantity", "series", "parameter", "metric", "type", "name")
_FLEETS = ("fleet", "gear", "country", "survey", "indexname")
VALUES = ("tsvalue", "value", "data")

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


def grouped(frame: Frame, column: int) -> dict[str, list[Record]]:
    groups: dict[str, list[Record]] = {}
    for record in frame.records:
        groups.setdefault(record[2][column], []).append(record)
    return groups


def quantity_columns(frame: Frame, decimal: str) -> list[Column] | None:
    """None unless one column names the quantity and another holds its value."""
    label, value = frame.column(*_QUANTITIES), frame.column(*VALUES)
    if label is None or value is None:
        return None
    columns = []
    for name, records in grouped(frame, label).items():
        units = frame.only(records).texts(frame.column("unit", "units"))
        meaning = meaning_of(name)
        column = Column(
            frame.origin, name, meaning.kind, meaning.qualifier, " ".join([name, *units])
        )
        if compact(frame.headings[label]) == "tsid":
            _as_ram(column)
        if len(units) > 1:
            column.fail(records[0][0], "the series that starts here has several units. Use one.")
        column.fill(((number, year, row[value]) for number, year, row in records), decimal)
        columns.append(column)
    return columns


def fleet_column(frame: Frame) -> int | None:
    """The column that tells apart the rows of one year."""
    column = frame.column(*_FLEETS)
    if column is None or len({year for _, year, _ in frame.records}) == len(frame.records):
        return None
    names = frame.texts(column)
    return column if 1 < len(names) <= len(frame.records) / 2 else None


def _as_ram(column: Column) -> None:
    quantity, _, unit = column.heading.lower().partition("-")
    column.kind, column.rank = _RAM.get(quantity, (OTHER, 0))
    column.qualifier = ""
    column.unit_text = re.sub(r"(e\d\d)(?=\w)", r"\1 ", f"({unit})").replace("e00 ", "")
    if column.kind in ("catch", "landings", "biomass", "ssb") and not re.search("mt|kg|lb", unit):
        relative = column.kind in ("biomass", "ssb") and re.search("relative|index", unit)
        column.kind = "index" if relative else OTHER
        verdict = "taken as an index" if relative else "not used"
        column.remark = f"{column} is not a weight, so it is {verdict}."
    elif column.kind == "f" and not unit.startswith("1/"):
        column.kind = OTHER
