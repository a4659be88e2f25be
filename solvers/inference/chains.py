"""Metropolis–Hastings chains for a density of a few parameters and many standard normal numbers.

The density is p(θ, z) ∝ exp(L(θ, z)) N(z; 0, I). It suits a model whose many hidden states can be
written as functions of θ and noise z in such a way that L hardly depends on z. Each of three moves
leaves it unchanged, so the draws are exact in the limit whatever the quality of that construction:

    jump    θ afresh from a mixture fitted to the density, with a shake
    step    θ by a random walk, which explores where the mixture is too thin
    shake   z′ = √(1 − β²) z + β ε, which keeps N(0, I) (Cotter, Roberts, Stuart and White 2013)

The chains advance together, so that one call of the density serves them all. They use one thread
and one stream of random numbers.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.inference import mixture
from solvers.inference.mixture import Mixture
from solvers.numerics.arrays import Floats
from solvers.runtime.compiled import kernel

_JUMPS = 3
MOVES = _JUMPS + 2
"""In one sweep. Each evaluates the density once for each chain."""
_STEPS_ACCEPTED, _SHAKES_ACCEPTED = 0.3, 0.6
_SHAKES = 0.1
"""The smallest shake, as a share of the largest."""
_LARGEST_SHAKE = 2.0  # Any of 1 or more is fresh noise.


@dataclass(frozen=True)
class Target:
    density: Callable[[Floats, Floats], tuple[Floats, Floats]]
    """From rows of θ and of z, each row's L and the quantities to be recorded."""
    centre: Floats
    spread: Floats
    """With `centre`, a normal distribution that covers θ, such as its prior."""
    noise_size: int


class State(NamedTuple):
    """A row for each chain."""

    points: Floats
    noise: Floats
    height: Floats
    """L."""
    recorded: Floats


def evaluated(target: Target, points: Floats, noise: Floats) -> State:
    """A point that cannot be computed has no density."""
    height, recorded = target.density(points, noise)
    return State(points, noise, np.where(np.isfinite(height), height, -np.inf), recorded)


class Chains:
    def __init__(
        self, target: Target, proposal: Mixture, state: State, random: np.random.Generator
    ) -> None:
        self.target, self.proposal, self.state, self.random = target, proposal, state, random
        self.step_size = 1.5 / np.sqrt(len(target.centre))
        self.shake_size = 1.0

    def sweep(self, tuning: float = 0.0) -> None:
        """`tuning` is how fast the sizes of the moves adapt. Draws count only where it is zero."""
        count = len(self.state.points)
        landings = mixture.drawn(self.proposal, _JUMPS * count, self.random)
        logs = mixture.log_density(self.proposal, np.concatenate([self.state.points, landings]))
        here, *elsewhere = logs.reshape(-1, count)
        for points, there in zip(landings.reshape(_JUMPS, count, -1), elsewhere, strict=True):
            here = np.where(self._try(points, self._shaken(), here - there), there, here)
        walk = self.step_size * mixture.steps(self.proposal, count, self.random)
        stepped = self._try(self.state.points + walk, self.state.noise)
        shaken = self._try(self.state.points, self._shaken())
        if tuning:
            self.step_size *= np.exp(tuning * (stepped.mean() - _STEPS_ACCEPTED))
            self.shake_size *= np.exp(tuning * (shaken.mean() - _SHAKES_ACCEPTED))
            self.shake_size = min(self.shake_size, _LARGEST_SHAKE)

    def _shaken(self) -> Floats:
        """Sizes vary, since a chain that is far out in a tail gets back only by small ones."""
        noise = self.state.noise
        sizes = self.shake_size * _SHAKES ** self.random.random(len(noise))
        return _blended(noise, self.random.standard_normal(noise.shape), sizes)

    def _try(self, points: Floats, noise: Floats, odds: Floats | float = 0.0) -> NDArray[np.bool_]:
        """Which chains moved. `odds` is the log of the chance of proposing the way back over forth."""
        height, recorded = self.target.density(points, noise)
        bar = self.state.height - odds - self.random.standard_exponential(len(points))
        accepted = np.isfinite(height) & (height > bar)
        for ours, theirs in zip(self.state, (points, noise, height, recorded), strict=True):
            _take(ours, theirs, accepted)
        return accepted


@kernel
def _blended(noise: Floats, fresh: Floats, sizes: Floats) -> Floats:
    for chain in range(len(noise)):
        size = min(sizes[chain], 1.0)
        kept = np.sqrt(1 - size**2)
        for k in range(noise.shape[1]):
            fresh[chain, k] = kept * noise[chain, k] + size * fresh[chain, k]
    return fresh


@kernel
def _take(ours: Floats, theirs: Floats, chosen: NDArray[np.bool_]) -> None:
    """The chosen rows. NumPy's own way takes several times as long on arrays this small."""
    rows, others = ours.reshape(len(chosen), -1), theirs.reshape(len(chosen), -1)
    for chain in range(len(chosen)):
        for k in range(rows.shape[1] if chosen[chain] else 0):
            rows[chain, k] = others[chain, k]
