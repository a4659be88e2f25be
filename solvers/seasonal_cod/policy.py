"""A solved fishery as a rule that can be followed from any state, and the rules to compare it with."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.interpolate import BSpline, RectBivariateSpline
from scipy.optimize import root

from solvers.numerics.arrays import Floats
from solvers.runtime import progress
from solvers.runtime.compiled import inlined, kernel
from solvers.seasonal_cod import bellman
from solvers.seasonal_cod.bellman import Solution
from solvers.seasonal_cod.biology import Setting
from solvers.seasonal_cod.floor import Pair
from solvers.seasonal_cod.model import (
    AT_HAND,
    IMMATURE,
    MATURE,
    MOST_CATCH,
    ROWS,
    UNIT_COST,
    Fishery,
    Season,
    Terms,
    open_season,
)
from solvers.seasonal_cod.search import profit, search

Rule = Callable[[int, Floats], Floats]
"""From a season and its opened states to the catches."""

_SMOOTH_POINTS = 401
_FLOOR_TOLERANCE = 1e-3  # The grid's error at the floor's kink is several times this.


@dataclass(frozen=True)
class Paths:
    stocks: Floats
    """[year, season, mature or immature, path], at the start of the season."""
    catches: Floats
    """[year, season, path]"""
    value: Floats


@dataclass(frozen=True)
class Cycle:
    stocks: Floats
    """[season, mature or immature]"""
    catches: Floats


def solve_policy(fishery: Fishery) -> Solution:
    tolerance = _FLOOR_TOLERANCE if fishery.mature_floor else bellman.TOLERANCE
    return bellman.solve(fishery.seasons, fishery.ceiling, fishery.grid_points, True, tolerance)


def surface(solution: Solution, season: int, x: Floats, y: Floats) -> Floats:
    """The value on the grid x × y, by a cubic spline."""
    roots = np.sqrt(solution.nodes)
    spline = RectBivariateSpline(roots, roots, solution.value[season])
    return np.asarray(np.maximum(spline(np.sqrt(x), np.sqrt(y)), 0))


def smoothed(solution: Solution, season: int, nodes: Floats) -> Floats:
    """`surface` on a large square grid, one axis at a time."""
    roots = np.sqrt(solution.nodes)
    knots, _, coefficients = RectBivariateSpline(roots, roots, solution.value[season]).tck
    basis = BSpline.design_matrix(np.minimum(np.sqrt(nodes), roots[-1]), knots, 3)
    heights = np.asarray(basis @ (basis @ coefficients.reshape(len(roots), -1).T).T)
    return np.asarray(np.maximum(heights, 0, out=heights))


@dataclass(frozen=True)
class BestRule:
    """Looks one season ahead to a smoothed value, whose slope does not jump between cells."""

    fishery: Fishery
    seasons: list[Season]
    nodes: Floats
    later: tuple[Floats, Floats]
    """For each season, the value as the next one starts."""

    def __call__(self, season: int, opened: Floats) -> Floats:
        return bellman.best_catch(self.seasons[season], opened, self.nodes, self.later[season])[0]

    def path(self, start: Floats, years: int) -> Paths:
        """`follow` from one start, in one compiled loop."""
        first, second = (season.terms for season in self.seasons)
        stocks, catches = np.empty((years, 2, 2, 1)), np.empty((years, 2, 1))
        stocks[0, 0, :, 0] = start
        terms, setting = (first, second), self.fishery.setting
        value = _path(setting, terms, self.nodes, self.later, stocks, catches)
        return Paths(stocks, catches, np.array([value]))


def best_rule(fishery: Fishery, solution: Solution) -> BestRule:
    nodes = bellman.nodes_of(fishery.ceiling, _SMOOTH_POINTS)
    later = smoothed(solution, 1, nodes), smoothed(solution, 0, nodes)
    return BestRule(fishery, fishery.seasons, nodes, later)


def unfished(fishery: Fishery, start: Floats, years: int) -> Paths:
    """With both seasons closed, the best rule needs no value to look ahead to."""
    closed, nothing = replace(fishery, open_seasons=(False, False)), np.zeros((2, 2))
    nodes = bellman.nodes_of(fishery.ceiling, 2)
    return BestRule(closed, closed.seasons, nodes, (nothing, nothing)).path(start, years)


@kernel
def _path(
    setting: Setting,
    terms: tuple[Terms, Terms],
    nodes: Floats,
    later: tuple[Floats, Floats],
    stocks: Floats,
    catches: Floats,
) -> float:
    """Fills in the stocks from their first entry, and the catches. Gives the discounted profit."""
    state, value, discount = np.zeros((ROWS, 1)), 0.0, 1.0
    now = stocks[0, 0, MATURE, 0], stocks[0, 0, IMMATURE, 0]
    for year in range(len(stocks)):
        for k in range(2):
            stocks[year, k, MATURE, 0], stocks[year, k, IMMATURE, 0] = now
            taken = catches[year, k, 0] = choose(setting, terms[k], k, nodes, later[k], now, state)
            discount *= terms[k].discount
            value += discount * profit(terms[k], taken, state[UNIT_COST, 0])
            now = left_by(terms[k], state, taken, nodes[-1])
    return value


@kernel
def choose(
    setting: Setting,
    terms: Terms,
    season: int,
    nodes: Floats,
    later: Floats,
    stocks: Pair,
    state: Floats,
) -> float:
    """The best catch from one pair of stocks. Its opening is left in `state`."""
    state[MATURE, 0], state[IMMATURE, 0] = stocks
    open_season(setting, season, state)
    catch, worth = np.zeros(1), np.zeros(1)
    if state[MOST_CATCH, 0] > 0:
        search(terms, state, nodes, later, True, catch, worth)
    return float(catch[0])


@inlined
def left_by(terms: Terms, state: Floats, catch: float, ceiling: float) -> Pair:
    mature = state[MATURE, 0] - terms.mature_share * catch
    young = state[IMMATURE, 0] - (1 - terms.mature_share) * catch
    return min(max(mature, 0.0), ceiling), min(max(young, 0.0), ceiling)


def myopic_rule(fishery: Fishery) -> Rule:
    nodes, seasons = bellman.nodes_of(fishery.ceiling, 2), fishery.seasons
    return lambda k, opened: bellman.best_catch(seasons[k], opened, nodes, np.zeros((2, 2)))[0]


def rate_rule(fishery: Fishery, rates: Floats) -> Rule:
    """One yearly rate for each path, shared between the seasons by their lengths, within the floor."""
    lengths = fishery.first_season_length, 1 - fishery.first_season_length
    return lambda k, opened: np.minimum(rates * lengths[k] * opened[AT_HAND], opened[MOST_CATCH])


def follow(fishery: Fishery, rule: Rule, starts: Floats, years: int) -> Paths:
    seasons, state = fishery.seasons, np.array(starts, dtype=np.float64)
    stocks, catches = (
        np.empty((years, len(seasons), *state.shape)),
        np.empty((years, len(seasons), state.shape[1])),
    )
    value, discount = np.zeros(state.shape[1]), 1.0
    for year in range(years):
        progress.report(year / years)
        for k, season in enumerate(seasons):
            opened = season.opening(*state)
            stocks[year, k], catches[year, k] = state, rule(k, opened)
            discount *= season.discount
            value += discount * season.profit(catches[year, k], opened[UNIT_COST])
            state = season.leaves(opened, catches[year, k], fishery.ceiling)
    return Paths(stocks, catches, value)


def lifetime_value(fishery: Fishery, solution: Solution, paths: Paths) -> float:
    """What the first path earns, with the best policy taking over after its last year."""
    feeding = fishery.seasons[1]
    opened = feeding.opening(*paths.stocks[-1, 1, :, :1])
    end = feeding.leaves(opened, paths.catches[-1, 1, :1], fishery.ceiling)
    tail = surface(solution, 0, end[MATURE], end[IMMATURE])[0, 0]
    return float(paths.value[0] + tail * (1 + fishery.discount_rate) ** -len(paths.stocks))


def bolder_value(rule: BestRule, solution: Solution, today: Floats, years: int) -> float:
    """The most that the rule earns if it gives the future a little less weight.

    The grid rounds off the value's kink at a floor, which can hold the rule back from the floor.
    Where it does, this beats the rule.
    """
    shrunk = ((weight * rule.later[0], weight * rule.later[1]) for weight in (0.95, 0.9))
    paths = (replace(rule, later=later).path(today, years) for later in shrunk)
    return max(lifetime_value(rule.fishery, solution, path) for path in paths)


def for_ever(fishery: Fishery) -> int:
    """The years after which profit counts for under a hundred-thousandth."""
    return math.ceil(math.log(1e5) / math.log1p(fishery.discount_rate))


def best_single_rate(fishery: Fishery, today: Floats) -> float:
    def worth(rates: Floats) -> Floats:
        starts = np.repeat(today[:, None], len(rates), axis=1)
        return follow(fishery, rate_rule(fishery, rates), starts, for_ever(fishery)).value

    lengths = fishery.first_season_length, 1 - fishery.first_season_length
    rates = np.append(0.0, np.geomspace(1e-3, 1 / min(lengths), 150))
    for _ in range(2):
        best = int(np.argmax(worth(rates)))
        chosen, rates = (
            rates[best],
            np.linspace(rates[max(best - 1, 0)], rates[min(best + 1, len(rates) - 1)], 151),
        )
    return float(chosen)


def settled(paths: Paths) -> Cycle | None:
    """The year that the first path repeats, to within the wobble of the grid. None if there is none."""
    stocks = paths.stocks[-20:, ..., 0]
    if np.any(np.ptp(stocks, axis=0) > 0.02 * stocks.mean(axis=0) + 0.01):
        return None
    return Cycle(stocks.mean(axis=0), paths.catches[-20:, :, 0].mean(axis=0))


def exact_cycle(fishery: Fishery, rough: Cycle) -> Cycle:
    """Solves the cycle's optimality conditions, with no grid. If none lies near, the rough one stands.

    With s the stocks, u the shares of the most catch taken, and λ the stocks' prices, the year's
    profit plus β·λ·(next s) is stationary in u, within its bounds, and has the gradient λ in s.
    These leave out the floor, so a cycle that rests on it stays the rough one.
    """
    if floor := fishery.mature_floor:
        if rough.stocks[0, MATURE] < 1.001 * floor:
            return rough
        free = exact_cycle(replace(fishery, mature_floor=0.0), rough)
        return free if free.stocks[0, MATURE] >= floor else rough
    seasons, size = fishery.seasons, float(rough.stocks[0].sum())
    if rough.stocks[0].max() < 0.1 or rough.stocks.max() >= 0.999 * fishery.ceiling:
        return rough
    beta, money = 1 / (1 + fishery.discount_rate), size * max(s.max_price for s in seasons) or 1.0
    nudges = 1e-6 * np.hstack([np.zeros((4, 1)), np.eye(4), -np.eye(4)])

    def year(point: Floats) -> tuple[Floats, Floats]:
        state, profit, discount = size * point[:2], np.zeros(point.shape[1]), 1.0
        for season, share in zip(seasons, point[2:], strict=True):
            opened, discount = season.opening(*state), discount * season.discount
            profit += discount * season.profit(share * opened[MOST_CATCH], opened[UNIT_COST])
            state = opened[[MATURE, IMMATURE]] - np.outer(
                [season.mature_share, 1 - season.mature_share], share * opened[MOST_CATCH]
            )
        return state / size, profit / money

    def slopes(point: Floats) -> tuple[Floats, Floats, Floats]:
        ends, profit = year(point[:, None] + nudges)
        return ends[:, 0], (ends[:, 1:5] - ends[:, 5:]) / 2e-6, (profit[1:5] - profit[5:]) / 2e-6

    def conditions(point: Floats) -> Floats:
        ends, moves, gains = slopes(point)
        if not np.isfinite(moves.sum() + gains.sum()):  # The search has left the possible stocks.
            return np.full(4, 1e3)
        prices = np.linalg.lstsq(np.eye(2) - beta * moves[:, :2].T, gains[:2])[0]
        pull = gains[2:] + beta * prices @ moves[:, 2:]
        return np.append(ends - point[:2], point[2:] - np.clip(point[2:] + pull, 0, 1))

    most = [
        season.opening(*stocks[:, None])[MOST_CATCH, 0]
        for season, stocks in zip(seasons, rough.stocks, strict=True)
    ]
    guess = np.append(rough.stocks[0] / size, rough.catches / np.maximum(most, 1e-9))
    search = root(conditions, guess, options={"eps": 1e-10})
    if not (np.abs(search.fun).max() < 1e-7 and np.abs(search.x - guess).max() < 0.15):
        return rough
    shares = np.where(search.x[2:] < 1e-6, 0.0, np.minimum(search.x[2:], 1))
    exact = follow(
        fishery,
        lambda k, opened: shares[k] * opened[MOST_CATCH],
        size * np.maximum(search.x[:2, None], 0),
        1,
    )
    return Cycle(exact.stocks[0, ..., 0], exact.catches[0, :, 0])
