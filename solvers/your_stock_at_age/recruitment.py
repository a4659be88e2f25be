"""Recruits against the SSB that spawned them: a hockey stick, Ricker's curve and Beverton and Holt's.

One form holds all three:  R = slope · min(S, corner) · exp(−crowding · S) / (1 + saturation · S).
Each is fitted in logs. Every resample of the pairs keeps the curve that fits it best, so the curves
are weighted by fit (Buckland et al. 1997, as in ICES's EqSim).

No curve is trusted far from the pairs. Below the lowest SSB seen, recruits fall in proportion to it,
and above one and a half times the highest they stay level.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solvers.numerics.arrays import Floats, Integers
from solvers.rules.observation import ar1
from solvers.runtime.compiled import inlined, kernel

CURVES = ("hockey-stick", "ricker", "beverton-holt")
RESAMPLES = 1000
_SHAPES = 80
_BEYOND = 1.5
_MOST_CORRELATION, _MOST_DEVIATION = 0.9, 3.0
_STREAM = 2**32 + 1


class Curves(NamedTuple):
    """An entry for each curve."""

    slope: Floats
    corner: Floats
    crowding: Floats
    saturation: Floats
    lowest: float
    highest: float
    """The SSBs between which they hold."""

    def only(self, places: Integers) -> "Curves":
        shapes = (self.slope, self.corner, self.crowding, self.saturation)
        slope, corner, crowding, saturation = (shape[places] for shape in shapes)
        return Curves(slope, corner, crowding, saturation, self.lowest, self.highest)

    def at(self, ssb: Floats) -> Floats:
        """[curve, SSB]: the median recruits."""
        return _medians(self, ssb)


@dataclass(frozen=True)
class Recruitment:
    best: Curves
    """Each of `CURVES`, fitted to all the pairs."""
    misfits: Floats
    """The sd of the log residuals around each of those."""
    weights: Floats
    draws: Curves
    spread: Floats
    correlation: Floats
    latest: Floats
    """For each draw: the sd of the logs, their correlation from year to year, and the last."""

    def futures(self, span: range, normals: Floats) -> tuple[Curves, Floats]:
        """Each future's curve, and the factors on its recruits, shaped as `normals` [year, future]."""
        places = np.array(span) % len(self.spread)
        cut = np.clip(np.vstack([normals[:1], normals]), -_MOST_DEVIATION, _MOST_DEVIATION)
        logs = ar1(cut, self.spread[places], self.correlation[places], self.latest[places])
        return self.draws.only(places), np.exp(logs[1:])


def fit(
    ssb: Floats,
    recruits: Floats,
    years: Integers,
    kinds: tuple[str, ...],
    spread: float | None,
    seed: int,
) -> Recruitment:
    """Only the `kinds` of curve are drawn. A given `spread` stands in for the fitted one."""
    shapes = _shapes(float(ssb.min()), float(ssb.max()))
    logs = np.log(recruits / shapes.at(ssb))  # [shape, pair]
    random = np.random.default_rng([seed, _STREAM])
    shares = random.multinomial(len(ssb), np.full(len(ssb), 1 / len(ssb)), RESAMPLES) / len(ssb)
    levels = np.einsum("rp,sp->rs", shares, logs)
    variances = np.einsum("rp,sp->rs", shares, logs**2) - levels**2
    allowed = np.repeat([kind in kinds for kind in CURVES], _SHAPES)
    chosen = np.where(allowed, variances, np.inf).argmin(axis=1)
    level = levels[np.arange(RESAMPLES), chosen]
    misses = logs[chosen] - level[:, None]
    best = logs.var(axis=1).reshape(-1, _SHAPES).argmin(axis=1) + _SHAPES * np.arange(len(CURVES))
    fitted = np.sqrt((misses**2).sum(axis=1) / max(len(ssb) - 2, 1))
    spreads = fitted if spread is None else np.full(RESAMPLES, spread)
    return Recruitment(
        best=shapes.only(best)._replace(slope=np.exp(logs[best].mean(axis=1))),
        misfits=logs[best].std(axis=1),
        weights=np.bincount(chosen // _SHAPES, minlength=len(CURVES)) / RESAMPLES,
        draws=shapes.only(chosen)._replace(slope=np.exp(level)),
        spread=spreads,
        correlation=_correlations(misses, years),
        latest=misses[:, -1] * spreads / np.maximum(fitted, 1e-12),
    )


def _shapes(lowest: float, highest: float) -> Curves:
    """A ladder for each of `CURVES`, all with a slope of 1."""
    none, never = np.zeros(_SHAPES), np.full(_SHAPES, _BEYOND * highest)
    return Curves(
        slope=np.ones(len(CURVES) * _SHAPES),
        corner=np.concatenate([np.geomspace(lowest, highest, _SHAPES), never, never]),
        crowding=np.concatenate([none, np.geomspace(0.2, 5, _SHAPES) / highest, none]),
        saturation=np.concatenate([none, none, np.geomspace(0.3 / highest, 10 / lowest, _SHAPES)]),
        lowest=lowest,
        highest=_BEYOND * highest,
    )


def _correlations(misses: Floats, years: Integers) -> Floats:
    misses = misses - misses.mean(axis=1, keepdims=True)
    products = (misses[:, 1:] * misses[:, :-1])[:, np.diff(years) == 1].sum(axis=1)
    return np.asarray(
        np.clip(products / np.maximum((misses**2).sum(axis=1), 1e-12), 0, _MOST_CORRELATION)
    )


@inlined
def median_recruits(curves: Curves, n: int, ssb: float) -> float:
    held = min(max(ssb, curves.lowest), curves.highest)
    # e^−x from a series and five squarings, which a processor does for several futures at once.
    x = curves.crowding[n] * held * (1 / 32)
    decay = 1 - x * (1 - x * (1 / 2 - x * (1 / 6 - x * (1 / 24 - x * (1 / 120)))))
    for _ in range(5):
        decay *= decay
    on_curve = (
        curves.slope[n] * min(held, curves.corner[n]) * decay / (1 + curves.saturation[n] * held)
    )
    return float(on_curve * min(ssb * (1 / curves.lowest), 1.0))


@kernel
def _medians(curves: Curves, ssb: Floats) -> Floats:
    medians = np.empty((len(curves.slope), len(ssb)))
    for n in range(len(curves.slope)):
        for k in range(len(ssb)):
            medians[n, k] = median_recruits(curves, n, ssb[k])
    return medians
