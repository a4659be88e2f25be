"""Reference figures for `your-stock-at-age`."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

import fishdash
from validation.check import Check, Section
from validation.real_stocks import files
from validation.simulated_ages import UNFISHED_RECRUITS, KnownStock

_WHITING = {"f_ages": "3-7", "fmsy": 0.32, "blim": 1_500_000, "btrigger": 2_250_000}
_COD = {"fmsy": 0.4, "blim": 220_000, "futures": 100}
_HISTORIES = 9


def _option(pattern: str, settings: dict[str, Any], basis: str, column: str) -> Callable[[], float]:
    def compute() -> float:
        rows = fishdash.advise(files(pattern), "options", **settings).tables["options"]
        return float(rows[column][rows["basis"] == basis][0])

    return compute


def _blue_whiting() -> Iterator[Check]:
    for label, basis, catch, f, ssb in (
        ("Fmsy", "f-msy", 1_447_054, 0.32, 5_761_173),
        ("No fishing", "no-fishing", 0, 0, 7_171_648),
        ("SSB at Blim", "ssb-blim", 6_098_300, 3.197, 1_500_000),
    ):
        ours = partial(_option, "blue-whiting-forecast/*.csv", _WHITING, basis)
        yield Check(f"{label}: catch in 2025 (t)", ours("catch_t"), within=0.001, published=catch)
        yield Check(f"{label}: F", ours("f"), within=0.001, published=f)
        yield Check(f"{label}: SSB in 2026 (t)", ours("next_ssb_t"), within=0.001, published=ssb)


def _cod() -> Iterator[Check]:
    columns = {"SSB": "ssb_t", "catch": "catch_t", "next year's SSB": "next_ssb_t"}
    for label, settings, figures in (
        ("2018", {}, (1_485_912, 677_732, 1_234_741)),
        ("2019, after an interim f of 0.4", {"interim_f": 0.4}, (1_234_741, 585_356, 1_054_627)),
        (
            "2018, spawning after a quarter",
            {"f_before": 0.25, "m_before": 0.25},
            (1_277_965, 677_732),
        ),
    ):
        for (name, column), figure in zip(columns.items(), figures, strict=False):
            ours = _option("taf-nea-cod/*.csv", _COD | settings, "f-msy", column)
            yield Check(f"{label}: {name} (t)", ours, figure, 0.005)


def _estimated_fmsy(stock: KnownStock) -> float:
    def estimate(seed: int) -> float:
        low = 0.01 * UNFISHED_RECRUITS * stock.ssb(stock.per_recruit(0))
        result = fishdash.advise(stock.assessment(seed), "status", f_ages="4-8", blim=low)
        return result.summary["fmsy"] or 0.0

    return float(np.median([estimate(seed) for seed in range(_HISTORIES)]))


def _simulated() -> Iterator[Check]:
    for stock in (KnownStock(0.1, 0.6), KnownStock(0.2, 0.75), KnownStock(0.3, 0.8)):
        label = f"M {stock.mortality}, steepness {stock.steepness}: Fmsy"
        yield Check(label, partial(_estimated_fmsy, stock), round(stock.fmsy, 3), 0.2)


SECTIONS = (
    Section(
        "ICES's catch options for blue whiting",
        "From the inputs of ICES's forecast for 2025 (WGWIDE 2024), with its own reference points.",
        list(_blue_whiting()),
    ),
    Section(
        "Northeast Arctic cod",
        "From ICES's TAF tables, at an F of 0.4 over ages 5–10, against a separate forecast.",
        list(_cod()),
    ),
    Section(
        "Simulated stocks whose Fmsy is known",
        "The median estimate from nine histories of 60 years, against the peak of the true steady "
        "catch. Recruits follow Beverton and Holt's curve with a spread of 0.3, F rises to three "
        "times Fmsy, and Blim is given too low to cap the estimate.",
        list(_simulated()),
    ),
)
