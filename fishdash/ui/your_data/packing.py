"""A reading as the browser holds it between a read and a fit."""

from dataclasses import asdict
from typing import Any

import numpy as np

from fishdash.data.reading import AgeTable, Reading, Series


def pack(reading: Reading) -> dict[str, Any]:
    """Leaves out the columns and tables that are not in use."""
    packed: dict[str, Any] = asdict(reading) | {"stocks": [], "notes": []}
    for kind in ("series", "tables"):
        packed[kind] = [
            item | {"values": np.ma.masked_invalid(item["values"]).tolist()}
            for item in packed[kind]
            if item["role"]
        ]
    return packed


def unpack(packed: dict[str, Any]) -> Reading:
    def restored(item: dict[str, Any]) -> dict[str, Any]:
        return item | {"values": np.array(item["values"], float)}

    parts: dict[str, Any] = {
        "series": tuple(Series(**restored(item)) for item in packed["series"]),
        "tables": tuple(AgeTable(**restored(item)) for item in packed["tables"]),
    }
    return Reading(**(packed | parts))
