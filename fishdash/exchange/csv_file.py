"""Tables as CSV."""

import csv
import io
import math
import re

import numpy as np

from fishdash.core.findings import Table

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n", "＝", "＋", "－", "＠")


def to_csv(table: Table, decimal_comma: bool = False) -> str:
    """Full precision, and an empty cell for a figure that does not exist.

    With `decimal_comma`, cells are separated by semicolons.
    """
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if decimal_comma else ",", lineterminator="\n")
    writer.writerow(_inert(name) for name in table)
    writer.writerows(
        zip(*(_cells(column, decimal_comma) for column in table.values()), strict=True)
    )
    return text.getvalue()


def _cells(column: np.ndarray, decimal_comma: bool) -> list[str]:
    values = column.tolist()
    if column.dtype.kind == "O":  # Numbers of either kind, with None for a gap.
        return ["" if x is None else _cells(np.array([x]), decimal_comma)[0] for x in values]
    if column.dtype.kind == "f":
        cells = [repr(value + 0.0) if math.isfinite(value) else "" for value in values]
        return [cell.replace(".", ",") for cell in cells] if decimal_comma else cells
    if column.dtype.kind in "iub":
        return [str(value).lower() for value in values]
    return [_inert(str(value)) for value in values]


def _inert(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running text as a formula.

    A spreadsheet may split on the other separator than ours, so text after one is guarded too.
    """
    pieces = re.split(r"(?<=[,;\t])", text)
    return "".join(
        f"'{piece}" if piece.lstrip(' "').startswith(_FORMULA_STARTS) else piece for piece in pieces
    )
