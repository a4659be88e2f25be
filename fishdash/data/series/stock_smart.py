"""NOAA's Stock SMART export: several header rows, and a column for each stock and quantity."""

import re
from functools import partial

from fishdash.core.errors import quoted
from fishdash.data.cells.contents import decimal_mark, year_in
from fishdash.data.cells.grid import Grid, Row, cell_at
from fishdash.data.series.drafts import Column, Found, Part
from fishdash.data.series.frame import Frame, body
from fishdash.data.series.headings import OTHER, compact
from fishdash.data.unit_words import unit_in


def part(grid: Grid, decimal: str, notes: list[str]) -> Part | None:
    labels = {compact(next(filter(None, row), "")): i for i, row in enumerate(grid.rows[:20])}
    if not {"stockname", "parameter", "description", "unit"} <= labels.keys():
        return None
    header = {label: grid.rows[place] for label, place in labels.items()}
    names = header["stockname"]
    first = next(i for i, name in enumerate(names) if name)
    start = 1 + max(labels[label] for label in ("parameter", "description", "unit"))
    row = next(filter(any, grid.rows[start:]), ())
    year_column = next((i for i, cell in enumerate(row) if year_in(cell)), first + 1)
    frame = Frame(grid.origin, "", names, year_column, body(grid, start, names, year_column, notes))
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
        found.notes.append(f"{frame.origin} has several assessments. That of {latest} is read.")
    for place in (place for place, year in assessed.items() if year == latest):
        parameter, description, unit = (
            cell_at(header[label], place) for label in ("parameter", "description", "unit")
        )
        kind = _kind(parameter.lower(), description.lower(), unit)
        column = Column(frame.origin, parameter, kind, unit_text=f"({unit})")
        column.fill(((number, year, row[place]) for number, year, row in frame.records), decimal)
        verdict = ", which is not used" if kind == OTHER else ""
        column.remark = f'{column} is "{description[:100]}" in {quoted(unit)}{verdict}.'
        if latest and kind == "catch":
            column.drop_from(latest, found.notes)
        if latest and max(column.values, default=0) > latest:
            column.remark += f" Its years after {latest}, that of the assessment, are projections."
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
    if re.search(r"index|cpue|survey|swept|relative|/", words):
        return "index"
    if not unit_in(unit, "biomass") or re.search("gonad|egg|output", words):
        return OTHER
    return "ssb" if re.search("spawn|mature|ssb", words) else "biomass"
