"""Reference figures for `multispecies`."""

from collections.abc import Iterator
from functools import partial

import numpy as np

import fishdash
from benchmarks.tools.measure import preset
from fishdash.models.multispecies.case import Case
from validation.check import Check, Section, figure


def _unfished(species: int) -> float:
    return float(Case(preset("multispecies", years=100)).unfished[-1, species])


def _path(species: int, column: str) -> tuple[np.ndarray, np.ndarray]:
    policy = fishdash.solve("multispecies").tables["policy"]
    return policy["time_years"][species::3], policy[column][species::3]


def _at(species: int, column: str, time: float) -> float:
    return float(np.interp(time, *_path(species, column)))


def _closes(species: int) -> float:
    times, catches = _path(species, "catch_kt_per_year")
    return float(times[np.flatnonzero(catches >= 0.01)[-1]] + times[1])


def _reach(species: int, column: str) -> float:
    return float(fishdash.solve("multispecies", "reach").tables["reach"][column][species])


def _checks() -> Iterator[Check]:
    yield Check(
        "Value", figure("multispecies", "policy", "value"), 228.55, 0.001, published=235.381
    )
    for k, (name, wild, price, printed, closes, closed, middle, low, high) in enumerate(
        (
            ("A", 463.69, -0.028, -0.030, 9.1, 9.2, 341.1, 369.2, 565.9),
            ("B", 654.65, 0.445, 0.447, 9.8, None, 373.9, 432.5, 572.0),
            ("C", 146.96, 1.669, 1.656, 7.7, 8, 190.3, 0.001, 221.6),
        )
    ):
        yield Check(f"{name}: unfished after 100 years", partial(_unfished, k), wild, 0, 0.01, wild)
        yield Check(
            f"{name}: first shadow price",
            partial(_at, k, "shadow_price_eur_per_kg", 0),
            price,
            0,
            0.003,
            printed,
        )
        yield Check(f"{name}: closes in year", partial(_closes, k), closes, 0, 0.11, closed)
        yield Check(f"{name}: stock at year 5", partial(_at, k, "stock_kt", 5), middle, 0.001)
        yield Check(
            f"{name}: lowest reach",
            partial(_reach, k, "lowest_kt"),
            low,
            0.005,
            1e-4,
            None if k else 0.03,
        )
        yield Check(
            f"{name}: highest reach",
            partial(_reach, k, "highest_kt"),
            high,
            0.005,
            0,
            None if k else 580.2,
        )


SECTIONS = (
    Section(
        "Preset `three-competitors`",
        "Stocks are in kt and the value in million EUR. The "
        "published value has not been reproduced: the "
        "paper's 100 Euler steps give 231.2 in the independent "
        "implementation. The published reach of A "
        "holds the other species to fixed paths and has no cap on the "
        "catch. Closures are known to one step.",
        list(_checks()),
    ),
)
