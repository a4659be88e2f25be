"""A reading as the browser holds it between a read and a fit."""

from dataclasses import asdict
from typing import Any, TypedDict

import numpy as np

from fishdash.data.reading import AgeTable, Reading, Series


class Packed(TypedDict):
    """It leaves out the columns and tables that are not in use."""

    stock: str
    years: list[int]
    series: list[dict[str, Any]]
    tables: list[dict[str, Any]]
    references: dict[str, float]


def pack(reading: Reading) -> Packed:
    series, tables = (
        [asdict(x) | {"values": np.ma.masked_invalid(x.values).tolist()} for x in items if x.role]
        for items in (reading.series, reading.tables)
    )
    return Packed(
        stock=reading.stock,
        years=list(reading.years),
        series=series,
        tables=tables,
        references=dict(reading.references),
    )


def unpack(packed: Packed) -> Reading:
    def restored(item: dict[str, Any]) -> dict[str, Any]:
        return item | {"values": np.array(item["values"], float)}

    return Reading(
        stock=packed["stock"],
        stocks=(),
        years=tuple(packed["years"]),
        series=tuple(Series(**restored(item)) for item in packed["series"]),
        tables=tuple(AgeTable(**restored(item)) for item in packed["tables"]),
        notes=(),
        references=packed["references"],
    )
