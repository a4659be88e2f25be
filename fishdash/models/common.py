"""Declarations that several models share."""

from collections.abc import Iterator, Sequence

import numpy as np

from fishdash.core.findings import Cell
from fishdash.core.parameters import Number, Percent, Slider, Text, Values, Whole, declared
from fishdash.core.records import Fault, Records
from fishdash.text import wording
from solvers.numerics.arrays import Floats

NUMERICS = "Numerics"
MOST_YEARS = 500
RISK_LIMIT = 0.05
"""The highest chance of a collapse that ICES calls precautionary."""

SEED = Whole(
    "Random seed",
    "The same seed gives the same futures.",
    name="seed",
    group=NUMERICS,
    limits=(0, 2**32 - 1),
)
GRID_POINTS = Whole(
    "Grid points",
    "More points are slower and more exact.",
    more="This is the number of stock sizes along each axis for which the policy is solved.",
    limits=(21, 401),
    slider=Slider(21, 201),
)
CURRENCY = Text("Currency", "This is only a label: nothing is converted.", longest=12)


def discount_rate(low: float, period: str = "year") -> Number:
    return Percent(
        "Discount rate",
        "A higher rate favours catching now.",
        unit=f"a {period}",
        limits=(low, 1),
        slider=Slider(0.005 if low else 0, 0.3),
    )


def horizon(shortest: int, slider: Slider, unit: str = "years") -> Number:
    help = "Nothing after the horizon counts."
    return Whole("Horizon", help, unit=unit, limits=(shortest, 200), slider=slider)


def futures(fewest: int, slider: Slider) -> Number:
    return Whole(
        "Futures", "More futures are slower and more exact.", limits=(fewest, 20000), slider=slider
    )


def history(label: str, help: str, views: tuple[str, ...], **columns: tuple[str, str]) -> Records:
    """Figures by year, any of which may be missing. Each column is a label and a unit."""
    year = Whole("Year", "Give each year once.", limits=(0, 3000))
    figures = {
        name: Number(words, "This may be left empty.", unit=unit, limits=(0, 1e15), blank="none")
        for name, (words, unit) in columns.items()
    }
    return Records(
        name="history",
        label=label,
        help=help,
        views=views,
        row_name="a year",
        fewest=0,
        most=MOST_YEARS,
        columns=declared(year=year, **figures),
        defaults=dict.fromkeys(columns),
        faults=_repeats,
    )


def by_year(rows: Sequence[Values], column: str) -> tuple[Floats, Floats]:
    """The years of a history in order, and one column with NaN where it is empty."""
    rows = sorted(rows, key=lambda row: row["year"])
    return np.array([row["year"] for row in rows]), np.array([row[column] for row in rows], float)


def _repeats(rows: Sequence[Values]) -> Iterator[Fault]:
    seen = set()
    for position, row in enumerate(rows):
        if row["year"] in seen:
            yield position, "year", f"{row['year']} is given twice."
        seen.add(row["year"])


def nok(millions: float) -> str:
    return wording.millions(millions, "NOK")


def risk_cell(risk: float) -> Cell:
    return Cell(wording.chance(risk), alert=risk > RISK_LIMIT)
