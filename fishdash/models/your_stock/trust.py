"""Whether an assessment can be relied on, and what to watch. Each finding says what to do next.

Wide intervals make the quota cautious, and are a failure only where they say next to nothing.
"""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from fishdash.core.errors import quoted
from fishdash.core.findings import UNCONVERGED
from fishdash.models.advising.stock import doubt, failed
from fishdash.models.your_stock.assessed import RECENT_YEARS, Assessed
from fishdash.models.your_stock.priors import is_typed
from fishdash.text import wording
from fishdash.text.messages import Message
from solvers.assessment.model import Lognormal
from solvers.assessment.posterior import HIGH, LOW, MEDIAN
from solvers.assessment.production.diagnostics import runs_chance
from solvers.inference.sampler import FEWEST_EFFECTIVE, MOST_R_HAT
from solvers.numerics.arrays import Floats

FEWEST_OBSERVED_YEARS = 10
_LEAST_SHARE_CAUGHT = 0.002
_UNMOVED = 0.8  # The posterior's spread, as a share of the prior's.
_FEWEST_IN_COMMON, _OPPOSED = 5, -0.3
_PATTERN_CHANCE = 0.01
_STALE_YEARS = 3
_WIDEST_STATUS = 100.0
_PRIOR_UNITS = dict.fromkeys(("first stock", "stock today"), " times the unfished stock")
_CLEARLY = 1.1  # Outside a prior's range.


def failures(stock: Assessed) -> list[Message]:
    """Any of these makes the advice unreliable."""
    ignorance = _ignorance(stock) if stock.robust else ()
    return [*_sampling(stock), *_lack_of_data(stock), *_units(stock), *ignorance]


def cautions(stock: Assessed) -> list[Message]:
    checks = (_references, _priors, _disagreement, _patterns, _staleness, _ssb_alone)
    ignorance = () if stock.robust else _ignorance(stock)
    return [*ignorance, *(found for check in checks for found in check(stock))]


def residuals(stock: Assessed) -> Floats:
    """[series, year], in logs."""
    return np.log(stock.history.data.abundance / stock.posterior.fitted[:, MEDIAN])


def _sampling(stock: Assessed) -> Iterator[Message]:
    posterior = stock.posterior
    if not posterior.convergence.converged:
        yield failed(
            UNCONVERGED,
            "the sampler did not converge",
            "It reached {draws:.0f} effective draws and an R̂ of {r_hat:.3f}, where {fewest} and at "
            "most {most} are needed, so every figure may be off. The data may fit two stories.",
            "Look for a stray value, give the resilience and the start if you know them, or try "
            "another seed.",
            draws=posterior.effective_draws,
            r_hat=min(posterior.r_hat, 99),
            fewest=FEWEST_EFFECTIVE,
            most=MOST_R_HAT,
        )


def _lack_of_data(stock: Assessed) -> Iterator[Message]:
    years = len(stock.history.observed_years)
    if not years:
        yield failed(
            "catch_alone",
            "it rests on the catch alone and on your belief about the stock",
            "The status shown is mostly that belief handed back.",
            "Add an index of abundance, such as CPUE or a survey.",
        )
    elif years < FEWEST_OBSERVED_YEARS:
        yield failed(
            "few_years",
            "abundance is known for only {years:count year}",
            "At least {fewest} are needed.",
            "Add earlier years or another index, and keep the series going.",
            years=years,
            fewest=FEWEST_OBSERVED_YEARS,
        )


def _ignorance(stock: Assessed) -> Iterator[Message]:
    """These are failures, which change the quota. So under the basic assumptions they only warn."""
    found, observed = failed if stock.robust else doubt, stock.history.observed_years
    if observed.size and not stock.current_series.size:
        yield found(
            "no_recent_abundance",
            "abundance has not been measured in the last {years} years",
            "The stock since {year} is only a projection from the catches.",
            "Add recent values.",
            years=RECENT_YEARS,
            year=int(observed[-1]),
        )
    low, high = stock.posterior.relative_stocks[[LOW, HIGH], -1]
    if high > _WIDEST_STATUS * low:
        yield found(
            "status_unknown",
            "the state of the stock is unknown by a factor of {span:about}",
            "Its 95% interval runs from {low} to {high} times Bmsy.",
            "Add recent values of an index, or a survey of the biomass.",
            span=float(high / low),
            low=float(low),
            high=float(high),
        )


