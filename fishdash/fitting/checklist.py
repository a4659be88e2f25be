"""Whether a production fit may be used. docs/fitting.md states each threshold."""

import numpy as np

from fishdash.core.errors import quoted
from fishdash.fitting.assessment import Check, Verdict
from fishdash.fitting.observations import Observations
from fishdash.text import wording
from solvers.assessment.production.diagnostics import runs_chance
from solvers.assessment.production.model import Fit

Interval = tuple[float, float] | None
Finding = tuple[Verdict, str]

_TAIL = 0.025
_WIDEST, _WIDE = 10.0, 4.0
_FEWEST_YEARS, _LEAST_CONTRAST, _FAIR_CONTRAST = 10, 1.5, 2.0
LIGHTEST, HEAVIEST = 0.002, 2.0
_PATTERN, _HINT_OF_PATTERN = 0.01, 0.05


def intervals(fit: Fit) -> dict[str, Interval]:
    """95% percentile intervals. There are none if a whole tail of the replicates has no estimate."""
    rates, capacities, lasts = fit.replicates.T
    draws = {
        "growth_rate": rates,
        "capacity": capacities,
        "msy": fit.msy(rates, capacities),
        "stock": lasts,
    }
    if fit.at_bound or fit.unbounded > _TAIL:
        return dict.fromkeys(draws)
    known = {name: values[np.isfinite(values)] for name, values in draws.items()}
    return {
        name: (np.quantile(values, _TAIL), np.quantile(values, 1 - _TAIL)) if values.size else None
        for name, values in known.items()
    }


def checklist(seen: Observations, fit: Fit) -> list[Check]:
    return [
        Check("converged", "Converged", *_converged(fit)),
        Check("intervals", "Intervals finite", *_finite(fit)),
        Check("contrast", "Enough contrast", *_contrast(seen)),
        Check("units", "Units plausible", *_units(seen, fit)),
        Check("residuals", "Residuals without pattern", *_pattern(seen, fit)),
    ]


def _converged(fit: Fit) -> Finding:
    if np.isnan(fit.capacity):
        return "fail", (
            "Growth does not slow as this stock rises, so there is no capacity and no MSY."
        )
    if fit.at_bound:
        return "fail", (
            f"The data do not determine a fit: it ran to the edge of what is allowed (r = "
            f"{wording.number(fit.growth_rate, 2)}, K = {wording.number(fit.capacity, 2)})."
        )
    if not fit.convergence.converged:
        return "fail", f"The search had not settled after {fit.convergence.iterations} steps."
    return "pass", "The best fit was found, inside the allowed range."


def _finite(fit: Fit) -> Finding:
    spans = intervals(fit)
    ratios = {
        label: span[1] / span[0]
        for name, label in (("growth_rate", "r"), ("capacity", "K"), ("msy", "MSY"))
        if (span := spans[name])
    }
    if not ratios:
        return "fail", (
            f"There are no finite intervals: {wording.portion(fit.unbounded)} of the resampled fits "
            "have no estimate inside the allowed range."
        )
    label, widest = max(ratios.items(), key=lambda item: item[1])
    finding = f"The widest 95% interval, of {label}, spans a factor of {wording.number(widest, 2)}."
    return "fail" if widest > _WIDEST else "caution" if widest > _WIDE else "pass", finding


def _contrast(seen: Observations) -> Finding:
    years = int(np.isfinite(seen.values).any(axis=0).sum())
    if years < _FEWEST_YEARS:
        return "fail", f"Abundance is known in only {years} years, and a fit needs {_FEWEST_YEARS}."
    # Means of three years in a row, so that noise does not pass for a change in the stock.
    smooth = [
        np.convolve(np.log(row[np.isfinite(row)]), [1 / 3] * 3, "valid") for row in seen.values
    ]
    ratio = np.exp(max(map(np.ptp, smooth)))
    finding = f"The highest abundance is {wording.number(ratio, 2)} times the lowest."
    if ratio < _LEAST_CONTRAST:
        return "fail", f"{finding} That is too little change to tell growth from size."
    if ratio < _FAIR_CONTRAST:
        return "caution", f"{finding} That is little change to tell growth from size."
    return "pass", finding


def _units(seen: Observations, fit: Fit) -> Finding:
    if seen.unlike_units:
        return "fail", seen.unlike_units
    shares = seen.catch / fit.biomass[:-1]
    typical = float(np.median(shares[shares > 0])) if np.any(shares > 0) else 0.0
    if LIGHTEST <= typical <= HEAVIEST:
        return "pass", f"A typical year's catch is {wording.percent(typical)} of the stock."
    return "fail", (
        f"A typical year's catch is {wording.number(typical, 2)} times the stock, which is not "
        "plausible. Check the units of catch and biomass."
    )


def _pattern(seen: Observations, fit: Fit) -> Finding:
    chances = [runs_chance(row) for row in fit.residuals]
    chance = min(chances) * len(chances)  # Bonferroni: more indices give chance more tries.
    if chance >= _HINT_OF_PATTERN:
        return "pass", "The residuals change sign as often as chance would have them."
    name = quoted(seen.names[int(np.argmin(chances))])
    runs = f"The residuals of {name} come in runs (p = {chance:.1g})"
    if chance < _PATTERN:
        return "fail", f"{runs}: the model misses something, and its intervals are too narrow."
    return "caution", f"{runs}, so the intervals may be too narrow."
