"""An even grid over two stocks. A surface on it is an array indexed [x, y]."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from solvers.numerics.arrays import Floats


def nodes_to(ceiling: float, points: int) -> Floats:
    """As `np.linspace` from zero, in a fifth of the time."""
    nodes = np.arange(points, dtype=np.float64) * (ceiling / (points - 1))
    nodes[-1] = ceiling
    return nodes


@dataclass(frozen=True)
class Grid:
    """`points` nodes on each axis, from zero to that axis's ceiling."""

    x_ceiling: float
    y_ceiling: float
    points: int

    @property
    def x(self) -> Floats:
        return nodes_to(self.x_ceiling, self.points)

    @property
    def y(self) -> Floats:
        return nodes_to(self.y_ceiling, self.points)

    @property
    def x_step(self) -> float:
        return self.x_ceiling / (self.points - 1)

    @property
    def y_step(self) -> float:
        return self.y_ceiling / (self.points - 1)

    @property
    def shape(self) -> tuple[int, int]:
        return self.points, self.points

    def mesh(self) -> tuple[Floats, Floats]:
        """Both coordinates of every node."""
        x, y = np.meshgrid(self.x, self.y, indexing="ij")
        return x, y

    def coarser(self) -> "Grid":
        return Grid(self.x_ceiling, self.y_ceiling, (self.points + 1) // 2)

    def interpolate(self, surface: Floats, x: ArrayLike, y: ArrayLike) -> Floats:
        """Bilinear interpolation. Points outside take the value at the nearest edge."""
        i, s = self._locate(np.asarray(x) / self.x_step)
        j, t = self._locate(np.asarray(y) / self.y_step)
        near = (1 - t) * surface[i, j] + t * surface[i, j + 1]
        far = (1 - t) * surface[i + 1, j] + t * surface[i + 1, j + 1]
        return np.asarray((1 - s) * near + s * far)

    def at(self, surface: Floats, state: tuple[float, float]) -> float:
        return float(self.interpolate(surface, *state))

    def resample(self, surface: Floats, onto: "Grid") -> Floats:
        return self.interpolate(surface, onto.x[:, None], onto.y[None, :])

    def _locate(self, position: Floats) -> tuple[np.ndarray, Floats]:
        position = np.clip(position, 0, self.points - 1)
        cell = np.minimum(position.astype(np.int64), self.points - 2)
        return cell, position - cell


def share_positive(surface: Floats) -> Floats:
    """The share of the cell around each node in which a smooth surface is above zero.

    An area drawn this way has its edge where the surface crosses zero, not at the nearest node, so
    results do not jump as a threshold or the grid changes.
    """
    spread = np.hypot(*np.gradient(surface))
    share = np.divide(surface, spread, out=np.where(surface > 0, 1.0, -1.0), where=spread > 0)
    return np.asarray(np.clip(0.5 + share, 0.0, 1.0))


def share_above(nodes: Floats, level: float) -> Floats:
    """The share of the cell around each node of an axis that lies at or above `level`."""
    half = (nodes[1] - nodes[0]) / 2
    low, high = np.maximum(nodes - half, nodes[0]), np.minimum(nodes + half, nodes[-1])
    share = np.clip((high - level) / (high - low), 0.0, 1.0)
    share[0] = level <= nodes[0]  # An empty stock is exactly empty.
    return np.asarray(share)
