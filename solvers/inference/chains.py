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

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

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
_SWEEPS_AHEAD = 16


@dataclass(frozen=True)
class Target:
    density: Callable[[Floats, Floats], tuple[Floats, Floats]]
    """From rows of θ and of z, each row's L and the quantities to be recorded."""
    centre: Floats
    spread: Floats
    """With `centre`, a normal distribution that covers θ, such as its prior."""
    noise_size: int


class State(NamedTuple):
    """Where the chains stand, with a row for each."""

    points: Floats
    noise: Floats
    log_density: Floats
    """L."""
    recorded: Floats


class _Chance(NamedTuple):
    """The random numbers of one sweep. Each has an axis of chains, after any axis of moves."""

    landings: Floats
    landing_logs: Floats
    """The mixture's log density where each jump lands."""
    walk: Floats
    fresh_noise: Floats
    shake_shares: Floats
    """Sizes vary, since a chain that is far out in a tail gets back only by small shakes."""
    allowances: Floats
    """A move is accepted if the log of its odds is over minus its allowance."""


def evaluated(target: Target, points: Floats, noise: Floats) -> State:
    """A point that cannot be computed has no density."""
    logs, recorded = target.density(points, noise)
    return State(points, noise, np.where(np.isfinite(logs), logs, -np.inf), recorded)


class Chains:
    def __init__(
        self, target: Target, proposal: Mixture, state: State, random: np.random.Generator
    ) -> None:
        self.target, self.state, self.random = target, state, random
        self.step_size = 1.5 / np.sqrt(len(target.centre))
        self.shake_size = 1.0
        self.propose_from(proposal)

    def propose_from(self, proposal: Mixture) -> None:
        self._proposal, self._chances = proposal, self._drawn_ahead(proposal)

    def sweep(self, tuning: float = 0.0) -> None:
        """`tuning` is how fast the sizes of the moves adapt. Draws count only where it is zero."""
        chance, state = next(self._chances), self.state
        here = mixture.log_density(self._proposal, state.points)
        for move in range(_JUMPS):
            there, shaken = chance.landing_logs[move], self._shaken(chance, move)
            self._try(chance.landings[move], shaken, chance.allowances[move], here, there)
        walked = state.points + self.step_size * chance.walk
        stepped = self._try(walked, state.noise, chance.allowances[-2], here, here)
        shook = self._try(state.points, self._shaken(chance, -1), chance.allowances[-1], here, here)
        if tuning:
            self.step_size *= np.exp(tuning * (stepped - _STEPS_ACCEPTED))
            self.shake_size *= np.exp(tuning * (shook - _SHAKES_ACCEPTED))
            self.shake_size = min(self.shake_size, _LARGEST_SHAKE)

    def _drawn_ahead(self, proposal: Mixture) -> Iterator[_Chance]:
        """NumPy's cost for each call would exceed its work on the numbers of a single sweep."""
        random, (count, noise_size) = self.random, self.state.noise.shape
        jumps, shakes = (_SWEEPS_AHEAD, _JUMPS, count), (_SWEEPS_AHEAD, _JUMPS + 1, count)
        while True:
            landings = mixture.drawn(proposal, math.prod(jumps), random)
            walks = mixture.steps(proposal, _SWEEPS_AHEAD * count, random)
            yield from map(
                _Chance,
                landings.reshape(*jumps, -1),
                mixture.log_density(proposal, landings).reshape(jumps),
                walks.reshape(_SWEEPS_AHEAD, count, -1),
                random.standard_normal((*shakes, noise_size)),
                np.exp(math.log(_SHAKES) * random.random(shakes)),
                random.standard_exponential((_SWEEPS_AHEAD, MOVES, count)),
            )

    def _shaken(self, chance: _Chance, move: int) -> Floats:
        noise: Floats = chance.fresh_noise[move]
        _blend(noise, self.state.noise, chance.shake_shares[move], self.shake_size)
        return noise

    def _try(
        self, points: Floats, noise: Floats, allowances: Floats, here: Floats, there: Floats
    ) -> float:
        """Gives the share of chains that moved, whose `here` becomes `there`.

        Those two are the log densities with which the old and the new point are proposed.
        """
        logs, recorded = self.target.density(points, noise)
        return _accept(*self.state, points, noise, logs, recorded, allowances, here, there)


@kernel
def _blend(fresh: Floats, noise: Floats, shares: Floats, largest: float) -> None:
    for chain in range(len(noise)):
        size = min(largest * shares[chain], 1.0)
        kept = np.sqrt(1 - size**2)
        for k in range(noise.shape[1]):
            fresh[chain, k] = kept * noise[chain, k] + size * fresh[chain, k]


@kernel
def _accept(
    points: Floats,
    noise: Floats,
    logs: Floats,
    recorded: Floats,
    new_points: Floats,
    new_noise: Floats,
    new_logs: Floats,
    new_recorded: Floats,
    allowances: Floats,
    here: Floats,
    there: Floats,
) -> float:
    moved = 0
    for chain in range(len(logs)):
        bar = logs[chain] + there[chain] - here[chain] - allowances[chain]
        if math.isfinite(new_logs[chain]) and new_logs[chain] > bar:
            logs[chain], here[chain], moved = new_logs[chain], there[chain], moved + 1
            for old, new in ((points, new_points), (noise, new_noise), (recorded, new_recorded)):
                for k in range(old.shape[1]):
                    old[chain, k] = new[chain, k]
    return moved / len(logs)
