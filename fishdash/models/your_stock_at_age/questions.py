"""What the tables lack, asked for all at once."""

import re
from collections.abc import Iterator

import numpy as np

from fishdash.core.errors import ParameterError
from fishdash.core.parameters import named
from fishdash.models.your_stock_at_age.alignment import RECENT_YEARS, Aligned
from fishdash.models.your_stock_at_age.values import Values
from fishdash.text import wording
from solvers.numerics.arrays import Floats

FEWEST_PAIRS = 5
STAND_INS = {
    "natural_mortality": {"natural_mortality"},
    "mature_age": {"maturity"},
    "first_fished_age": {"f", "selectivity", "catch_numbers"},
}
"""The tables that make each of these questions needless."""
_ASKED = {
    "f_ages": "the ages over which F is averaged (--set f_ages=FROM-TO)",
    "natural_mortality": "the natural mortality (--set natural_mortality=M)",
    "mature_age": "the age at which fish mature (--set mature_age=AGE)",
    "first_fished_age": "the age from which they are caught (--set first_fished_age=AGE)",
    "fmsy": "Fmsy (--set fmsy=F), with Blim and Btrigger if you have them",
}
_SAME_F = 0.02


def span_in(text: str) -> tuple[int, int] | None:
    match = re.fullmatch(r"\s*(\d{1,3})(?:\s*(?:-|–|—|_|:|to|\.\.)\s*(\d{1,3}))?\s*", text)
    return (int(match[1]), int(match[2] or match[1])) if match else None


def check(values: Values, tables: Aligned) -> None:
    lacking = list(_lacking(values, tables))
    if not lacking:
        return
    years = np.isfinite(tables.given["numbers"][: tables.now, 0]).sum() - tables.ages[0]
    asked = [*lacking, "fmsy"] if years < FEWEST_PAIRS and values["fmsy"] is None else lacking
    reason, fix = asking(asked), None
    if "f_ages" in lacking and (span := _matching_ages(values, tables)):
        reason += f" The mean F in your files is that of ages {span}."
        fix = {"f_ages": span}
    raise ParameterError(lacking[0], reason, fix, f"Use ages {span}" if fix else "")


def asking(names: list[str]) -> str:
    lacking = wording.listing([_ASKED[name] for name in names])
    estimate = " Those would take a history to estimate." if "fmsy" in names else ""
    return f"Please give what the files lack: {lacking}.{estimate}"


def reference_ages(values: Values, tables: Aligned) -> slice:
    """Their places among the ages."""
    span, ages = span_in(values["f_ages"]), tables.ages
    assert span is not None
    if span[0] < ages[0] or span[1] > ages[-1]:
        raise ParameterError(
            "f_ages",
            f"Ages {span[0]}–{span[1]} are outside the tables, which cover {ages[0]}–{ages[-1]}.",
        )
    return slice(span[0] - ages[0], span[1] - ages[0] + 1)


def _lacking(values: Values, tables: Aligned) -> Iterator[str]:
    if not values["f_ages"]:
        yield "f_ages"
    for name, roles in STAND_INS.items():
        if named(values, name) is None and roles.isdisjoint(tables.given):
            yield name


def _matching_ages(values: Values, tables: Aligned) -> str:
    """Those whose mean is the files' own mean F, if one range alone fits."""
    theirs = {row["year"]: row["f"] for row in values["reported"] if row["f"]}
    rows = np.isin(tables.years, list(theirs))
    if "f" not in tables.given or rows.sum() < RECENT_YEARS:
        return ""
    fishing: Floats = tables.given["f"][rows]
    reported, count = np.array([theirs[year] for year in tables.years[rows]]), len(tables.ages)
    fitting = [
        f"{tables.ages[first]}-{tables.ages[last]}"
        for first in range(count)
        for last in range(first, count)
        if np.allclose(fishing[:, first : last + 1].mean(axis=1), reported, rtol=_SAME_F)
    ]
    return fitting[0] if len(fitting) == 1 else ""
