import numpy as np
import pytest
from arviz_stats.base import array_stats as arviz
from scipy.signal import lfilter

from solvers.inference.diagnostics import bulk_size, r_hat, tail_size


def chains(kind):
    random = np.random.default_rng(3)
    noise = random.standard_normal((4, 1000))
    slow = lfilter([1], [1, -0.9], noise)
    return {
        "independent": noise,
        "slow": slow,
        "alternating": lfilter([1], [1, 0.4], noise),
        "heavy": random.standard_cauchy((6, 501)),
        "apart": slow + 2 * np.arange(4)[:, None],
        "one wider": noise * np.array([1, 1, 1, 3])[:, None],
        "with rejections": np.repeat(noise[:, :250], 4, axis=1),
    }[kind]


@pytest.mark.parametrize(
    "kind", ["independent", "slow", "alternating", "heavy", "apart", "one wider", "with rejections"]
)
def test_they_agree_with_arviz(kind):
    draws = chains(kind)
    assert r_hat(draws) == pytest.approx(arviz.rhat(draws), rel=1e-3)
    assert bulk_size(draws) == pytest.approx(arviz.ess(draws, method="bulk"), rel=0.01)
    tails = arviz.ess(draws, method="tail", prob=(0.05, 0.95))
    assert tail_size(draws) == pytest.approx(tails, rel=0.01)


def test_the_size_of_an_autoregression_is_its_closed_form():
    draws = lfilter([1], [1, -0.6], np.random.default_rng(1).standard_normal((8, 5000)))
    assert bulk_size(draws) == pytest.approx(draws.size * 0.4 / 1.6, rel=0.1)


def test_chains_that_never_move_have_not_converged():
    assert r_hat(np.arange(4.0)[:, None] * np.ones(100)) == np.inf
    assert bulk_size(np.ones((4, 100))) == 0
