"""NOAA's Stock SMART export: several header rows, and a column for each stock and quantity."""

import re
from functools import partial

from fishdash.core.errors import quoted
from fishdash.data.cells.contents import decimal_mark
from fishdash.data.cells.grid import Grid, Row, cell_at
from fishdash.data.cells.times import year_in
from fishdash.data.drafts import Column, Found, Part
from fishdash.data.ledger import Ledger, Reason, Rows
from fishdash.data.series.body import body
from fishdash.data.series.frame import Frame
from fishdash.data.words.headings import OTHER
from fishdash.data.words.spelling import compact
from fishdash.data.words.unit_words import is_count, unit_in


def part(grid: Grid, decimal: str, ledger: Ledger) -> Part | None:
    labels = {compact(next(filter(None, row), "")): i for i, row in enumerate(grid.rows[:20])}
    if not {"stockname", "parameter", "description", "unit"} <= labels.keys():
        return None
    header = {label: grid.rows[place] for label, place in labels.items()}
    names = header["stockname"]
    first = next(i for i, name in enumerate(names) if name)
    start = 1 + max(labels[label] for label in ("parameter", "description", "unit"))
    row = next(filter(any, grid.rows[start:]), ())
    year_column = next((i for i, cell in enumerate(row) if year_in(cell)), first + 1)
    account = Rows(grid)
    account.take(range(1, start + 1))
    records, _ = body(grid, start, names, year_column, account, ledger.notes)
    account.close(ledger)
    frame = Frame(grid.origin, "", names, year_column, records)
    rows = ((number, row) for number, _, row in frame.records)
    mark = decimal_mark(grid.origin, rows, decimal, grid.separator == ",")
    stocks = {name: name for name in names[max(first, year_column) + 1 :] if name}
    return Part(grid.origin, stocks, partial(_collect, frame, header, mark))


def _collect(frame: Frame, header: dict[str, Row], decimal: str, stock: str, found: Found) -> None:
    assessed = {
        place: year_in(cell_at(header.get("assessmentyear", ()), place)) or 0
        for place, name in enumerate(frame.headings)
        if name == stock
    }
    latest = max(assessed.values())
    if len(set(assessed.values())) > 1:
        found.leave(f"earlier assessments in {frame.origin}", Reason(f"That of {latest} is read."))
    for place in (place for place, year in assessed.items() if year == latest):
        parameter, description, unit = (
            cell_at(header[label], place) for label in ("parameter", "description", "unit")
        )
        kind = _kind(parameter.lower(), description.lower(), unit)
        column = Column(frame.origin, parameter, kind, unit_text=f"({unit})")
        column.fill(((number, year, row[place]) for number, year, row in frame.records), decimal)
        said = f'"{description[:100]}" in {quoted(unit)}'
        if kind == OTHER:
            size = parameter.lower() in ("catch", "abundance")
            column.set_aside(Reason(f"It is {said}.", "doubtful" if size else "notable"))
        else:
            column.remarks.append(f"{column} is {said}.")
        if latest:
            column.drop_after_assessment(latest)
        if column.values or column.fault:
            found.columns.append(column)


def _kind(parameter: str, description: str, unit: str) -> str:
    words = f"{description} {unit.lower()}"
    if parameter == "fmort":
        other = re.search(r"/|spr|exploitation|relative|change|intensity|harvest rate|ratio", words)
        return OTHER if other else "f"
    if parameter == "catch":
        counted = unit_in(f"({unit})", "numbers") and not re.search("ton|pound|lb", unit.lower())
        return OTHER if counted else "catch"
    if parameter != "abundance":
        return parameter if parameter in ("index", "recruitment") else OTHER
    if re.search(r"index|cpue|survey|swept|relative|/", words) or is_count(unit):
        return "index"
    if not unit_in(unit, "biomass") or re.search("gonad|egg|output", words):
        return OTHER
    return "ssb" if re.search("spawn|mature|ssb", words) else "biomass"
