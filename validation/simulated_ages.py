"""Invented assessments by age, of stocks whose Fmsy is known. It uses none of FishDash's solvers."""

from dataclasses import dataclass

import numpy as np

from solvers.numerics.arrays import Floats

AGES = np.arange(1, 13)
_YEARS = 60
UNFISHED_RECRUITS = 1e5


@dataclass(frozen=True)
class KnownStock:
    mortality: float
    steepness: float
    """Of Beverton and Holt's curve."""

    weight = 3 * (1 - np.exp(-0.3 * AGES)) ** 3
    maturity = 1 / (1 + np.exp(-1.5 * (AGES - 4)))
    selectivity = np.minimum(1.0, (AGES / 4) ** 3)

    def per_recruit(self, f: float) -> Floats:
        survival = np.exp(-self.mortality - f * self.selectivity)
        numbers = np.append(1.0, np.cumprod(survival[:-1]))
        numbers[-1] /= 1 - survival[-1]
        return numbers

    def ssb(self, numbers: Floats) -> float:
        return float(numbers @ (self.weight * self.maturity))

    def recruits(self, ssb: float) -> float:
        h, share = self.steepness, ssb / (UNFISHED_RECRUITS * self.ssb(self.per_recruit(0)))
        return 4 * h * UNFISHED_RECRUITS * share / (1 - h + (5 * h - 1) * share)

    def steady_catch(self, f: float) -> float:
        numbers, h = self.per_recruit(f), self.steepness
        ratio = self.ssb(numbers) / self.ssb(self.per_recruit(0))
        recruits = UNFISHED_RECRUITS * max(4 * h * ratio - 1 + h, 0) / ((5 * h - 1) * ratio)
        total = self.mortality + f * self.selectivity
        return float(
            recruits * numbers @ (self.weight * f * self.selectivity / total * -np.expm1(-total))
        )

    @property
    def fmsy(self) -> float:
        return float(max(np.arange(0.005, 1.5, 0.005), key=self.steady_catch))

    def assessment(self, seed: int, spread: float = 0.3) -> dict[str, Floats]:
        """Sixty years, in which F rises to three times Fmsy and falls back."""
        random, numbers = np.random.default_rng(seed), UNFISHED_RECRUITS * self.per_recruit(0)
        fs = self.fmsy * np.interp(np.arange(_YEARS), [0, 25, 38, 48], [0.1, 3, 3, 0.8])
        history = []
        for f in fs:
            history.append(numbers)
            survivors = numbers * np.exp(-self.mortality - f * self.selectivity)
            born = self.recruits(self.ssb(numbers)) * random.lognormal(0, spread)
            numbers = np.array([born, *survivors[:-2], survivors[-2:].sum()])
        columns = {
            "year": 1960.0 + np.arange(_YEARS)[:, None],
            "age": AGES,
            "numbers (thousands)": history,
            "weight (kg)": self.weight,
            "maturity": self.maturity,
            "natural mortality": self.mortality,
            "f": fs[:, None] * self.selectivity,
        }
        flat = (
            np.ravel(column) for column in np.broadcast_arrays(*map(np.asarray, columns.values()))
        )
        return dict(zip(columns, flat, strict=True))
