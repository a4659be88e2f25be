"""Draws from a density, until the diagnostics are met or the budget is spent.

1. Find the density: weight draws from a mixture, refit the mixture to them, and repeat. The weights
   are tempered, so that each round narrows it only as far as its draws can tell.
2. Start the chains at draws from that mixture, run them briefly, and refit it to where they went.
3. Run them with everything fixed. If the draws fall short, the mixture is refitted, and the chains
   go on, keeping only every so many sweeps. Draws that had not converged then count as warm-up.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solvers.inference import diagnostics, mixture
from solvers.inference.chains import MOVES, Chains, Target, evaluated
from solvers.inference.mixture import Mixture
from solvers.numerics.arrays import Floats
from solvers.runtime import progress

CHAINS = 32
MOST_R_HAT = 1.02
FEWEST_EFFECTIVE = 800

_AIM = 0.4  # Effective draws, as a share of those kept.
_MOST_ROUNDS = 40
_KEPT_WEIGHT = 0.25
_TUNING_SWEEPS, _PILOT_SWEEPS = 15, 40
_MOST_FITTED = 4000


@dataclass(frozen=True)
class Effort:
    """Budgets are counts of evaluations, not seconds, so that a seed gives the same on any machine."""

    draws: int
    """How many to keep."""
    usual: int
    """The budget for making them worth a good share of their number."""
    utmost: int
    """The budget for merely converging."""


@dataclass(frozen=True)
class Run:
    points: Floats
    """[chain, draw, parameter]."""
    recorded: Floats
    """[chain, draw, quantity]."""
    effective_draws: float
    """The least over the watched quantities, in the bulk and in the tails."""
    r_hat: float
    stride: int
    """The sweeps between kept draws."""

    @property
    def converged(self) -> bool:
        return self.r_hat <= MOST_R_HAT and self.effective_draws >= FEWEST_EFFECTIVE


Watch = Callable[[Floats, Floats], list[Floats]]
"""From a run's points and recorded quantities, those that must converge, each as [chain, draw]."""


def warmed_up(target: Target, seed: int) -> Chains:
    random = np.random.default_rng(seed)
    proposal = _located(target, random)
    points = mixture.drawn(proposal, CHAINS, random)
    state = evaluated(target, points, random.standard_normal((CHAINS, target.noise_size)))
    chains = Chains(target, proposal, state, random)
    _tune(chains)
    _refit(chains, _kept(chains, _PILOT_SWEEPS, 1)[0])
    return chains


def sample(chains: Chains, watch: Watch, effort: Effort, run: Run | None = None) -> Run:
    """It adds to the draws of an earlier `run` of these chains, if that converged."""
    length, stride, spent = -(-effort.draws // CHAINS), run.stride if run else 1, 0
    cost = CHAINS * length * MOVES
    while True:
        if run and run.converged:
            thinned = (
                x[:, :: -(stride // run.stride)][:, ::-1] for x in (run.points, run.recorded)
            )
            points, recorded = _kept(chains, length, stride, *thinned)
        else:
            points, recorded = _kept(chains, length, stride)
        spent += cost * stride
        watched = watch(points, recorded)
        size = min(min(diagnostics.bulk_size(x), diagnostics.tail_size(x)) for x in watched)
        run = Run(points, recorded, size, max(map(diagnostics.r_hat, watched)), stride)
        shortfall = _AIM * effort.draws / max(size, 1.0)
        if run.converged and shortfall <= 1:
            return run
        affordable = ((effort.usual if run.converged else effort.utmost) - spent) // cost
        if affordable < 2 * stride:
            return run
        stride *= int(min(np.clip(np.ceil(shortfall), 2, 4), affordable // stride))
        _refit(chains, points)


def _located(target: Target, random: np.random.Generator) -> Mixture:
    """The noise is held at zero here, which makes the weights smooth."""
    count = 400 + 100 * len(target.centre)
    proposal = Mixture(np.ones(1), target.centre[None].copy(), np.diag(target.spread)[None])
    for _ in range(_MOST_ROUNDS):
        progress.report(0.0)
        points = mixture.drawn(proposal, count, random)
        state = evaluated(target, points, np.zeros((count, target.noise_size)))
        logs = state.log_density - mixture.log_density(proposal, points)
        if np.isfinite(logs).sum() <= 2 * len(target.centre):
            continue
        weights, power = _tempered(logs)
        proposal = mixture.fitted(points, weights, random)
        if power == 1:
            break
    return proposal


def _tempered(logs: Floats) -> tuple[Floats, float]:
    """The weights to the highest power, up to 1, that leaves them worth a set share of their number."""
    power, wanted = 1.0, _KEPT_WEIGHT * np.isfinite(logs).sum()
    while True:
        weights = np.exp(power * (logs - logs.max()))
        if weights.sum() ** 2 >= wanted * np.sum(weights**2):
            return weights, power
        power *= 0.8


def _tune(chains: Chains) -> None:
    for sweep in range(_TUNING_SWEEPS):
        progress.report(0.0)
        chains.sweep(tuning=2 / np.sqrt(1 + sweep))


def _refit(chains: Chains, points: Floats) -> None:
    flat = points.reshape(-1, points.shape[-1])
    some = np.ascontiguousarray(flat[:: -(-len(flat) // _MOST_FITTED)])
    chains.propose_from(mixture.fitted(some, np.ones(len(some)), chains.random))
    _tune(chains)


def _kept(chains: Chains, length: int, stride: int, *earlier: Floats) -> tuple[Floats, Floats]:
    """The points and the recorded quantities of `length` draws, which start with any earlier ones."""
    points = np.empty((CHAINS, length, chains.state.points.shape[1]))
    recorded = np.empty((CHAINS, length, chains.state.recorded.shape[1]))
    done = earlier[0].shape[1] if earlier else 0
    if earlier:
        points[:, :done], recorded[:, :done] = earlier
    for draw in range(done, length):
        progress.report(draw / length)
        for _ in range(stride):
            chains.sweep()
        points[:, draw], recorded[:, draw] = chains.state.points, chains.state.recorded
    return points, recorded
