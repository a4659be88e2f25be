"""Harvest rules in closed loop on a stock by age. A rule's rate is an f, and its stock the SSB.

Each year the manager sees all the numbers times exp(e), where e is AR(1) and starts from the error in
today's assessment. The rule gives an f, the forecast at that f is wanted, and the cap makes it a quota.
The fleet takes the quota, at whatever true f that needs. A year is scored by the SSB of the next.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.numerics.arrays import Floats
from solvers.rules.rule import Rule, capped, quotas, rates, records, slope
from solvers.rules.scores import Means
from solvers.rules.trial import Fans, lasting, log_spread, means_of, remembering, spans
from solvers.runtime.compiled import kernel
from solvers.your_stock_at_age import polynomials as poly
from solvers.your_stock_at_age.forecast import Forecast
from solvers.your_stock_at_age.polynomials import Polynomials
from solvers.your_stock_at_age.recruitment import Curves, Recruitment, median_recruits
from solvers.your_stock_at_age.today import Today

BLOCK = 128


@dataclass(frozen=True)
class Trial:
    today: Today
    recruitment: Recruitment
    parents: Floats
    """The SSBs of the years just before the quota year whose young are still to recruit."""
    blim: float
    last_quota: float
    """NaN if it is not known, which leaves the first quota with no cap."""
    assessment_cv: float
    assessment_correlation: float
    futures: int
    years: int
    seed: int


class Block(NamedTuple):
    numbers: Floats
    """[age, future]"""
    plus_group: bool
    parents: Floats
    curves: Curves
    luck: Floats
    """[year, future]: the factor on next year's recruits."""
    lens: Floats
    """[year, future]: from the true numbers to those that are seen."""


class _Paths(NamedTuple):
    """[year, future]"""

    ssb: Floats
    """It has one year more."""
    catch: Floats
    fishable: Floats
    """In proportion to the catch that a little effort would take."""


def first_quotas(
    seen: Forecast, rules: Sequence[Rule], last: float
) -> tuple[Floats, Floats, Floats]:
    """Each rule's f, the catch at that f, and its quota. `seen` may hold a stock for each."""
    table = records(rules)
    f = seen.f_by(lambda ssb: rates(table, np.broadcast_to(ssb, len(table)).copy()))
    wanted = table["fixed"] + seen.catch(f)
    kept = wanted if np.isnan(last) else quotas(table, wanted, np.full(len(table), last))
    return f, wanted, np.clip(kept, table["first_least"], table["first_most"])


def started(trial: Trial, rules: Sequence[Rule]) -> list[Rule]:
    """The first quota rests on the assessment, so it is the forecast's in every future."""
    first = first_quotas(trial.today.seen, rules, trial.last_quota)[2].tolist()
    return [rule.starting_with(quota) for rule, quota in zip(rules, first, strict=True)]


