"""Reference figures for `seasonal-cod`."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from benchmarks.tools.measure import preset
from fishdash.models.seasonal_cod.case import Case
from solvers.seasonal_cod.policy import surface
from validation.check import Check, Section, figure

_policy: Any = partial(figure, "seasonal-cod", "policy")


def _second_season(changes: dict[str, float], wants_catch: bool) -> float:
    case = Case(preset("seasonal-cod", None, **changes))
    x, y = np.array(case.today[:, None], dtype=np.float64)
    if wants_catch:
        return float(case.rule(1, case.fishery.seasons[1].opening(x, y))[0])
    return float(surface(case.best, 1, x, y)[0, 0])


def _checks() -> Iterator[Check]:
    for mature, immature, share, first_value, first, second_value, second, published in (
        (960, 960, 0, 34940, 174.0, 33076, 9.4, 174),
        (1500, 1500, 0, 46603, 151.2, 43562, 103.7, 152),
        (3000, 3000, 0, 75690, 213.7, 69918, 292.3, None),
        (500, 2000, 1, 40444, 163.4, 40647, 93.9, None),
        (3000, 3000, 1, 72519, 252.6, 67527, 285.7, None),
    ):
        changes: dict[str, float] = {
            "mature_stock": mature,
            "immature_stock": immature,
            "mature_share": share,
        }
        at = f"At ({mature}, {immature}), share {share}"
        yield Check(f"{at}: first value", _policy("value", **changes), first_value, 0.003)
        yield Check(
            f"{at}: first catch", _policy("first_catch", **changes), first, 0.02, 3, published
        )
        yield Check(
            f"{at}: second value", partial(_second_season, changes, False), second_value, 0.003
        )
        yield Check(f"{at}: second catch", partial(_second_season, changes, True), second, 0.02, 3)
    yield Check("This year's second catch", _policy("second_catch"), 21.2, 0.02, 3)
    for season, key, reference, printed in (
        ("first", "", 1274, 1274),
        ("second", "second_", 971, 972),
    ):
        ours = figure("seasonal-cod", "profit", f"mean_{key}value_lost_protecting_immature")
        yield Check(
            f"Mean cost of protection, {season} season", ours, reference, 0.003, published=printed
        )
    yield Check("Unfished cycle: mature", _policy("unfished_mature"), 2830.6, or_within=0.1)
    yield Check("Unfished cycle: immature", _policy("unfished_immature"), 2799.9, or_within=0.1)
    for share in (0, 1):
        for key, exact in (
            ("mature", 315.5),
            ("immature", 602.1),
            ("first_catch", 61.92),
            ("second_catch", 0),
        ):
            label, ours = (
                f"Best cycle, share {share}: {key.replace('_', ' ')}",
                _policy(f"cycle_{key}", mature_share=share),
            )
            yield Check(label, ours, exact, 0.01, published=57 if key == "first_catch" else None)


FLOORED: tuple[tuple[dict[str, float], float, float], ...] = (
    ({"mature_floor": 566}, 33948, 33948),
    ({"mature_floor": 849}, 30295, 30294),
    ({"mature_floor": 849, "mature_share": 1}, 29886, 29885),
    ({"mature_floor": 2000, "mature_stock": 3000, "immature_stock": 3000}, 55361, 55360),
)
"""Changes to the preset, and what `seasonal_cod_path.optimised` gives without and with the cap."""
PATH_YEARS = 400


def _floor_checks() -> Iterator[Check]:
    for changes, best, capped in FLOORED:
        start = changes.get("mature_stock", 960)
        at = f"Floor {changes['mature_floor']}, from ({start}, {start})"
        at += f", share {changes.get('mature_share', 0)}"
        yield Check(f"{at}: optimum's value", _policy("value", **changes), best, 0.003)
        yield Check(f"{at}: steady plan's value", _policy("steady_value", **changes), capped, 0.003)
        lowest, floor = _policy("lowest_mature", **changes), changes["mature_floor"]
        yield Check(f"{at}: lowest mature stock", lowest, floor, 1e-6)


SECTIONS = (
    Section(
        "Preset `stylised-cod`",
        "States are (mature, immature) in kt at the start of the season named, and values are in "
        "million NOK. The independent cycle comes from optimising a path of 600 years. The "
        "published one was read from a grid, on which it converges slowly.",
        list(_checks()),
    ),
    Section(
        "A floor on the mature stock",
        f"IPOPT chooses every catch of a path of {PATH_YEARS} years, with no grid, and with the "
        "floor as a bound on each year's stock. For the steady plan it also has the cap of 20%.",
        list(_floor_checks()),
    ),
)
