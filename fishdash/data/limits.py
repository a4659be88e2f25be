"""How much the reader takes. Each limit is checked before the work that it bounds."""

from fishdash.core.errors import InputError

LARGEST_BYTES = 32 * 2**20
"""Of all the files together."""
LARGEST_UNPACKED_BYTES = 200 * 2**20
"""Of one workbook."""
MOST_FILES = 50
MOST_ROWS = 500_000
MOST_COLUMNS = 16_384
MOST_CELLS = 10_000_000
"""Of one file. A sheet counts from A1 to its last row and column in use."""
MOST_SERIES = 500
"""Of one stock."""
MOST_BLOCKS = 20
"""Tables one under another. Any further ones are reported as left out."""
FIRST_YEAR = 1500
LAST_YEAR = 2199
OLDEST_AGE = 200


def megabytes(size: int) -> str:
    return f"{size / 2**20:,.0f} MB"


def check_sheet(file: str, rows: int, columns: int, earlier_cells: int) -> None:
    if rows > MOST_ROWS or columns > MOST_COLUMNS or earlier_cells + rows * columns > MOST_CELLS:
        raise InputError(
            f"{file} has a sheet that reaches row {rows:,} and column {columns:,}. The limits are "
            f"{MOST_ROWS:,} rows, {MOST_COLUMNS:,} columns, and {MOST_CELLS:,} cells in all. Delete "
            "any stray cells, or copy the table to a new workbook."
        )


def check_series(files: str, count: int) -> None:
    if count > MOST_SERIES:
        raise InputError(
            f"There are more than {MOST_SERIES} series in {files}, which is the limit."
        )