def block_of(trial: Trial, span: range) -> Block:
    random = np.random.default_rng([trial.seed, span.start // BLOCK])
    normals = random.standard_normal((trial.years, 2, len(span)))
    stocks = trial.today.stocks(span, trial.futures)
    first = np.log(trial.today.seen.ssb(0.0) / np.maximum(stocks.ssb(0.0), 1e-300))
    spread = log_spread(trial.assessment_cv)
    errors = lasting(normals[:, 1], spread, trial.assessment_correlation, first)
    curves, luck = trial.recruitment.futures(span, normals[:, 0])
    numbers = np.ascontiguousarray(stocks.numbers.T)
    return Block(numbers, stocks.plus_group, trial.parents, curves, luck, np.exp(errors))


def try_rules(trial: Trial, rules: Sequence[Rule]) -> Means:
    shapes, block = poly.polynomials(trial.today.seen.biology), remembering(block_of, trial)

    def add_up(table: NDArray[Any], span: range, sums: Floats) -> None:
        _add_up(table, block(span), shapes, trial.blim, *sums)

    return means_of(started(trial, rules), trial.years, trial.futures, BLOCK, add_up)


def follow(trial: Trial, rule: Rule) -> Fans:
    """On the futures of `try_rules`."""
    shapes, table = poly.polynomials(trial.today.seen.biology), records(started(trial, [rule]))
    blocks = map(remembering(block_of, trial), spans(trial.futures, BLOCK))
    paths = [_follow(table, 0, block, shapes) for block in blocks]
    return Fans.of([(path.ssb, path.catch) for path in paths])


@kernel
def _add_up(
    rules: NDArray[Any],
    block: Block,
    shapes: Polynomials,
    blim: float,
    catch: Floats,
    effort: Floats,
    change: Floats,
    below: Floats,
) -> None:
    for k in range(len(rules)):
        paths = _follow(rules, k, block, shapes)
        for year in range(len(paths.catch)):
            now, before, ssb = paths.catch[year], paths.catch[max(year - 1, 0)], paths.ssb[year + 1]
            first, fishable = paths.fishable[0], paths.fishable[year]
            caught = spent = moved = fallen = 0.0
            for n in range(len(now)):
                caught += now[n]
                spent += now[n] * first[n] / max(fishable[n], 1e-300)
                moved += abs(now[n] - before[n])
                fallen += 1.0 if ssb[n] < blim else 0.0
            catch[k, year] += caught
            effort[k, year] += spent
            change[k, year] += moved
            below[k, year] += fallen


@kernel
def _follow(rules: NDArray[Any], k: int, block: Block, shapes: Polynomials) -> _Paths:
    rule, numbers, (years, count) = rules[k], block.numbers.copy(), block.lens.shape
    paths = _Paths(np.empty((years + 1, count)), np.empty((years, count)), np.empty((years, count)))
    quota, u = np.full(count, rule.first_least), np.empty(count)
    idle, fished, terms = np.empty(count), np.empty(count), np.empty((poly.TERMS, count))
    parents = np.empty(count)
    for year in range(years):
        now = min(year, len(shapes.catch) - 1)
        _catch_terms(numbers, shapes.catch[now], terms)
        _ssb_at(numbers, shapes.spawning[now], 0.0, idle)
        if shapes.spawns_late:
            _ssb_at(numbers, shapes.spawning[now], poly.u_of(rule.rate), fished)
        if year:
            _set_quotas(
                rule, block.lens[year], idle, fished if shapes.spawns_late else idle, terms, quota
            )
        _fish(terms, quota, u, paths.catch[year])
        if shapes.spawns_late:
            _ssb_after(numbers, shapes.spawning[now], u, idle)
        waiting = year < len(block.parents)
        for n in range(count):
            paths.ssb[year, n], paths.fishable[year, n] = idle[n], terms[0, n]
        for n in range(count):
            parents[n] = block.parents[year] if waiting else paths.ssb[year - len(block.parents), n]
        _age(numbers, shapes.survival[now], u, block.plus_group)
        _recruit(block.curves, parents, block.luck[year], numbers[0])
    _ssb_after(numbers, shapes.spawning[min(years, len(shapes.catch) - 1)], u, paths.ssb[years])
    return paths


@kernel
def _catch_terms(numbers: Floats, catch: Floats, terms: Floats) -> None:
    for power in range(poly.TERMS):
        _weighted(numbers, catch[:, power], terms[power])


@kernel
def _weighted(numbers: Floats, weights: Floats, sums: Floats) -> None:
    """Over the ages, two at a time, which halves the writing."""
    odd = len(numbers) % 2
    first = weights[0] if odd else 0.0
    for n in range(len(sums)):
        sums[n] = first * numbers[0, n]
    for age in range(odd, len(numbers), 2):
        one, other = weights[age], weights[age + 1]
        for n in range(len(sums)):
            sums[n] += one * numbers[age, n] + other * numbers[age + 1, n]


@kernel
def _ssb_at(numbers: Floats, spawning: Floats, u: float, ssb: Floats) -> None:
    """With the same fishing in every future."""
    for n in range(len(ssb)):
        ssb[n] = 0.0
    for age in range(len(numbers)):
        weight = poly.value(poly.terms_of(spawning[age]), u)
        for n in range(len(ssb)):
            ssb[n] += weight * numbers[age, n]


@kernel
def _ssb_after(numbers: Floats, spawning: Floats, u: Floats, ssb: Floats) -> None:
    """With each future's own fishing."""
    for n in range(len(ssb)):
        ssb[n] = 0.0
    for age in range(len(numbers)):
        shape = poly.terms_of(spawning[age])
        for n in range(len(ssb)):
            ssb[n] += max(poly.value(shape, u[n]), 0.0) * numbers[age, n]


@kernel
def _set_quotas(
    rule: Any, lens: Floats, idle: Floats, fished: Floats, terms: Floats, quota: Floats
) -> None:
    """`idle` and `fished` are the SSB with no fishing and at the rule's full rate.

    Between the two it is nearly linear in f. So the f that fits the SSB which it leaves is that of a
    slope whose trigger is moved up by their difference.
    """
    rate, limit, trigger, fixed = rule.rate, rule.limit, rule.trigger, rule.fixed
    max_change, reopening = rule.max_change, rule.reopening
    for n in range(len(quota)):
        lost = lens[n] * (idle[n] - fished[n])
        u = poly.u_of(rate * slope(lens[n] * idle[n], limit, trigger + lost))
        wanted = fixed + lens[n] * u * poly.value(poly.terms_at(terms, n), u)
        quota[n] = capped(wanted, quota[n], max_change, reopening)


@kernel
def _fish(terms: Floats, quota: Floats, u: Floats, catch: Floats) -> None:
    """A loop for each of Newton's steps, so that the processor need not wait for the one before."""
    for n in range(len(quota)):
        u[n] = min(quota[n] / max(terms[0, n], 1e-300), poly.MOST_U)
    for _ in range(3):
        for n in range(len(quota)):
            u[n] = poly.nearer(poly.terms_at(terms, n), u[n], quota[n])
    for n in range(len(quota)):
        catch[n] = min(u[n] * poly.value(poly.terms_at(terms, n), u[n]), quota[n])


@kernel
def _age(numbers: Floats, survival: Floats, u: Floats, plus_group: bool) -> None:
    oldest = len(numbers) - 1
    shape, kept = poly.terms_of(survival[oldest]), 1.0 if plus_group else 0.0
    before, last = poly.terms_of(survival[oldest - 1]), numbers[oldest]
    for n in range(len(u)):
        stay = kept * last[n] * max(poly.value(shape, u[n]), 0.0)
        last[n] = stay + numbers[oldest - 1, n] * max(poly.value(before, u[n]), 0.0)
    for age in range(oldest - 1, 0, -1):
        shape, older, younger = poly.terms_of(survival[age - 1]), numbers[age], numbers[age - 1]
        for n in range(len(u)):
            older[n] = younger[n] * max(poly.value(shape, u[n]), 0.0)


@kernel
def _recruit(curves: Curves, parents: Floats, luck: Floats, recruits: Floats) -> None:
    for n in range(len(recruits)):
        recruits[n] = median_recruits(curves, n, parents[n]) * luck[n]
