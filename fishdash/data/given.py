"""Data as a caller gives them: paths, a DataFrame or a dict of columns, with any corrections."""

import csv
import io
import math
import numbers
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from fishdash.core.errors import InputError, quoted, unknown
from fishdash.data.limits import LARGEST_BYTES
from fishdash.data.meanings.corrections import names_of
from fishdash.data.reader import Opened, read
from fishdash.data.reading import (
    AGE_ROLES,
    SERIES_ROLES,
    UNUSED,
    AgeTable,
    Choices,
    Reading,
    Series,
    Source,
)

_TABLE = "the table"
_NO_VALUE = ("None", "<NA>", "NaT", "--")  # As Python, pandas and NumPy write a gap.


def read_given(
    data: object,
    stock: str | None = None,
    columns: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
    decimal: str | None = None,
) -> Reading:
    choices = choices_of(stock, columns, units, decimal)
    return checked(read(sources_of(data), choices), choices)


def choices_of(stock: object, columns: object, units: object, decimal: object) -> Choices:
    if not isinstance(stock, str | None):
        raise InputError(f"stock: {quoted(stock)} is not text.")
    if not isinstance(decimal, str | None):
        raise InputError(f"decimal: {quoted(decimal)} is not text.")
    roles = {
        name: UNUSED if role.lower() == "unused" else role.lower()
        for name, role in _texts("columns", columns).items()
    }
    return Choices(stock, roles, _texts("units", units), decimal or "")


def check_names_in_any(opened: Opened, choices: Choices) -> None:
    """Of many stocks, some may lack a column that is corrected, but not all."""
    first: InputError | None = None
    for stock in opened.stocks if choices.roles or choices.units else ():
        try:
            checked(opened.read(replace(choices, stock=stock)), choices)
        except InputError as error:
            first = first or error
        else:
            return
    if first:
        raise first


def checked(reading: Reading, choices: Choices) -> Reading:
    """Unlike the page, this refuses a correction that names nothing."""
    used = {item.role for item in items_of(reading)}
    _check_names(reading, [*choices.roles, *(name for name in choices.units if name not in used)])
    if not any(used):
        first = items_of(reading)[0]
        example, known = (
            (f"{first.heading}=catch", SERIES_ROLES)
            if isinstance(first, Series)
            else (f"{first.key}=numbers", AGE_ROLES)
        )
        advice = f'Say what is what, as in --column "{example}". The roles are {", ".join(known)}.'
        raise InputError(" ".join(["Nothing can be used yet.", *reading.notes, advice]))
    return reading


def items_of(reading: Reading) -> list[Series | AgeTable]:
    return [*reading.series, *reading.tables]


def _texts(keyword: str, pairs: object) -> dict[str, str]:
    if pairs is None:
        return {}
    if not isinstance(pairs, Mapping) or not all(isinstance(v, str) for v in pairs.values()):
        raise InputError(f"{keyword}: Give a dict from a heading to text, not {quoted(pairs)}.")
    return {str(name): text for name, text in pairs.items()}


def sources_of(data: Any) -> list[Source]:
    if isinstance(data, str | os.PathLike):
        return _files([os.fspath(data)])
    if isinstance(data, Mapping):
        return [_as_csv(list(data.items()))]
    if hasattr(data, "columns"):
        return [_as_csv(_columns_of(data))]
    paths = list(data) if isinstance(data, Iterable) else [data]
    if not all(isinstance(path, str | os.PathLike) for path in paths):
        raise InputError("data: Give a path, a list of paths, a DataFrame or a dict of columns.")
    return _files([os.fspath(path) for path in paths])


def _files(paths: list[str]) -> list[Source]:
    """Each goes by its name, and by its path only where two names are the same."""
    paths = list(dict.fromkeys(paths))
    names = [Path(path).name for path in paths]
    sources, room = [], LARGEST_BYTES + 1
    for path, name in zip(paths, names, strict=True):
        try:
            with open(path, "rb") as file:
                content = file.read(room)
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", "this is not a path")
            raise InputError(f"{path}: cannot be read: {cause}.") from None
        room -= len(content)
        sources.append(Source(name if names.count(name) == 1 else path, content))
    return sources


def _columns_of(frame: Any) -> list[tuple[object, object]]:
    """Of a DataFrame. A pandas index counts if it has a name, or the columns hold no year."""
    if not hasattr(frame, "reset_index"):
        return [(name, frame[name]) for name in frame.columns]
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index()
    elif _are_years(list(frame.index)) and not any(_are_years(list(c)) for _, c in frame.items()):
        frame = frame.rename_axis("year").reset_index()
    return list(frame.items())


def _are_years(cells: list[float]) -> bool:
    whole = all(isinstance(cell, numbers.Real) and float(cell).is_integer() for cell in cells)
    rising = whole and cells == sorted(cells)
    return bool(cells) and rising and cells[0] >= 1500 and cells[-1] < 2200


def _as_csv(columns: Sequence[tuple[object, object]]) -> Source:
    cells = []
    for name, column in columns:
        if isinstance(column, str | bytes | Mapping) or not isinstance(column, Iterable):
            raise InputError(f"data: The column {quoted(name)} is not a list of values.")
        cells.append([str(name), *map(_cell, column)])
        if len(cells[-1]) != len(cells[0]):
            raise InputError(
                f"data: {quoted(name)} has {len(cells[-1]) - 1} values, and {quoted(cells[0][0])} "
                f"has {len(cells[0]) - 1}. Put None where a year has no value."
            )
    text = io.StringIO()
    csv.writer(text).writerows(zip(*cells, strict=True))
    return Source(_TABLE, text.getvalue().encode(errors="replace"))


def _cell(value: object) -> str:
    if not isinstance(value, numbers.Real):
        return "" if str(value) in _NO_VALUE else str(value)
    return "" if math.isnan(value) else repr(float(value)).removesuffix(".0")


def _check_names(reading: Reading, names: list[str]) -> None:
    known: dict[str, None] = {}
    for item in items_of(reading):
        heading = item.heading if isinstance(item, Series) else item.key.rpartition(":")[2]
        known |= dict.fromkeys(names_of(item.key, item.file, heading))
    short = [name for name in known if ":" not in name][:20]
    for name in names:
        if name.casefold() not in known:
            raise unknown("column or file", name, known, f"Choose from: {', '.join(short)}.")
