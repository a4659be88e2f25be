"""The best feedback policy, by policy iteration on a Markov-chain form of the HJB equation

    discount_rate·V = max over catches of (profit + Q·V)

Each iteration takes the best catches for the current V, then solves for their exact value. It starts
from the solution on a grid half as fine. It stops when the two sides differ nowhere by more than
`TOLERANCE`·discount_rate·max|V|, which bounds the error of V on the chain by `TOLERANCE`·max|V|.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.interpolate import PchipInterpolator

from solvers.cod_capelin.harvest import best_catch, myopic_catch
from solvers.cod_capelin.model import Fishery, Policy, State, controlled_chain, policy_of
from solvers.numerics import chain
from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import Convergence
from solvers.numerics.dissection import factorise
from solvers.numerics.grid import Grid, share_above
from solvers.runtime import progress

TOLERANCE = 1e-6
MAX_ITERATIONS = 100
_COARSE_TOLERANCE = 3e-3
_NEAR = 3e-3
"""Below this residual the policy hardly changes, and the last factors serve to correct V."""
_COARSEST_POINTS = 20
_SMOOTH_START_POINTS = 150


@dataclass(frozen=True)
class Reward:
    """A sum added to profit for each year in which capelin is at or above `level`."""

    yearly: float
    level: float


@dataclass(frozen=True)
class Solution:
    policy: Policy
    value: Floats
    """Includes the reward, if there is one. The policy's profit does not."""
    coarse_value: Floats
    """The value found on a grid half as fine: the difference shows the error of the grid."""
    convergence: Convergence


def solve_policy(
    fishery: Fishery, reward: Reward | None = None, held_at: State | None = None
) -> Solution:
    """With `held_at`, each species is managed as if the other stayed at that level."""
    return solve_near(None, fishery, reward, held_at)


def solve_near(
    neighbour: Solution | None,
    fishery: Fishery,
    reward: Reward | None = None,
    held_at: State | None = None,
) -> Solution:
    """A similar fishery's solution shows how the coarse grid errs, which makes for a closer start."""
    return _solve(neighbour, fishery, reward, held_at, TOLERANCE)


def _solve(
    neighbour: Solution | None,
    fishery: Fishery,
    reward: Reward | None,
    held_at: State | None,
    tolerance: float,
) -> Solution:
    grid = fishery.grid
    if grid.points < _COARSEST_POINTS:
        return improve_from(np.zeros(grid.shape), fishery, reward, held_at, tolerance)
    coarse_grid = grid.coarser()
    with progress.stage(0.0, 0.2):
        coarser = replace(fishery, grid_points=coarse_grid.points)
        coarse = _solve(None, coarser, reward, held_at, _COARSE_TOLERANCE)
    start = rough = _refined(coarse.value, coarse_grid, grid)
    if neighbour and neighbour.value.shape == grid.shape and neighbour.value.max() > 0:
        start = (
            rough + (neighbour.value - neighbour.coarse_value) * rough.max() / neighbour.value.max()
        )
    with progress.stage(0.2, 1.0):
        return replace(improve_from(start, fishery, reward, held_at, tolerance), coarse_value=rough)


def improve_from(
    start: Floats,
    fishery: Fishery,
    reward: Reward | None = None,
    held_at: State | None = None,
    tolerance: float = TOLERANCE,
) -> Solution:
    """Policy iteration from a guess at the value."""
    growth = fishery.growth() if held_at is None else _growth_apart(fishery, held_at)
    bonus = np.zeros((fishery.grid_points, 1))
    if reward is not None:
        bonus[:, 0] = reward.yearly * share_above(fishery.grid.x, reward.level)

    value, iterations, factors, residual = start, 0, None, np.inf
    while True:
        progress.report(iterations / (iterations + 3))
        policy = policy_of(
            fishery,
            best_catch(fishery.capelin, growth[0], value),
            best_catch(fishery.cod, growth[1].T, value.T).T,
        )
        rates = controlled_chain(fishery, policy, growth)
        flow = policy.profit + bonus
        gap = flow + chain.expected_change(rates, value) - fishery.discount_rate * value
        last, residual = residual, _residual(rates, gap, value, fishery.discount_rate)
        if residual <= tolerance or iterations == MAX_ITERATIONS:
            report = Convergence(residual, iterations, residual <= tolerance)
            return Solution(policy, value, start, report)
        if factors and residual < min(_NEAR, last / 10):
            value = value + factors.solve(gap)
        else:
            factors = factorise(rates, fishery.discount_rate, factors)
            value = factors.solve(flow)
        iterations += 1


def myopic_policy(fishery: Fishery) -> Policy:
    """Catch what maximises today's profit, with no thought for tomorrow."""
    capelin = np.array([myopic_catch(fishery.capelin, stock) for stock in fishery.grid.x])
    cod = np.array([myopic_catch(fishery.cod, stock) for stock in fishery.grid.y])
    return policy_of(fishery, capelin[:, None], cod[None, :])


def shadow_prices(fishery: Fishery, value: Floats) -> tuple[Floats, Floats]:
    """What one more kilogram of capelin, and of cod, adds to the value, in NOK."""
    grid = fishery.grid
    return np.gradient(value, grid.x_step, axis=0), np.gradient(value, grid.y_step, axis=1)


def super_harvest(fishery: Fishery, best: Policy) -> Floats:
    """How far the best cod catch exceeds the myopic one. It is positive in the super-harvest area."""
    excess = best.cod_catch - myopic_policy(fishery).cod_catch
    return np.where(np.abs(excess) > 1e-6, excess, 0.0)


def _refined(value: Floats, coarse: Grid, fine: Grid) -> Floats:
    """On a fine grid, the iterations that a smooth start saves cost more than making it."""
    if fine.points < _SMOOTH_START_POINTS:
        return coarse.resample(value, fine)
    along_x = PchipInterpolator(coarse.x, value)(fine.x)
    return np.ascontiguousarray(PchipInterpolator(coarse.y, along_x, axis=1)(fine.y))


def _growth_apart(fishery: Fishery, held_at: State) -> tuple[Floats, Floats]:
    capelin, cod = fishery.grid.mesh()
    return (
        fishery.capelin_growth(capelin, np.asarray(held_at[1])),
        fishery.cod_growth(np.asarray(held_at[0]), cod),
    )


def _residual(rates: Floats, gap: Floats, value: Floats, discount_rate: float) -> float:
    size = float(np.abs(value).max())
    # Where the chain moves very fast, rounding in V alone leaves a gap that no iteration can close.
    gap = np.abs(gap) - 16 * np.finfo(np.float64).eps * size * rates.sum(axis=(0, 1))
    scale = max(discount_rate * size, 1e-9)
    return max(float(gap.max()), 0.0) / scale
