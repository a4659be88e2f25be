"""From the columns of all the files to the series of one stock."""

from itertools import pairwise

import numpy as np

from fishdash.data.meanings import catch, indices, rivals
from fishdash.data.meanings.corrections import check_values, correct_role, corrected_unit
from fishdash.data.reading import SERIES_ROLES, Choices, Series
from fishdash.data.series.drafts import Column
from fishdash.data.unit_words import unit_in

_LEAP = 200


def settled(
    columns: list[Column], choices: Choices, notes: list[str]
) -> tuple[tuple[int, ...], tuple[Series, ...]]:
    """The years, and the series over them."""
    for column in columns:
        correct_role(column, choices, SERIES_ROLES)
    notes += [column.remark for column in columns if column.remark and not column.chosen]
    catch.settle(columns, choices, notes)
    for role in ("biomass", "ssb", "f", "recruitment"):
        rivals.settle(columns, role, notes)
    indices.settle(columns, notes)
    for column in columns:
        if column.role:
            check_values(column, notes)
        if column.role in ("catch", "index", "biomass", "ssb"):
            _note_leap(column, notes)
    pairs = indices.pair_errors(columns, notes)
    columns = [column for column in columns if column.values]
    if unknown := [column for column in columns if not column.kind and not column.chosen]:
        notes.append(f"Not recognised, and so not used: {rivals.named(unknown)}.")
    used = [column for column in columns if column.role] or columns
    known = {year for column in used for year in column.values}
    years = tuple(range(min(known), max(known) + 1)) if known else ()
    return years, tuple(
        Series(
            key=column.key,
            file=column.origin.file,
            heading=column.heading,
            role=column.role,
            unit=_unit(column, choices, notes),
            values=np.array([column.values.get(year, np.nan) for year in years]),
            error_of=pairs.get(column.key, ""),
        )
        for column in columns
    )


def _note_leap(column: Column, notes: list[str]) -> None:
    """The mark of a change of unit, a thousands separator read as decimals, or a code such as 9999."""
    positive = sorted((year, value) for year, value in column.values.items() if value > 0)
    for (before, old), (year, new) in pairwise(positive):
        if max(old, new) > _LEAP * min(old, new):
            notes.append(
                f"{column} leaps from {old:.12g} in {before} to {new:.12g} in {year}. Check for a "
                "change of unit, a thousands separator, or a code that means no value."
            )
            return


def _unit(column: Column, choices: Choices, notes: list[str]) -> str:
    chosen = corrected_unit(column, choices, notes)
    if chosen is not None:
        return chosen
    stated = unit_in(column.unit_text, column.role)
    if not stated and column.lowestoft and column.role == "catch":
        notes.append(f"{column.origin} is taken to be in tonnes, as the Lowestoft format has it.")
        return "t"
    return stated
