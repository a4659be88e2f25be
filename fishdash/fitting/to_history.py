"""A user's catches and biomass as rows for the cod–capelin `history` view."""

from typing import Any

import numpy as np

from fishdash.core.errors import InputError, quoted
from fishdash.data.reading import Reading
from fishdash.data.units import TONNES


def with_series(rows: list[dict[str, Any]], reading: Reading, species: str) -> list[dict[str, Any]]:
    """`rows`, with the reading's figures for this species in place of those it had."""
    found = [series for role in ("biomass", "catch") if (series := reading.one_of(role))]
    if not found:
        raise InputError(
            "The history needs a catch or a total biomass, and these data have neither."
        )
    merged = {row["year"]: dict(row) for row in rows}
    for series in found:
        if series.unit not in TONNES:
            raise InputError(f"Choose the unit of weight of {quoted(series.heading)} first.")
        for year, value in zip(reading.years, series.values, strict=True):
            if np.isfinite(value):
                kilotonnes = float(f"{value * TONNES[series.unit] / 1e3:.12g}")
                merged.setdefault(year, {"year": year})[f"{species}_{series.role}"] = kilotonnes
    return [merged[year] for year in sorted(merged)]
