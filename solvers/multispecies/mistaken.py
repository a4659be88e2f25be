"""Catches that were planned for one community, taken from another whatever becomes of it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.integrate import solve_ivp

from solvers.multispecies.model import Community, Market
from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import Convergence
from solvers.runtime import progress

_TOLERANCE = 1e-9


@dataclass(frozen=True)
class Course:
    times: Floats
    stocks: Floats
    """[time, species]"""
    catches: Floats
    """[step, species]: the mean rate that is really caught."""
    earned: Floats
    """[time]: the discounted profit so far."""
    ran_out: Floats
    """[species]: when, or NaN."""
    convergence: Convergence
    """It fails if a stock explodes, and the rest is then meaningless."""


def take(
    community: Community, market: Market, times: Floats, catches: Floats, empty: Floats
) -> Course:
    """Integrates the stocks and the profit under each step's catch rates.

    A stock that falls to its level in `empty` is gone, and yields and costs nothing from then on.
    The level must be above zero, because the cost of catching the last fish is infinite.
    """
    count = len(community.stock)
    limit = 1e3 * max(community.capacity.max(), community.stock.max())
    alive, ran_out = np.ones(count, bool), np.full(count, np.nan)
    states = np.zeros((len(times), count + 1))
    states[0, :count] = community.stock
    errors = _TOLERANCE * np.append(empty, max(float(market.price @ community.stock), 1e-3))

    def motion(time: float, state: Floats, catch: Floats) -> Floats:
        stocks = np.clip(state[:count], empty / 2, 10 * limit)
        profit = market.profit(stocks, catch * alive).sum() * np.exp(-market.discount_rate * time)
        return np.append((community.growth(stocks * alive) - catch) * alive, profit)

    def room(state: Floats) -> Floats:
        return np.where(alive, state[:count] / empty - 1, 1.0)

    events = [_ending(lambda x: room(x).min()), _ending(lambda x: limit - x[:count].max())]
    sound = True
    for step, catch in enumerate(catches):
        progress.report(step / len(catches))
        time, state = times[step], states[step]
        while sound and time < times[step + 1]:
            span, exact = (time, times[step + 1]), {"rtol": _TOLERANCE, "atol": errors}
            path = solve_ivp(motion, span, state, "LSODA", events=events, args=(catch,), **exact)
            time, state = path.t[-1], path.y[:, -1].copy()
            sound = path.success and not path.t_events[1].size and np.isfinite(state).all()
            if path.t_events[0].size:
                gone = np.flatnonzero(alive & (room(state) <= max(room(state).min(), 1e-6)))
                alive[gone], ran_out[gone], state[gone] = False, time, 0.0
        states[step + 1] = state
    ends = np.nan_to_num(ran_out, nan=np.inf)
    fished = np.clip((ends - times[:-1, None]) / np.diff(times)[:, None], 0, 1)
    report = Convergence(0.0 if sound else 1.0, len(catches), bool(sound))
    return Course(times, states[:, :count], catches * fished, states[:, count], ran_out, report)


def until(years: float, times: Floats, catches: Floats) -> tuple[Floats, Floats]:
    """The first `years` of a plan that lasts at least so long."""
    steps = int(np.searchsorted(times, years - 1e-9))
    return np.append(times[:steps], years), catches[:steps]


def _ending(distance: Callable[[Floats], float]) -> Callable[[float, Floats, Floats], float]:
    def event(_time: float, state: Floats, _catch: Floats) -> float:
        return float(distance(state))

    event.terminal = True  # type: ignore[attr-defined]
    return event
