"""The posterior against a second method: weighting draws from the prior, which is slow but exact."""

from dataclasses import astuple

import numpy as np
import pytest
from scipy import stats

from solvers.assessment import catch_alone, hindsight
from solvers.assessment.model import HARVEST_CHANGE, Data, Lognormal, Priors, left
from solvers.assessment.posterior import MEDIAN, assess

GAP = np.nan
CATCH = np.array([40.0, 80, 120, 150, 160, 150, 120, 110, 100, 90, 95, 100])
INDEX = [GAP, 2.0, 1.7, GAP, 1.3, 1.25, GAP, 0.9, 1.0, GAP, 0.85, GAP, 1.0]
LATE = [*[GAP] * 10, 30, 33, GAP]
BIOMASS = [*[GAP] * 3, 900, *[GAP] * 4, 600, *[GAP] * 4]
PRIORS = Priors(
    Lognormal.between(0.2, 0.8), Lognormal.between(500, 3000), Lognormal.between(0.5, 1.1)
)


def data_of(indices=(), biomasses=(), error=0.15, timing=0.0, creep=(0.0, 0.0)):
    abundance = np.reshape([*indices, *biomasses], (-1, len(CATCH) + 1)).astype(float)
    absolute = np.array([False] * len(indices) + [True] * len(biomasses), bool)
    errors, creeps = np.full(abundance.shape, error), np.outer(~absolute, creep)
    return Data(CATCH, abundance, errors, absolute, np.full(len(absolute), timing), creeps)


def weighted_prior(data, priors, count=400_000):
    random = np.random.default_rng(0)

    def drawn(prior):
        return np.exp(prior.centre + prior.sd * random.standard_normal(count))

    r, capacity, sigma = drawn(priors.growth_rate), drawn(priors.capacity), drawn(priors.volatility)
    shares = [drawn(priors.start)]
    for catch in data.catch:
        x = shares[-1] + r * shares[-1] * (1 - shares[-1]) - catch / capacity
        shares.append(
            (x + np.sqrt(x**2 + 4e-6)) / 2 * np.exp(sigma * random.standard_normal(count))
        )
    logs = -(((np.log(shares[-1]) - priors.belief.centre) / priors.belief.sd) ** 2) / 2
    logs[r > priors.highest_growth_rate] = -np.inf
    if priors.harvest_change:
        changes = np.diff(np.log(data.catch[:, None] / shares[:-1]), axis=0)
        logs += stats.t.logpdf(changes, 4, scale=drawn(priors.harvest_change)).sum(axis=0)
    states = np.log([*shares, shares[-1]])
    for values, errors, absolute, timing, creep in zip(*astuple(data)[1:], strict=True):
        years = np.flatnonzero(np.isfinite(values))
        weights = 1 / (drawn(priors.observation) ** 2 + errors[years, None] ** 2)
        misses = np.log(values[years, None] / capacity)
        misses -= (1 - timing) * states[years] + timing * states[years + 1]
        misses -= random.normal(*creep, count) * (years - years.mean())[:, None]
        if not absolute:  # The flat ln q integrates out.
            misses -= (weights * misses).sum(axis=0) / weights.sum(axis=0)
            logs -= np.log(weights.sum(axis=0)) / 2
        logs += (np.log(weights) - weights * misses**2).sum(axis=0) / 2
    return (r, capacity, sigma, shares[0], shares[-1]), np.exp(logs - logs.max())


