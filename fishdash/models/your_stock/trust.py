"""Whether an assessment can be relied on, and what to watch. Each finding says what to do next.

Wide intervals are no failure: they make the quota cautious.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from fishdash import wording
from fishdash.errors import quoted
from fishdash.models.your_stock.priors import is_typed
from fishdash.models.your_stock.stock import Stock
from solvers.assessment.model import Lognormal
from solvers.assessment.posterior import MEDIAN
from solvers.inference.sampler import FEWEST_EFFECTIVE, MOST_R_HAT
from solvers.numerics.arrays import Floats
from solvers.production.diagnostics import runs_chance

FEWEST_OBSERVED_YEARS = 10
_LEAST_SHARE_CAUGHT = 0.002
_UNMOVED = 0.8  # The posterior's spread, as a share of the prior's.
_FEWEST_IN_COMMON, _OPPOSED = 5, -0.3
_PATTERN_CHANCE = 0.01
_STALE_YEARS = 3
_PRIOR_UNITS = dict.fromkeys(("first stock", "stock today"), " times the unfished stock")
_ODD_QUOTA = 0.005, 10.0  # As multiples of the largest catch.
_CLEARLY = 1.1  # Outside a prior's range.


@dataclass(frozen=True)
class Doubt:
    gist: str
    """A few words that can follow "because"."""
    detail: str

    def __str__(self) -> str:
        return f"{wording.capitalised(self.gist)}. {self.detail}"


def failures(stock: Stock) -> list[Doubt]:
    """Any of these makes the advice unreliable."""
    return [*_sampling(stock), *_lack_of_data(stock), *_units(stock)]


def cautions(stock: Stock) -> list[Doubt]:
    checks = (_last_quota, _references, _priors, _disagreement, _patterns, _staleness, _ssb_alone)
    return [doubt for check in checks for doubt in check(stock)]


def residuals(stock: Stock) -> Floats:
    """[series, year], in logs."""
    return np.log(stock.history.data.abundance / stock.posterior.fitted[:, MEDIAN])


def _sampling(stock: Stock) -> Iterator[Doubt]:
    posterior = stock.posterior
    if not posterior.convergence.converged:
        yield Doubt(
            "the sampler did not converge",
            f"It reached {posterior.effective_draws:.0f} effective draws and an R̂ of "
            f"{min(posterior.r_hat, 99):.3f}, where {FEWEST_EFFECTIVE} and at most {MOST_R_HAT} are "
            "needed, so every figure may be off. The data may fit two different stories. Look for "
            "a stray value, give the resilience and the start if you know them, or try another seed.",
        )


def _lack_of_data(stock: Stock) -> Iterator[Doubt]:
    years = len(stock.history.observed_years)
    if not years:
        yield Doubt(
            "it rests on the catch alone and on your belief about the stock",
            "The status shown is mostly that belief handed back. Add an index of abundance, such "
            "as CPUE or a survey.",
        )
    elif years < FEWEST_OBSERVED_YEARS:
        yield Doubt(
            f"abundance is known for only {wording.count(years, 'year')}",
            f"At least {FEWEST_OBSERVED_YEARS} are needed. Add earlier years or another index, and "
            "keep the series going.",
        )


def _units(stock: Stock) -> Iterator[Doubt]:
    data = stock.history.data
    for biomass in data.abundance[data.absolute]:
        share = data.catch.max() / np.nanmedian(biomass)
        if share < _LEAST_SHARE_CAUGHT:
            yield Doubt(
                "the units look wrong",
                f"The largest catch is only 1 part in {wording.about(1 / share)} of the biomass, "
                "as if one were in tonnes and the other in kilotonnes. Check both units, or mark "
                "the biomass as an index.",
            )


def _last_quota(stock: Stock) -> Iterator[Doubt]:
    (last, name), largest = stock.last_quota, stock.history.data.catch.max()
    if name != "last catch" and last and not _ODD_QUOTA[0] < last / largest < _ODD_QUOTA[1]:
        yield Doubt(
            f"the {name} may be in another unit",
            f"It is {stock.weight(last)}, and the largest catch was {stock.weight(largest)}. The "
            "cap starts from it, so check it.",
        )


def _references(stock: Stock) -> Iterator[Doubt]:
    if stock.references.unplaced:
        yield Doubt(
            "your Blim and Btrigger are not used",
            "The data hold no SSB. What do they measure: the fishable stock, or an index? Say so "
            "under Your reference points (references_measure).",
        )


def _priors(stock: Stock) -> Iterator[Doubt]:
    posterior, priors = stock.posterior, stock.priors
    vague = stock.values["resilience"] == "unknown" and not is_typed("resilience", stock.values)
    subjects: list[tuple[str, Floats, Lognormal, str]] = [
        ("growth rate", posterior.growth_rate, priors.growth_rate, "the resilience"),
        ("unfished stock", posterior.capacity, priors.capacity, "its range, under Prior ranges"),
        ("first stock", posterior.first_share, priors.start, "how the stock was at the start"),
    ]
    for name, draws, prior, setting in subjects[:2] if stock.history.names else []:
        if np.log(draws).std() > _UNMOVED * prior.sd:
            step = "Give the resilience" if vague else f"Check {setting}"
            yield Doubt(
                f"the data say little of the {name}",
                f"It stays close to its prior. {step}, and see under Checks how far the quota "
                "depends on what is assumed.",
            )
    if priors.belief.sd < np.inf:
        subjects.append(("stock today", posterior.share, priors.belief, "your belief"))
    for name, draws, prior, setting in subjects:
        (low, high), median = prior.range, float(np.median(draws))
        if not low / _CLEARLY <= median <= high * _CLEARLY:
            yield Doubt(
                f"the data contradict what was assumed of the {name}",
                f"They put it at {wording.number(median)}{_PRIOR_UNITS.get(name, '')}, outside "
                f"the range of {wording.number(low)} to {wording.number(high)}. Check {setting}.",
            )


def _disagreement(stock: Stock) -> Iterator[Doubt]:
    logs, names, opposed = np.log(stock.history.data.abundance), stock.history.names, []
    for one, other in combinations(range(len(logs)), 2):
        pair = logs[[one, other]][:, np.isfinite(logs[one] + logs[other])]
        if pair.shape[1] >= _FEWEST_IN_COMMON and np.ptp(pair, axis=1).all():
            opposed.append((np.corrcoef(pair)[0, 1], one, other))
    if opposed and min(opposed)[0] < _OPPOSED:
        _, one, other = min(opposed)
        yield Doubt(
            "the indices disagree",
            f"{quoted(names[one])} tends to rise when {quoted(names[other])} falls. See under "
            "Checks what the quota is without each, and drop one that does not follow the stock.",
        )


def _patterns(stock: Stock) -> Iterator[Doubt]:
    misses = residuals(stock)
    patterned = [
        quoted(name)
        for name, row in zip(stock.history.names, misses, strict=True)
        if runs_chance(row) * len(misses) < _PATTERN_CHANCE
    ]
    if patterned:
        yield Doubt(
            "the fit misses a pattern",
            f"{wording.listing(patterned[:4])} {'stays' if len(patterned) == 1 else 'stay'} above "
            "or below the fit for years on end, so the intervals may be too narrow. Ask whether "
            "the gear, the area or the stock's productivity changed, and see the residuals under "
            "Checks.",
        )


def _staleness(stock: Stock) -> Iterator[Doubt]:
    observed = stock.history.observed_years
    if len(observed) and stock.quota_year - observed[-1] > _STALE_YEARS:
        yield Doubt(
            f"abundance was last measured in {observed[-1]}",
            "The stock since then is a projection from the catches. Add recent values.",
        )


def _ssb_alone(stock: Stock) -> Iterator[Doubt]:
    if "ssb" in stock.history.roles and "biomass" not in stock.history.roles:
        yield Doubt(
            "the SSB serves only as an index",
            "So the size of the stock is poorly known, and may come out far too large. Add F or "
            "the total biomass.",
        )
