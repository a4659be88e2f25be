"""How the assessment would have done in past years (Carvalho et al. 2021).

A peel is the assessment without the last years of observations, and with only the catches that it
takes to reach the first of those years. Mohn's ρ is the mean relative error of the peels' last
B/Bmsy, against the full assessment's. MASE is the mean error of their forecast of the next
observation, in logs, over that of assuming no change.
"""

from dataclasses import dataclass, replace

import numpy as np

from solvers.assessment.model import NO_BELIEF, Data, Priors
from solvers.assessment.posterior import MEDIAN, assess
from solvers.numerics.arrays import Floats, Integers
from solvers.runtime import progress

PEELS = 5
_FEWEST_YEARS = 5  # With an observation, in a peel.


@dataclass(frozen=True)
class Peel:
    year: int
    """The first that it does not see, counted from 0."""
    relative_stocks: Floats
    """The medians, up to the year that was "today" then."""
    series: Integers
    """Those that it could forecast, and that have a value in `year`."""
    forecast: Floats
    observed: Floats
    previous: Floats
    converged: bool


def peels(data: Data, priors: Priors, seed: int) -> list[Peel]:
    """The priors stay as they are, but for a belief, which is about today."""
    years = np.flatnonzero(np.isfinite(data.abundance).any(axis=0))
    hidden = [int(year) for year in years[_FEWEST_YEARS:][::-1][:PEELS]]
    priors = priors._replace(belief=NO_BELIEF)
    return progress.each(lambda year: _peel(data, priors, seed, year), hidden)


def retrospective_bias(past: list[Peel], relative_stocks: Floats) -> float | None:
    errors = [p.relative_stocks[-1] / relative_stocks[len(p.relative_stocks) - 1] - 1 for p in past]
    return float(np.mean(errors)) if past else None


def prediction_skill(past: list[Peel]) -> float | None:
    ours = sum(np.abs(np.log(peel.forecast / peel.observed)).sum() for peel in past)
    naive = sum(np.abs(np.log(peel.previous / peel.observed)).sum() for peel in past)
    return float(ours / naive) if naive > 0 else None


def _peel(data: Data, priors: Priors, seed: int, year: int) -> Peel:
    seen = data.abundance[:, : year + 1].copy()
    seen[:, year] = np.nan
    kept = np.flatnonzero(np.isfinite(seen).any(axis=1))
    earlier = data.errors[:, : year + 1]
    shorter = replace(data, catch=data.catch[:year], abundance=seen, errors=earlier).only(kept)
    posterior = assess(shorter, priors, seed, quick=True)
    scored = np.isfinite(data.abundance[kept, year])
    series = kept[scored]
    today_is_observed = np.isfinite(data.abundance[:, -1]).any()
    return Peel(
        year=year,
        relative_stocks=posterior.relative_stocks[MEDIAN, : year if today_is_observed else None],
        series=series,
        forecast=posterior.fitted[scored, MEDIAN, year],
        observed=data.abundance[series, year],
        previous=np.array([row[np.isfinite(row)][-1] for row in seen[series]]),
        converged=posterior.convergence.converged,
    )
