"""Declarations that several models share."""

from collections.abc import Iterator, Sequence

import numpy as np

from fishdash.core.parameters import Number, Slider, Text, Values
from fishdash.core.records import Fault, Records
from fishdash.text import wording
from solvers.numerics.arrays import Floats

NUMERICS = "Numerics"
MOST_YEARS = 500
RISK_LIMIT = 0.05
"""The highest chance of a collapse that ICES calls precautionary."""

SEED = Number(
    name="seed",
    label="Random seed",
    help="The same seed gives the same simulated futures.",
    group=NUMERICS,
    low=0,
    high=2**32 - 1,
    whole=True,
)


def discount_rate(group: str, low: float, period: str = "year") -> Number:
    return Number(
        name="discount_rate",
        label="Discount rate",
        help="A higher rate favours catching now over later.",
        group=group,
        unit=f"a {period}",
        percent=True,
        low=low,
        high=1,
        slider=Slider(0.005 if low else 0, 0.3),
    )


def grid_points() -> Number:
    return Number(
        name="grid_points",
        label="Grid points",
        help="On each axis. More is slower and more exact.",
        group=NUMERICS,
        low=21,
        high=401,
        whole=True,
        slider=Slider(21, 201),
    )


def currency(group: str) -> Text:
    return Text(
        name="currency",
        label="Currency",
        help="A label only: nothing is converted.",
        group=group,
        longest=12,
    )


def history(label: str, help: str, views: tuple[str, ...], **columns: tuple[str, str]) -> Records:
    """Figures by year, any of which may be missing. Each column is a label and a unit."""
    figures = (
        Number(
            name=name, label=words, help="May be empty.", unit=unit, low=0, high=1e15, blank="none"
        )
        for name, (words, unit) in columns.items()
    )
    year = Number(name="year", label="Year", help="Each once.", low=0, high=3000, whole=True)
    return Records(
        name="history",
        label=label,
        help=help,
        views=views,
        row_name="a year",
        fewest=0,
        most=MOST_YEARS,
        columns=(year, *figures),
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
