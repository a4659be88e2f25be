"""The posterior where there is only the catch, and a belief about today's stock.

Histories are drawn from the prior, and each is kept with a chance in proportion to how well its end
fits the belief. Those draws are exact and independent, and far cheaper than a chain's.
"""

import math

import numpy as np

from solvers.assessment.layout import CAPACITY, FIRST_ERROR, GROWTH_RATE, VOLATILITY
from solvers.assessment.model import Lognormal, Priors, left
from solvers.inference import diagnostics
from solvers.inference.sampler import Run
from solvers.numerics.arrays import Floats
from solvers.runtime import progress
from solvers.runtime.compiled import kernel

_BATCH = 4096
_PILOT_BATCHES, _MOST_BATCHES = 25, 600
_FEWEST_KEPT = 0.001
_GROUPS = 4  # Which stand in for chains, so that R̂ can be given.


def sampled(catch: Floats, priors: Priors, seed: int, draws: int) -> Run | None:
    """None where the prior so seldom fits the belief that chains do better."""
    random, kept, count = np.random.default_rng(seed), [], 0
    parameters = np.array([priors.growth_rate, priors.capacity, priors.volatility])
    for batch in range(1, _MOST_BATCHES + 1):
        progress.report(count / draws)
        points = random.normal(parameters[:, :1], parameters[:, 1:], (FIRST_ERROR, _BATCH))
        logs = _paths(catch, priors.start, points, random)
        misfit = ((logs[-1] - priors.belief.centre) / priors.belief.sd) ** 2 / 2
        chosen = random.standard_exponential(_BATCH) > misfit
        chosen &= points[GROWTH_RATE] <= math.log(priors.highest_growth_rate)
        kept.append(np.vstack([points[:, chosen], logs[:, chosen]]).T)
        count += int(chosen.sum())
        if count >= draws:
            break
        if batch >= _PILOT_BATCHES and count < _FEWEST_KEPT * batch * _BATCH:
            return None
    length = min(count, draws) // _GROUPS
    rows = np.vstack(kept)[: _GROUPS * length].reshape(_GROUPS, length, -1)
    r_hat = diagnostics.r_hat(rows[..., -1])
    return Run(rows[..., :FIRST_ERROR], rows[..., FIRST_ERROR:], _GROUPS * length, r_hat, 1)


@kernel
def _paths(catch: Floats, start: Lognormal, points: Floats, random: np.random.Generator) -> Floats:
    """ln P, [year, draw]."""
    count = points.shape[1]
    logs, shares = np.empty((len(catch) + 1, count)), np.empty(count)
    rates, per_capacity = np.exp(points[GROWTH_RATE]), np.exp(-points[CAPACITY])
    spreads = np.exp(points[VOLATILITY])
    for n in range(count):
        logs[0, n] = start.centre + start.sd * random.standard_normal()
    for year in range(len(catch)):
        for n in range(count):
            shares[n] = left(math.exp(logs[year, n]), rates[n], catch[year] * per_capacity[n])
        for n in range(count):
            logs[year + 1, n] = math.log(shares[n]) + spreads[n] * random.standard_normal()
    return logs
