"""The sheet as a workbook: its words in full, its tables as numbers, and charts of Excel's own.

Nothing is written by `write`, which makes formulas and links of text that looks like them.
"""

import io
import math
from collections.abc import Iterator
from typing import Any

import xlsxwriter

from fishdash.core.findings import Chart
from fishdash.exchange import embedded, scenario_file
from fishdash.report.sheet.parts import (
    MISSING,
    Content,
    Entry,
    Grid,
    Items,
    Part,
    Row,
    Section,
    Settings,
    Words,
    with_unit,
)
from fishdash.report.sheet.workbook_charts import add_charts

_LABEL_WIDTH, _FIGURE_WIDTH, _TEXT_WIDTH = 36, 15, 105
_LINE_HEIGHT, _TALLEST_ROW = 15, 409
_BOLD, _RED = {"bold": True}, {"font_color": "#b3261e"}
_WRAPPED = {"text_wrap": True, "valign": "top"}
_TITLE = {**_BOLD, "font_size": 14, "font_color": "#085866"}
_HEADING = {**_BOLD, "text_wrap": True, "bottom": 1}


class _Book:
    def __init__(self, file: io.BytesIO, content: Content) -> None:
        self.book = xlsxwriter.Workbook(file, {"in_memory": True})
        self.content = content
        self._formats: dict[str, Any] = {}

    def look(self, **look: object) -> Any:
        name = repr(sorted(look.items()))
        if name not in self._formats:
            self._formats[name] = self.book.add_format(look)
        return self._formats[name]

    def sheet(self, name: str) -> Any:
        """A sheet may travel alone, so each says what it is about and how far it holds."""
        sheet, content = self.book.add_worksheet(name), self.content
        sheet.write_string(0, 0, f"{content.name}: {content.title.lower()}", self.look(**_TITLE))
        if content.failures:
            sheet.write_string(
                1, 0, f"Not reliable. {content.standing}", self.look(**_BOLD, **_RED)
            )
        else:
            sheet.write_string(1, 0, content.standing)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        return sheet

    def write(self, sheet: Any, row: int, column: int, entry: Entry, **look: object) -> None:
        look |= _RED if entry.alert else {}
        if entry.value is not None:
            sheet.write_number(row, column, entry.value, self.look(num_format=entry.format, **look))
        elif entry.text and entry is not MISSING:
            sheet.write_string(row, column, entry.text, self.look(**look))

    def words(self) -> None:
        sheet = self.sheet("Advice")
        sheet.set_column(0, 0, _LABEL_WIDTH)
        sheet.set_column(1, 1, _TEXT_WIDTH)
        for row, (label, entry) in enumerate(_lines(self.content), 3):
            self.write(sheet, row, 0, Entry(label), **_BOLD, **_WRAPPED)
            self.write(sheet, row, 1, entry, align="left", **_WRAPPED)
            lines = max(len(entry.text) / _TEXT_WIDTH, len(label) / _LABEL_WIDTH, 1)
            sheet.set_row(row, min(_LINE_HEIGHT * math.ceil(lines) + 3, _TALLEST_ROW))

    def grid(self, grid: Grid) -> None:
        sheet = self.sheet(grid.name)
        sheet.set_column(0, 0, _LABEL_WIDTH if grid.rows[0][0].value is None else _FIGURE_WIDTH)
        sheet.set_column(1, len(grid.headings), _FIGURE_WIDTH)
        for column, heading in enumerate(grid.headings):
            side = (
                "left" if grid.rows[0][column:] and grid.rows[0][column].value is None else "right"
            )
            self.write(sheet, 3, column, Entry(heading), align=side, **_HEADING)
        sheet.freeze_panes(4, 0)
        for place, entries in enumerate(grid.rows):
            for column, entry in enumerate(entries):
                self.write(sheet, 4 + place, column, entry, bold=place == grid.marked)
        caption = grid.caption.replace("▲", "Red")
        self.write(sheet, 5 + len(grid.rows), 0, Entry(caption), italic=True)

    def scenario(self) -> None:
        sheet = self.book.add_worksheet(embedded.SHEET)
        sheet.write_string(
            0, 0, "FishDash reopens the work from the cells below. Leave them as they are."
        )
        cells = embedded.as_cells(scenario_file.to_compact_text(self.content.scenario))
        for row, text in enumerate(cells, 2):
            sheet.write_string(row, 0, text, self.look(align="fill"))


def to_workbook(content: Content) -> bytes:
    file = io.BytesIO()
    book = _Book(file, content)
    book.words()
    parts = [part for section in content.sections for part in _parts(section)]
    gallery = book.sheet("Charts")
    for part in parts:
        if isinstance(part, Settings):
            rows = [[Entry(label), entry, Entry(unit)] for label, entry, unit in part.rows]
            book.grid(Grid("Assumptions", "", ["Setting", "Value", "Unit"], rows))
        elif isinstance(part, Grid) and part.rows:
            book.grid(part)
    charts = [part for part in parts if isinstance(part, Chart)]
    add_charts(book.book, gallery, charts, "Not reliable: " if content.failures else "")
    book.scenario()
    book.book.close()
    return file.getvalue()


def _parts(section: Section) -> Iterator[Part | Chart]:
    for part in section.parts:
        yield from part.parts if isinstance(part, Row) else [part]


def _lines(content: Content) -> Iterator[tuple[str, Entry]]:
    for failure in content.failures:
        yield "Not reliable", Entry(failure, alert=True)
    yield "The advice", Entry(content.advice)
    for tile in content.tiles:
        yield with_unit(tile.label, tile.unit), tile.entry
        if tile.note:
            yield "", Entry(tile.note)
    yield "Why", Entry(f"{content.reasons} {content.hardest_test}".strip())
    for section in content.sections:
        texts = []
        for part in section.parts:
            if isinstance(part, Words):
                texts.append(part.text)
            elif isinstance(part, Items):
                numbered = (f"{place}. {text}" for place, text in enumerate(part.texts, 1))
                texts += numbered if part.numbered else part.texts
        for place, text in enumerate(texts):
            yield "" if place else section.title, Entry(text)
    yield "Version", Entry(content.imprint)
