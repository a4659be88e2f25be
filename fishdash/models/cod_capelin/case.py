"""One scenario as the solvers take it, with the results that every analysis starts from."""

from dataclasses import dataclass, fields

import numpy as np

from fishdash.core import deferred
from fishdash.core.findings import Quantity, Table, table
from fishdash.core.lazy import lazy
from fishdash.core.parameters import named
from fishdash.models.cod_capelin import solves
from fishdash.models.cod_capelin.values import Values
from solvers.cod_capelin.model import Fishery, Policy, Species, State
from solvers.cod_capelin.paths import BOOKED, PATHS, Futures, long_run
from solvers.cod_capelin.policy import Solution
from solvers.cod_capelin.recovery import (
    Chances,
    Goal,
    RecoveryMap,
    agree,
    mapped_chances,
    simulated_chances,
)
from solvers.cod_capelin.steady_states import SteadyState
from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import Convergence, worst
from solvers.runtime import progress, threads

VALUE = Quantity("Value of the optimum", "million NOK", "money")
RECOVERY = Quantity("Chance of capelin recovery", style="chance")
COLLAPSE = Quantity("Chance of capelin collapse", style="chance")


def fishery_of(values: Values) -> Fishery:
    capelin, cod = (
        Species(**{field.name: named(values, f"{name}_{field.name}") for field in fields(Species)})
        for name in ("capelin", "cod")
    )
    shared = ("predation", "prey_benefit", "discount_rate", "grid_points")
    return Fishery(capelin, cod, **{name: named(values, name) for name in shared})


@dataclass(frozen=True)
class Appraisal:
    """How a policy does from today's stock."""

    value: float
    loss: float | None
    """The share of the best value given up, if there is any to give up."""
    chances: Chances
    convergence: Convergence

    @property
    def loss_percent(self) -> float | None:
        return None if self.loss is None else 100 * self.loss


class Case:
    def __init__(self, values: Values) -> None:
        self.values = values
        self.fishery = fishery_of(values)
        self.grid = self.fishery.grid
        self.today: State = values["capelin_stock"], values["cod_stock"]
        self.floors: State = values["capelin_floor"], values["cod_floor"]
        levels = values["recovery_level"], values["collapse_level"]
        self.goal = Goal(*levels, values["recovery_years"])

    def prepared(self, until: float) -> "Case":
        """Solves the best policy and its chances, as the first part of an analysis's progress."""
        with progress.stage(0.0, until / 2, "Finding the best policy"):
            _ = self.best
        with progress.stage(until / 2, until, "Working out the risk"):
            if self.fishery.noisy:  # The chances need both, and neither needs the other.
                threads.both(lambda: self.best_map, lambda: self.futures)
            _ = self.appraisal
        return self

    @lazy
    def best(self) -> Solution:
        return solves.solve_policy(self.fishery)

    @lazy
    def best_map(self) -> RecoveryMap:
        return self.map_of(self.best.policy)

    @lazy
    def futures(self) -> Futures:
        return self.futures_of(self.best.policy)

    @lazy
    def first_futures(self) -> Futures:
        """Those of `futures` that a steady plan meets too. A first look waits for no more."""
        return self.futures_of(self.best.policy, BOOKED)

    @lazy
    def booked(self) -> Futures:
        """For its `account` and `at_ceiling`, which are the same in both sets of futures."""
        return self.first_futures if deferred.allowed() else self.futures

    @property
    def value(self) -> float:
        return self.now(self.best.value)

    @property
    def pays(self) -> bool:
        return bool(self.best.value.max() > 0)

    @lazy
    def long_run(self) -> State | None:
        return long_run(self.fishery, self.best.policy, self.today)

    @lazy
    def steady_states(self) -> list[SteadyState]:
        with np.errstate(all="ignore"):  # As in a run, which is over when a chart asks for these.
            return solves.find_steady_states(self.fishery, self.best.policy)

    @lazy
    def appraisal(self) -> Appraisal:
        return self.appraise(self.best.policy, self.best.value)

    @lazy
    def convergence(self) -> Convergence:
        return worst(self.best.convergence, self.appraisal.convergence)

    @lazy
    def map_holds(self) -> bool:
        """Whether simulation bears out the recovery map at today's stock."""
        return self.fishery.noisy and agree(
            mapped_chances(self.fishery, self.best_map, self.today),
            simulated_chances(self.futures, self.goal),
            paths=self.futures.final.shape[1],
        )

    def now(self, surface: Floats) -> float:
        return self.grid.at(surface, self.today)

    def map_of(self, policy: Policy) -> RecoveryMap:
        return solves.recovery_map(self.fishery, policy, self.goal)

    def futures_of(self, policy: Policy, paths: int = PATHS) -> Futures:
        years, seed = self.goal.years, self.values["seed"]
        return solves.simulate(self.fishery, policy, self.today, years, seed, paths, self.floors)

    def appraise(self, policy: Policy, value: Floats | None = None) -> Appraisal:
        """Every policy's chances come by one method, so that their differences mean something."""
        worth = self.now(solves.evaluate(self.fishery, policy) if value is None else value)
        full = self.value
        # The best value is exact only to the solver's tolerance, and nothing is worth more.
        worth = min(worth, full)
        loss = 1 - worth / full if full > 1e-6 else None
        if self.today[0] == 0:  # An empty stock stays empty, with no rounding in the map.
            return Appraisal(worth, loss, Chances(0.0, 1.0), Convergence(0.0, 0, True))
        is_best = policy is self.best.policy
        if self.map_holds:
            mapped = self.best_map if is_best else self.map_of(policy)
            chances = mapped_chances(self.fishery, mapped, self.today)
            return Appraisal(worth, loss, chances, mapped.convergence)
        chances = simulated_chances(self.futures if is_best else self.futures_of(policy), self.goal)
        return Appraisal(worth, loss, chances, Convergence(0.0, 0, True))

    def by_state(self, **surfaces: Floats) -> Table:
        """A table with a row for each node of the grid."""
        capelin, cod = self.grid.mesh()
        return table(capelin_stock_kt=capelin, cod_stock_kt=cod, **surfaces)
