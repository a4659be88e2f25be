"""A parameter that is a table: a list of records, edited as cells in the page."""

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from fishdash.core.errors import CellsError, InputError, quoted, unknown
from fishdash.core.parameters import Parameter, Values

Record = dict[str, Any]
"""A row. Its keys are the table's columns, which each model declares for itself."""
_Given = Mapping[str, object] | Sequence[object]
Fault = tuple[int, str, str]
"""A row, counted from 0, a column's name, and what is wrong there."""

_MOST_MESSAGES = 3


@dataclass(frozen=True, kw_only=True)
class Records(Parameter[list[Record]]):
    columns: tuple[Parameter, ...]
    row_name: str
    fewest: int
    most: int
    defaults: Mapping[str, object] = field(default_factory=dict)
    """For the columns that may be left empty."""
    faults: Callable[[list[Any]], Iterable[Fault]] = field(default=lambda _: ())
    """What is wrong between cells that are each allowed."""
    mentioned_in: str = ""
    """Another table whose cells name this one's rows, and so follow a renaming or a removal."""
    settings: tuple[str, ...] = ()
    """The columns that the page offers of a hidden table, in the rows that fill the first of them."""
    settings_label: str = ""
    unfolded: bool = False
    private: bool = True

    def check(self, value: object) -> list[Record]:
        rows = self._rows(value)
        if not self.fewest <= len(rows) <= self.most:
            raise InputError(f"The table has {len(rows)} rows. Give {self.allowed()}.")
        faults: list[Fault] = []
        records = [self._record(position, row, faults) for position, row in enumerate(rows)]
        faults = faults or list(self.faults(records))
        if faults:
            labels = {column.name: f", {column.label.lower()}" for column in self.columns}
            shown = [
                f"Row {row + 1}{labels.get(key, '')}: {why}"
                for row, key, why in faults[:_MOST_MESSAGES]
            ]
            more = f" And {len(faults) - len(shown)} more." if len(faults) > len(shown) else ""
            error = CellsError(" ".join(shown) + more)
            error.cells = tuple((row, key) for row, key, _ in faults)
            raise error
        return records

    def allowed(self) -> str:
        return f"{self.fewest} to {self.most} rows"

    def describe(self) -> dict[str, object]:
        columns = [{"name": c.name, "unit": c.unit, **c.describe()} for c in self.columns]
        rows = {"min_rows": self.fewest, "max_rows": self.most}
        return {"type": "records", **rows, "columns": columns}

    def text(self, value: object) -> str:
        return json.dumps(value, separators=(",", ":"), ensure_ascii=False)

    def entry(self, value: list[Record]) -> str:
        return self.text(
            [[column.entry(row[column.name]) for column in self.columns] for row in value]
        )

    def rejected_entry(self, value: object) -> str:
        """Every cell as it was given. An unknown key's value goes in a cell too many."""
        try:
            rows = self._rows(value)[: 2 * self.most]
        except InputError:
            return str(value)
        return self.text([self._rejected_row(row) for row in rows])

    def shown(self, value: list[Record], values: Values) -> str:
        return f"the last good table, of {self.brief(value)}"

    def brief(self, value: list[Record]) -> str:
        return f"{len(value)} rows"

    def laid_out(self, value: list[Record]) -> tuple[list[str], list[list[object]]]:
        """Headings and rows, for a report."""
        headings = [f"{c.label} ({c.unit})" if c.unit else c.label for c in self.columns]
        return headings, [[row[column.name] for column in self.columns] for row in value]

    def _rows(self, value: object) -> list[_Given]:
        if isinstance(value, str):
            try:
                value = json.loads(value)
            except (ValueError, RecursionError):
                raise InputError(f"{quoted(value)} is not a JSON list of records.") from None
        if not isinstance(value, list | tuple) or not all(
            isinstance(r, Mapping | list | tuple) for r in value
        ):
            raise InputError(f"{quoted(value)} is not a list of records.")
        return list(value)

    def _record(self, position: int, row: _Given, faults: list[Fault]) -> Record:
        names = [column.name for column in self.columns]
        if not isinstance(row, Mapping):
            if any(str(cell).strip() for cell in row[len(names) :]):
                excess = f"It has {len(row)} cells, and the table only {len(names)} columns."
                faults.append((position, "", excess))
            row = dict(zip(names, row, strict=False))
        faults += [
            (position, "", str(unknown("column", key, names))) for key in row if key not in names
        ]
        record = {}
        for column in self.columns:
            cell = row.get(column.name)
            try:
                if cell is not None and str(cell).strip():
                    record[column.name] = column.check(cell)
                elif column.name in self.defaults:
                    record[column.name] = self.defaults[column.name]
                else:
                    raise InputError("This is empty.")
            except InputError as error:
                faults.append((position, column.name, str(error)))
        return record

    def _rejected_row(self, row: _Given) -> list[str]:
        if not isinstance(row, Mapping):
            return ["" if cell is None else str(cell) for cell in row]
        cells = []
        for column in self.columns:
            cell = row.get(column.name)
            try:
                cells.append(column.entry(column.check(cell)))
            except InputError:
                cells.append("" if cell is None else str(cell))
        known = {column.name for column in self.columns}
        return cells + [f"{key}: {cell}" for key, cell in row.items() if key not in known]
