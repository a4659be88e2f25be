"""A small table of settings, with a row for each stock and a column for each parameter."""

import re
from dataclasses import dataclass

from fishdash.core.errors import InputError, quoted, unknown
from fishdash.core.parameters import Choice, Number, Parameter
from fishdash.core.scenario import Draft
from fishdash.data.cells import workbook
from fishdash.data.cells.contents import is_missing
from fishdash.data.cells.decoding import decoded
from fishdash.data.cells.grid import Grid, Origin, Row, cell_at
from fishdash.data.cells.splitting import lines_of, split
from fishdash.data.cells.times import year_in
from fishdash.data.reading import Source
from fishdash.data.series.stocks import ID_HEADINGS, folded
from fishdash.data.units import TONNES
from fishdash.data.words.headings import is_year_heading
from fishdash.data.words.spelling import compact, without_brackets
from fishdash.data.words.unit_words import unit_in
from fishdash.models import MODELS

PARAMETERS = {
    p.name: p for model in MODELS if model.from_files for p in model.parameters if not p.hidden
}
"""Of either model of a user's own stock."""
_BY_HEADING = {compact(text): p.name for p in PARAMETERS.values() for text in (p.label, p.name)}
_BY_HEADING |= {"lasttac": "last_quota", "unit": "stock_unit", "cap": "max_change"}
_REMARKS = re.compile(r"|notes?|comments?|remarks?|name|species|source")
_LOOKED_AT_BYTES, _LOOKED_AT_ROWS = 4000, 5


@dataclass(frozen=True)
class SettingsTable:
    file: str
    headings: dict[str, str]
    """By parameter."""
    rows: dict[str, dict[str, str]]
    """The cells that are not blank, by stock and parameter."""

    def given_for(self, stock: str, draft: Draft) -> dict[str, object]:
        """Those that the stock's model has."""
        cells = self.rows.get(folded(stock), {})
        unit = str(cells.get("stock_unit") or draft.given.get("stock_unit", "t"))
        return {
            name: _value(draft.model.by_name[name], cell, self.headings[name], unit)
            for name, cell in cells.items()
            if name in draft.model.by_name
        }


def table_in(source: Source, is_largest: bool) -> SettingsTable | None:
    """None for a file of data. That is told from its start, so that it is not read twice."""
    try:
        if workbook.is_workbook(source):
            grid = None if is_largest else workbook.sheets(source)[0][0]
        else:
            start = _grid(Source(source.name, source.content[:_LOOKED_AT_BYTES]))
            grid = None if _header(start) is None else _grid(source)
    except InputError:
        return None
    top = None if grid is None else _header(grid)
    return None if grid is None or top is None else _table(grid, top)


def _grid(source: Source) -> Grid:
    origin = Origin(source.name)
    return split(origin, lines_of(origin, decoded(source)))


def _header(grid: Grid) -> int | None:
    for top, row in enumerate(grid.rows[:_LOOKED_AT_ROWS]):
        if any(map(is_year_heading, row)) or any(map(year_in, row)):
            return None
        if _stock_column(row) is not None and any(_key(cell) in _BY_HEADING for cell in row):
            return top
    return None


def _key(heading: str) -> str:
    return compact(without_brackets(heading))


def _stock_column(row: Row) -> int | None:
    keys = list(map(_key, row))
    return next((keys.index(name) for name in ID_HEADINGS if name in keys), None)


def _table(grid: Grid, top: int) -> SettingsTable:
    header, places = grid.rows[top], {}
    named = _stock_column(header) or 0
    for place, heading in enumerate(header):
        if _key(heading) in _BY_HEADING:
            places[_BY_HEADING[_key(heading)]] = place
        elif _key(heading) not in ID_HEADINGS and not _REMARKS.fullmatch(_key(heading)):
            hint = '"fishdash models your-stock" lists them.'
            raise InputError(f"{grid.origin}: {unknown('setting', heading, PARAMETERS, hint)}")
    rows: dict[str, dict[str, str]] = {}
    for number, row in enumerate(grid.rows[top + 1 :], top + 2):
        stock = folded(cell_at(row, named))
        if any(row) and (not stock or stock in rows or any(row[len(header) :])):
            fault = (
                f"{quoted(row[named])} is given twice."
                if stock in rows
                else "there is no stock's name."
            )
            raise grid.origin.error(
                number, "there are too many cells." if any(row[len(header) :]) else fault
            )
        if stock:
            cells = {name: cell_at(row, place) for name, place in places.items()}
            rows[stock] = {
                n: c for n, c in cells.items() if c.lower() == "none" or not is_missing(c)
            }
    return SettingsTable(grid.origin.file, {name: header[i] for name, i in places.items()}, rows)


def _value(parameter: Parameter, cell: str, heading: str, stock_unit: str) -> object:
    """A heading may say that its column is in per cent, or in another unit than the stock's."""
    if isinstance(parameter, Choice):
        return "-".join(cell.lower().split())
    if not isinstance(parameter, Number):
        return cell
    if parameter.percent and "%" in heading and cell[-1].isdigit():
        return f"{cell}%"
    unit = unit_in(heading, "catch")
    if (
        parameter.unit in ("{stock_unit}", "t")
        and unit != stock_unit
        and {unit, stock_unit} <= TONNES.keys()
    ):
        amount = parameter.check(cell)
        return amount and amount * TONNES[unit] / TONNES[stock_unit]
    return cell
