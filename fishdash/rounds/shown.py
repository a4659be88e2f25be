"""A stock's row in words, for the terminal and the page."""

from fishdash.models.advising import units
from fishdash.rounds.all_stocks import Row
from fishdash.text import wording

HEADINGS = ("Stock", "Status", "B/Bmsy", "F/Fmsy", "Year", "Quota", "Change", "Risk", "Remarks")


def keys_of(row: Row) -> tuple[str | float | None, ...]:
    """What each column sorts by."""
    figures = map(row.figure, ("relative_stock", "relative_fishing", "quota_year", "quota"))
    return (
        row.stock,
        row.status or None,
        *figures,
        row.change,
        row.figure("risk"),
        _remarks(row) or None,
    )


def cells_of(row: Row) -> tuple[str, ...]:
    def shown(key: str) -> str:
        return "–" if (figure := row.figure(key)) is None else f"{figure:.2f}"

    quota, year, risk = map(row.figure, ("quota", "quota_year", "risk"))
    return (
        row.stock,
        row.status or "–",
        shown("relative_stock"),
        shown("relative_fishing"),
        "–" if year is None else f"{year:.0f}",
        "–" if quota is None else units.weight_in(quota, row.unit),
        "–" if row.change is None else wording.percent(round(row.change, 2), signed=True),
        "–" if risk is None else wording.chance(risk),
        _remarks(row),
    )


def _remarks(row: Row) -> str:
    if row.problem:
        return f"No quota. {row.problem}"
    return wording.capitalised(row.cautions) if row.reliable else f"Not reliable: {row.cautions}"
