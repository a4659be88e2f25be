"""A table's headings, which may take several rows."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from functools import reduce
from itertools import islice, pairwise, zip_longest

from fishdash.data.cells.contents import age_in, is_missing, is_number
from fishdash.data.cells.grid import Grid, Row, cell_at
from fishdash.data.cells.times import year_in
from fishdash.data.series.body import is_comment, year_of
from fishdash.data.words.headings import CATCHES, OTHER, is_year_heading, meaning_of
from fishdash.data.words.parts import is_part, is_total, may_be_part
from fishdash.data.words.unit_words import is_unit, unit_in

SEARCHED_ROWS = 500
_MOST_ROWS_ABOVE, _MOST_ROWS_BELOW = 2, 3
_CODE = re.compile(r"\d\d?(\.\d\d?)*|1000")


@dataclass(frozen=True)
class Header:
    cells: Row
    year_column: int
    first: int
    end: int
    """Its rows are `grid.rows[first:end]`."""
    parts: frozenset[int] = frozenset()
    caption: str = ""
    """What stands over a row of ages."""


def header_at(grid: Grid, top: int, cells: Row, column: int) -> Header:
    """`top` is the row that heads the years. Groups may stand above it, and parts or units below."""
    rest = enumerate(islice(grid.rows, top + 1, top + SEARCHED_ROWS), top + 1)
    below = list(islice(((i, row) for i, row in rest if any(row) and not is_comment(row)), 30))
    data = [row for _, row in below if any(map(year_of, row[column : column + 2]))]
    if data and len(cells) < len(data[0]) and not _is_sub_heading(cells, below[0][1], column):
        cells, column = _widened(cells, column, data, grid.separator)
    stack = [cells]
    for upper in reversed(grid.rows[max(top - _MOST_ROWS_ABOVE, 0) : top]):
        if not _is_group_row(upper, stack[0], column):
            break
        stack.insert(0, upper)
    header = reduce(_joined, stack[1:], Header(stack[0], column, top + 1 - len(stack), top + 1))
    for place, row in below[:_MOST_ROWS_BELOW]:
        if not _is_sub_heading(header.cells, row, column):
            break
        header = replace(_joined(header, row), end=place + 1)
    if column > 0 and not header.cells[0]:  # Row names, as R and pandas write them.
        header = replace(header, cells=("row names", *header.cells[1:]))
    return header


def _widened(header: Row, column: int, data: list[Row], separator: str) -> tuple[Row, int]:
    """A header may mix spaces with tabs, or have no cell over R's row names."""
    width = len(data[0])
    for pattern in (r"\s{2,}", r"\s+(?![(\[])") if separator == "\t" else ():
        parts = tuple(part for cell in header for part in re.split(pattern, cell))
        if len(parts) == width:
            return parts, next((i for i, c in enumerate(parts) if is_year_heading(c)), column)
    if len(header) == width - 1 and all(year_in(cell_at(row, column + 1)) for row in data):
        same = all(row[0] == row[column + 1] for row in data)
        if same or not any(year_in(row[column]) for row in data):
            return ("", *header), column + 1
    return header, column


def _is_group_row(upper: Row, lower: Row, column: int) -> bool:
    """Not a title: it names fleets or quantities, or the headings under it do not say enough."""
    groups = [cell for cell in upper if cell]
    if not groups or cell_at(upper, column) or is_comment(upper) or any(map(is_number, groups)):
        return False
    if len(groups) == 1 and meaning_of(groups[0]).kind in ("", OTHER):
        return False
    brief = all(len(cell.split()) < 4 and ":" not in cell for cell in groups)
    if brief and len(groups) > 1 and any(map(_tells, groups)):
        return True
    first = upper.index(groups[0])
    under = [cell for i, cell in enumerate(lower) if cell and i >= first and i != column]
    return len(set(under)) < len(under) or any(not meaning_of(cell).kind for cell in under)


def _tells(cell: str) -> bool:
    return is_part(cell) or is_unit(cell) or bool(meaning_of(cell).kind)


