"""Reference figures for `stochastic-logistic`. Money is in millions."""

import csv
import math
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from validation.check import Check, Section, figure

_MODEL, _K = "stochastic-logistic", 80500
_millions: Any = partial(figure, _MODEL, "profit", scale=1e-6)
_profit: Any = partial(figure, _MODEL, "profit")
_CASES: tuple[Any, ...] = (
    ({}, 415.59, 396.92, 104540, 413.59, 396.42),
    ({"stock": 20125}, 381.64, 360.16, 104540, 378.68, 359.24),
    ({"effort_cap": 0.5}, 401.33, 396.92, 104540, 400.38, 396.42),
    ({"discount_rate": 0}, 1137.2, 1076.4, 104540, 1130.8, 1073.9),
    ({"growth_rate": 0.1}, 62.25, 46.12, 12121, 62.85, 46.48),
    ({"volatility": 0.4}, 388.68, 340.10, 95450, 379.40, 334.09),
    ({"years": 10}, 187.39, 171.77, 104540, 187.69, 172.12),
    ({"price_slope": 0.005}, 392.59, 378.97, 104399, 391.08, 378.51),
    ({"preset": "shrimp"}, 592.81, 585.18, 9601, 594.14, 585.00),
    ({"preset": "shrimp", "price": 6271.7}, 391.22, 385.02, 8680, 392.79, 384.90),
    ({"preset": "halibut-allee"}, 298.77, 262.47, 60546, 296.14, 261.85),
    ({"preset": "halibut-allee", "allee_level": -0.1}, 238.0, 83.96, 13498.6, 218.79, 83.41),
)


def _values() -> Iterator[Check]:
    for changes, best, constant, effort, *published in _CASES:
        name = ", ".join(f"{key} {value}" for key, value in changes.items()) or "preset halibut"
        yield Check(f"{name}: value", _millions("value", **changes), best, 0.003, 0, published[0])
        ours = _millions("constant_effort_value", **changes)
        yield Check(f"{name}: constant effort", ours, constant, 0.003, 0, published[1])
        yield Check(
            f"{name}: sustainable effort", _profit("sustainable_effort", **changes), effort, 0.003
        )
    yield Check("Fish farm: value", _millions("value", preset="fish-farm"), 3.895, 0.003)
    yield Check(
        "Fish farm: sustainable effort",
        _profit("sustainable_effort", preset="fish-farm"),
        0.3975,
        0.003,
    )
    yield Check(
        "Halibut: sustainable profit a year", _millions("sustainable_profit"), 21.456, 0.003
    )
    yield Check("Halibut: its mean stock ÷ K", _profit("sustainable_stock", 1 / _K), 0.4859, 0.003)
    yield Check(
        "Halibut: closed below ÷ K", figure(_MODEL, "policy", "closed_below", 1 / _K), 0.436, 0.003
    )
    for hold, value in ((1, 406.7), (2, 390.5)):
        ours = _millions("stepwise_value", hold_years=hold)
        yield Check(f"Halibut: stepwise, held {hold} years", ours, within=0.03, published=value)


def _passages() -> Iterator[Check]:
    for start, end, multiple, mean, spread in (
        (0.5, 0.375, 1, 6.879, 7.247),
        (0.5, 0.25, 1, 89.61, 87.21),
        (0.5, 0.05, 1, 4.090e10, 4.090e10),
        (0.5, 0.05, 1.5, 5871, 5853),
        (0.25, 0.4859, 1, 5.804, 3.795),
    ):
        ours = partial(
            figure, _MODEL, "risk", stock=start * _K, threshold=end * _K, effort_multiple=multiple
        )
        name = f"{start} K to {end} K at {multiple} × the sustainable effort"
        published = 734.86 if end == 0.375 else None
        yield Check(f"{name}: mean", ours("mean_passage_time"), mean, 0.01, published=published)
        yield Check(f"{name}: sd", ours("sd_passage_time"), spread, 0.01)


def _calm() -> Iterator[Check]:
    largest: Any = partial(
        figure, _MODEL, "rules", "largest_catch_fishing_mortality", 1 / 0.8, preset="fish-farm"
    )
    ours = largest(stock=0.75 * 780500, years=25)
    yield Check(
        "F ÷ r for the largest catch, from 0.75 K with rT = 20",
        ours,
        or_within=2e-6,
        published=0.541881,
    )
    yield Check("The same for the fish farm", largest(), or_within=2e-6, published=0.531176)
    linear: dict[str, Any] = {"effort_cost": 60, "effort_cost_quadratic": 0}
    ours = figure(_MODEL, "policy", "golden_rule_stock", 1 / _K, **linear)
    yield Check("Golden-rule stock ÷ K for halibut, effort cost 60", ours, 0.54499, or_within=1e-5)


def _steady() -> Iterator[Check]:
    """From Bmsy with no noise, the plan takes MSY = rK/4 for ever."""
    calm: dict[str, Any] = {"volatility": 0, "survey_cv": 0, "effort_cost": 20}
    calm["effort_cost_quadratic"] = 0
    msy, effort = 0.71 * _K / 4, 0.71 / 2 / 3.3e-6
    value = (1590 * msy - 20 * effort) * -math.expm1(-0.05 * 50) / 0.05
    quota = figure(_MODEL, "policy", "steady_quota", **calm)
    yield Check("Halibut from Bmsy, effort cost 20: first quota", quota, msy, 1e-5)
    ours = figure(_MODEL, "policy", "steady_value", 1e-6, **calm)
    yield Check("The same: value", ours, value / 1e6, 1e-4)


def _thesis(preset: str) -> list[Check]:
    checks = []
    with Path(__file__).with_name("brites.csv").open() as file:
        for row in (row for row in csv.DictReader(file) if row["preset"] == preset):
            changes = {row["parameter"]: row["setting"]} if row["parameter"] else {}
            name = f"{row['scenario']} {row['parameter']} {row['setting']}".strip()
            for key, label in (("value", "best"), ("constant_effort_value", "constant")):
                published = float(row[f"{'best_value' if key == 'value' else key}_millions"])
                ours = _millions(key, preset=preset, **changes)
                checks.append(Check(f"{name}: {label}", ours, published=published))
    return checks


SECTIONS = (
    Section(
        "Values and efforts",
        "Money is in millions. Brites used time steps of four months and the mean of simulated "
        "paths, while FishDash solves the continuous problem. That would explain gaps of up to 2.5%, "
        "and of 3 to 9% at the strongest Allee effects, where quick reactions matter most.",
        list(_values()),
    ),
    Section(
        "First passage, halibut",
        "In years. Brites's Table 7.1 does not follow from its own formulas: simulation bears out "
        "the mean of under 7 years in the first row.",
        list(_passages()),
    ),
    Section(
        "Without noise",
        "From the UAB report. Its total of 4.698 million fish for the farm lacks a factor r, and "
        "should be 3,758,523. Its golden-rule formula (4.16) has p in place of δ.",
        list(_calm()),
    ),
    Section(
        "The steady plan",
        "Without noise or survey error, a plan that starts at Bmsy takes MSY every year, and its "
        "value is that of an annuity. Money is in millions.",
        list(_steady()),
    ),
    *(
        Section(
            f"Brites's Table {number}: `{preset}`",
            "Expected discounted profit, in millions.",
            _thesis(preset),
            tested=False,
        )
        for number, preset in (("5.4", "halibut"), ("5.9", "shrimp"), ("6.2", "halibut-allee"))
    ),
)
