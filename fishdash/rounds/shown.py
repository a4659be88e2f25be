"""A stock's row in words, for the terminal and the page."""

from fishdash.models.advising import units
from fishdash.rounds.all_stocks import Row
from fishdash.text import wording

HEADINGS = ("Stock", "Status", "B/Bmsy", "F/Fmsy", "Year", "Quota", "Change", "Risk", "Remarks")


def keys_of(row: Row) -> tuple[str | float | None, ...]:
    """What each column sorts by."""
    figures = [*row.standing, row.figure("quota_year"), row.figure("quota")]
    return (
        row.stock,
        row.status or None,
        *figures,
        row.change,
        row.figure("risk"),
        _remarks(row) or None,
    )


def cells_of(row: Row) -> tuple[str, ...]:
    def shown(key: str, own_key: str, own_name: str) -> str:
        if (own := row.figure(own_key)) is not None:
            return f"{own:.2f} × {own_name}"
        return "–" if (figure := row.figure(key)) is None else f"{figure:.2f}"

    quota, year, risk = map(row.figure, ("quota", "quota_year", "risk"))
    return (
        row.stock,
        row.status or "–",
        shown("relative_stock", "stock_to_btrigger", "Btrigger"),
        shown("relative_fishing", "fishing_to_fmsy", "your Fmsy"),
        "–" if year is None else f"{year:.0f}",
        "–" if quota is None else units.weight_in(quota, row.unit),
        "–" if row.change is None else wording.percent(round(row.change, 2), signed=True),
        "–" if risk is None else wording.chance(risk, limit=row.risk_limit),
        _remarks(row),
    )


def _remarks(row: Row) -> str:
    if row.problem:
        return f"No quota. {row.problem}"
    return wording.capitalised(row.cautions) if row.reliable else f"Not reliable: {row.cautions}"
