"""Indices, and which error belongs to which."""

from itertools import combinations

from fishdash.data.cells.grid import Origin
from fishdash.data.drafts import Column
from fishdash.data.ledger import Reason
from fishdash.data.meanings.rivals import HOW_TO_CORRECT, disagreement
from fishdash.data.reading import UNUSED
from fishdash.data.words.headings import compact


def settle(columns: list[Column], notes: list[str]) -> None:
    for column in columns:
        if not column.chosen and column.kind in ("index", "index_error"):
            column.role = column.kind
    files: dict[Origin, dict[str, Column]] = {}
    for column in columns:
        if not column.chosen and column.kind in ("index", ""):
            files.setdefault(column.origin, {})[compact(column.heading)] = column
    for one, other in combinations(files.values(), 2):
        if shared := [(one[name], other[name]) for name in one if name in other]:
            _settle_twins(shared, notes)


def pair_errors(columns: list[Column]) -> dict[str, str]:
    """The key of its index, by the key of each error. An error with no index is not used."""
    indices = [column for column in columns if column.role == "index"]
    pairs: dict[str, str] = {}
    for place, error in enumerate(columns):
        if error.role != "index_error":
            continue
        free = [index for index in indices if index.key not in pairs.values()]
        matches = [index for index in free if compact(index.heading) == compact(error.heading)]
        matches = matches or [index for index in free if index.qualifier == error.qualifier != ""]
        if not matches and (error.chosen or not error.qualifier):
            before = columns[place - 1]
            beside = before.origin == error.origin and place > 0
            alone = all(other.role != "index_error" for other in columns[place + 1 : place + 2])
            matches = [index for index in free if index is before and beside and alone]
            bare = beside and compact(error.heading) in ("se", "cv", "sd") and not error.chosen
            if not matches and len(indices) == 1 and not bare:
                matches = free
        if len(matches) == 1:
            pairs[error.key] = matches[0].key
        else:
            error.role = UNUSED
            error.reason = Reason("It is not clear which index it is the error of.")
    return pairs


def _settle_twins(pairs: list[tuple[Column, Column]], notes: list[str]) -> None:
    """Two files with the same headings: a copy, two surveys, or indices and their errors."""
    ones, others = [one for one, _ in pairs], [other for _, other in pairs]
    if all(one.values == other.values for one, other in pairs):
        for other in others:
            other.role, other.reason = UNUSED, Reason(f"It only repeats {ones[0].origin}.")
    elif len(pairs) > 1 and any(disagreement(*pair) for pair in pairs):
        if all(one.kind == other.kind for one, other in pairs):
            for column in ones + others:
                column.role = UNUSED
        notes.append(
            f"{ones[0].origin} and {others[0].origin} have the same headings, and their names do "
            'not tell them apart. Start the name of a file with "catch", "cpue" or "se", or say '
            f"what each holds {HOW_TO_CORRECT}."
        )
    elif ones[0].role == others[0].role == "index":
        notes.append(f"{ones[0]} and {others[0]} are taken as two different indices.")
