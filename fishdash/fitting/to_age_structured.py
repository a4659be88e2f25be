"""A stock by age, with the user's price and costs, as parameters of the age-structured tab."""

import numpy as np

from fishdash.core.parameters import Values
from fishdash.data.reading import Reading
from fishdash.data.units import TONNES
from fishdash.fitting.age_stock import AgeStock
from fishdash.fitting.assessment import tidy
from fishdash.fitting.to_at_age import reference_ages

_YEARS = 60
_FEWEST_PAIRS = 5
_LEAST_CROWDING = 1e-8


def recruitment(stock: AgeStock) -> tuple[float, float]:
    """The mean and the standard deviation."""
    counts = stock.recruits[np.isfinite(stock.recruits)]
    return float(counts.mean()), float(counts.std(ddof=1)) if counts.size > 1 else 0.0


def ricker(stock: AgeStock) -> tuple[float, float]:
    """The slope and crowding, from ln(R/SSB) against the SSB that spawned R, for the mean of R.

    Where that shows no crowding, the curve peaks at the highest SSB seen instead of never.
    """
    lag = int(stock.ages[0])
    spawners, born = stock.ssb[: max(len(stock.ssb) - lag, 0)], stock.recruits[lag:]
    paired = (spawners > 0) & (born > 0)
    if not paired.any():
        spawners, born = np.array([np.nanmax(stock.ssb) or 1.0]), np.array(recruitment(stock)[:1])
    else:
        spawners, born = spawners[paired], born[paired]
    crowding = 0.0
    if len(born) >= _FEWEST_PAIRS and np.ptp(spawners) > 0:
        crowding = -np.polyfit(spawners, np.log(born / spawners), 1)[0]
    crowding = max(crowding if crowding > 0 else 1 / spawners.max(), _LEAST_CROWDING)
    return float(born.sum() / np.sum(spawners * np.exp(-crowding * spawners))), float(crowding)


def parameters(reading: Reading, stock: AgeStock, answers: Values) -> dict[str, object]:
    price, (mean, spread), (slope, crowding) = (
        answers["price"] / 1e3,
        recruitment(stock),
        ricker(stock),
    )
    floor = answers["ssb_floor"]
    if floor is None:
        ssb = reading.one_of("ssb")
        limit = reading.references.get("blim", 0) * TONNES.get(ssb.unit if ssb else "", 1.0) / 1e3
        floor = tidy(limit or min(stock.ssb[stock.ssb > 0], default=0.0))
    columns = {
        "numbers": stock.numbers,
        "weight": stock.weight,
        "catch_weight": stock.catch_weight,
        "maturity": stock.maturity,
        "mortality": np.maximum(stock.mortality, 0.001),
        "selectivity": stock.selectivity,
    }
    fished = stock.ages[stock.selectivity >= 0.5 * stock.selectivity.max()]
    youngest, oldest = reference_ages(reading) or (int(fished[0]), int(fished[-1]))
    caught = stock.numbers * stock.selectivity
    typical_weight = caught @ stock.catch_weight**2 / (caught @ stock.catch_weight or 1)
    return {
        "at_age": [
            {"age": int(age), **{name: tidy(column[k]) for name, column in columns.items()}}
            for k, age in enumerate(stock.ages)
        ],
        "history": [
            {"year": int(year), "catch": _cell(catch), "ssb": _cell(ssb)}
            for year, catch, ssb in zip(stock.years, stock.catch, stock.ssb, strict=True)
        ],
        "first_year": int(stock.years[-1]),
        "years": _YEARS,
        "pricing": "flat",
        "price": tidy(price),
        "price_per_weight": tidy(price / (typical_weight or 1)),
        "cost": tidy(answers["cost_share"] * price * stock.yield_per_f),
        "ssb_floor": floor,
        "last_f": tidy(stock.last_f),
        "last_catch": _cell(stock.catch[-2:][0]),
        "mean_f_from": youngest,
        "mean_f_to": oldest,
        "mortality": "by-age",
        "natural_mortality": tidy(columns["mortality"].mean()),
        "plus_group": stock.plus_group,
        "f_before": tidy(stock.f_before),
        "m_before": tidy(stock.m_before),
        "recruitment": "random",
        "recruits": tidy(mean),
        "recruits_sd": tidy(spread),
        "ricker_slope": tidy(slope),
        "ricker_crowding": tidy(crowding),
        "weight_response": 0.0,
    }


def _cell(value: float) -> float | None:
    return tidy(value) if np.isfinite(value) else None
