"""The type of this model's values, so that a misspelt name fails the type check."""

from typing import TypedDict

from fishdash.models.advising import values


class Row(TypedDict):
    role: str
    first_year: int
    first_age: int
    values: list[list[float | None]]


class Reported(TypedDict):
    year: int
    ssb: float | None
    catch: float | None
    f: float | None


class Values(values.Values):
    f_ages: str
    natural_mortality: float | None
    mature_age: int | None
    first_fished_age: int | None
    interim_f: float | None
    own_f: float | None
    start_year: int | None
    recruits: float | None
    f_before: float | None
    m_before: float | None
    plus_group: bool
    recruitment: str
    recruit_years: int | None
    recruitment_sd: float | None
    tables: list[Row]
    reported: list[Reported]
