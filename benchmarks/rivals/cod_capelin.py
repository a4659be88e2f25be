"""Other ways to solve the cod–capelin model. The tests use them as second methods too."""

from typing import Any

import numpy as np
from quantecon.markov import DiscreteDP
from scipy import sparse

from solvers.cod_capelin.harvest import myopic_catch
from solvers.cod_capelin.model import Fishery, Policy, controlled_chain, policy_of
from solvers.numerics.arrays import Floats
from solvers.runtime.compiled import kernel


def discrete_program(fishery: Fishery, levels: int = 21) -> Any:
    """The same chain, made uniform in time, with `levels` catches of each species to choose from."""
    tops = (
        myopic_catch(fishery.capelin, fishery.capelin.ceiling),
        1.2 * myopic_catch(fishery.cod, fishery.cod.ceiling),
    )
    capelin, cod = (np.linspace(0, top, levels) for top in tops)
    policies = [policy_of(fishery, u, v) for u in capelin for v in cod]
    rates = np.stack([controlled_chain(fishery, p).reshape(4, -1).T for p in policies], axis=1)
    profit = np.stack([policy.profit.ravel() for policy in policies], axis=1)
    states, actions = profit.shape
    clock = rates.sum(axis=2).max()
    chances = np.concatenate([rates, clock - rates.sum(axis=2, keepdims=True)], axis=2) / clock
    origin, points = np.repeat(np.arange(states), actions), fishery.grid_points
    ends = np.clip(origin[:, None] + [-points, points, -1, 1, 0], 0, states - 1)
    starts = np.arange(0, chances.size + 1, 5)
    moves = sparse.csr_matrix((chances.ravel(), ends.ravel(), starts), (len(origin), states))
    moves.eliminate_zeros()
    total = clock + fishery.discount_rate
    choice = np.tile(np.arange(actions), states)
    return DiscreteDP(profit.ravel() / total, moves, clock / total, origin, choice)


def simulated_recovery(
    fishery: Fishery, policy: Policy, starts: Floats, paths: int = 2000, steps: int = 2000
) -> Floats:
    """The share of Euler paths with 4000 kt of capelin after 20 years, from each start."""
    capelin, cod = fishery.growth()
    drift = np.stack([capelin - policy.capelin_catch, cod - policy.cod_catch], axis=-1)
    tops = np.array([fishery.capelin.ceiling, fishery.cod.ceiling])
    noise = np.array([fishery.capelin.volatility, fishery.cod.volatility])
    return _euler(drift, tops, noise, starts, paths, steps, np.random.default_rng(1))


@kernel
def _euler(
    drift: Floats,
    tops: Floats,
    noise: Floats,
    starts: Floats,
    paths: int,
    steps: int,
    random: np.random.Generator,
) -> Floats:
    cells, interval = len(drift) - 1, 20.0 / steps
    recovered, root = np.zeros(len(starts)), np.sqrt(interval)
    for start in range(len(starts)):
        for _ in range(paths):
            x, y = starts[start, 0], starts[start, 1]
            for _ in range(steps):
                s, t = x * cells / tops[0], y * cells / tops[1]
                i, j = min(int(s), cells - 1), min(int(t), cells - 1)
                s, t = s - i, t - j
                f = g = 0.0
                for a, b, w in (
                    (0, 0, (1 - s) * (1 - t)),
                    (0, 1, (1 - s) * t),
                    (1, 0, s * (1 - t)),
                    (1, 1, s * t),
                ):
                    f, g = f + w * drift[i + a, j + b, 0], g + w * drift[i + a, j + b, 1]
                x += f * interval + noise[0] * x * root * random.standard_normal()
                y += g * interval + noise[1] * y * root * random.standard_normal()
                x, y = max(min(x, 2 * tops[0] - x), 0.0), max(min(y, 2 * tops[1] - y), 0.0)
                if x == 0:
                    break
            recovered[start] += (x >= 4000) / paths
    return recovered