@pytest.mark.parametrize(
    ("data", "changes"),
    [
        (data_of(), {"belief": Lognormal.between(0.25, 0.6)}),
        (data_of([INDEX]), {}),
        (data_of([LATE]), {"belief": Lognormal.between(0.25, 0.6)}),
        (data_of([INDEX, LATE], [BIOMASS]), {}),
        (data_of([], [BIOMASS], error=0.0), {}),
        (data_of([INDEX], creep=(0.03, 0.03)), {"harvest_change": HARVEST_CHANGE}),
        (
            data_of([INDEX], [BIOMASS], timing=0.8, creep=(0.015, 0.01)),
            {"highest_growth_rate": 0.4},
        ),
        (data_of(), {"belief": Lognormal.between(0.25, 0.6), "highest_growth_rate": 0.4}),
    ],
    ids=[
        "catch alone",
        "an index",
        "a late index",
        "every kind",
        "a biomass",
        "robust",
        "dated",
        "cut",
    ],
)
def test_it_is_the_prior_weighted_by_the_likelihood(data, changes):
    priors = PRIORS._replace(**changes)
    p = assess(data, priors, seed=1)
    assert p.convergence.converged
    theirs, weights = weighted_prior(data, priors)
    worth = weights.sum() ** 2 / np.sum(weights**2)
    assert worth > 2000
    levels = np.array([0.05, 0.5, 0.95])
    error = np.sqrt(levels * (1 - levels) * (1 / worth + 1 / p.effective_draws))
    ours = p.growth_rate, p.capacity, p.volatility, p.first_share, p.share
    for mine, other in zip(ours, theirs, strict=True):
        found = [weights[other < edge].sum() / weights.sum() for edge in np.quantile(mine, levels)]
        assert np.all(np.abs(found - levels) < 4.5 * error)


def test_chains_take_over_where_the_prior_seldom_fits_the_belief():
    priors = PRIORS._replace(belief=Lognormal.between(0.4, 0.4001))
    assert catch_alone.sampled(CATCH, priors, seed=1, draws=4000) is None
    shares = assess(data_of(), priors, seed=1, quick=True).share
    assert np.median(shares) == pytest.approx(0.4, rel=1e-3)


def test_the_floor_is_the_stated_formula():
    for catch in (0.1, 0.575, 0.58, 3.0):
        x = 0.5 + 0.3 * 0.25 - catch
        assert left(0.5, 0.3, catch) == pytest.approx((x + np.sqrt(x**2 + 4e-6)) / 2, rel=1e-6)


def test_the_summaries_are_those_of_the_draws():
    p = assess(data_of([INDEX], [BIOMASS]), PRIORS, seed=2, quick=True)
    assert p.stocks[:, -1] == pytest.approx(np.quantile(p.share * p.capacity, [0.025, 0.5, 0.975]))
    assert p.relative_fishing[MEDIAN, -1] == pytest.approx(np.median(2 * p.fishing / p.growth_rate))
    assert p.fitted[1] == pytest.approx(p.stocks)
    assert np.median(p.catchability[0] * p.conversion[0]) == pytest.approx(1, abs=0.15)


def test_a_peel_sees_nothing_of_the_year_that_it_forecasts():
    index = np.linspace(2, 1, 13)
    index[-1] = GAP
    changed = np.where(np.arange(13) == 11, 5.0, index)
    first, second = (hindsight.peels(data_of([series]), PRIORS, 1) for series in (index, changed))
    assert [peel.year for peel in first] == [11, 10, 9, 8, 7]
    assert np.array_equal(first[0].forecast, second[0].forecast)
    assert (second[0].observed, second[0].previous) == (5.0, index[10])
    assert len(first[0].relative_stocks) == 12


def test_the_two_scores_by_hand():
    def peel(stocks, forecast):
        one = np.ones(1)
        return hindsight.Peel(
            2, np.array(stocks), np.zeros(1, int), forecast * one, one, 4 * one, True
        )

    peels = [peel([1, 1, 1.2], 2.0), peel([1, 0.45], 0.5)]
    assert hindsight.retrospective_bias(peels, np.array([1, 0.5, 1, 9])) == pytest.approx(0.05)
    assert hindsight.prediction_skill(peels) == pytest.approx(0.5)
    assert hindsight.prediction_skill([]) is hindsight.retrospective_bias([], np.ones(3)) is None
