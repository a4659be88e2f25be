"""Capelin x and cod y, caught at the rates u and v. Units: kt, years, NOK/kg, million NOK.

    dx = (G(x) − predation·x·y − u) dt + volatility·x dW₁
    dy = (G(y) + prey_benefit·x·y − v) dt + volatility·y dW₂
    G(s) = growth · s^growth_power · (1 − (s/capacity)^crowding_power)
    profit(s, h) = (price − price_slope·h)·h − cost·h^cost_power / s^stock_effect

Each species has its own G, volatility and profit. An empty stock yields nothing, and a stock is
reflected at its ceiling. From Ni, *Essays on fishery management*, chapter 3, and Iversen (2006).
"""

from dataclasses import dataclass

import numpy as np

from solvers.numerics import chain
from solvers.numerics.arrays import Floats
from solvers.numerics.grid import Grid

State = tuple[float, float]
"""The stocks of capelin and cod."""


@dataclass(frozen=True)
class Species:
    growth: float
    capacity: float
    growth_power: float
    crowding_power: float
    volatility: float
    price: float
    price_slope: float
    cost: float
    cost_power: float
    stock_effect: float
    ceiling: float
    max_catch: float

    def own_growth(self, stock: Floats) -> Floats:
        crowding = (stock / self.capacity) ** self.crowding_power
        return self.growth * stock**self.growth_power * (1 - crowding)

    def unit_cost(self, stock: Floats) -> Floats:
        """The cost of catching at a rate of one. An empty stock is not fished, so any will do."""
        return np.asarray(self.cost / np.where(stock > 0, stock, 1.0) ** self.stock_effect)

    def profit(self, stock: Floats, catch: Floats) -> Floats:
        revenue = (self.price - self.price_slope * catch) * catch
        return revenue - self.unit_cost(stock) * catch**self.cost_power

    def spread(self, points: int) -> Floats:
        """The chain's rate of random steps at each node of this species' axis."""
        return (self.volatility * np.arange(points, dtype=np.float64)) ** 2 / 2


@dataclass(frozen=True)
class Fishery:
    """All that the best policy depends on. Today's stock is no part of it."""

    capelin: Species
    cod: Species
    predation: float
    prey_benefit: float
    discount_rate: float
    grid_points: int
    closed_below: State = (0.0, 0.0)
    """No policy catches a species whose stock is under this."""

    @property
    def grid(self) -> Grid:
        return Grid(self.capelin.ceiling, self.cod.ceiling, self.grid_points)

    @property
    def noisy(self) -> bool:
        return self.capelin.volatility > 0 or self.cod.volatility > 0

    def capelin_growth(self, capelin: Floats, cod: Floats) -> Floats:
        return self.capelin.own_growth(capelin) - self.predation * capelin * cod

    def cod_growth(self, capelin: Floats, cod: Floats) -> Floats:
        return self.cod.own_growth(cod) + self.prey_benefit * capelin * cod

    def growth(self) -> tuple[Floats, Floats]:
        """Each stock's growth before fishing, at every node."""
        capelin, cod = self.grid.x[:, None], self.grid.y[None, :]
        return self.capelin_growth(capelin, cod), self.cod_growth(capelin, cod)


@dataclass(frozen=True)
class Policy:
    """Catch rates at every node, and the yearly profit that they bring there."""

    capelin_catch: Floats
    cod_catch: Floats
    profit: Floats


def policy_of(fishery: Fishery, capelin_catch: Floats, cod_catch: Floats) -> Policy:
    """The policy that takes these catches, as far as the stocks and the fleets allow.

    A policy is interpolated between nodes, so a closure takes in the first node at its level too.
    """
    grid = fishery.grid
    capelin, cod = grid.x[:, None], grid.y[None, :]
    full = np.ones(grid.shape)
    capelin_open = capelin > fishery.closed_below[0] + 0.999999 * grid.x_step
    cod_open = cod > fishery.closed_below[1] + 0.999999 * grid.y_step
    capelin_catch = np.minimum(capelin_catch, fishery.capelin.max_catch) * capelin_open * full
    cod_catch = np.minimum(cod_catch, fishery.cod.max_catch) * cod_open * full
    profit = fishery.capelin.profit(capelin, capelin_catch) + fishery.cod.profit(cod, cod_catch)
    return Policy(capelin_catch, cod_catch, profit)


def controlled_chain(
    fishery: Fishery, policy: Policy, growth: tuple[Floats, Floats] | None = None
) -> Floats:
    """The rates of the Markov chain that the stocks follow under a policy."""
    grid = fishery.grid
    capelin_growth, cod_growth = growth or fishery.growth()
    rates = np.empty((2, 2, *grid.shape))
    rates[0] = chain.axis_rates(
        (capelin_growth - policy.capelin_catch) / grid.x_step, fishery.capelin.spread(grid.points)
    )
    cod_speed = np.ascontiguousarray((cod_growth - policy.cod_catch).T / grid.y_step)
    rates[1] = chain.axis_rates(cod_speed, fishery.cod.spread(grid.points)).transpose(0, 2, 1)
    return rates


def evaluate(fishery: Fishery, policy: Policy) -> Floats:
    """The expected discounted profit of any policy, from every node."""
    rates = controlled_chain(fishery, policy)
    return chain.present_value(rates, policy.profit, fishery.discount_rate)
