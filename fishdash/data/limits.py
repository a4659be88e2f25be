"""How much the reader takes. Each limit is checked before the work that it bounds."""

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
FIRST_YEAR = 1500
LAST_YEAR = 2199
OLDEST_AGE = 200


def megabytes(size: int) -> str:
    return f"{size / 2**20:,.0f} MB"
