"""What simulated futures say of each rule: its scores, its spread, and its first year."""

from dataclasses import dataclass

import numpy as np

from solvers.numerics.arrays import QUANTILES, Floats
from solvers.stochastic_logistic.model import Fishery
from solvers.stochastic_logistic.simulation import EffortRule, Trial, simulate
from solvers.stochastic_logistic.stepping import BELOW, CATCH, HEALTHY, MOVED, PROFIT, STOCK


@dataclass(frozen=True)
class Scores:
    """Every array has the rule as its first index."""

    values: Floats
    """Each path's discounted profit."""
    profits: Floats
    """Each path's undiscounted profit."""
    closed: Floats
    ever_below: Floats
    variability: Floats
    """Σ|Cₜ − Cₜ₋₁| / ΣCₜ over all paths, or 0 with no catch."""
    means: Floats
    """[rule, quantity, year]"""
    below: Floats
    """[rule, year]: the chance of ending that year below B_lim."""
    healthy: Floats
    """The share of years with B ≥ B_MSY and F ≤ F_MSY."""

    @property
    def value(self) -> Floats:
        return np.asarray(self.values.mean(axis=1))

    @property
    def risk(self) -> Floats:
        return np.asarray(self.below.max(axis=1))


def score(fishery: Fishery, rules: list[EffortRule], trial: Trial) -> Scores:
    futures = simulate(fishery, rules, trial)
    means = futures.sums / trial.paths
    caught = means[:, CATCH, 1:].sum(axis=1)
    return Scores(
        futures.value,
        futures.profit,
        closed=futures.closed.mean(axis=1),
        ever_below=np.mean(futures.lowest < trial.limit_in(fishery), axis=1),
        variability=means[:, MOVED].sum(axis=1) / np.where(caught > 0, caught, 1.0),
        means=means[:, :4],
        below=means[:, BELOW],
        healthy=means[:, HEALTHY].mean(axis=1),
    )


def records(fishery: Fishery, rules: list[EffortRule], trial: Trial) -> tuple[Floats, Floats]:
    """Every path in full: [rule, quantity, year, path], and the discounted profit [rule, path]."""
    futures = simulate(fishery, rules, trial, keep_paths=True)
    return futures.yearly, futures.value


def first_catch(fishery: Fishery, rule: EffortRule, trial: Trial) -> float:
    """The mean catch of the first year."""
    return float(simulate(fishery, [rule], trial, keep_draws=True).sums[0, CATCH, 0] / trial.paths)


def fans(fishery: Fishery, rule: EffortRule, trial: Trial) -> tuple[Floats, Floats]:
    """[quantity, quantile, year], and each year's chance of ending below B_lim."""
    return fans_and_profits(fishery, rule, trial)[:2]


def fans_and_profits(
    fishery: Fishery, rule: EffortRule, trial: Trial
) -> tuple[Floats, Floats, Floats]:
    """As `fans`, and each year's mean profit."""
    futures = simulate(fishery, [rule], trial, keep_paths=True, keep_draws=True)
    yearly = futures.yearly[0]
    yearly.sort(axis=-1)
    ranks = (np.array(QUANTILES) * trial.paths).astype(int)
    below = np.mean(yearly[STOCK] < trial.limit_in(fishery), axis=-1)
    return yearly[..., ranks].transpose(0, 2, 1), below, futures.sums[0, PROFIT] / trial.paths