def _units(stock: Assessed) -> Iterator[Message]:
    data = stock.history.data
    for biomass in data.abundance[data.absolute]:
        share = data.catch.max() / np.nanmedian(biomass)
        if share < _LEAST_SHARE_CAUGHT:
            yield failed(
                "implausible_units",
                "the units look wrong",
                "The largest catch is only 1 part in {parts:about} of the biomass, as if one were "
                "in tonnes and the other in kilotonnes.",
                "Check both units, or mark the biomass as an index.",
                parts=1 / share,
            )


def _references(stock: Assessed) -> Iterator[Message]:
    if stock.references.unplaced:
        yield doubt(
            "unplaced_references",
            "your Blim and Btrigger are not used",
            "The data hold no SSB. What do they measure: the fishable stock, or an index?",
            "Say so under Your reference points (references_measure).",
        )


def _priors(stock: Assessed) -> Iterator[Message]:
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
            yield doubt(
                "unmoved_prior",
                "the data say little of the {name}",
                "It stays close to its prior.",
                step + ", and see under Checks how far the quota depends on what is assumed.",
                name=name,
            )
    if priors.belief.sd < np.inf:
        subjects.append(("stock today", posterior.share, priors.belief, "your belief"))
    for name, draws, prior, setting in subjects:
        (low, high), median = prior.range, float(np.median(draws))
        if not low / _CLEARLY <= median <= high * _CLEARLY:
            yield doubt(
                "contradicted_prior",
                "the data contradict what was assumed of the {name}",
                "They put it at {median}{unit}, outside the range of {low} to {high}.",
                "Check {setting}.",
                name=name,
                median=median,
                unit=_PRIOR_UNITS.get(name, ""),
                low=low,
                high=high,
                setting=setting,
            )


def _disagreement(stock: Assessed) -> Iterator[Message]:
    logs, names, opposed = np.log(stock.history.data.abundance), stock.history.names, []
    for one, other in combinations(range(len(logs)), 2):
        pair = logs[[one, other]][:, np.isfinite(logs[one] + logs[other])]
        if pair.shape[1] >= _FEWEST_IN_COMMON and np.ptp(pair, axis=1).all():
            opposed.append((np.corrcoef(pair)[0, 1], one, other))
    if opposed and min(opposed)[0] < _OPPOSED:
        _, one, other = min(opposed)
        yield doubt(
            "indices_disagree",
            "the indices disagree",
            "{one} tends to rise when {other} falls.",
            "See under Checks what the quota is without each, and drop one that does not follow "
            "the stock.",
            one=quoted(names[one]),
            other=quoted(names[other]),
        )


def _patterns(stock: Assessed) -> Iterator[Message]:
    misses = residuals(stock)
    patterned = [
        quoted(name)
        for name, row in zip(stock.history.names, misses, strict=True)
        if runs_chance(row) * len(misses) < _PATTERN_CHANCE
    ]
    if patterned:
        yield doubt(
            "patterned_residuals",
            "the fit misses a pattern",
            "{series} {stay} above or below the fit for years on end, so the intervals may be "
            "too narrow.",
            "Ask whether the gear, the area or the stock's productivity changed, and see the "
            "residuals under Checks.",
            series=wording.listing(patterned[:4]),
            stay="stays" if len(patterned) == 1 else "stay",
        )


def _staleness(stock: Assessed) -> Iterator[Message]:
    observed = stock.history.observed_years
    if (
        (stock.current_series.size or not stock.robust)
        and len(observed)
        and stock.quota_year - observed[-1] > _STALE_YEARS
    ):
        yield doubt(
            "stale_abundance",
            "abundance was last measured in {year}",
            "The stock since then is a projection from the catches.",
            "Add recent values.",
            year=int(observed[-1]),
        )


def _ssb_alone(stock: Assessed) -> Iterator[Message]:
    if "ssb" in stock.history.roles and "biomass" not in stock.history.roles:
        yield doubt(
            "ssb_alone",
            "the SSB serves only as an index",
            "So the size of the stock is poorly known, and may come out far too large.",
            "Add F or the total biomass.",
        )
