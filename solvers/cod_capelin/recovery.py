"""The chance that capelin has recovered, or collapsed, after some years under a policy."""

import math
from dataclasses import dataclass

import numpy as np

from solvers.cod_capelin.model import Fishery, Policy, State, controlled_chain
from solvers.cod_capelin.paths import Futures, calm_ends
from solvers.numerics import chain
from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import Convergence, worst
from solvers.numerics.grid import share_above


@dataclass(frozen=True)
class Goal:
    recovery_level: float
    collapse_level: float
    years: float


@dataclass(frozen=True)
class RecoveryMap:
    recovery: Floats
    collapse: Floats
    convergence: Convergence


@dataclass(frozen=True)
class Chances:
    recovery: float
    collapse: float


def recovery_map(fishery: Fishery, policy: Policy, goal: Goal) -> RecoveryMap:
    """Both chances from every node, by the backward Kolmogorov equation on the policy's chain.

    The chain is random even where the model is not. So a model without noise is followed from each
    node instead, and its chances are all 0 or 1.
    """
    grid = fishery.grid
    if not fishery.noisy:
        capelin = calm_ends(fishery, policy, goal.years)[0]
        return RecoveryMap(
            1.0 * (capelin >= goal.recovery_level),
            1.0 * (capelin < goal.collapse_level),
            Convergence(0.0, 0, True),
        )
    recovered = share_above(grid.x, goal.recovery_level)
    collapsed = 1 - share_above(grid.x, goal.collapse_level)
    payoffs = [np.outer(share, np.ones(grid.points)) for share in (recovered, collapsed)]
    (recovery, first), (collapse, second) = chain.expectations(
        controlled_chain(fishery, policy), payoffs, goal.years
    )
    return RecoveryMap(recovery, np.minimum(collapse, 1 - recovery), worst(first, second))


def mapped_chances(fishery: Fishery, mapped: RecoveryMap, today: State) -> Chances:
    grid = fishery.grid
    return Chances(grid.at(mapped.recovery, today), grid.at(mapped.collapse, today))


def simulated_chances(futures: Futures, goal: Goal) -> Chances:
    capelin = futures.final[0]
    return Chances(
        float(np.mean(capelin >= goal.recovery_level)),
        float(np.mean(capelin < goal.collapse_level)),
    )


def agree(mapped: Chances, simulated: Chances, paths: int) -> bool:
    """Whether the two differ by no more than 0.01 plus three standard errors of the simulation.

    They do not where the grid blurs the map: with little noise, or levels inside one cell.
    """
    pairs = ((mapped.recovery, simulated.recovery), (mapped.collapse, simulated.collapse))
    return all(abs(a - b) <= 0.01 + 3 * math.sqrt(b * (1 - b) / paths) for a, b in pairs)
