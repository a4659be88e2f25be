"""From the at-age tables of all the files to those of one stock."""

import re

import numpy as np

from fishdash.core.errors import InputError
from fishdash.data.drafts import Matrix
from fishdash.data.ledger import Ledger, Reason
from fishdash.data.meanings import account
from fishdash.data.meanings.corrections import check_values, correct_role, corrected_unit
from fishdash.data.meanings.rivals import HOW_TO_CORRECT
from fishdash.data.reading import AGE_ROLES, UNUSED, AgeTable, Choices
from fishdash.data.words.age_names import WEIGHT
from fishdash.data.words.unit_words import unit_in
from fishdash.text.wording import listing

_WHOLE, _NEAR_HUNDRED = 1.001, 50
_NEEDED = {
    "stock numbers": {"numbers"},
    "weights": {"stock_weight", "catch_weight"},
    "maturity": {"maturity"},
    "natural mortality": {"natural_mortality"},
}


def settled(matrices: list[Matrix], choices: Choices, ledger: Ledger) -> tuple[AgeTable, ...]:
    notes = ledger.notes
    for matrix in matrices:
        correct_role(matrix, choices, AGE_ROLES)
        account.drop_the_future(matrix)
        notes += [] if matrix.chosen else matrix.remarks
    _name_plain_weights(matrices)
    for role in AGE_ROLES:
        _settle(matrices, role)
    for matrix in matrices:
        if matrix.role:
            check_values(matrix, ledger)
            _check_shares(matrix, notes)
    account.close_tables(matrices, ledger)
    tables = tuple(_table(matrix, choices, notes) for matrix in matrices if matrix.values)
    held = {table.role for table in tables} - {UNUSED}
    if held and (missing := [name for name, roles in _NEEDED.items() if not roles & held]):
        notes.append(f"Missing from the tables by age, and needed for a plan: {listing(missing)}.")
    return tables


def _name_plain_weights(matrices: list[Matrix]) -> None:
    """A table of "weight" is of the stock, unless another is."""
    held = {matrix.role or matrix.kind for matrix in matrices}
    for matrix in matrices:
        if matrix.kind == WEIGHT and "stock_weight" not in held:
            matrix.kind = "stock_weight"


def _settle(matrices: list[Matrix], role: str) -> None:
    label = AGE_ROLES[role]
    chosen = [str(matrix) for matrix in matrices if matrix.chosen and matrix.role == role]
    if len(chosen) > 1:
        raise InputError(f'{listing(chosen)} all have the role "{label}", which only one may have.')
    candidates = [matrix for matrix in matrices if not matrix.chosen and matrix.kind == role]
    if chosen:
        why = f'You chose another table as "{label}".'
    elif any(matrix.values != candidates[0].values for matrix in candidates):
        names = listing([str(matrix) for matrix in candidates[:8]])
        why = f'{names} could each be "{label}". Choose one {HOW_TO_CORRECT}.'
    elif candidates:
        candidates[0].role = role
        why = f"It holds the same numbers as {candidates[0]}."
    for matrix in candidates:
        matrix.reason = Reason(why)


def _check_shares(matrix: Matrix, notes: list[str]) -> None:
    """They may be in per cent, if the heading says so or they come near 100."""
    if matrix.role not in ("maturity", "f_before", "m_before") or not matrix.values:
        return
    place, most = max(matrix.values.items(), key=lambda item: item[1])
    said = re.search(r"%|per ?cent|pct", f"{matrix.heading} {matrix.unit_text}".lower())
    others = sum(value > _WHOLE for value in matrix.values.values()) - 1
    if _WHOLE < most <= 100 * _WHOLE and (said or (most >= _NEAR_HUNDRED and others)):
        matrix.values = {place: value / 100 for place, value in matrix.values.items()}
        notes.append(f"{matrix} is in per cent, and is divided by 100.")
    elif most > _WHOLE:
        what = "maturity" if matrix.role == "maturity" else "share"
        cause = f"a {what} of {most:g} is above 1. Give it as a share from 0 to 1."
        if matrix.chosen:
            raise matrix.origin.error(matrix.rows[place], cause)
        matrix.role, matrix.reason = UNUSED, Reason(matrix.origin.at(matrix.rows[place], cause))


def _table(matrix: Matrix, choices: Choices, notes: list[str]) -> AgeTable:
    years = tuple(sorted({year for year, _ in matrix.values}))
    known = {age for _, age in matrix.rows}
    ages = tuple(range(min(known), max(known) + 1))
    values = np.array([[matrix.values.get((year, age), np.nan) for age in ages] for year in years])
    unit = corrected_unit(matrix, choices, notes)
    if unit is None:
        unit = unit_in(matrix.unit_text, matrix.role) or _inferred_unit(matrix, notes)
    file = matrix.origin.file
    return AgeTable(matrix.key, file, matrix.role, unit, years, ages, values, matrix.plus_group)


def _inferred_unit(matrix: Matrix, notes: list[str]) -> str:
    by_format, by_size = "as the Lowestoft format has it", "by the size of its numbers"
    positive = [value for value in matrix.values.values() if value > 0]
    if matrix.role.endswith("numbers") and matrix.lowestoft:
        unit, reason = "thousands", by_format
    elif not matrix.role.endswith("weight") or not positive:
        return ""
    elif max(positive) >= 1000:
        unit, reason = "g", by_size
    elif max(positive) >= 50:  # Tuna in kilograms, or herring in grams.
        return ""
    elif matrix.lowestoft or min(positive) < 0.5:
        unit, reason = "kg", by_format if matrix.lowestoft else by_size
    else:
        return ""
    notes.append(f"{matrix} is taken to be in {'grams' if unit == 'g' else unit}, {reason}.")
    return unit
