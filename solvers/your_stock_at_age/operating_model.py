"""A stock by age as an operating model. A rule's rate is an f, and its stock the SSB.

The manager sees all the numbers times one factor, whose error starts from that in today's assessment.
The forecast at the rule's f is wanted. The fleet takes its catch at whatever true f that needs. A year
is scored by the SSB of the next.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.numerics.arrays import Floats
from solvers.rules.implementation import Implementation, attempted
from solvers.rules.observation import Observed, observe
from solvers.rules.rule import Control, Rule, RuleTable, aim, capped
from solvers.rules.trial import BAD_YEARS, OperatingModel, Paths, Trial
from solvers.runtime.compiled import kernel
from solvers.your_stock_at_age import polynomials as poly
from solvers.your_stock_at_age.forecast import Forecast
from solvers.your_stock_at_age.polynomials import Polynomials
from solvers.your_stock_at_age.recruitment import Curves, Recruitment, median_recruits
from solvers.your_stock_at_age.today import Today


class Block(NamedTuple):
    numbers: Floats
    """[age, future]"""
    today: Floats
    """The SSB of the quota year, if nothing were caught before spawning."""
    plus_group: bool
    shapes: Polynomials
    parents: Floats
    curves: Curves
    deviations: Floats
    """[year, future]: the factor on next year's recruits."""
    blim: Floats
    observed: Observed
    implementation: Implementation


@dataclass(frozen=True)
class AgeStructured(OperatingModel):
    block_size = 128
    today: Today
    shapes: Polynomials
    """Of the biology of `today.seen`."""
    recruitment: Recruitment
    parents: Floats
    """The SSBs of the years just before the quota year whose young are still to recruit."""

    def block(self, trial: Trial, span: range, normals: Floats) -> Block:
        stocks = self.today.stocks(span, trial.futures)
        ssb = np.maximum(stocks.ssb(0.0), 1e-300)
        first_error = np.log(trial.observation.seen_today / ssb)
        curves, deviations = self.recruitment.futures(span, normals[:, 0])
        deviations[:BAD_YEARS] *= self.bad_years
        return Block(
            numbers=np.ascontiguousarray(stocks.numbers.T),
            today=ssb,
            plus_group=stocks.plus_group,
            shapes=self.shapes,
            parents=self.parents,
            curves=curves,
            deviations=deviations * self.productivity,
            blim=self.points.blim[span.start : span.stop],
            observed=trial.observation.of(span, normals[:, 1], first_error),
            implementation=trial.implementation,
        )

    def started(self, trial: Trial, rules: Sequence[Rule[Control]]) -> list[Rule[Control]]:
        """The first quota rests on the assessment, so it is the forecast's in every future."""
        first = first_quotas(self.today.seen, rules, trial.last_quota)[2].tolist()
        return [rule.starting_with(quota) for rule, quota in zip(rules, first, strict=True)]

    def add_up(
        self, block: Block, controls: NDArray[Any], terms: NDArray[Any], sums: Floats
    ) -> None:
        _add_up(block, controls, terms, sums)

    def paths(self, block: Block, controls: NDArray[Any], terms: NDArray[Any]) -> Paths:
        found = _follow(block, controls, terms, 0)
        return Paths(found.ssb, found.catch, poly.f_of(found.u))


class _Paths(NamedTuple):
    """[year, future]"""

    ssb: Floats
    """It has one year more."""
    catch: Floats
    u: Floats
    """The true f, as the polynomials take it."""
    fishable: Floats
    """In proportion to the catch that a little effort would take."""


def first_quotas(
    seen: Forecast, rules: Sequence[Rule[Control]], last: float
) -> tuple[Floats, Floats, Floats]:
    """Each rule's f, the catch that it wants, and its quota. `seen` may hold a stock for each."""
    table = RuleTable(rules)
    f = seen.f_by(lambda ssb: table.aims(ssb)[0])
    wanted = table.aims(seen.ssb(f))[1] + seen.catch(f)
    return f, wanted, table.first_quotas(wanted, last)


