"""Draws of the production model's posterior, with what advice and charts need of its paths."""

from dataclasses import dataclass, replace

import numpy as np

from solvers.assessment import catch_alone, density
from solvers.assessment.layout import (
    ABSENT,
    CAPACITY,
    FIRST_ERROR,
    GROWTH_RATE,
    VOLATILITY,
    coefficient_places,
)
from solvers.assessment.model import LIMIT_SHARE, Data, Priors
from solvers.inference import sampler
from solvers.inference.sampler import Effort, Run
from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import Convergence
from solvers.runtime import progress

INTERVAL = (0.025, 0.5, 0.975)
LOW, MEDIAN, HIGH = range(3)
"""The places in `INTERVAL`."""

_DRAWS, _QUICK_DRAWS = 5000, 2000
_MORE = 4  # Times the draws, where the tails matter.
_INDEPENDENT_DRAWS = 10_000  # Worth more than the most that the chains aim at.
_NEAR_LIMIT = 0.01
_LOOSE_END = 0.04
_EVALUATIONS_PER_DRAW = 30
_UTMOST_WORK = 8e8  # Evaluations, times the size of the data.
_UTMOST_EVALUATIONS = 400_000, 3_000_000
_RECENT_YEARS = 3


@dataclass(frozen=True)
class Posterior:
    """The first five have an entry for each draw."""

    growth_rate: Floats
    capacity: Floats
    volatility: Floats
    first_share: Floats
    share: Floats
    """P at the start of the year after the last catch."""
    fishing: Floats
    """The last catch, as a share of that year's stock."""
    catchability: Floats
    """[series, draw]: q in the year after the last catch."""
    creep: Floats
    """[series, draw]: the yearly rise in ln q."""
    conversion: Floats
    """[series, draw]: the stock over the series, averaged over the series' last three years."""
    errors: Floats
    """The median τ of each series."""
    harvest_change: float | None
    """The median ω, where the catch follows the stock."""
    stocks: Floats
    relative_stocks: Floats
    relative_fishing: Floats
    """These three are [place in `INTERVAL`, year]."""
    fitted: Floats
    """[series, place in `INTERVAL`, year], without the error of observation."""
    effective_draws: float
    r_hat: float
    convergence: Convergence
    """Its residual is R̂ − 1."""


def assess(data: Data, priors: Priors, seed: int, quick: bool = False) -> Posterior:
    today = len(data.catch)
    if not len(data.abundance):
        wanted = _QUICK_DRAWS if quick else _INDEPENDENT_DRAWS
        if direct := catch_alone.sampled(data.catch, priors, seed, wanted):
            return _summarised(direct, data, priors)

    def watch(points: Floats, recorded: Floats) -> list[Floats]:
        share = recorded[..., today]
        parameters = [points[..., place] for place in (GROWTH_RATE, CAPACITY, VOLATILITY)]
        return [*parameters, share, share + points[..., CAPACITY]]

    draws = _QUICK_DRAWS if quick else _DRAWS
    utmost = int(np.clip(_UTMOST_WORK / (data.abundance.size + 3 * today), *_UTMOST_EVALUATIONS))
    effort = Effort(draws, _EVALUATIONS_PER_DRAW * draws, utmost)
    with progress.stage(0.0, 0.5):
        chains = sampler.warmed_up(density.target(data, priors), seed)
        run = sampler.sample(chains, watch, effort)
    if run.converged and not quick and _tails_matter(run, today):
        more = replace(effort, draws=_MORE * draws, usual=_MORE * effort.usual)
        with progress.stage(0.5, 1.0):
            run = sampler.sample(chains, watch, more, run)
    return _summarised(run, data, priors)


def _tails_matter(run: Run, today: int) -> bool:
    """The stock may be under Blim, or chance still moves the upper end of the MSY's interval."""
    below = np.mean(np.exp(run.recorded[..., today]) < LIMIT_SHARE / 2)
    end = INTERVAL[HIGH]
    error = np.sqrt(end * (1 - end) / run.effective_draws)
    log_msy = run.points[..., GROWTH_RATE] + run.points[..., CAPACITY]
    lower, upper = np.quantile(log_msy, [end - error, end + error])
    return bool(below > _NEAR_LIMIT or (upper - lower) / 2 > _LOOSE_END)


def _summarised(run: Run, data: Data, priors: Priors) -> Posterior:
    years, series = len(data.catch) + 1, len(data.abundance)
    parameters = np.exp(np.concatenate(run.points).T.copy())
    recorded = np.concatenate(run.recorded).T.copy()
    growth_rate, capacity = parameters[GROWTH_RATE], parameters[CAPACITY]
    logs, coefficients = recorded[:years], recorded[years:]
    shares = np.exp(logs)
    stocks = shares * capacity
    fishing = data.catch[:, None] / stocks[:-1]
    log_scale, creep, conversion = np.zeros((3, series, len(capacity)))
    log_scale[:] = np.log(capacity)
    for found, places in zip((log_scale, creep), coefficient_places(data), strict=True):
        found[places != ABSENT] = coefficients[places[places != ABSENT]]
    for i, values in enumerate(data.abundance):
        recent = np.flatnonzero(np.isfinite(values))[-_RECENT_YEARS:]
        conversion[i] = np.mean(stocks[recent] / values[recent, None], axis=0)
    fitted = [_fitted(logs, *terms) for terms in zip(log_scale, creep, data.timing, strict=True)]
    medians = np.median(parameters[FIRST_ERROR:], axis=1)
    return Posterior(
        growth_rate=growth_rate,
        capacity=capacity,
        volatility=parameters[VOLATILITY],
        first_share=shares[0].copy(),
        share=shares[-1].copy(),
        fishing=fishing[-1].copy(),
        catchability=np.exp(log_scale) / capacity,
        creep=creep,
        conversion=conversion,
        errors=medians[:series],
        harvest_change=float(medians[series]) if priors.harvest_change else None,
        stocks=_interval(stocks),
        relative_stocks=2 * _interval(shares),
        relative_fishing=_interval(fishing / (growth_rate / 2)),
        fitted=np.reshape(fitted, (series, len(INTERVAL), years)),
        effective_draws=run.effective_draws,
        r_hat=run.r_hat,
        convergence=Convergence(run.r_hat - 1, run.stride * run.points.shape[1], run.converged),
    )


def _fitted(logs: Floats, log_scale: Floats, creep: Floats, timing: float) -> Floats:
    """The interval of a series' expected value in each year, from ln P as [year, draw]."""
    expected = logs + log_scale + np.arange(1 - len(logs), 1)[:, None] * creep
    if timing:
        expected[:-1] += timing * np.diff(logs, axis=0)
    return _interval(np.exp(expected))


def _interval(paths: Floats) -> Floats:
    """Of each row. NumPy sorts faster than it selects several ranks."""
    ordered = np.sort(paths, axis=1)
    ranks = np.array(INTERVAL) * (paths.shape[1] - 1)
    below = ranks.astype(int)
    lower, upper = ordered[:, below], ordered[:, below + 1]
    return np.ascontiguousarray((lower + (ranks - below) * (upper - lower)).T)
