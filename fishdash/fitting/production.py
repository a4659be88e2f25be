"""A surplus-production fit, in words and figures."""

from collections.abc import Iterator

import numpy as np

from fishdash.cache.memo import cached
from fishdash.core.findings import Findings, Quantity, Table, table
from fishdash.core.parameters import Values
from fishdash.data.reading import Reading
from fishdash.data.units import FISH, TONNES
from fishdash.fitting import production_charts, to_logistic
from fishdash.fitting.assessment import Assessment, tidy
from fishdash.fitting.checklist import checklist, intervals
from fishdash.fitting.observations import Observations, observations
from fishdash.models import stochastic_logistic
from fishdash.models.stochastic_logistic.parameters import LARGEST_STOCK, SMALLEST_STOCK
from fishdash.text import wording
from fishdash.text.messages import Message, caution, relayed
from fishdash.text.wording import slug
from solvers.assessment.production.biomass import fit_biomass
from solvers.assessment.production.indices import History, fit_indices
from solvers.assessment.production.model import Fit
from solvers.stochastic_logistic.model import LIMIT_SHARE

_fit_indices = cached(fit_indices)

_ESTIMATES = {
    "growth_rate": ("Growth rate r", "per year"),
    "capacity": ("Capacity K", "{unit}"),
    "msy": ("MSY", "{unit} a year"),
    "stock": ("Stock in {year}", "{unit}"),
}
QUANTITIES = {
    **{
        f"{name}{ending}": Quantity(f"{label}{words}", unit)
        for name, (label, unit) in _ESTIMATES.items()
        for ending, words in (("", ""), ("_low", ", 2.5% point"), ("_high", ", 97.5% point"))
    },
    "msy_stock": Quantity("Bmsy", "{unit}"),
    "msy_fishing_mortality": Quantity("Fmsy", "per year"),
    "relative_stock": Quantity("Stock in {year}, against Bmsy", "×"),
    "relative_fishing": Quantity("Last catch share, against Fmsy", "×"),
    "volatility": Quantity("Volatility", style="share", missing="not estimated"),
}


def assess(reading: Reading, answers: Values, method: str, name: str) -> Assessment:
    seen, gompertz = observations(reading, method), answers["growth"] == "gompertz"
    drawing = answers["replicates"], answers["seed"]
    if known := method == "biomass":
        fit = fit_biomass(seen.catch, seen.values[0], gompertz, *drawing)
    else:
        history = History(seen.catch, seen.values, seen.errors, answers["depletion"], gompertz)
        fit = _fit_indices(history, *drawing)
    last = int(np.flatnonzero(np.isfinite(fit.biomass))[-1])
    labels = {"unit": seen.unit or "units", "year": int(seen.years[last])}
    summary = _summary(seen, fit, last, known)
    span = f"{seen.years[0]}–{seen.years[-2]}"
    origin = f"The biology was fitted to your catches of {span}, with "
    if known:
        origin += "your biomass taken as exact."
    else:
        origin += (
            f"the stock assumed to be at {wording.percent(answers['depletion'])} of its capacity at "
            "first. The volatility is an assumption, which that fit cannot estimate."
        )
    origin += " The chances shown leave out the uncertainty of the fit."
    blim = _own_blim(reading, seen, fit, known)
    if "blim" in reading.references and blim is None:
        origin += (
            f" Blim here is {wording.percent(LIMIT_SHARE)} of the fitted Bmsy, not the "
            f"{wording.number(reading.references['blim'])} in your file, which is for SSB."
        )
    asked = ("growth", "name", "price", "currency", "cost_share")
    return Assessment(
        method=method,
        model=stochastic_logistic.MODEL,
        name=name,
        unmarked=Findings(
            answer=f"{_answer(summary, labels)} {_assumptions(known, answers['depletion'])}",
            summary=summary,
            tables={"fit": _table(seen, fit)},
            warnings=list(_warnings(seen, fit, last)),
            exhibits=lambda: list(production_charts.exhibits(seen, fit, known, labels)),
            convergence=fit.convergence,
        ),
        quantities=QUANTITIES,
        headline=("msy", "growth_rate", "capacity", "stock", *(["volatility"] if known else [])),
        labels=labels,
        checks=checklist(seen, fit),
        asks=asked if known else (*asked, "depletion", "volatility"),
        origin=origin,
        parameters=lambda given: to_logistic.parameters(seen, fit, known, given) | {"blim": blim},
        priced_per="tonne" if seen.unit in TONNES else "fish" if seen.unit in FISH else "unit",
    )


