"""Reference figures for `your-stock`."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import fishdash
from validation.check import Check, Section
from validation.real_stocks import advised

_ROOT = Path(__file__).parents[1]
SAMPLES = {
    "two indices": _ROOT / "assets/samples/invented-catch-and-index.csv",
    "a noisy biomass": _ROOT / "tests/samples/awkward/biomass-with-30-percent-error.csv",
}
_MEDIAN, _END, _QUOTA, _VALUE = 0.05, 0.15, 0.1, 0.03
_NAMES = {
    "growth_rate": "r",
    "capacity": "K",
    "msy": "MSY",
    "relative_stock": "B/Bmsy",
    "relative_fishing": "F/Fmsy",
    "volatility": "σ",
    "stock": "today's stock",
    "harvest_change": "ω",
}
Estimates = dict[str, float | tuple[float, float, float]]
"""A median, or a median with the ends of its 95% interval."""


def _figure(name: str, analysis: str, key: str, /, **changes: Any) -> Callable[[], float]:
    return lambda: float(advised(name, analysis, **changes).summary[key] or 0.0)


_basic = partial(_figure, assumptions="basic")


def _of_sample(name: str, assumptions: str, key: str) -> Callable[[], float]:
    return lambda: float(
        fishdash.advise(SAMPLES[name], "status", assumptions=assumptions).summary[key] or 0.0
    )


def _estimates(
    stock: str,
    figure: Callable[[str], Callable[[], float]],
    estimates: Estimates,
    within: tuple[float, float] = (_MEDIAN, _END),
) -> Iterator[Check]:
    for key, estimate in estimates.items():
        median, *ends = estimate if isinstance(estimate, tuple) else (estimate,)
        label = f"{stock[0].upper()}{stock[1:]}: {_NAMES[key]}"
        yield Check(label, figure(key), median, within[0])
        for end, reference in zip(("low", "high"), ends, strict=False):
            yield Check(f"{label}, {end}", figure(f"{key}_{end}"), reference, within[1])


def _samples() -> Iterator[Check]:
    samples: dict[str, Estimates] = {
        "two indices": {
            "growth_rate": (0.4366, 0.2769, 0.5648),
            "capacity": (53890, 42900, 81970),
            "volatility": 0.05347,
            "stock": (31730, 23850, 50300),
            "msy": (5896, 5192, 6563),
            "relative_stock": (1.179, 0.9566, 1.413),
        },
        "a noisy biomass": {
            "growth_rate": (0.1913, 0.0967, 0.432),
            "capacity": (9209, 5891, 19810),
            "volatility": 0.09124,
            "stock": (4087, 2653, 6404),
            "msy": (463.6, 281.9, 802.4),
            "relative_stock": (0.8811, 0.3481, 1.752),
        },
    }
    for name, estimates in samples.items():
        yield from _estimates(name, partial(_of_sample, name, "basic"), estimates)
    robust: Estimates = {
        "growth_rate": (0.4398, 0.3, 0.5664),
        "capacity": (53460, 42830, 74920),
        "volatility": 0.04773,
        "stock": (31560, 23810, 46760),
        "msy": (5885, 5237, 6473),
        "relative_stock": (1.186, 0.9481, 1.438),
    }
    figure = partial(_of_sample, "two indices", "robust")
    yield from _estimates("two indices, robust", figure, robust)


def _posteriors() -> Iterator[Check]:
    keys = ("growth_rate", "capacity", "msy", "relative_stock", "relative_fishing", "volatility")
    stocks: dict[str, tuple[Any, ...]] = {
        "hake": (0.326, 3286, (269, 201, 392), (1.29, 0.87, 1.71), 0.63, 0.079),
        "albacore": (0.219, 347, (19.4, 11.1, 30.7), (0.586, 0.24, 1.04), 2.1, 0.072),
        "lobster": (0.111, 119000, (3372, 1803, 5420), (0.308, 0.19, 0.47), 2.6, 0.106),
        "swordfish": (0.357, 258600, (22540, 12840, 97000), (1.71, 1.12, 2.14), 0.26, 0.059),
        "hake's catch alone": (0.33, 4365, (345, 212, 1750), (0.95, 0.58, 1.55), 0.62, 0.133),
    }
    for name, figures in stocks.items():
        estimates = dict(zip(keys, figures, strict=True))
        yield from _estimates(name, partial(_basic, name, "status"), estimates)


def _advice() -> Iterator[Check]:
    for name, quota, slack, fixed_quota, value, risk in (
        ("hake", 254.4, 0, 254.4, 4065, 0.002),
        ("albacore", 8, 3, 4.5, 185.5, 0.04),
        ("lobster", 0, 200, 0, 16280, 0.019),
        ("swordfish", 12308, 0, 12308, 333000, 0.002),
    ):
        label, policy = name.capitalize(), partial(_basic, name, "policy")
        fixed = partial(policy, target=0.8, trigger=1)
        yield Check(f"{label}: quota", policy("quota"), quota, _QUOTA, slack)
        near_zero = 0 if fixed_quota else slack
        yield Check(f"{label}, fixed rule: quota", fixed("quota"), fixed_quota, _QUOTA, near_zero)
        yield Check(f"{label}, fixed rule: value", fixed("value"), value, _VALUE)
        yield Check(f"{label}, fixed rule: risk", fixed("risk"), risk, or_within=0.015)
    for last, quota in ((10, 81), (400, 343), (1020, 428), (1400, 428)):
        ours = _basic("hake", "policy", "quota", last_quota=last)
        yield Check(f"Hake: quota after a quota of {last}", ours, quota, _QUOTA)


_ROBUST_CASES: dict[str, tuple[str, dict[str, Any]]] = {
    "Hake": ("hake", {}),
    "Hake, as a survey": ("hake", {"index_kind": "survey"}),
    "Albacore": ("albacore", {}),
    "Lobster": ("lobster", {}),
    "Swordfish": ("swordfish", {}),
}


def _robust_posteriors() -> Iterator[Check]:
    keys = (
        "growth_rate",
        "capacity",
        "msy",
        "relative_stock",
        "relative_fishing",
        "harvest_change",
    )
    rows: list[tuple[Any, ...]] = [
        (0.299, 3293, (250, 172, 356), (1.18, 0.72, 1.71), 0.75, 0.29, 0.008),
        (0.331, 3211, (268, 199, 379), (1.33, 0.98, 1.80), 0.61, 0.29, -0.001),
        (0.215, 337, (18.8, 10.1, 29.3), (0.55, 0.19, 1.04), 2.3, 0.21, 0.004),
        (0.119, 107700, (3255, 1685, 5391), (0.39, 0.19, 0.88), 2.2, 0.11, -0.006),
        (0.318, 165100, (13150, 10860, 15840), (0.74, 0.51, 1.14), 1.10, 0.28, 0.024),
    ]
    for (label, (name, changes)), (*row, creep) in zip(_ROBUST_CASES.items(), rows, strict=True):
        status = partial(_figure, name, "status", **changes)
        yield from _estimates(label, status, dict(zip(keys, row, strict=True)), (0.07, 0.2))
        yield Check(f"{label}: yearly creep", status("creep"), creep, or_within=0.002)


def _robust_advice() -> Iterator[Check]:
    rows = [
        (254.4, 0, 259, 229, 3508, 0.016),
        (254.4, 0, 329, 254.4, 4049, 0.0),
        (4, 1.5, 8.2, 3.5, 168, 0.046),
        (300, 100, 827, 160, 18670, 0.034),
        (9700, 0, 8950, 6100, 159500, 0.002),
    ]
    for (label, (name, changes)), row in zip(_ROBUST_CASES.items(), rows, strict=True):
        quota, slack, ices, fixed_quota, value, risk = row
        policy = partial(_figure, name, "policy", **changes)
        fixed = partial(policy, target=0.8, trigger=1)
        yield Check(f"{label}: quota", policy("quota"), quota, _QUOTA, slack)
        yield Check(f"{label}: quota by ICES's method", policy("ices_quota"), ices, _QUOTA)
        yield Check(f"{label}, fixed rule: quota", fixed("quota"), fixed_quota, _QUOTA, slack / 2)
        yield Check(f"{label}, fixed rule: value", fixed("value"), value, 0.04)
        yield Check(f"{label}, fixed rule: risk", fixed("risk"), risk, or_within=risk / 4 + 0.005)


def _cell(analysis: str, table: str, column: str, row: int, **changes: Any) -> Callable[[], float]:
    return lambda: float(advised("hake", analysis, **changes).tables[table][column][row])


def _stress() -> Iterator[Check]:
    tests = {
        "none": (0.005, 0.049, 235),
        "less-productive": (0.015, 0.091, 179),
        "bad-years": (0.021, 0.050, 201),
        "overshoot": (0.013, 0.069, 241),
        "creep": (0.007, 0.257, 251),
        "hyperstable": (0.012, 0.201, 231),
    }
    for row, (test, (*risks, catch)) in enumerate(tests.items()):
        cell = partial(_cell, "stress", "stress", row=row, target=1, trigger=0.7)
        for key, risk in zip(("review_risk", "risk"), risks, strict=True):
            label = f"Test `{test}`: {key.replace('_', ' ')}"
            yield Check(label, cell(key), risk, or_within=risk / 4 + 0.005)
        yield Check(f"Test `{test}`: mean catch", cell("mean_catch"), catch, 0.04)
    for kept, first_row, greens, lows in (
        (212, 50, (0.74, 0.76, 0.77), (0.001, 0.014)),
        (254.4, 70, (0.63, 0.57, 0.52), (0.007, 0.055)),
        (296.8, 90, (0.45, 0.33, 0.25), (0.022, 0.169)),
    ):
        for year, green in zip((1, 5, 10), greens, strict=True):
            ours = _cell("options", "kobe_matrix", "green_probability", first_row + year - 1)
            yield Check(f"A catch of {kept}: green in year {year}", ours, green, or_within=0.04)
        for year, low in zip((5, 10), lows, strict=True):
            ours = _cell("options", "kobe_matrix", "below_limit_probability", first_row + year - 1)
            label = f"A catch of {kept}: below Blim in year {year}"
            yield Check(label, ours, low, or_within=low / 4 + 0.005)


def _standard_tools() -> Iterator[Check]:
    for name, jabba, spict, quota in (
        ("hake", (265, 221, 309, 1.18), (275, 222, 342, 1.41), 326),
        ("albacore", (19.1, 12.0, 23.8, 0.61), (20.1, 17.8, 22.6, 0.63), 11.7),
        ("lobster", (2821, 1233, 4304, 0.32), (3538, 1914, 6542, 0.31), 660),
        ("swordfish", (14176, 12421, 18673, 1.19), (19740, 10157, 38363, 1.70), 25665),
    ):
        labels = {
            "msy": "MSY",
            "msy_low": "MSY, low",
            "msy_high": "MSY, high",
            "relative_stock": "B/Bmsy",
        }
        for (key, label), one, other in zip(labels.items(), jabba, spict, strict=True):
            ours = _figure(name, "status", key)
            yield Check(f"{name.capitalize()}: {label}", ours, one, published=other)
        ours = _figure(name, "policy", "ices_quota")
        yield Check(f"{name.capitalize()}: quota by ICES's method", ours, published=quota)


def _ices() -> Iterator[Check]:
    for code, pressure, published, quota in (
        ("cod.27.1-2", 1.00, 1.06, 819_000),
        ("had.27.1-2", 1.14, 1.08, 178_000),
        ("her.27.1-24a514a", 0.85, 0.82, 679_000),
        ("mac.27.nea", 1.25, 1.03, 870_000),
        ("whb.27.1-91214", 1.42, 1.23, 1_488_000),
        ("hom.27.2a4a5b6a7a-ce-k8", 1.82, 1.18, 64_800),
    ):
        ours = _basic(code, "status", "relative_fishing")
        yield Check(f"{code}: F/Fmsy in 2018", ours, pressure, 0.1, published=published)
        ours = _basic(code, "policy", "official_quota", target=1, trigger=1)
        yield Check(f"{code}: official rule's quota (t)", ours, quota, 0.1)


SECTIONS = (
    Section(
        "Published stocks",
        "Under the robust assumptions, against 10,000 draws of a separate NUTS sampler. Namibian hake, "
        "South Atlantic albacore and New Zealand rock lobster are from Polacheck, Hilborn and Punt "
        "(1993), and South Atlantic swordfish is JABBA's example. Resilience is `low` for lobster, and "
        "`medium` for swordfish. [How far the risk holds](coverage.md) is a study of its own.",
        list(_robust_posteriors()),
    ),
    Section(
        "Their advice",
        "Against a separate trial on 10,000 futures. The fixed rule has a target of 0.8 and a trigger "
        "of 1. The risk limit binds for albacore and lobster, so their quotas move with the seed.",
        list(_robust_advice()),
    ),
    Section(
        "Hake's stress tests and Kobe matrix",
        "Against the same separate trial. The tests are of a target of 1 and a trigger of 0.7.",
        list(_stress()),
    ),
    Section(
        "Invented stocks",
        "Against 40,000 draws of NumPyro's NUTS, from `python -m validation.second_sampler`. The "
        "assumptions are the basic ones, unless a row says robust.",
        list(_samples()),
    ),
    Section(
        "Published stocks, under the basic assumptions",
        "Against 24,000 draws of NUTS. For hake's catch alone, resilience is `medium` and the belief "
        "`middling`.",
        list(_posteriors()),
    ),
    Section(
        "Their advice, under the basic assumptions",
        "Against a separate trial on 20,000 futures, with the same fixed rule. "
        "Lobster's quota is near zero, against a last catch of 2,770.",
        list(_advice()),
    ),
    Section(
        "Beside the standard tools",
        "JABBA 2.3.5 and SPiCT 1.3.9, both with Schaefer's curve, on the same files with their own "
        "priors. They need not match.",
        list(_standard_tools()),
        tested=False,
        sources=("JABBA", "SPiCT"),
    ),
    Section(
        "ICES summaries",
        "From each stock's catch, SSB and F, under the basic assumptions. The published F/Fmsy is "
        "that of ICES's own assessment by age, whose Fmsy rests on other grounds.",
        list(_ices()),
    ),
)
