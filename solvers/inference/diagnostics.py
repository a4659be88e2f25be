"""Whether chains have mixed, and how many independent draws they are worth.

Both follow Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021), "Rank-normalization, folding, and
localization: an improved R̂ for assessing convergence of MCMC", Bayesian Analysis 16(2).
Each function takes the draws of one quantity, as [chain, draw].
"""

import numpy as np
from scipy.fft import irfft, next_fast_len, rfft
from scipy.special import ndtri

from solvers.numerics.arrays import Floats

_TAILS = (0.05, 0.95)


def r_hat(draws: Floats) -> float:
    """The larger of the rank-normalised split R̂ of the draws and of their distance from the median."""
    halves = _split(draws)
    folded = np.abs(halves - np.median(halves))
    return max(_scale_reduction(_normal_scores(halves)), _scale_reduction(_normal_scores(folded)))


def bulk_size(draws: Floats) -> float:
    """The effective sample size for the middle of the distribution."""
    return _effective_size(_normal_scores(_split(draws)))


def tail_size(draws: Floats) -> float:
    """The effective sample size for the 5% or the 95% quantile, whichever is less."""
    below = ((draws <= edge).astype(np.float64) for edge in np.quantile(draws, _TAILS))
    return min(_effective_size(_split(indicator)) for indicator in below)


def _split(draws: Floats) -> Floats:
    half = draws.shape[1] // 2
    return np.concatenate([draws[:, :half], draws[:, -half:]])


def _normal_scores(draws: Floats) -> Floats:
    """Equal draws, which every rejected move makes, share their mean rank."""
    _, place, counts = np.unique(draws.ravel(), return_inverse=True, return_counts=True)
    ranks = np.cumsum(counts) - (counts - 1) / 2
    scores: Floats = ndtri((ranks - 3 / 8) / (draws.size + 1 / 4))
    return scores[place].reshape(draws.shape)


def _variances(draws: Floats) -> tuple[float, float]:
    """Within a chain, and of the whole distribution."""
    length = draws.shape[1]
    within = float(draws.var(axis=1, ddof=1).mean())
    return within, within * (length - 1) / length + float(draws.mean(axis=1).var(ddof=1))


def _scale_reduction(draws: Floats) -> float:
    if not np.ptp(draws, axis=1).any():  # No chain ever moved.
        return np.inf
    within, whole = _variances(draws)
    return float(np.sqrt(whole / within))


def _effective_size(draws: Floats) -> float:
    """Autocorrelations are summed in pairs while those stay positive and falling (Geyer 1992)."""
    if not np.ptp(draws):
        return 0.0
    length = draws.shape[1]
    within, whole = _variances(draws)
    padded = next_fast_len(2 * length)
    power = np.abs(rfft(draws - draws.mean(axis=1, keepdims=True), padded)) ** 2
    covariance = irfft(power.mean(axis=0), padded)[:length] / length
    correlation = 1 - (within - covariance) / whole
    correlation[0] = 1.0
    pairs = correlation[: (length - 1) // 2 * 2].reshape(-1, 2).sum(axis=1)
    end = int(np.argmax(pairs <= 0)) if np.any(pairs <= 0) else len(pairs) - 1
    time = 2 * np.minimum.accumulate(pairs[:end]).sum() - 1 + max(correlation[2 * end], 0.0)
    return float(draws.size / max(time, 1 / np.log10(draws.size)))
