"""Futures from today's stock under a policy: with shocks, and without."""

import math
from dataclasses import dataclass

import numpy as np

from solvers.cod_capelin.ledger import Account, Ledger
from solvers.cod_capelin.model import Fishery, Policy, State
from solvers.cod_capelin.motion import walk
from solvers.numerics.arrays import QUANTILES, Floats, Integers

PATHS = 4000
BOOKED = 1000
"""So many of the futures go into an `Account`: the first pairs."""
_SAMPLES = 4
_RECORDS = 40
_NOISY_TOLERANCE = 1e-2
_CALM_TOLERANCE = 1e-5


@dataclass(frozen=True)
class Futures:
    """Species come first in every array: capelin, then cod."""

    years: Floats
    quantiles: Floats
    """[species, quantile, year]"""
    samples: Floats
    """[species, path, year]: a few of the paths."""
    final: Floats
    """[species, path]: the stocks at the end."""
    at_ceiling: Floats
    """The share of the `BOOKED` paths that come within a hundredth of the ceiling."""
    account: Account


def simulate(
    fishery: Fishery,
    policy: Policy,
    today: State,
    years: float,
    seed: int,
    paths: int = PATHS,
    floors: State = (0.0, 0.0),
) -> Futures:
    """Fewer paths than usual are the first pairs of the usual ones. Without noise there is one."""
    starts, tolerance, noise = ensemble(fishery, today, seed, paths)
    steps = steps_over(fishery, years)
    between, booked = steps // _RECORDS, _booked(starts.shape[1])
    ledger = Ledger(fishery, starts.take(booked, axis=1), years, steps, floors, among=booked)
    final, highest = starts, np.zeros_like(starts)
    quantiles, samples = [spread(starts)], [starts[:, :_SAMPLES]]
    for moment in walk(
        fishery, policy, starts, years, steps, tolerance, noise, 1, max(paths, PATHS)
    ):
        final = moment.stocks
        ledger.enter(moment)
        np.maximum(highest, final, out=highest)
        if moment.step % between == 0:
            quantiles.append(spread(final))
            samples.append(final[:, :_SAMPLES].copy())
    ceilings = np.array([[fishery.capelin.ceiling], [fishery.cod.ceiling]])
    return Futures(
        years=np.linspace(0.0, years, _RECORDS + 1),
        quantiles=np.stack(quantiles, axis=2),
        samples=np.stack(samples, axis=2),
        final=final,
        at_ceiling=np.mean(highest[:, booked] >= 0.99 * ceilings, axis=1),
        account=ledger.account(),
    )


def _booked(paths: int) -> Integers:
    if paths <= BOOKED:
        return np.arange(paths)
    first = np.arange(BOOKED // 2)
    return np.append(first, first + (paths + 1) // 2)


def spread(amounts: Floats) -> Floats:
    """From [species, path] to [species, quantile]."""
    return np.sort(amounts)[:, [int(level * amounts.shape[1]) for level in QUANTILES]]


def steps_over(fishery: Fishery, years: float) -> int:
    """Walks of as many steps and years, from one seed, meet the same shocks."""
    return _RECORDS * math.ceil(years / _RECORDS / _time_step(fishery))


def first_year_catch(fishery: Fishery, policy: Policy, today: State, seed: int) -> Floats:
    """The expected catch of each species over the coming year: the quota."""
    starts, tolerance, noise = ensemble(fishery, today, seed, PATHS)
    *_, end = walk(fishery, policy, starts, 1.0, 25, tolerance / 10, noise)
    return np.asarray(end.caught.mean(axis=1))


def calm_path(fishery: Fishery, policy: Policy, today: State, years: float, steps: int) -> Floats:
    """The stocks [species, step] if no shock comes, today's included."""
    start = np.array(today, dtype=np.float64)[:, None]
    moments = walk(fishery, policy, start, years, steps, _CALM_TOLERANCE)
    return np.hstack([start, *(moment.stocks.copy() for moment in moments)])


def long_run(fishery: Fishery, policy: Policy, today: State) -> State | None:
    """Where the stocks settle if no shock comes, or None if they still move after 2000 years."""
    late = calm_path(fishery, policy, today, 2000.0, 200)[:, -10:]
    ceilings = np.array([fishery.capelin.ceiling, fishery.cod.ceiling])
    if np.any(np.ptp(late, axis=1) > 1e-4 * ceilings):
        return None
    return float(late[0, -1]), float(late[1, -1])


def calm_ends(fishery: Fishery, policy: Policy, years: float) -> Floats:
    """The stocks [species, i, j] that every node leads to if no shock comes."""
    starts = np.stack(fishery.grid.mesh()).reshape(2, -1)
    *_, end = walk(fishery, policy, starts, years, 20, 2e-3)
    return end.stocks.reshape(2, *fishery.grid.shape)


def ensemble(
    fishery: Fishery, today: State, seed: int, paths: int
) -> tuple[Floats, float, int | None]:
    """The starts, the tolerance and the seed for a walk from today."""
    start = np.array(today, dtype=np.float64)[:, None]
    if not fishery.noisy:
        return start, _CALM_TOLERANCE, None
    return np.repeat(start, paths, axis=1), _NOISY_TOLERANCE, seed


def _time_step(fishery: Fishery) -> float:
    """Short enough that one step's shock is about a tenth of the stock."""
    volatility = max(fishery.capelin.volatility, fishery.cod.volatility, 0.1)
    return min(max((0.1 / volatility) ** 2, 0.025), 0.125)