@kernel
def _add_up(block: Block, controls: NDArray[Any], terms: NDArray[Any], sums: Floats) -> None:
    for k in range(len(controls)):
        paths = _follow(block, controls, terms, k)
        for year in range(len(paths.catch)):
            now, before, ssb = paths.catch[year], paths.catch[max(year - 1, 0)], paths.ssb[year + 1]
            first, fishable = paths.fishable[0], paths.fishable[year]
            caught = spent = moved = fallen = 0.0
            for n in range(len(now)):
                caught += now[n]
                spent += now[n] * first[n] / max(fishable[n], 1e-300)
                moved += abs(now[n] - before[n])
                fallen += 1.0 if ssb[n] < block.blim[n] else 0.0
            for field, total in enumerate((caught, spent, moved, fallen)):
                sums[field, k, year] += total


@kernel
def _follow(block: Block, controls: NDArray[Any], terms: NDArray[Any], k: int) -> _Paths:
    numbers, shapes, (years, count) = block.numbers.copy(), block.shapes, block.deviations.shape
    kept, rows = np.empty((3, years, count)), np.zeros((9, count))
    catch, u, fishable = kept[0], kept[1], kept[2]
    paths = _Paths(np.empty((years + 1, count)), catch, u, fishable)
    quota, catch_terms = np.full(count, terms[k].first_least), np.empty((poly.TERMS, count))
    idle, fished, seen, drop, factors = rows[0], rows[1], rows[2], rows[3], rows[8]
    wanted_f, wanted_catch, tried, parents = rows[4], rows[5], rows[6], rows[7]
    for year in range(years):
        now = min(year, len(shapes.catch) - 1)
        _catch_terms(numbers, shapes.catch[now], catch_terms)
        _ssb_at(numbers, shapes.spawning[now], 0.0, idle)
        if year:
            observe(block.observed, year, idle, block.today, seen)
            for n in range(count):
                factors[n] = seen[n] / max(idle[n], 1e-300)
            if shapes.spawns_late:
                _ssb_at(numbers, shapes.spawning[now], poly.u_of(controls[k].rate), fished)
                for n in range(count):
                    drop[n] = factors[n] * (idle[n] - fished[n])
            aim(controls[k], seen, drop, wanted_f, wanted_catch)
            _set_quotas(terms[k], wanted_f, wanted_catch, factors, catch_terms, quota)
        for n in range(count):
            tried[n] = attempted(block.implementation, quota[n])
        _fish(catch_terms, tried, u[year], catch[year])
        if shapes.spawns_late:
            _ssb_after(numbers, shapes.spawning[now], u[year], idle)
        waiting = year < len(block.parents)
        for n in range(count):
            paths.ssb[year, n], fishable[year, n] = idle[n], catch_terms[0, n]
        for n in range(count):
            parents[n] = block.parents[year] if waiting else paths.ssb[year - len(block.parents), n]
        _age(numbers, shapes.survival[now], u[year], block.plus_group)
        _recruit(block.curves, parents, block.deviations[year], numbers[0])
    last = min(years, len(shapes.catch) - 1)
    _ssb_after(numbers, shapes.spawning[last], u[years - 1], paths.ssb[years])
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
    terms: Any, f: Floats, catch: Floats, factors: Floats, catch_terms: Floats, quota: Floats
) -> None:
    """From the f and the catch that are wanted, where the true numbers are seen times `factors`."""
    max_change, reopening = terms.max_change, terms.reopening
    for n in range(len(quota)):
        u = poly.u_of(f[n])
        wanted = catch[n] + factors[n] * u * poly.value(poly.terms_at(catch_terms, n), u)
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
def _recruit(curves: Curves, parents: Floats, deviations: Floats, recruits: Floats) -> None:
    for n in range(len(recruits)):
        recruits[n] = median_recruits(curves, n, parents[n]) * deviations[n]
