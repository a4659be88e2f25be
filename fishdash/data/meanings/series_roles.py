"""From the columns of all the files to the series of one stock."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from fishdash.data.drafts import Column
from fishdash.data.ledger import Ledger
from fishdash.data.meanings import account, catch, effort, indices, rivals
from fishdash.data.meanings.corrections import check_values, correct_role, corrected_unit
from fishdash.data.reading import SERIES_ROLES, Choices, Series
from fishdash.data.units import FISH
from fishdash.data.words.headings import OTHER
from fishdash.data.words.spelling import in_brackets
from fishdash.data.words.unit_words import is_count, is_rate, unit_in

_LEAP = 200


def settled(
    columns: list[Column], choices: Choices, ledger: Ledger
) -> tuple[tuple[int, ...], tuple[Series, ...]]:
    """The years, and the series over them."""
    notes = ledger.notes
    for column in columns:
        correct_role(column, choices, SERIES_ROLES)
        account.drop_the_future(column)
    noted = [c for c in columns if (c.made if c.chosen else c.kind != OTHER)]
    notes += [remark for column in noted for remark in column.remarks]
    catch.settle(columns, choices, ledger)
    _sizes_by_unit(columns, choices, notes)
    for role in ("biomass", "ssb", "f", "recruitment"):
        rivals.settle(columns, role, notes)
    indices.settle(columns, notes)
    for column in columns:
        if column.role and column.role != "effort":
            check_values(column, ledger)
        if column.role in ("catch", "index", "biomass", "ssb"):
            _note_leap(column, notes)
    effort.settle(columns, choices, ledger)
    pairs = indices.pair_errors(columns)
    account.close_series(columns, ledger)
    columns = [column for column in columns if column.values]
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
            part_of=column.part_of,
            in_doubt=column.reason is not None and column.reason.weight == "doubtful",
            timing=column.timing,
        )
        for column in columns
    )


def _sizes_by_unit(columns: list[Column], choices: Choices, notes: list[str]) -> None:
    """A stock that is counted while its catch is weighed, or that is a rate, is an index."""
    counted = any(c.role == "catch" and _unit(c, choices, []) in FISH for c in columns)
    for column in columns:
        if column.kind not in ("ssb", "biomass") or column.chosen:
            continue
        unit = in_brackets(column.unit_text) or column.unit_text
        given = corrected_unit(replace(column, role=column.kind), choices, [])
        count = given in FISH if given else is_count(unit)
        if (count and not counted) or (not given and is_rate(unit)):
            column.kind = "index"
            what = "a count of animals" if count else "a rate"
            notes.append(f"{column} is {what} and no weight, so it is taken as an index.")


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
