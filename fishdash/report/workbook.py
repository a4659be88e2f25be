"""The report as a workbook: a sheet for each table, with numbers as numbers and text as text."""

import io
import math
import re
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

import numpy as np
import xlsxwriter

from fishdash.core.findings import Chart, Table
from fishdash.exchange import scenario_file
from fishdash.report.content import Report
from fishdash.report.workbook_charts import add_charts

_LONGEST_NAME = 31


class _Book:
    def __init__(self, file: io.BytesIO) -> None:
        self.book = xlsxwriter.Workbook(file, {"in_memory": True})
        self.bold = self.book.add_format({"bold": True, "text_wrap": True, "valign": "top"})
        self.wrapped = self.book.add_format({"text_wrap": True, "valign": "top"})

    def sheet(
        self,
        title: str,
        headings: Sequence[str],
        rows: Iterable[Sequence[object]],
        widths: Sequence[int] = (),
        keys: int | None = None,
    ) -> Any:
        """The column `keys` is for programs, and is hidden."""
        sheet = self.book.add_worksheet(self._free(title))
        for column, heading in enumerate(headings):
            look = (widths[column], self.wrapped) if column < len(widths) else (18, None)
            sheet.set_column(column, column, *look, {"hidden": column == keys})
            sheet.write_string(0, column, heading, self.bold)
        sheet.freeze_panes(1, 0)
        for row, cells in enumerate(rows, 1):
            for column, cell in enumerate(cells):
                _write(sheet, row, column, cell)
        return sheet

    def _free(self, title: str) -> str:
        """A name that Excel allows, and that no other sheet has."""
        plain = " ".join(re.sub(r"[\[\]:*?/\\']", " ", title).split())[: _LONGEST_NAME - 3].strip()
        taken = {sheet.name.lower() for sheet in self.book.worksheets()}
        taken.add("history")  # Excel's own.
        names = (plain if copy == 1 else f"{plain} {copy}" for copy in range(1, 100))
        return next(name for name in names if name.lower() not in taken)


def to_workbook(report: Report) -> bytes:
    file = io.BytesIO()
    book, several = _Book(file), len(report.sections) > 1
    words = [("Report", "", report.title), ("Version", "", report.imprint)]
    for number, section in enumerate(report.sections, 1):
        title = f"{number}. {section.title}"
        words += [("Answer", title, section.findings.answer)]
        words += [("Warning", title, str(warning)) for warning in section.findings.warnings]
    words += [("Warning", "", remark) for remark in report.remarks]
    words += [("Source", "", source) for source in report.sources()]
    words += [("Note", "", "To reproduce this, unhide the sheet Scenario.")]
    book.sheet("Answer", ("What", "Section", "Text"), words, (10, 34, 110))
    figures = [
        (section.title, figure.name, figure.key, figure.value, figure.unit)
        for section in report.sections
        if section.findings.summary
        for figure in section.figures
    ]
    book.sheet(
        "Figures", ("Section", "Figure", "Key", "Value", "Unit"), figures, (34, 44, 28), keys=2
    )
    headings = [text for name in report.names for text in (name, "Unit")]
    headings += [f"{name}, in words" for name in report.names]
    assumptions = (
        (
            row.parameter.label + ("" if row.used else " (not used)"),
            row.parameter.name,
            *chain(*zip(row.values, row.units, strict=True)),
            *row.texts,
        )
        for row in report.assumptions()
    )
    book.sheet("Assumptions", ("Parameter", "Name", *headings), assumptions, (34, 26), keys=1)
    for title, columns, rows in report.tables():
        book.sheet(title, columns, rows)
    for number, section in enumerate(report.sections, 1):
        for name, table in section.findings.tables.items():
            cells = zip(*(column.tolist() for column in table.values()), strict=True)
            book.sheet(f"{number} {name}" if several else name, list(table), cells)
    charts = [e for s in report.sections for e in s.findings.exhibits() if isinstance(e, Chart)]
    add_charts(book.book, charts)
    for name, scenario in zip(report.names, report.scenarios, strict=True):
        lines = ([line] for line in scenario_file.to_text(scenario).splitlines())
        heading = f"{name}: save the lines below as a .json file"
        book.sheet("Scenario", [heading], lines, (100,)).hide()
    book.book.close()
    return file.getvalue()


def table_workbook(title: str, table: Table) -> bytes:
    file = io.BytesIO()
    book = _Book(file)
    book.sheet(
        title, list(table), zip(*(column.tolist() for column in table.values()), strict=True)
    )
    book.book.close()
    return file.getvalue()


def _write(sheet: Any, row: int, column: int, cell: object) -> None:
    """Never by `sheet.write`, which makes formulas and links of text that looks like them."""
    if isinstance(cell, bool | np.bool_):
        sheet.write_boolean(row, column, bool(cell))
    elif isinstance(cell, int | float | np.number):
        if math.isfinite(cell):
            sheet.write_number(row, column, float(cell))
    elif cell:
        sheet.write_string(row, column, str(cell))
