"""Which column is the catch, or which columns add up to it."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from fishdash.core.errors import InputError, quoted
from fishdash.data.meanings.corrections import check_values, correct_role
from fishdash.data.meanings.rivals import HOW_TO_CORRECT, best, disagreement, joined, named
from fishdash.data.reading import SERIES_ROLES, UNUSED, Choices
from fishdash.data.series.drafts import Column
from fishdash.data.series.headings import is_fleet
from fishdash.data.unit_words import unit_in

_ROUNDING = 0.01
_FEWEST_SUMS = 3


def settle(columns: list[Column], choices: Choices, notes: list[str]) -> None:
    """Gives one column the role, if any can have it. A sum is added to `columns`."""
    terms = [column for column in columns if column.chosen and column.role == "catch"]
    terms = terms or _guess([column for column in columns if not column.chosen], notes)
    for term in terms:
        term.role = "catch"
        check_values(term, notes)
    if len(terms) > 1:
        total = _sum(terms, notes)
        columns.insert(0, total)
        correct_role(total, choices, SERIES_ROLES)
        terms = [total] if total.role == "catch" else []
    for term in terms:
        _check_gaps(term)


def _guess(columns: list[Column], notes: list[str]) -> list[Column]:
    catches, landings, discards = (
        [column for column in columns if column.kind == kind]
        for kind in ("catch", "landings", "discards")
    )
    if catches and not (
        best(catches)[0].qualifier and landings and not best(landings)[0].qualifier
    ):
        terms = _whole(catches, notes)
        if terms and landings:
            covered = {year for term in terms for year in term.values}
            lost = len(landings[0].values.keys() - covered)
            extra = f", though they cover {lost} more of the years" if lost else ""
            notes.append(f"The catch is {named(terms)}. Landings are not used{extra}.")
        return terms
    terms = _whole(landings, notes) if landings else []
    if not terms:
        return []
    years = {year for term in terms for year in term.values}
    discards = best(discards)
    if discards and all(years <= column.values.keys() for column in discards):
        return terms + discards
    reason = "Discards are left out, as some years lack them" if discards else "It has no discards"
    notes.append(f"The catch is taken from the landings, {named(terms)}. {reason}.")
    return terms


def _whole(candidates: list[Column], notes: list[str]) -> list[Column]:
    leaders = best(candidates)
    first = leaders[0]
    if len({column.origin for column in leaders}) > 1:  # A faulty file must not pass for a rival.
        for column in leaders:
            check_values(replace(column, role="catch"), notes)
    if len(leaders) > 1 and all(is_fleet(column.qualifier) for column in leaders):
        if len({column.qualifier for column in leaders}) == len(leaders):
            return _without_totals(leaders, notes)
    elif winner := joined(leaders, "catch", notes):
        if winner.qualifier or len(candidates) > len(leaders):
            notes.append(f"{winner} is taken as the whole catch.")
        return [winner]
    for other in leaders[1:]:
        if other.origin != first.origin and (year := disagreement(first, other)):
            raise other.origin.error(
                other.rows[year],
                f"the catch of {year} is {other.values[year]:.12g}, but {first.origin} gives "
                f"{first.values[year]:.12g}. Keep one of the two.",
            )
    notes.append(
        f"{named(leaders)} could each be the catch. Choose one, or give the role to several to "
        f"add them up {HOW_TO_CORRECT}."
    )
    return []


def _without_totals(fleets: list[Column], notes: list[str]) -> list[Column]:
    """Whatever its heading, a column that adds up those beside it would count them twice."""
    years = sorted({year for fleet in fleets for year in fleet.values})
    table = np.array([[fleet.values.get(year, 0.0) for year in years] for fleet in fleets])
    kept = list(range(len(fleets)))
    for place in np.argsort(table.sum(axis=1), kind="stable").tolist():
        own, at = table[place], kept.index(place)
        for side in (kept[:at][::-1], kept[at + 1 :]):
            parts = table[side][table[side].any(axis=1)]
            matches = np.isclose(parts.cumsum(axis=0)[1:], own, rtol=_ROUNDING).all(axis=1)
            if np.count_nonzero(own) >= _FEWEST_SUMS and matches.any():
                notes.append(f"{fleets[place]} is the sum of columns beside it, and is not added.")
                kept.remove(place)
                break
    return [fleets[place] for place in kept]


def _sum(terms: list[Column], notes: list[str]) -> Column:
    first = terms[0]
    units = {unit_in(term.unit_text, "catch") for term in terms}
    if len(units - {""}) > 1:
        raise InputError(f"{named(terms)} cannot be added up to a catch, as their units differ.")
    total = Column(first.origin, "sum of catches", "catch", role="catch")
    total.key = f"{first.origin.key}:{total.heading}"
    total.unit_text = first.unit_text if len(units) == 1 else ""
    landed = [term for term in terms if term.kind != "discards"] or terms
    for year in sorted({year for term in landed for year in term.values}):
        total.values[year] = math.fsum(term.values.get(year, 0.0) for term in terms)
    for term in terms:
        term.role = UNUSED
        total.rows |= term.rows
    blanks = any(total.values.keys() - term.values.keys() for term in terms)
    notes.append(
        f"The catch is the sum of {named(terms)}.{' A blank counts as 0.' if blanks else ''}"
    )
    return total


def _check_gaps(catch: Column) -> None:
    for before, after in pairwise(sorted(catch.values)):
        if after > before + 1:
            years = str(before + 1) if after == before + 2 else f"{before + 1} to {after - 1}"
            raise catch.origin.error(
                catch.rows.get(before + 1, catch.rows[after]),
                f"the catch of {years} is missing, under {quoted(catch.heading)}. Every year from "
                "the first catch to the last needs one: write 0 if nothing was caught.",
            )
