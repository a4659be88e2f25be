"""Tables with years across the top and a series in each row, as FAO's and DLMtool's."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from itertools import islice, pairwise

from fishdash.data.cells.contents import age_in, is_missing, is_number
from fishdash.data.cells.grid import Grid, Origin, Row, cell_at
from fishdash.data.ledger import Ledger, Reason, Rows
from fishdash.data.series.body import COMMENT, check_width, is_comment, is_summary, year_of
from fishdash.data.series.frame import Frame, named
from fishdash.data.series.header import SEARCHED_ROWS
from fishdash.data.words.headings import CATCHES, OTHER, is_year_heading, meaning_of
from fishdash.data.words.parts import is_part_heading, is_period_heading, is_total, may_be_part
from fishdash.data.words.spelling import without_brackets, words_of
from fishdash.data.words.standing import standing_in
from fishdash.data.words.unit_words import unit_in

Line = tuple[int, Row]

_FEWEST_YEARS, _ROWS_ABOVE = 3, 60
_STOCK = re.compile(r"(asfis )?(species|stock|espece|especie|art|fiskeslag|common name)( \w+)?")
_UNIT = re.compile(r"(units?|measure|unite|unidade?|einheit|enhet)( \w+)*")
_FLAG = re.compile(r"|s ?\d*|flags?|symbols?|status|(y )?\d{4} (f|flag|s|status|symbol)")
_FLAGGED = re.compile(r"(?<=\d) ?[FE]$")
_NOT_KNOWN = ("...", "…", "O", "M", "L", "Q")  # FAO's flags for a 0 that stands for no data.
_BY_SIZE = re.compile(r"(vuln )?ca[al]\b.*")
_SINGLE = Reason("They are single values, and no series.", "routine")
_SAMPLES = Reason("They are samples by age or length.", "routine")
_BESIDE = Reason("It heads no year.", "routine")


@dataclass(frozen=True)
class Across:
    origin: Origin
    title: str
    header: Row
    years: dict[int, int]
    """By column."""
    lines: list[Line]
    footnotes: tuple[str, ...] = ()
    later: bool = False

    @property
    def labels(self) -> Row:
        """The headings to the left of the years."""
        return self.header[: min(self.years)]

    def places(self, pattern: re.Pattern[str]) -> list[int]:
        return [
            i for i, h in enumerate(self.labels) if pattern.fullmatch(words_of(without_brackets(h)))
        ]

    def beside(self) -> list[tuple[str, Reason]]:
        """Columns among or after the years that hold numbers, such as a total."""
        others = [i for i in range(len(self.labels), len(self.header)) if i not in self.years]
        held = [i for i in others if any(is_number(cell_at(row, i)) for _, row in self.lines)]
        return [(f"{self.origin}, column {place + 1}", _BESIDE) for place in held]


def years_in(row: Row) -> dict[int, int]:
    """By column, if the row is a run of years with labels before it and only flags between."""
    years = {place: year for place, cell in enumerate(row) if (year := year_of(cell))}
    if len(years) < _FEWEST_YEARS:
        return {}
    first, last = min(years), max(years)
    between = (row[i] for i in range(first, last) if i not in years)
    if not all(_FLAG.fullmatch(words_of(cell)) or is_summary(cell) for cell in between):
        return {}
    steps = [b - a for a, b in pairwise(years.values())]
    one_way = all(step > 0 for step in steps) or all(step < 0 for step in steps)
    yearly = 2 * sum(abs(step) == 1 for step in steps) > len(steps)
    headed = any(map(is_year_heading, row[:first]))
    outside = any(map(is_number, row[:first] + row[last + 1 :]))
    return years if one_way and (yearly or headed) and not outside else {}


def header_row(grid: Grid, start: int) -> int | None:
    for top, row in enumerate(islice(grid.rows, start, start + SEARCHED_ROWS), start):
        if years := years_in(row):
            below = grid.rows[top + 1 : top + 2]
            labelled = min(years) > 0 or (below and len(below[0]) == len(row) + 1)
            return top if labelled else None
    return None


def table(grid: Grid, top: int, title: str, rows: Rows) -> tuple[Across, int]:
    """It goes on over empty rows, as far as another row of headings."""
    header = grid.rows[top] if min(years_in(grid.rows[top])) else ("", *grid.rows[top])
    years, end = years_in(header), len(grid.rows)
    first = min(years)
    lines = _standings(grid, top, first, len(header))
    rows.take([top + 1])
    for number, row in enumerate(islice(grid.rows, top + 1, None), top + 2):
        cells = [cell for cell in row[first:] if not is_missing(cell)]
        label = " ".join(row[:first]).strip()
        if _heads_a_table(row, first, cells):
            end = number - 1
            break
        if is_comment(row):
            rows.skip(number, COMMENT)
        elif _BY_SIZE.fullmatch(words_of(label)):
            rows.skip(number, _SAMPLES)
        elif cells == [cell_at(row, first)] and len(years) > _FEWEST_YEARS and first == 1:
            rows.skip(number, _SINGLE)
        else:
            if cells:
                check_width(grid, number, row, len(header))
            lines.append((number, row))
    rows.take(number for number, _ in lines)
    near = grid.rows[max(top - _ROWS_ABOVE, 0) : end]
    units = (row[1] for row in near if len(row) > 1 and row[0].lower() in ("units", "unit"))
    if first == 1 and (unit := next(filter(None, units), "")) and not year_of(unit):
        title = f"{title} Catch ({unit})".strip()
    texts = (" ".join(filter(None, row)) for _, row in lines if cell_at(row, 0).startswith("*"))
    return Across(grid.origin, title, header, years, lines, tuple(texts)), end


def _standings(grid: Grid, top: int, first: int, width: int) -> list[Line]:
    """A row above the years may mark some as a forecast. A mark spans the blanks to its right."""
    marks = [cell_at(grid.rows[top - 1], i) for i in range(first, width)] if top else []
    if not any(map(standing_in, marks[1:])):
        return []
    for place in range(1, len(marks)):
        marks[place] = marks[place] or marks[place - 1]
    return [(top, ("Status", *[""] * (first - 1), *marks))]


def _heads_a_table(row: Row, first: int, cells: list[str]) -> bool:
    worded = bool(cells) and not any(map(is_number, cells))
    if any(map(is_year_heading, row[: first + 1])):
        return worded or bool(year_of(cells[0]) if cells else False)
    years = list(years_in(row).values()) if cells and year_of(cells[0]) else []
    return bool(years) and abs(years[-1] - years[0]) == len(years) - 1


def by_stock(table: Across, ledger: Ledger) -> tuple[dict[str, list[Line]], dict[str, str]]:
    """The rows and the long name of each stock. Both are empty if no column names one."""
    places = table.places(_STOCK)
    if not places:
        return {}, {}
    # Rows that differ only in what they measure, or by gear, are of one stock.
    where = [place for place, heading in enumerate(table.labels) if _is_place(heading)]
    groups: dict[tuple[str, ...], list[Line]] = {}
    nameless = []
    for number, row in table.lines:
        key = tuple(cell_at(row, place) for place in (places[0], *where))
        if any(map(is_number, row[len(table.labels) :])):
            if key[0] and not is_total(key[0]):
                groups.setdefault(key, []).append((number, row))
            else:
                nameless.append(number)
    ledger.leave_rows(table.origin, nameless, Reason("They name no stock, or a total.", "notable"))
    counts = Counter(key[0] for key in groups)
    ids = {key: key[0] if counts[key[0]] == 1 else ", ".join(filter(None, key)) for key in groups}
    return {ids[key]: lines for key, lines in groups.items()}, {ids[key]: key[0] for key in groups}


def _is_place(heading: str) -> bool:
    return is_part_heading(heading) and not re.search("gear|fleet", heading.lower())


def turned(table: Across, lines: list[Line]) -> Frame:
    """These rows as the columns of a frame."""
    headings, parts, kept, section = ["Year"], set(), [], ""
    for _, row in lines:
        label, unit = _label(table, row)
        if not any(row[len(table.labels) :]):
            section = label if meaning_of(label).kind in (*CATCHES, "index") else ""
            continue
        # Under "Fleet", B is a name and no biomass.
        kind = "" if len(label) < 3 and _by_part(table) else meaning_of(label).kind
        section = "" if kind else section
        group = "" if kind else section or _quantity(table, unit)
        if group and label and may_be_part(label) and not is_total(label):
            parts.add(len(headings))
        heading = f"{group} {label}".strip() or " ".join(row[: len(table.labels)])
        if kind == "catch" and (stated := re.search(r"Catch \((.*)\)$", table.title)):
            unit = unit or stated[1]
        headings.append(f"{heading} ({unit})" if unit else heading)
        kept.append(row)
        if is_total(label) and len(headings) - 2 in parts:  # A total closes its section.
            section = ""
    columns: list[Row] = [()] * len(table.header)
    for place in table.years:
        columns[place] = (table.header[place], *(_cell(table, row, place) for row in kept))
    records = [(place + 1, year, columns[place]) for place, year in table.years.items()]
    origin = replace(table.origin, turned=True, cells=columns)
    names = named(tuple(headings))
    return Frame(
        origin, table.title, names, 0, records, frozenset(parts), table.footnotes, table.later
    )


def _label(table: Across, row: Row) -> tuple[str, str]:
    """What tells a row from others of its stock, and its unit."""
    units, stocks = table.places(_UNIT), table.places(_STOCK)
    units = [place for place in units if not meaning_of(cell_at(row, place)).kind]
    words = []
    for place, heading in enumerate(table.labels):
        cell = cell_at(row, place)
        of_stock = stocks and _is_place(heading)
        if cell and place not in units and place not in stocks and not of_stock:
            numbered = is_number(cell) and (is_part_heading(heading) or is_period_heading(heading))
            words.append(f"{heading} {cell}" if numbered else cell)
    said = [word for word in words if meaning_of(word).kind or age_in(word)]
    return " ".join(said if stocks and said else words), " ".join(
        cell_at(row, i) for i in units
    ).strip()


def _by_part(table: Across) -> bool:
    return any(is_part_heading(heading) or is_period_heading(heading) for heading in table.labels)


def _quantity(table: Across, unit: str) -> str:
    """Rows by species or fleet, in tonnes or under such a title, are catches."""
    if not table.places(_STOCK) and not _by_part(table):
        return ""
    for text in (table.title, *table.origin.names):
        if (kind := meaning_of(text).kind) not in ("", OTHER):
            stated = "" if unit else unit_in(text, "catch")
            return f"{kind.capitalize()} ({stated})" if stated else kind.capitalize()
    return "Catch" if unit_in(f"({unit})", "catch") else ""


def _cell(table: Across, row: Row, place: int) -> str:
    cell = cell_at(row, place)
    if place + 1 not in table.years and cell == "0" and cell_at(row, place + 1) in _NOT_KNOWN:
        return ""
    if cell == "0 0" or (cell == "-" and table.places(_STOCK)):  # Negligible and nil, in FAO's.
        return "0"
    return _FLAGGED.sub("", cell) if cell.endswith(("F", "E")) else cell
