"""From the at-age tables of all the files to those of one stock."""

import numpy as np

from fishdash.core.errors import InputError
from fishdash.data.meanings.corrections import check_values, correct_role, corrected_unit
from fishdash.data.meanings.rivals import HOW_TO_CORRECT
from fishdash.data.reading import AGE_ROLES, UNUSED, AgeTable, Choices
from fishdash.data.series.drafts import Matrix
from fishdash.data.unit_words import unit_in
from fishdash.text.wording import listing

_NEEDED = {
    "stock numbers": {"numbers"},
    "weights": {"stock_weight", "catch_weight"},
    "maturity": {"maturity"},
    "natural mortality": {"natural_mortality"},
}


def settled(matrices: list[Matrix], choices: Choices, notes: list[str]) -> tuple[AgeTable, ...]:
    for matrix in matrices:
        correct_role(matrix, choices, AGE_ROLES)
        if matrix.remark and not matrix.chosen:
            notes.append(matrix.remark)
        if matrix.kind not in AGE_ROLES and not matrix.chosen:
            notes.append(
                f"{matrix} is a table by age, but not of a quantity that was recognised. If it is "
                f"needed, say what it holds {HOW_TO_CORRECT}."
            )
    for role in AGE_ROLES:
        _settle(matrices, role, notes)
    for matrix in matrices:
        if matrix.role:
            check_values(matrix, notes)
            _check_maturity(matrix, notes)
    tables = tuple(_table(matrix, choices, notes) for matrix in matrices if matrix.values)
    held = {table.role for table in tables} - {UNUSED}
    if held and (missing := [name for name, roles in _NEEDED.items() if not roles & held]):
        notes.append(f"Missing from the tables by age, and needed for a plan: {listing(missing)}.")
    return tables


def _settle(matrices: list[Matrix], role: str, notes: list[str]) -> None:
    label = AGE_ROLES[role]
    chosen = [str(matrix) for matrix in matrices if matrix.chosen and matrix.role == role]
    if len(chosen) > 1:
        raise InputError(f'{listing(chosen)} all have the role "{label}", which only one may have.')
    candidates = [matrix for matrix in matrices if not matrix.chosen and matrix.kind == role]
    if chosen or not candidates:
        return
    names = listing([str(matrix) for matrix in candidates[:8]])
    if any(matrix.values != candidates[0].values for matrix in candidates):
        notes.append(f'{names} could each be "{label}". Choose one {HOW_TO_CORRECT}.')
        return
    candidates[0].role = role
    if len(candidates) > 1:
        notes.append(f"{names} hold the same numbers. The first is used.")


def _check_maturity(matrix: Matrix, notes: list[str]) -> None:
    if matrix.role != "maturity":
        return
    for place, value in matrix.values.items():
        if value > 1.001:
            cause = f"a maturity of {value:g} is above 1. Give it as a share from 0 to 1."
            if matrix.chosen:
                raise matrix.origin.error(matrix.rows[place], cause)
            notes.append(matrix.origin.at(matrix.rows[place], f"{cause} The table is not used."))
            matrix.role = UNUSED
            return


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
