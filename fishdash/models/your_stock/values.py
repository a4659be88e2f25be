"""The type of this model's values, so that a misspelt name fails the type check."""

from typing import TypedDict

from fishdash.models.advising import values


class Row(TypedDict):
    name: str
    role: str
    first_year: int
    values: list[float | None]
    errors: list[float | None]
    kind: str
    timing: float


class Values(values.Values):
    resilience: str
    start: str
    belief: str
    index_kind: str
    creep_low: float | None
    creep_high: float | None
    references_measure: str
    reference_index: str
    resilience_low: float | None
    resilience_high: float | None
    start_low: float | None
    start_high: float | None
    belief_low: float | None
    belief_high: float | None
    capacity_low: float | None
    capacity_high: float | None
    series: list[Row]