def _own_blim(reading: Reading, seen: Observations, fit: Fit, known: bool) -> float | None:
    """The file's, where the fitted stock is the SSB that it refers to."""
    ssb = reading.one_of("ssb")
    if not known or not ssb or reading.one_of("biomass") or "blim" not in reading.references:
        return None
    blim = reading.references["blim"]
    if ssb.unit in TONNES and seen.unit in TONNES:
        blim *= TONNES[ssb.unit] / TONNES[seen.unit]
    return tidy(blim) if SMALLEST_STOCK < blim / fit.capacity < LARGEST_STOCK else None


def _summary(seen: Observations, fit: Fit, last: int, known: bool) -> dict[str, float | None]:
    shares = seen.catch / fit.biomass[:-1]
    figures = {
        "growth_rate": fit.growth_rate,
        "capacity": fit.capacity,
        "msy": float(fit.msy(fit.growth_rate, fit.capacity)),
        "stock": fit.biomass[last],
        "msy_stock": fit.msy_stock,
        "msy_fishing_mortality": fit.msy_mortality,
        "relative_stock": fit.biomass[last] / fit.msy_stock,
        "relative_fishing": shares[np.isfinite(shares)][-1] / fit.msy_mortality,
        "volatility": fit.noise[0] if known else np.nan,
    }
    for name, span in intervals(fit).items():
        if span is None or (known and name == "stock"):
            span = np.nan, np.nan
        figures[f"{name}_low"], figures[f"{name}_high"] = span
    return {key: float(figures[key]) if np.isfinite(figures[key]) else None for key in QUANTITIES}


def _answer(summary: Values, labels: Values) -> str:
    if summary["msy"] is None:
        return "These data give no MSY."
    span = ""
    if summary["msy_low"] is not None:
        low, high = (wording.about(summary[key]) for key in ("msy_low", "msy_high"))
        span = f" (95% interval {low} to {high})"
    return (
        f"MSY is about {wording.about(summary['msy'])} {labels['unit']} a year{span}. In "
        f"{labels['year']} the stock was at {wording.number(summary['relative_stock'], 2)} times "
        f"Bmsy, and it was last fished at {wording.number(summary['relative_fishing'], 2)} times Fmsy."
    )


def _assumptions(known: bool, depletion: float) -> str:
    start = (
        "an unfished start"
        if depletion == 1
        else f"a start at {wording.percent(depletion)} of capacity"
    )
    assumed = (
        "that the biomass is exact"
        if known
        else f"{start} and no good or bad years (process error)"
    )
    return (
        f"The fit assumes {assumed}, so its intervals are too narrow. For a quota, use the Your "
        'stock tab or "fishdash advise".'
    )


def _warnings(seen: Observations, fit: Fit, last: int) -> Iterator[Message]:
    yield from (relayed("assumed", text) for text in seen.notes)
    if last < len(seen.years) - 2:
        yield caution(
            "stale_biomass",
            "The last biomass is of {year}, though the catches run to {last}.",
            "A policy starts from it unless you set today's stock.",
            year=int(seen.years[last]),
            last=int(seen.years[-2]),
        )
    if fit.msy_stock > np.nanmax(fit.biomass):
        finding = "Bmsy lies above every biomass in the data, so MSY is an extrapolation."
        yield caution("extrapolated_msy", finding, "Treat it as a rough guide.")


def _table(seen: Observations, fit: Fit) -> Table:
    unit = slug(seen.unit) or "units"
    columns = {f"catch_{unit}": np.append(seen.catch, np.nan), f"biomass_{unit}": fit.biomass}
    for position, (name, row) in enumerate(zip(seen.names, fit.residuals, strict=True), 1):
        columns[f"residual_{position}_{slug(name)}"] = row
    return table(year=seen.years, **columns)
