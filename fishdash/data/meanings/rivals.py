"""Several columns for a role that only one may hold."""

import math
from dataclasses import replace

from fishdash.core.errors import InputError, quoted
from fishdash.data.drafts import Column
from fishdash.data.ledger import Reason
from fishdash.data.reading import SERIES_ROLES
from fishdash.data.words.unit_words import unit_in
from fishdash.text.wording import listing

HOW_TO_CORRECT = "(--column NAME=ROLE)"


def named(columns: list[Column]) -> str:
    """Short, however many there are."""
    if len({column.origin for column in columns}) > 1:
        return listing([str(column) for column in columns[:8]])
    names = [quoted(column.heading) for column in columns[:8]]
    more = [f"{len(columns) - 8} more"] if len(columns) > 8 else []
    return f"{listing(names + more)} in {columns[0].origin}"


def starts(columns: list[Column]) -> str:
    """Their first rows, to choose by."""
    texts = []
    for column in columns[:4]:
        years = sorted(column.values)[:3]
        values = "; ".join(f"{year}: {column.values[year]:.7g}" for year in years)
        texts.append(f"{quoted(column.heading)} ({values}…)")
    return listing(texts + ["more"] * (len(columns) > 4))


def best(columns: list[Column]) -> list[Column]:
    """Those that share the strongest claim. A plain heading beats one with further words."""
    claims = [(bool(column.qualifier), column.rank) for column in columns]
    strongest = min(claims, default=None)
    return [column for column, claim in zip(columns, claims, strict=True) if claim == strongest]


def disagreement(one: Column, other: Column) -> int | None:
    """The first year in which they differ by more than rounding."""
    shared = sorted(one.values.keys() & other.values.keys())
    differing = (
        y for y in shared if not math.isclose(one.values[y], other.values[y], rel_tol=1e-5)
    )
    return next(differing, None)


def joined(columns: list[Column], role: str, notes: list[str]) -> Column | None:
    """One series from files that repeat or continue each other. None if they do not."""
    first = columns[0]
    whole = replace(first, values=dict(first.values), rows=dict(first.rows))
    for other in columns[1:]:
        if other.fault:
            raise InputError(other.fault)
        same_unit = unit_in(other.unit_text, role) == unit_in(first.unit_text, role)
        goes_on = other.heading == first.heading and not other.values.keys() & whole.values.keys()
        if not same_unit or disagreement(whole, other):
            return None
        if other.origin == first.origin and not goes_on:  # As a long table printed in two halves.
            return None
        whole.values, whole.rows = other.values | whole.values, other.rows | whole.rows
        whole.errors = other.errors | whole.errors
    for other in columns[1:]:
        other.part_of = role
    if len(columns) > 1:
        notes.append(f"{named(columns)} do not disagree, and are read as one series.")
    first.values, first.rows, first.errors = whole.values, whole.rows, whole.errors
    return first


def settle(columns: list[Column], role: str, notes: list[str]) -> None:
    """Leaves the role with one column at most."""
    label = SERIES_ROLES[role]
    chosen = [column for column in columns if column.chosen and column.role == role]
    if len(chosen) > 1:
        raise InputError(f'{named(chosen)} all have the role "{label}", which only one may have.')
    candidates = [column for column in columns if not column.chosen and column.kind == role]
    candidates = [column for column in candidates if column.values or column.fault]
    for column in candidates:
        column.reason = Reason(f'Another column is "{label}".', "routine")
    if chosen or not candidates:
        return
    leaders = best(candidates)
    winner = joined(leaders, role, notes)
    if winner is None:
        question = f'These could each be "{label}": {starts(leaders)}. Choose one {HOW_TO_CORRECT}.'
        for column in leaders:
            column.reason = Reason(
                question, "doubtful" if role in ("ssb", "biomass") else "notable"
            )
        return
    winner.role, winner.reason = role, None
    if winner.qualifier or len(candidates) > len(leaders):
        notes.append(f'{winner} is taken as "{label}".')