def _is_sub_heading(upper: Row, row: Row, column: int) -> bool:
    others = [cell for i, cell in enumerate(row) if i != column and cell.strip("-=:")]
    if not others or any(map(year_of, row[column : column + 2])):
        return False
    numbers = [cell for cell in others if is_number(cell) and cell != "1000"]
    if not numbers:
        return not all(map(is_missing, others))
    # Numbered areas or ages stand under a heading that spans them. Data with no year do not.
    spanned = any(cell and (not a or a in upper[:i]) for i, a, cell in _pairs(upper, row[:200]))
    return spanned and not cell_at(row, column) and all(map(_CODE.fullmatch, numbers))


def _pairs(upper: Row, lower: Row) -> list[tuple[int, str, str]]:
    return [(i, *pair) for i, pair in enumerate(zip_longest(upper, lower, fillvalue=""))]


def _joined(header: Header, lower: Row) -> Header:
    """A heading spans the empty cells to its right, as a merged cell does."""
    upper = tuple("" if cell.startswith("Unnamed: ") else cell for cell in header.cells)
    lower = tuple("" if cell.startswith("Unnamed: ") else cell for cell in lower)
    if _are_ages(upper, lower):
        cells = tuple(b if age_in(b) else a or b for _, a, b in _pairs(upper, lower))
        over = (a for _, a, b in _pairs(upper, lower) if age_in(b))
        return replace(header, cells=cells, caption=" ".join(over).strip())
    joined, parts, group, counts = [], set(header.parts), "", Counter(upper)
    for place, above, below in _pairs(upper, lower):
        if place == header.year_column or not below.strip("-=:"):
            joined.append(above or below)
            group = "" if place == header.year_column else above
            continue
        group = above or ("" if _stands_alone(below, group) else group)
        spans = counts[above] > 1 or (not cell_at(upper, place + 1) and cell_at(lower, place + 1))
        if not group:
            joined.append(below)
        elif is_unit(below) or (above and not spans and _keeps_kind(above, below)):
            joined.append(f"{group} ({below.strip('()[]')})")
        else:
            joined.append(f"{group} {below}")
            if may_be_part(below) and not is_total(below) and not meaning_of(below).kind:
                parts.add(place)
        if is_total(below) and not above:  # A total closes its group.
            group = ""
    return replace(header, cells=tuple(joined), parts=frozenset(parts))


def _keeps_kind(above: str, below: str) -> bool:
    """Not as "Catch" over "rate", which is one heading on two lines."""
    kind = meaning_of(above).kind
    return bool(kind) and (kind == "index" or meaning_of(f"{above} {below}").kind != "index")


def _stands_alone(heading: str, group: str) -> bool:
    """As "CPUE" to the right of the gears under "Catch"."""
    own, above = meaning_of(heading).kind, meaning_of(group).kind
    kin = own == above or own in ("index_error", "bound") or {own, above} <= set(CATCHES)
    return bool(own and above) and not kin


def _are_ages(upper: Row, lower: Row) -> bool:
    """Or else numbered areas, quarters or fleets."""
    ages = [(place, age) for place, cell in enumerate(lower) if (age := age_in(cell))]
    if len(ages) < 2:
        return False
    over = " ".join(dict.fromkeys(upper[ages[0][0] : ages[-1][0] + 1])).lower()
    if re.search(r"\bages?\b|weight", over) or not all(is_number(lower[i]) for i, _ in ages):
        return True
    in_order = len(ages) > 2 and all(b[0] - a[0] == 1 for (_, a), (_, b) in pairwise(ages))
    if not in_order or is_part(over) or re.search("quarter|month", over):
        return False
    counted = "numb" in over or unit_in(over, "numbers")
    periods = ages[0][1][0] == 1 and len(ages) in (3, 4, 12) and meaning_of(over).kind in CATCHES
    return bool(counted) or not (periods or unit_in(over, "catch") or "land" in over)
