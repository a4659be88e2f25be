"""What `fishdash.read` and `fishdash read` hand back."""

from fishdash.core.findings import Table
from fishdash.data.given import items_of
from fishdash.data.reading import Reading, Series
from fishdash.data.tidy import age_table, series_names, series_table


class Understood:
    """What was read from a user's data. `fishdash.read` makes these; the constructor is private."""

    stock: str | None
    stocks: list[str]
    """All that the data hold, if they hold several."""
    columns: list[dict[str, str | None]]
    """For each column or table: its `key`, `file`, `role` (or the role that it is `part_of`) and
    `unit`, and its `name` in a `table`."""
    tables: dict[str, Table]
    """`ages` and `series`, where there are any, each a dict of NumPy columns."""
    references: dict[str, float]
    left_out: list[dict[str, str | bool]]
    """For each block that is not used: `what`, `why`, and whether it is `in_doubt`."""
    warnings: list[str]

    def __init__(self, reading: Reading) -> None:
        self.stock, self.stocks = reading.stock or None, list(reading.stocks)
        names = series_names(reading)
        self.columns = [
            {
                "key": item.key,
                "file": item.file,
                "role": item.role or None,
                "part_of": (item.part_of or None) if isinstance(item, Series) else None,
                "unit": item.unit or None,
                "table": "series" if isinstance(item, Series) else "ages",
                "name": names.get(item.key, item.role) or None,
            }
            for item in items_of(reading)
        ]
        self.left_out = [
            {"what": block.what, "why": block.why, "in_doubt": block.weight == "doubtful"}
            for block in reading.left_out
        ]
        self.tables = {}
        if any(table.role for table in reading.tables):
            self.tables["ages"] = age_table(reading)
        if any(series.role for series in reading.series):
            self.tables["series"] = series_table(reading)
        self.references, self.warnings = dict(reading.references), list(reading.notes)

    def __repr__(self) -> str:
        names = ", ".join(str(column["name"]) for column in self.columns if column["name"])
        return f"<Understood {self.stock or 'data'}: {names}>"
