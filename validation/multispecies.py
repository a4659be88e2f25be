"""Reference figures for `multispecies`."""

from collections.abc import Iterator
from functools import lru_cache, partial

import numpy as np
from scipy.optimize import minimize

import fishdash
from benchmarks.tools.measure import preset
from fishdash.models.multispecies.advice import floors_of
from fishdash.models.multispecies.case import Case
from solvers.numerics.arrays import Floats
from validation.check import Check, Section, figure


def _unfished(species: int) -> float:
    return float(Case(preset("multispecies", years=100)).unfished[-1, species])


def _path(species: int, column: str) -> tuple[np.ndarray, np.ndarray]:
    policy = fishdash.solve("multispecies").tables["policy"]
    return policy["time_years"][species::3], policy[column][species::3]


def _at(species: int, column: str, time: float) -> float:
    return float(np.interp(time, *_path(species, column)))


def _closes(species: int) -> float:
    times, catches = _path(species, "catch_kt_per_year")
    return float(times[np.flatnonzero(catches >= 0.01)[-1]] + times[1])


def _reach(species: int, column: str) -> float:
    return float(fishdash.solve("multispecies", "reach").tables["reach"][column][species])


def _shot(case: Case, quotas: Floats, each: int) -> tuple[Floats, Floats]:
    """The values and stocks [plan, time, species] of quotas [plan, year, species]."""
    community, market, step = case.community, case.market, 1 / each
    acts_on = community.on[:, None] == np.arange(len(case.names))

    def motion(time: float, state: Floats, catch: Floats) -> Floats:
        x = np.maximum(state[:, :-1], 1e-3)
        own = community.growth_rate * x**community.growth_power * (1 - x / community.capacity)
        effects = community.coefficient * np.exp(np.log(x) @ community.powers.T)
        profit = market.profit(x, catch).sum(axis=1) * np.exp(-market.discount_rate * time)
        return np.column_stack([own - effects @ acts_on - catch, profit])

    states = [np.tile(np.append(community.stock, 0), (len(quotas), 1))]
    for k in range(each * quotas.shape[1]):
        time, state, catch = k * step, states[-1], quotas[:, k // each]
        a = motion(time, state, catch)
        b = motion(time + step / 2, state + step / 2 * a, catch)
        c = motion(time + step / 2, state + step / 2 * b, catch)
        d = motion(time + step, state + step * c, catch)
        states.append(state + step * (a + 2 * b + 2 * c + d) / 6)
    return states[-1][:, -1], np.stack(states[1:], axis=1)[..., :-1]


def steady_by_slsqp(case: Case, each: int = 3) -> tuple[float, Floats]:
    """The steady plan's value and quotas by a second method: shooting, from small constant quotas.

    The floors hold at `each` times a year. The value is NaN if the search fails.
    """
    community, goal, cap = case.community, case.goal, case.values["quota_cap"]
    shape, unit = (case.values["years"], len(case.names)), community.stock / 10
    money, nudge = float(case.market.price @ unit), 1e-7

    @lru_cache(maxsize=1)
    def nudged(point: bytes) -> dict[str, Floats]:
        here = np.maximum(np.frombuffer(point), 0)
        shares = np.vstack([here, here + nudge * np.eye(len(here))]).reshape(-1, *shape)
        values, stocks = _shot(case, shares * unit, each)
        ends, limits = stocks[:, -1] / goal.targets - 1, [(stocks - floors_of(case)) / unit]
        if cap is not None:
            rise = np.diff(shares, axis=1)
            limits += [cap * shares[:, :-1] - rise, cap * shares[:, :-1] + rise]
        if goal.at_least:
            limits.append(ends[:, None])
        return {
            "aim": -values / money,
            "eq": ends,
            "ineq": np.hstack(limits).reshape(len(ends), -1),
        }

    def level(part: str, point: Floats) -> Floats:
        return np.asarray(nudged(point.tobytes())[part][0])

    def slope(part: str, point: Floats) -> Floats:
        figures = nudged(point.tobytes())[part]
        return np.asarray((figures[1:] - figures[0]).T / nudge)

    found = minimize(
        partial(level, "aim"),
        np.full(shape, 0.3).ravel(),
        jac=partial(slope, "aim"),
        method="SLSQP",
        bounds=np.tile(
            np.transpose([community.min_catch, community.max_catch] / unit), (shape[0], 1)
        ),
        constraints=[
            {"type": kind, "fun": partial(level, kind), "jac": partial(slope, kind)}
            for kind in (["ineq"] if goal.at_least else ["ineq", "eq"])
        ],
        options={"maxiter": 300, "ftol": 1e-8},
    )
    return -found.fun * money if found.success else np.nan, found.x.reshape(shape) * unit


def _checks() -> Iterator[Check]:
    yield Check(
        "Value", figure("multispecies", "policy", "value"), 228.55, 0.001, published=235.381
    )
    for k, (name, wild, price, printed, closes, closed, middle, low, high) in enumerate(
        (
            ("A", 463.69, -0.028, -0.030, 9.1, 9.2, 341.1, 369.2, 565.9),
            ("B", 654.65, 0.445, 0.447, 9.8, None, 373.9, 432.5, 572.0),
            ("C", 146.96, 1.669, 1.656, 7.7, 8, 190.3, 0.001, 221.6),
        )
    ):
        yield Check(f"{name}: unfished after 100 years", partial(_unfished, k), wild, 0, 0.01, wild)
        yield Check(
            f"{name}: first shadow price",
            partial(_at, k, "shadow_price_eur_per_kg", 0),
            price,
            0,
            0.003,
            printed,
        )
        yield Check(f"{name}: closes in year", partial(_closes, k), closes, 0, 0.11, closed)
        yield Check(f"{name}: stock at year 5", partial(_at, k, "stock_kt", 5), middle, 0.001)
        yield Check(
            f"{name}: lowest reach",
            partial(_reach, k, "lowest_kt"),
            low,
            0.005,
            1e-4,
            None if k else 0.03,
        )
        yield Check(
            f"{name}: highest reach",
            partial(_reach, k, "highest_kt"),
            high,
            0.005,
            0,
            None if k else 580.2,
        )


SECTIONS = (
    Section(
        "Preset `three-competitors`",
        "Stocks are in kt and the value in million EUR. The "
        "published value has not been reproduced: the "
        "paper's 100 Euler steps give 231.2 in the independent "
        "implementation. The published reach of A "
        "holds the other species to fixed paths and has no cap on the "
        "catch. Closures are known to one step.",
        list(_checks()),
    ),
    Section(
        "The steady plan",
        "With a cap of 20% and the default floors. The references are from `steady_by_slsqp` in "
        "`validation/multispecies.py`, which shoots with Runge–Kutta steps and optimises with "
        "SciPy's SLSQP. Values are in million EUR and quotas in kt.",
        [
            Check(
                f"`{name}`: {label}",
                figure("multispecies", "policy", key, preset=name),
                reference,
                within,
            )
            for name, label, key, reference, within in (
                ("three-competitors", "value", "steady_value", 223.127, 2e-4),
                ("three-competitors", "total quota in year 1", "steady_first_catch", 37.494, 1e-3),
                ("predator-prey", "value", "steady_value", 1328.37, 2e-4),
                ("predator-prey", "total quota in year 1", "steady_first_catch", 246.55, 1e-3),
            )
        ],
    ),
)
