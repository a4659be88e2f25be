"""The cells of one text file or sheet, before anything is known of their meaning."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import PurePath

from fishdash.core.errors import InputError


class Exact(str):
    """A workbook's own number, which no decimal mark makes ambiguous."""

    __slots__ = ()


Row = tuple[str, ...]
_SHOWN_CELLS, _SHOWN_LETTERS = 12, 120


@dataclass(frozen=True)
class Origin:
    file: str
    sheet: str = ""
    """Only in a workbook of several."""
    cells: Sequence[Row] = field(default=(), compare=False, repr=False)
    """To show a row that is in question."""
    turned: bool = False
    """The years run across, so what the reader holds as a row is a column of the file."""

    def __str__(self) -> str:
        return f'{self.file}, sheet "{self.sheet}"' if self.sheet else self.file

    @property
    def key(self) -> str:
        return f"{self.file}:{self.sheet}" if self.sheet else self.file

    @property
    def names(self) -> tuple[str, str]:
        """What may tell of the content, the more telling first."""
        return self.sheet, PurePath(self.file).stem

    def at(self, row: int, cause: str) -> str:
        return f"{self}, {'column' if self.turned else 'row'} {row}: {cause}"

    def shown(self, row: int, cause: str) -> str:
        cells = self.cells[row - 1] if 0 < row <= len(self.cells) else ()
        text = " | ".join(cells[:_SHOWN_CELLS]).strip(" |")
        more = "…" if len(text) > _SHOWN_LETTERS or any(cells[_SHOWN_CELLS:]) else ""
        return self.at(row, f"{cause} It reads: {text[:_SHOWN_LETTERS]}{more}" if text else cause)

    def error(self, row: int, cause: str) -> InputError:
        return InputError(self.shown(row, cause))


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: list[list[object]]
    hidden: bool = False


@dataclass(frozen=True)
class Grid:
    origin: Origin
    rows: list[Row]
    """Trimmed cells. Empty rows are kept, so that row 1 of the file is the first here."""
    separator: str = ""
    """Empty for a workbook."""


def cell_at(row: Row, column: int) -> str:
    return row[column] if column < len(row) else ""
