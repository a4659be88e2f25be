"""Reference figures for `cod-capelin`."""

from collections.abc import Iterator
from functools import partial
from typing import Any, cast

import numpy as np

import fishdash
from fishdash.models.cod_capelin import MODEL
from fishdash.models.cod_capelin.case import Case
from fishdash.models.cod_capelin.values import Values
from validation.check import Check, Section, figure

_policy = partial(figure, "cod-capelin", "policy")
_recovery = partial(figure, "cod-capelin", "recovery")
_depensation = partial(_policy, preset="depensation")

_BOOKED = "Value, by the simulation that prices the steady plan"
_STATES = (
    (2500, 3000, 43070, 0, 671.0, 599.1, 0.354),
    (1000, 1000, 33053, 0, 0, 380.8, 0.080),
    (6000, 2000, 54892, 112.2, 462.7, 544.6, 0.991),
    (4000, 5000, 49580, 0, 675.1, 642.8, 0.755),
    (8000, 3000, 56028, 240.3, 582.5, 599.1, 0.992),
)
# Parameters, then the independent and the published gain, loss and elasticity.
_PLANS: tuple[Any, ...] = (
    ({"plan": "simple", "cod_multiplier": 1.2}, (12.8, 1.12, 11.5), (12.87, 1.25, 10.3)),
    ({"plan": "simple", "cod_multiplier": 1.5}, (28.8, 5.34, 5.4), (28.79, 5.56, 5.2)),
    ({"plan": "refined", "cod_multiplier": 1.2}, (12.3, 1.04, 11.8), (12.30, 0.99, 12.4)),
    ({"plan": "refined", "cod_multiplier": 1.5}, (28.1, 4.97, 5.7), (27.76, 4.58, 6.1)),
    (
        {"plan": "target", "cod_multiplier": 1.8, "plan_threshold": 0.5},
        (15.7, 4.37, 3.6),
        (None, None, 4.36),
    ),
    (
        {"plan": "target", "cod_multiplier": 1.8, "plan_threshold": 0.9},
        (29.2, 7.76, 3.8),
        (None, None, 4.03),
    ),
    ({"plan": "priced", "loss_budget": 0.0122}, (19.4, 1.22, 15.9), (None, None, None)),
    ({"plan": "priced", "loss_budget": 0.0553}, (40.6, 5.53, 7.3), (None, None, None)),
)


def _barents() -> Iterator[Check]:
    for capelin, cod, value, *catches, recovery in _STATES:
        at, ours = f"At ({capelin}, {cod})", partial(_policy, capelin_stock=capelin, cod_stock=cod)
        yield Check(f"{at}: value", ours("value"), value, 0.005)
        for key, catch in zip(
            ("capelin_catch", "cod_catch", "myopic_cod_catch"), catches, strict=True
        ):
            yield Check(f"{at}: {key.replace('_', ' ')}", ours(key), catch, 0.02, 5)
        yield Check(f"{at}: recovery", ours("recovery_probability"), recovery, or_within=0.015)
    yield Check(_BOOKED, partial(_simulated_value, "barents"), 43070, 0.015)
    yield Check("Cod quota", _policy("cod_quota"), 648, 0.02)
    yield Check("Myopic capelin catch", _policy("myopic_capelin_catch"), 332.6, 0.001)
    for event, chance in (("recovery", 0.351), ("collapse", 0.640)):
        label = f"Chance of {event}, against 20,000 simulated paths"
        yield Check(label, _recovery(f"{event}_probability"), chance, or_within=0.015)
    higher = _recovery("recovery_probability", capelin_ceiling=20000)
    yield Check("Recovery with the capelin ceiling at 20,000", higher, 0.406, or_within=0.015)


