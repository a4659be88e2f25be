"""The stochastic logistic solvers in plain NumPy and SciPy. The tests use them as second methods."""

import math

import numpy as np
from scipy.linalg import solve_banded

from solvers.numerics.arrays import Floats
from solvers.stochastic_logistic import backward, simulation, stepping
from solvers.stochastic_logistic.model import LIMIT_SHARE, Fishery
from solvers.stochastic_logistic.policy import problem_of


def banded_value(fishery: Fishery) -> Floats:
    """Today's value at each node, by the scheme of `backward`."""
    problem, times = problem_of(fishery), backward.times_left(fishery.years)
    a, b, c, d, e, f = backward.rate_terms(problem)
    gain, curvature, drift = problem.gain, np.maximum(problem.curvature, 1e-200), problem.drift
    turns = [drift - d / np.maximum(e, 1e-300), drift + a / np.maximum(b, 1e-300)]
    ends = np.clip([drift - np.inf, *turns, drift + np.inf], fishery.floor, fishery.cap)
    every, bands = np.arange(len(drift)), np.zeros((3, len(drift)))
    last = older = problem.final
    for k in range(1, len(times)):
        step = times[k] - times[k - 1]
        ratio = step / (times[k - 1] - times[k - 2]) if k > 2 else 0.0
        past = ((1 + ratio) * last - ratio**2 / (1 + ratio) * older) / step
        value = last + ratio * (last - older)
        for _ in range(backward.MAX_ITERATIONS):
            rises = np.concatenate([[0], np.diff(value), [0]])
            rise, fall = rises[1:], rises[:-1]
            prices = np.array([c * rise, b * rise + e * fall, f * fall])
            trials = np.clip((gain - prices) / (2 * curvature), ends[:-1], ends[1:])
            m = drift - trials
            up = np.maximum(np.maximum(a + b * m, c * m), 0)
            down = np.maximum(np.maximum(d - e * m, -f * m), 0)
            profit = (gain - curvature * trials) * trials
            best = np.argmax(profit + up * rise - down * fall, axis=0), every
            up, down = up[best], down[best]
            bands[0, 1:], bands[2, :-1] = -up[:-1], -down[1:]
            bands[1] = (1 + 2 * ratio) / (1 + ratio) / step + fishery.discount_rate + up + down
            before, value = (
                value,
                solve_banded((1, 1), bands, past + profit[best], check_finite=False),
            )
            if np.abs(value - before).max() <= backward.TOLERANCE * np.abs(value).max():
                break
        older, last = last, value
    return last


def vectorised_rules(
    fishery: Fishery, rules: list[simulation.EffortRule], trial: simulation.Trial
) -> tuple[Floats, Floats]:
    """Each rule's value and risk, with all rules and paths in one array and the same time steps."""
    random, (c0, c1, c2, c3) = np.random.default_rng(trial.seed), fishery.growth.coefficients

    def lognormal(size: float) -> Floats:
        draws = np.exp(size * random.standard_normal(trial.paths // 2))
        return np.asarray(math.exp(-(size**2) / 2) * np.concatenate([draws, 1 / draws]))

    def growth(x: Floats) -> Floats:
        rate: Floats = c3 * np.log(x) if c3 else c0 + x * (c1 + c2 * x) if c2 else c0 + c1 * x
        return x * rate

    x = np.full((len(rules), trial.paths), trial.stock)
    value, most, limit, lowest = (
        np.zeros_like(x),
        np.zeros_like(x),
        np.full_like(x, np.inf),
        x.copy(),
    )
    yearly = np.zeros((trial.years, 4, *x.shape))
    for start, length, steps, decision, year in zip(
        *simulation.timeline(fishery, trial), strict=True
    ):
        if decision >= 0:
            seen = x * trial.survey_bias * lognormal(math.sqrt(math.log1p(trial.survey_cv**2)))
            for k, rule in enumerate(rules):
                most[k], limit[k] = _decision(rule, start, trial.interval, seen[k], limit[k])
            np.minimum(most, fishery.cap, out=most)
        h, record = length / steps, yearly[int(start)]
        for step in range(steps):
            x *= lognormal(fishery.volatility * math.sqrt(h if step else h / 2))
            np.minimum(lowest, x, out=lowest)
            middle = x + h / 2 * (growth(x) - np.minimum(limit, most * x))
            catch = np.minimum(limit, most * middle)
            x += h * (growth(middle) - catch)
            mortality, money = catch / middle, fishery.economy
            profit = (money.price - money.price_slope * catch) * catch
            profit -= (money.cost + money.cost_slope * mortality) * mortality
            for quantity, amount in enumerate((catch, mortality, profit), 1):
                record[quantity] += h * amount
            value += h * math.exp(-fishery.discount_rate * (start + (step + 0.5) * h)) * profit
        x *= lognormal(fishery.volatility * math.sqrt(h / 2))
        if year >= 0:
            record[0] = x
    below = yearly[:, 0] < LIMIT_SHARE * fishery.growth.msy_stock
    return value.mean(axis=1), below.mean(axis=2).max(axis=0)


def _decision(
    rule: simulation.EffortRule, time: float, interval: float, seen: Floats, last: Floats
) -> tuple[Floats | float, Floats | float]:
    if rule.table is not None:
        row = 0 if rule.row_times is None else np.argmin(np.abs(rule.row_times - time))
        read = np.interp(seen, stepping.TABLE_STOCKS, rule.table[row])
        return (np.inf, read) if rule.kind == stepping.CATCH_TABLE else (read, np.inf)
    share = np.minimum(seen / rule.trigger, 1) if rule.trigger else 1
    mortality = np.asarray(rule.target * share * (seen >= rule.limit), np.float64)
    if rule.max_change is None:
        return mortality, np.inf
    last = np.where(np.isfinite(last), last, mortality * seen)
    ends = (last * (1 + sign * rule.max_change) ** interval for sign in (-1, 1))
    catch = np.clip(mortality * seen, *ends)
    return np.where(mortality > 0, np.inf, 0), np.where(mortality > 0, catch, np.inf)
