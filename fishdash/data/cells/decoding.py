"""Bytes to text, or the reason that they are not text."""

import codecs
import re

from fishdash.data.reading import NoTableError, Source

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_KINDS = {
    (b"\x1f\x8b", b"BZh9", b"\xfd7zXZ"): "compressed data, such as R saves",
    (b"RDX2\n", b"RDX3\n"): "R data",
    (b"%PDF",): "a PDF document",
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF8"): "a picture",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_REPLACED = {
    "\r\n": "\n",
    "\r": "\n",
    "\u2028": "\n",
    "\ufeff": "",
    "\u200b": "",
    "\x1a": "",  # DOS ends a file with it.
    "\xa0": " ",
    "\u202f": " ",
    "\u2009": " ",
    "−": "-",
}


def decoded(source: Source) -> str:
    """With one kind of line ending, space and minus sign."""
    for starts, kind in _KINDS.items():
        if source.content.startswith(starts):
            raise _binary(source, kind)
    try:
        text = _text(source.content).rstrip("\x00")
    except UnicodeError:
        raise _binary(source, "damaged text or other data") from None
    if _CONTROL.search(text):
        raise _binary(source, "data of another kind")
    text = plain(text)
    if not text.strip():
        raise NoTableError(f"{source.name} is empty.")
    if re.match(r"\s*<(!doctype html|html|\?xml|table)", text, re.IGNORECASE):
        raise NoTableError(
            f"{source.name} is a web page or XML, whatever its name says. Open it in a spreadsheet, "
            "and save it as xlsx or CSV."
        )
    return text


def plain(text: str) -> str:
    for old, new in _REPLACED.items():
        text = text.replace(old, new)
    return text


def _text(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return content.decode(encoding)
    start = content[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 > 5 * min(even, odd):
        return content.decode("utf-16-be" if even > odd else "utf-16-le")
    try:
        return content.decode()
    except UnicodeDecodeError:
        return content.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace")


def _binary(source: Source, kind: str) -> NoTableError:
    return NoTableError(
        f"{source.name} is not a table but a binary file: it holds {kind}. "
        "Save the table as CSV, text, xlsx, xls or ods."
    )
