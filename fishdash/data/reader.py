"""Reads a user's files, for the page and the command line alike."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from fishdash.core.errors import InputError, quoted, unknown
from fishdash.data import limits
from fishdash.data.drafts import Found, Part
from fishdash.data.ledger import Reason
from fishdash.data.meanings import age_roles, series_roles
from fishdash.data.meanings.corrections import give_key
from fishdash.data.reading import Choices, Reading, Source
from fishdash.data.series import stocks
from fishdash.data.series.layouts import leave_unread, parts_of
from fishdash.text.wording import count, listing

_MARKS = {"": "", ".": ".", ",": ",", "point": ".", "comma": ","}
_NO_CHOICES = Choices()


@contextmanager
def _without_collection() -> Iterator[None]:
    """Rows form no cycles, and the collector's walks over them grow faster than the file does."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def read(sources: Sequence[Source], choices: Choices = _NO_CHOICES) -> Reading:
    return Opened(sources, choices.decimal).read(choices)


class Opened:
    """Files that are cut into tables. Reading a stock then costs only its own rows."""

    @_without_collection()
    def __init__(self, sources: Sequence[Source], decimal: str) -> None:
        _check_limits(sources)
        if decimal not in _MARKS:
            raise unknown("decimal mark", decimal, ("point", "comma"))
        self._found, self._files = Found(), listing([source.name for source in sources[:8]])
        parts = [
            part for source in sources for part in parts_of(source, _MARKS[decimal], self._found)
        ]
        self._parts = [
            (part, {stocks.folded(name): name for name in part.stocks}) for part in parts
        ]
        self._names = stocks.Names(parts)
        self.stocks = self._names.ids

    def holds(self, stock: str) -> bool:
        return stock in self._names

    def read(self, choices: Choices) -> Reading:
        """A correction whose key belongs to none of the files is ignored."""
        stock, common = self._names.chosen(choices.stock), self._found
        found = Found(
            [*common.notes], [*common.doubts], [*common.left_out], refusals=[*common.refusals]
        )
        several = self.stocks if len(self.stocks) > 1 else ()
        if choices.stock and not stock:
            found.notes.append(
                f"The files name no stock, so {quoted(choices.stock)} selects nothing in them."
            )
        if several:
            others = count(len(several) - 1, "other stock")
            found.leave(f"{others} in the files", Reason(f"{stock} was chosen.", "routine"))
        for part, names in self._parts:
            _collect(part, stock, names.get(stocks.folded(stock), ""), found)
        return _settled(found, choices, stock, several, self._files)


def _settled(
    found: Found, choices: Choices, stock: str, several: tuple[str, ...], files: str
) -> Reading:
    _give_keys(found, files)
    years, series = series_roles.settled(found.columns, choices, found)
    tables = age_roles.settled(found.matrices, choices, found)
    if not any(item.role for item in series) and not any(item.role for item in tables):
        _refuse(found)
    left_out = tuple(dict.fromkeys(found.left_out))
    doubts = [*(str(o) for o in left_out if o.weight == "doubtful"), *found.doubts]
    notes = [*doubts, *found.notes, *(str(o) for o in left_out if o.weight == "notable")]
    if not series and not tables:
        of_stock = f" for {stock}" if stock else ""
        raise InputError(" ".join([f"There are no numbers to read{of_stock} in {files}.", *notes]))
    return Reading(
        stock,
        several,
        years,
        series,
        tables,
        tuple(dict.fromkeys(notes)),
        found.references,
        left_out,
        tuple(dict.fromkeys(doubts)),
    )


def _refuse(found: Found) -> None:
    """With nothing to use, a fault that was passed over is the likely cause."""
    faults = [column.fault for column in found.columns if not column.chosen]
    faults += [matrix.fault for matrix in found.matrices if not matrix.chosen]
    if any(faults):
        raise InputError(next(filter(None, faults)))
    if found.refusals and not found.columns and not found.matrices:
        raise found.refusals[0]


def _check_limits(sources: Sequence[Source]) -> None:
    if not sources:
        raise InputError("There is no file to read.")
    if len(sources) > limits.MOST_FILES:
        raise InputError(f"There are {len(sources)} files, and the limit is {limits.MOST_FILES}.")
    if sum(len(source.content) for source in sources) > limits.LARGEST_BYTES:
        largest = max(sources, key=lambda source: len(source.content))
        raise InputError(
            f"{largest.name} is too large: the limit is {limits.megabytes(limits.LARGEST_BYTES)} "
            "for all the files together. Keep only the stocks that you need."
        )


def _collect(part: Part, stock: str, own: str, found: Found) -> None:
    """`own` is the stock's name as this table spells it."""
    if part.stocks and not own:
        found.leave(part.origin, Reason(f"It holds nothing of {stock}."))
        return
    try:
        part.collect(own, found)
    except InputError as error:
        leave_unread(part.origin, error, found)


def _give_keys(found: Found, files: str) -> None:
    limits.check_series(files, len(found.columns) + len(found.matrices))
    taken: set[str] = set()
    for column in found.columns:
        give_key(column, taken)
    for matrix in found.matrices:
        give_key(matrix, taken)
