"""A table whose headings and years are known, but not yet what its columns mean."""

from dataclasses import dataclass, replace
from functools import lru_cache

from fishdash.data.cells.contents import is_missing
from fishdash.data.cells.grid import Origin, Row
from fishdash.data.words.spelling import compact

Record = tuple[int, int, Row]
"""A row's number in the file, its year, and a cell for each heading."""


@dataclass(frozen=True)
class Frame:
    origin: Origin
    title: str
    headings: Row
    year_column: int
    records: list[Record]
    parts: frozenset[int] = frozenset()
    """Columns that stand side by side under one heading, as gears under "Catch"."""
    footnotes: tuple[str, ...] = ()
    """Those that start with an asterisk."""
    later: bool = False
    """It stands below another table."""

    def column(self, *names: str) -> int | None:
        """The first of these compact headings that is there."""
        places = _places(self.headings)
        return next((places[name] for name in names if name in places), None)

    def only(self, records: list[Record]) -> "Frame":
        return replace(self, records=records)

    def filled(self, column: int) -> "Frame":
        return self.only([record for record in self.records if not is_missing(record[2][column])])

    def grouped(self, column: int) -> dict[str, "Frame"]:
        groups: dict[str, list[Record]] = {}
        for record in self.records:
            groups.setdefault(record[2][column], []).append(record)
        return {name: self.only(records) for name, records in groups.items()}

    def texts(self, column: int | None) -> list[str]:
        """The different things that a column holds."""
        if column is None:
            return []
        cells = dict.fromkeys(row[column] for _, _, row in self.records)
        return [cell for cell in cells if not is_missing(cell)]

    @property
    def repeats(self) -> int:
        """How many more rows there are than years."""
        return len(self.records) - len({year for _, year, _ in self.records})


def named(header: Row) -> Row:
    return tuple(" ".join(cell.split())[:200] or f"Column {i}" for i, cell in enumerate(header, 1))


@lru_cache(maxsize=8)
def _places(headings: Row) -> dict[str, int]:
    return {compact(heading): place for place, heading in reversed(list(enumerate(headings)))}
