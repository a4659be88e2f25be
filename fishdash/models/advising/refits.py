"""How far the advice depends on what is assumed, from the whole analysis under other assumptions.

The cap on change makes every refit's quota look alike. So refits are judged by the quota before
the cap, and by the status of the stock.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from fishdash.core.findings import Quantity
from fishdash.models.advising.stock import AssessedStock, doubt
from fishdash.models.advising.units import weight_figure
from fishdash.text import wording
from fishdash.text.messages import Message

AS_GIVEN = "As given"
"""The label of the first refit, which is the advice itself."""
HEADLINE = ("lowest_uncapped_quota", "highest_uncapped_quota")
_MUCH_LOWER, _SENSITIVE = 0.25, 0.5


@dataclass(frozen=True)
class Refit:
    """Its figures are NaN if it has a `problem`."""

    label: str
    in_doubt: bool = True
    """The user has not ruled it out by an answer of their own."""
    quota: float = np.nan
    uncapped_quota: float = np.nan
    relative_stock: float = np.nan
    """The median stock today, over Bmsy."""
    msy: float = np.nan
    problem: str = ""


def quantities(missing: str = "none") -> dict[str, Quantity]:
    return {
        "lowest_quota": weight_figure("Lowest quota", missing),
        "highest_quota": weight_figure("Highest quota", missing),
        "lowest_uncapped_quota": weight_figure("Lowest quota before the cap", missing),
        "highest_uncapped_quota": weight_figure("Highest quota before the cap", missing),
        "lowest_relative_stock": Quantity("Lowest stock", "× Bmsy", missing=missing),
        "highest_relative_stock": Quantity("Highest stock", "× Bmsy", missing=missing),
    }


def summary(refits: Sequence[Refit]) -> dict[str, float | None]:
    found: dict[str, float | None] = {}
    for key in ("quota", "uncapped_quota", "relative_stock"):
        known = [x for refit in refits if np.isfinite(x := getattr(refit, key))]
        found |= {
            f"lowest_{key}": min(known, default=None),
            f"highest_{key}": max(known, default=None),
        }
    return found


def sentence(stock: AssessedStock, refits: Sequence[Refit]) -> str:
    *_, least, most, low, high = summary(refits).values()
    if least is None or most is None:
        return ""
    text = (
        f"Under other assumptions the quota before the cap runs from {wording.number(least)} to "
        f"{stock.weight(most)}"
    )
    if low is None or high is None:
        return f"{text}."
    status = f"from {wording.number(low, 2)} to {wording.number(high, 2)} times Bmsy"
    return f"{text}, and the stock {status}."


def cautions(refits: Sequence[Refit]) -> Iterator[Message]:
    if not refits or refits[0].problem:
        return
    given, *others = (refit for refit in refits if not refit.problem)

    def shift(refit: Refit) -> float:
        return abs(refit.uncapped_quota - given.uncapped_quota)

    moved = [
        refit
        for refit in others
        if shift(refit) > _SENSITIVE * given.uncapped_quota
        or (refit.relative_stock - 1) * (given.relative_stock - 1) < 0
    ]
    if moved:
        most = max(moved, key=lambda refit: (refit.in_doubt, shift(refit)))
        yield doubt(
            "sensitive",
            "the advice depends much on what is assumed",
            "“{change}” takes the quota before the cap from {before} to {after}, and the stock from "
            "{status:.2f} to {other_status:.2f} times Bmsy.",
            "See every refit under Checks, and ask which of them could be true.",
            change=most.label,
            before=given.uncapped_quota,
            after=most.uncapped_quota,
            status=given.relative_stock,
            other_status=most.relative_stock,
        )
    if lower := [r for r in others if r.in_doubt and r.quota < (1 - _MUCH_LOWER) * given.quota]:
        lowest = min(lower, key=lambda refit: refit.quota)
        yield doubt(
            "sensitive_quota",
            "other assumptions give a much lower quota",
            "The lowest is {quota}, for “{change}”.",
            "Find out whether that could be true before you set the quota.",
            quota=lowest.quota,
            change=lowest.label,
        )
