"""Where both stocks stand still under a policy if no shock comes, and whether they return there."""

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.optimize import brentq, root

from solvers.cod_capelin.model import Fishery, Policy
from solvers.numerics.arrays import Floats

_MOST_CANDIDATES = 40


@dataclass(frozen=True)
class SteadyState:
    capelin: float
    cod: float
    kind: str
    """`stable`, `saddle` or `unstable`, from the eigenvalues of the drift's Jacobian."""


def drift(fishery: Fishery, policy: Policy, capelin: Floats, cod: Floats) -> Floats:
    """Growth less catch, as [species, ...]."""
    grid = fishery.grid
    capelin, cod = np.maximum(capelin, 0.0), np.maximum(cod, 0.0)
    capelin_catch = grid.interpolate(policy.capelin_catch, capelin, cod)
    cod_catch = grid.interpolate(policy.cod_catch, capelin, cod)
    return np.stack(
        [
            fishery.capelin_growth(capelin, cod) - capelin_catch,
            fishery.cod_growth(capelin, cod) - cod_catch,
        ]
    )


def steady_states(fishery: Fishery, policy: Policy) -> list[SteadyState]:
    """Those inside the grid, and those on an edge: one stock empty or held at its ceiling."""
    grid = fishery.grid
    steps, last = np.array([grid.x_step, grid.y_step]), grid.points - 1

    def speed(position: Floats) -> Floats:
        """The drift, with place and speed both measured in cells."""
        capelin, cod = np.clip(position, 0, last) * steps
        return np.asarray(drift(fishery, policy, capelin, cod) / steps)

    rising = drift(fishery, policy, *grid.mesh()) > 0
    found: list[Floats] = []

    corners = np.stack(
        [rising[:, 1:-1, 1:-1], rising[:, 2:, 1:-1], rising[:, 1:-1, 2:], rising[:, 2:, 2:]]
    )
    crossed = (corners.any(axis=0) & ~corners.all(axis=0)).all(axis=0)
    cells = np.argwhere(crossed) + 1.5
    for centre in cells[:: len(cells) // _MOST_CANDIDATES + 1]:
        if _is_new(centre, found):
            search = root(speed, centre)
            inside = np.all((search.x > 0.5) & (search.x < last))
            if inside and np.abs(search.fun).max() < 1e-6 and _is_new(search.x, found):
                found.append(search.x)

    for axis, edge in product((0, 1), (0, last)):
        along = np.take(rising[1 - axis], edge, axis=axis)

        def place(node: float, axis: int = axis, edge: int = edge) -> Floats:
            return np.array([edge, node] if axis == 0 else [node, edge], dtype=np.float64)

        def pace(node: float, axis: int = axis) -> float:
            return float(speed(place(node))[1 - axis])

        for node in (np.flatnonzero(along[1:-1] != along[2:]) + 1)[:_MOST_CANDIDATES]:
            if pace(node) * pace(node + 1) <= 0:
                position = place(brentq(pace, node, node + 1))
                if speed(position)[axis] >= 0 and _is_new(position, found):
                    found.append(position)

    states = []
    for position in found:
        nudges = 1e-4 * np.eye(2)
        jacobian = np.array([speed(position + h) - speed(position - h) for h in nudges]).T
        held = position == last  # The ceiling holds such a stock in place.
        jacobian[held] = -nudges[held]
        growing = int(np.sum(np.linalg.eigvals(jacobian).real > 0))
        capelin, cod = position * steps
        kind = ("stable", "saddle", "unstable")[growing]
        states.append(SteadyState(float(capelin), float(cod), kind))
    return sorted(states, key=lambda state: (state.capelin, state.cod))


def _is_new(position: Floats, found: list[Floats]) -> bool:
    return all(np.abs(position - other).max() > 1 for other in found)
