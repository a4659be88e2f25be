"""The sampler on distributions whose answers are known."""

import numpy as np
import pytest
from scipy import stats

from solvers.inference import mixture
from solvers.inference.chains import Target
from solvers.inference.sampler import Effort, sample, warmed_up

EFFORT = Effort(6000, 200_000, 400_000)


def run(log_density, dimensions, noise_size=1, seed=1, effort=EFFORT):
    def density(points, noise):
        return log_density(points, noise), noise.copy()

    target = Target(density, np.zeros(dimensions), np.full(dimensions, 4.0), noise_size)
    return sample(warmed_up(target, seed), lambda points, _: list(points.T.swapaxes(1, 2)), effort)


def assert_follows(draws, distribution):
    """Within four standard errors, for the 2400 effective draws that are aimed at."""
    levels = np.array([0.025, 0.25, 0.5, 0.75, 0.975])
    found = np.mean(draws.reshape(-1, 1) < distribution.ppf(levels), axis=0)
    assert np.all(np.abs(found - levels) < 4 * np.sqrt(levels * (1 - levels) / 2400))


def test_a_narrow_ridge_far_from_the_start():
    normal = stats.multivariate_normal([6, -3], [[1, 0.0999], [0.0999, 0.01]])
    result = run(lambda points, _: normal.logpdf(points), 2)
    assert result.converged
    assert_follows(result.points[..., 0], stats.norm(6, 1))
    assert_follows(result.points[..., 1], stats.norm(-3, 0.1))


def test_a_bounded_skewed_density_and_a_heavy_tail():
    gamma, heavy = stats.gamma(2), stats.t(3)
    result = run(lambda points, _: gamma.logpdf(points[:, 0]) + heavy.logpdf(points[:, 1]), 2)
    assert_follows(result.points[..., 0], gamma)
    assert_follows(result.points[..., 1], heavy)


def test_two_modes_get_their_weights():
    def height(points, _):
        return np.log(
            0.3 * stats.norm.pdf(points[:, 0], -4) + 0.7 * stats.norm.pdf(points[:, 0], 4) + 1e-300
        )

    assert np.mean(run(height, 1).points > 0) == pytest.approx(0.7, abs=0.04)


def test_noise_that_the_data_inform():
    """θ ~ N(0, 1), and θ + z is seen to be 3 with an error of 1. So each is N(1, 2/3)."""
    result = run(lambda p, z: -(p[:, 0] ** 2 + (p[:, 0] + z[:, 0] - 3) ** 2) / 2, 1, noise_size=5)
    assert_follows(result.points, stats.norm(1, np.sqrt(2 / 3)))
    assert_follows(result.recorded[..., 0], stats.norm(1, np.sqrt(2 / 3)))
    assert_follows(result.recorded[..., 1], stats.norm())


def test_a_density_that_cannot_be_sampled_is_reported():
    def rough(points, noise):
        return -(points[:, 0] ** 2) / 2 + 200 * np.sin(1e4 * points[:, 0]) * np.sin(
            1e4 * noise[:, 0]
        )

    assert not run(rough, 1, effort=Effort(2000, 10_000, 20_000)).converged


def test_a_seed_repeats():
    first, again, other = (
        run(lambda p, _: -(p[:, 0] ** 2), 1, seed=seed, effort=Effort(500, 0, 0)).points
        for seed in (1, 1, 2)
    )
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_the_mixtures_density_is_that_of_its_draws():
    parts = mixture.Mixture(
        np.array([0.3, 0.7]), np.array([[-2.0], [1.0]]), np.array([[[0.5]], [[2.0]]])
    )
    grid = np.linspace(-200, 200, 400_001)
    weights = np.exp(mixture.log_density(parts, grid[:, None]))
    below = np.cumsum(weights) / weights.sum()
    draws = mixture.drawn(parts, 20_000, np.random.default_rng(1))[:, 0]
    assert stats.kstest(draws, lambda x: np.interp(x, grid, below)).pvalue > 1e-3
