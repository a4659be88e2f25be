"""Numbers as people type them, and back."""

import re
from decimal import Decimal, InvalidOperation

from fishdash.core.errors import InputError, quoted

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,4})?", re.ASCII)
_SPACED = re.compile(r"[+-]?\d{1,3}([ '’]\d{3})+([.,]\d+)?")
_COMMA_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?")
_POINT_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}((\.\d{3})+,\d+|(\.\d{3}){2,})")
_TWO_WAYS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}", re.ASCII)
_POWERS = {"million": 6, "billion": 9, "trillion": 12}


def two_readings(text: str) -> tuple[str, str] | None:
    """Of a number such as "40,250": with its comma between thousands, and as a decimal one."""
    clean = text.strip().replace("−", "-")
    return (clean.replace(",", ""), clean.replace(",", ".")) if _TWO_WAYS.fullmatch(clean) else None


def read_number(text: str, hundredths: bool = False) -> float:
    """Accepts a decimal comma, grouped thousands, "million" and a per cent sign. It never guesses."""
    clean = " ".join(text.lower().replace("−", "-").split())
    if clean.endswith("%"):
        clean, hundredths = clean[:-1].rstrip(), True
    if not clean:
        raise InputError("This is empty: enter a number.")
    figure, _, word = clean.rpartition(" ")
    clean, scale = (figure, word) if figure and word in _POWERS else (clean, "")
    if readings := two_readings(clean):
        whole, decimal = (f"{reading} {scale}".strip() for reading in readings)
        raise InputError(f"{quoted(text)} can be read two ways: write {whole} or {decimal}.")
    if _SPACED.fullmatch(clean):
        clean = re.sub("[ '’]", "", clean)
    elif _COMMA_GROUPED.fullmatch(clean):
        clean = clean.replace(",", "")
    elif _POINT_GROUPED.fullmatch(clean):
        clean = clean.replace(".", "")
    clean = clean.replace(",", ".")
    if clean.lstrip("+-") in ("inf", "infinity", "∞"):
        raise InputError(f"{quoted(text)} is not a finite number.")
    try:
        if _PLAIN.fullmatch(clean):
            return float(Decimal(clean).scaleb(_POWERS.get(scale, 0) - (2 if hundredths else 0)))
    except InvalidOperation:
        pass
    raise InputError(f"{quoted(text)} is not a number.")


def write_number(value: float, hundredths: bool = False) -> str:
    """The shortest text that `read_number` turns back into exactly this value."""
    number = Decimal(repr(value)).scaleb(2 if hundredths else 0).normalize()
    return f"{number:f}" if -7 < number.adjusted() < 12 else f"{number:e}".replace("e+", "e")