def _plans() -> Iterator[Check]:
    for settings, (gain, loss, elasticity), published in _PLANS:
        name = " ".join(map(str, settings.values()))
        ours: Any = partial(figure, "cod-capelin", "plans", **settings)
        points = 1.5 if settings["plan"] == "target" else 1.0
        yield Check(f"{name}: gain", ours("recovery_gain_points"), gain, 0, points, published[0])
        yield Check(f"{name}: loss", ours("value_loss_percent"), loss, 0.08, 0, published[1])
        yield Check(f"{name}: elasticity", ours("elasticity"), elasticity, 0.1, 0, published[2])


def _simulated_value(preset: str) -> float:
    """The optimum's, from the books by which the steady plan is priced."""
    case = Case(cast(Values, MODEL.preset(preset).values))
    return float(case.futures.account.worth(case.fishery, case.best.value)[0])


def _after_15_years(species: str) -> float:
    futures = fishdash.solve("cod-capelin", preset="depensation").tables["futures"]
    return float(np.interp(15, futures["year"], futures[f"{species}_stock_p50_kt"]))


def _closed_band(edge: int) -> float:
    """The first (0) or last (-1) closed capelin stock, at the node nearest to 1100 kt of cod."""
    policy = fishdash.solve("cod-capelin", preset="depensation").tables["policy"]
    distance = np.abs(policy["cod_stock_kt"] - 1100)
    closed = (distance == distance.min()) & (policy["capelin_catch_kt_per_year"] == 0)
    return float(policy["capelin_stock_kt"][closed][1:][edge])


def _years_above_policy() -> float:
    history = fishdash.solve("cod-capelin", "history", preset="depensation").tables["history"]
    above = history["real_cod_catch_kt"] > history["policy_cod_catch_kt_per_year"]
    return float(np.sum(above[history["year"] <= 2004]))


def _steady_state() -> Iterator[Check]:
    for key, exact, published in (
        ("capelin_stock", 7791.8, 7792),
        ("cod_stock", 4925.0, 4925),
        ("capelin_catch", 231.37, 231),
        ("cod_catch", 687.82, 688),
    ):
        label = f"Long-run {key.replace('_', ' ')}"
        yield Check(label, _depensation(f"long_run_{key}"), exact, 0.005, published=published)
    yield Check("Value", _depensation("value"), 59122, 0.005)
    yield Check(_BOOKED, partial(_simulated_value, "depensation"), 59122, 0.001)
    yield Check("Capelin after 15 years", partial(_after_15_years, "capelin"), 7833, 0.005)
    yield Check("Cod after 15 years", partial(_after_15_years, "cod"), 4927, 0.005)
    doomed = _depensation("long_run_capelin_stock", capelin_stock=107, cod_stock=1120)
    yield Check("Long-run capelin from (107, 1120)", doomed, 0, or_within=1e-6)
    yield Check("Capelin closed from, at cod 1100", partial(_closed_band, 0), 690, 0, 138, 1150)
    yield Check("Capelin closed up to, at cod 1100", partial(_closed_band, -1), 2760, 0, 138, 2530)
    yield Check("Years of 1972–2004 with cod catch above policy", _years_above_policy, 33, 0, 0, 33)


SECTIONS = (
    Section(
        "Preset `barents`",
        "States are (capelin, cod) in kt, values in million NOK and catches in kt a year. The "
        "independent figures are from a 401 × 401 grid. The capelin ceiling matters, as the last "
        "row shows: about a third of all futures reach it.",
        list(_barents()),
    ),
    Section(
        "Recovery plans",
        "From (2500, 3000), with the gain in points and the loss in per cent. The number after a "
        "plan's name is its cod multiplier, threshold or budget. The gains match Ni's. The losses "
        "differ by a tenth or so, and the `target` elasticity by more, because they depend on where "
        "a plan lapses: here at the collapse level, and in the thesis at its first grid cell. The "
        "thesis also drew its areas from a 10 × 10 map.",
        list(_plans()),
    ),
    Section(
        "Preset `depensation`",
        "The independent steady state solves the optimality conditions exactly. The edges of the "
        "closed band are known to one grid cell. Both implementations find that band wider than "
        "Iversen's, and all three fish capelin below it.",
        list(_steady_state()),
    ),
)
