"""What one cell holds: an age, a number, an error, nothing, or words."""

import math
import re
from collections import Counter
from collections.abc import Iterable

from fishdash.core.errors import quoted
from fishdash.data.cells.grid import Exact, Origin
from fishdash.data.limits import OLDEST_AGE
from fishdash.data.reading import WhichDecimalError

MISSING = frozenset(
    ["", "na", "n/a", "n.a.", "<na>", "nan", "null", "none", "nd", "n.d.", "missing", "?"]
) | {"-", "--", "–", "—", ".", "..", "...", "…", ":", "_", "\\n"}
MISSING_CODES = (-1.0, -9.0, -99.0, -999.0, -9999.0, -99999.0)

# As #REF!, #N/A and #DIV/0!, in any language.
_ERROR = re.compile(r"#[¡¿]?[A-ZÀ-Ü][A-ZÀ-Ü/0_. ]*[!?]?|#n/a|#{3,}|Err: ?\d+")
_AGE = re.compile(
    r"(?:age|a|x)?[ _.-]?(\d{1,3})(?:[.,]0+)?[ _]?(\+|plus|\.|p|\+gp)?", re.ASCII | re.IGNORECASE
)
_NUMBERS = {
    mark: re.compile(
        rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{group} '’]\d{{3}})+)(?:[{mark}]\d*)?|[{mark}]\d+)"
        r"(?:[eE][+-]?\d{1,3})?",
        re.ASCII,
    )
    for mark, group in (".,", ",.")
}
_PLAIN = {
    ".": str.maketrans("", "", ", '’"),
    ",": str.maketrans(",", ".", ". '’"),
}


def is_missing(cell: str) -> bool:
    return cell.lower() in MISSING


def is_number(cell: str) -> bool:
    return bool(_NUMBERS["."].fullmatch(cell) or _NUMBERS[","].fullmatch(cell))


def is_error(cell: str) -> bool:
    return bool(_ERROR.fullmatch(cell))


def age_in(cell: str) -> tuple[int, bool] | None:
    """The age, and whether it is marked as a plus group."""
    match = _AGE.fullmatch(cell)
    return (int(match[1]), bool(match[2])) if match and int(match[1]) <= OLDEST_AGE else None


def number_in(cell: str, decimal: str) -> float | None:
    """NaN for a missing value, and None for what is not a finite number."""
    if isinstance(cell, Exact):
        value = float(cell)
    elif _NUMBERS[decimal].fullmatch(cell):
        value = float(cell.translate(_PLAIN[decimal]))
    else:
        return math.nan if is_missing(cell) else None
    return value if math.isfinite(value) else None


def not_a_number(cell: str, decimal: str) -> str:
    if is_number(cell) and not _NUMBERS[decimal].fullmatch(cell):
        mark = "point" if decimal == "." else "comma"
        return f"{quoted(cell)} does not fit the file's other numbers, which have a decimal {mark}"
    return f"{quoted(cell)} is not a number"


def decimal_mark(
    origin: Origin, rows: Iterable[tuple[int, Iterable[str]]], chosen: str, trust_point: bool
) -> str:
    """By the evidence of all the cells. `trust_point` is for formats where 1.234 is never 1234."""
    votes: Counter[str] = Counter()
    doubtful: tuple[int, str] | None = None
    for number, row in rows:
        for cell in row:
            if ("." not in cell and "," not in cell) or isinstance(cell, Exact):
                continue
            point, comma = _NUMBERS["."].fullmatch(cell), _NUMBERS[","].fullmatch(cell)
            if point and comma and not (trust_point and "." in cell):
                doubtful = doubtful or (number, cell)
            elif point and comma:
                votes["likely"] += 1
            elif point or comma:
                votes["." if point else ","] += 1
    # One mistyped cell must not turn all the others into thousands.
    for_point = votes["."] + (votes["likely"] if votes[","] else 0)
    if for_point != votes[","] or (for_point and not doubtful):
        return "." if for_point >= votes[","] else ","
    if not doubtful:
        return "."
    if chosen:
        return chosen
    number, cell = doubtful
    whole, fraction = re.sub("[.,]", "", cell), cell.replace(",", ".")
    raise WhichDecimalError(
        origin.shown(
            number,
            f"{quoted(cell)} can be read two ways, as {whole} or with decimals as {fraction}, and "
            "nothing else in the file settles it. Say whether the decimal mark is a point or a "
            "comma (--decimal point or --decimal comma).",
        )
    )
