"""Invented stocks whose truth is known, of kinds that the assessment does not match exactly.

They grow by Pella and Tomlinson's curve, Fmsy · m/(m − 1) · B · (1 − (B/K)^(m − 1)), which is the
assessment's own where m = 2. Nothing here is shared with the solvers.
"""

from dataclasses import dataclass

import numpy as np

from solvers.numerics.arrays import Floats

CAPACITY = 10_000.0
_FIRST_YEAR = 1990


@dataclass(frozen=True)
class Kind:
    label: str
    shape: float = 2.0
    drift: float = 0.0
    """The index's yearly gain in catchability."""
    start: tuple[float, float] = (0.8, 1.0)
    years: int = 30
    steady: bool = False
    surveyed: bool = False
    """The catch is set from the index. Otherwise it follows the stock itself, through effort."""


MATCHED = Kind("As the model assumes: catch set from the index", surveyed=True)
DEPLETED = Kind("Depleted at the start, to 15–35%", start=(0.15, 0.35))
MISMATCHED = (
    Kind("Growth peaks at 37% of the unfished stock (Fox)", shape=1.001),
    Kind("Growth peaks at 63% of the unfished stock", shape=4.0),
    Kind("Catchability rises by 2% a year", drift=0.02),
    Kind("Catchability falls by 1% a year", drift=-0.01),
    DEPLETED,
    Kind("Twelve years of data", years=12, start=(0.4, 1.0)),
    Kind("Steady effort", steady=True, start=(0.4, 1.0)),
    Kind("Changing effort, and nothing else amiss"),
)


@dataclass(frozen=True)
class TrueStock:
    kind: Kind
    msy_rate: float
    volatility: float

    @property
    def msy_stock(self) -> float:
        return float(CAPACITY * self.kind.shape ** (-1 / (self.kind.shape - 1)))

    @property
    def msy(self) -> float:
        return self.msy_rate * self.msy_stock

    def year_later(self, stock: Floats, catch: Floats, shocks: Floats) -> Floats:
        m = self.kind.shape
        growth = self.msy_rate * m / (m - 1) * stock * (1 - (stock / CAPACITY) ** (m - 1))
        left = np.maximum(stock + growth - catch, 1e-3 * CAPACITY)
        return left * np.exp(self.volatility * shocks)


def simulated(
    kind: Kind, random: np.random.Generator
) -> tuple[TrueStock, float, dict[str, Floats]]:
    """The truth, today's stock, and the columns of the manager's file."""
    truth = TrueStock(
        kind, np.exp(random.uniform(*np.log([0.05, 0.35]))), random.uniform(0.05, 0.15)
    )
    if kind.steady:
        pressures = np.full(3, random.uniform(0.5, 1.5))
    else:  # Fishing builds up, and then eases or stays. A depleted stock is fished hard already.
        first = random.uniform(1.0, 1.7) if kind.start[1] < 0.5 else 0.2
        pressures = np.array([first, random.uniform(0.8, 2.2), random.uniform(0.4, 1.4)])
    turns = [0, random.uniform(0.4, 0.7) * kind.years, kind.years - 1]
    rates = truth.msy_rate * np.interp(np.arange(kind.years), turns, pressures)
    rates = np.minimum(rates * np.exp(0.15 * random.standard_normal(kind.years)), 0.9)
    stocks = [CAPACITY * random.uniform(*kind.start, size=1)]
    shocks = random.standard_normal((kind.years, 1))
    errors = random.uniform(0.1, 0.3) * random.standard_normal(kind.years)
    distortion = (1 + kind.drift) ** np.arange(kind.years) * np.exp(errors)
    catches = []
    for rate, seen, shock in zip(rates, distortion, shocks, strict=True):
        catches.append(min(rate * seen if kind.surveyed else rate, 0.9) * stocks[-1])
        stocks.append(truth.year_later(stocks[-1], catches[-1], shock))
    index = 1e-3 * np.concatenate(stocks[:-1]) * distortion
    years = _FIRST_YEAR + np.arange(kind.years, dtype=np.float64)
    return (
        truth,
        float(stocks[-1][0]),
        {"year": years, "catch": np.concatenate(catches), "index": index},
    )
