"""A closed-loop trial: each year the manager sees the stock, sets a quota, and the fleet takes it.

Every rule meets the same futures. They come in blocks that fit a processor's cache, each with its
own random numbers, so neither the number of threads nor of rules changes a result.
"""

import pickle
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import lru_cache
from typing import Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.numerics.arrays import QUANTILES, Floats
from solvers.rules.implementation import Implementation
from solvers.rules.observation import Observation
from solvers.rules.rule import Control, Rule, RuleTable
from solvers.rules.scores import Means
from solvers.runtime import progress, threads

BAD_YEARS = 3
_PIECES = 8
_MOST_KEPT = 600_000  # Futures times years, at about 16 bytes each.


class ReferencePoints(NamedTuple):
    """The levels that each future is judged against, in the units of `Paths`."""

    blim: Floats
    bmsy: Floats
    fmsy: Floats


class Paths(NamedTuple):
    """Where one rule leads, as [year, future]."""

    stock: Floats
    """It has one year more than the others, and starts today."""
    catch: Floats
    fishing: Floats


@dataclass(frozen=True)
class OperatingModel(ABC):
    """The true stock in each future. Its kernels run the loop over the years."""

    block_size: ClassVar[int]
    points: ReferencePoints
    _: KW_ONLY
    productivity: float = 1.0
    """A lasting factor on the growth rate or, by age, on the recruits."""
    bad_years: float = 1.0
    """A factor on the stock that is left or, by age, on the recruits, in the first `BAD_YEARS`."""

    @abstractmethod
    def block(self, trial: "Trial", span: range, normals: Floats) -> Any:
        """All that no rule changes in these futures, from standard normals [year, 2, future]."""

    @abstractmethod
    def add_up(self, block: Any, controls: NDArray[Any], terms: NDArray[Any], sums: Floats) -> None:
        """Adds what rules of one family do in a block to sums: [field of `Means`, rule, year]."""

    @abstractmethod
    def paths(self, block: Any, controls: NDArray[Any], terms: NDArray[Any]) -> Paths:
        """Where the one rule in these tables leads, in a block."""

    def started(self, trial: "Trial", rules: Sequence[Rule[Control]]) -> Sequence[Rule[Control]]:
        """The rules as the kernels need them."""
        return rules


@dataclass(frozen=True)
class Trial:
    """The management procedure is the fourth part. It is given to `try_rules` or `follow`."""

    operating_model: OperatingModel
    observation: Observation
    implementation: Implementation
    last_quota: float
    """NaN if it is not known, which leaves the first quota with no cap."""
    years: int
    seed: int

    @property
    def futures(self) -> int:
        return len(self.operating_model.points.blim)


@dataclass(frozen=True)
class Fans:
    """[place in `QUANTILES`, year]."""

    stock: Floats
    """From today to the end of the last year."""
    catch: Floats


def try_rules(trial: Trial, rules: Sequence[Rule[Control]]) -> Means:
    model, block = trial.operating_model, _remembering(trial)
    distinct = {rule: place for place, rule in enumerate(dict.fromkeys(rules))}
    table = RuleTable(model.started(trial, list(distinct)))

    def sums_of(piece: int) -> Floats:
        sums = np.zeros((4, len(distinct), trial.years))
        for places, controls in table.families:
            own, terms = np.zeros((4, len(places), trial.years)), table.terms[places]
            for span in _spans(trial, piece, _PIECES):
                model.add_up(block(span), controls, terms, own)
            sums[:, places] = own
        return sums

    sums = np.sum(threads.each(sums_of, range(_PIECES)), axis=0)
    return Means(*sums[:, [distinct[rule] for rule in rules]] / trial.futures)


def paths(trial: Trial, rule: Rule[Control]) -> Paths:
    """Every future of `try_rules`, under one rule."""
    model = trial.operating_model
    table = RuleTable(model.started(trial, [rule]))
    parts = [model.paths(one, table.families[0][1], table.terms) for _, one in blocks(trial)]
    return Paths(*map(np.hstack, zip(*parts, strict=True)))


def follow(trial: Trial, rule: Rule[Control]) -> Fans:
    stock, catch, _ = paths(trial, rule)
    return Fans(*(np.quantile(np.sort(part), QUANTILES, axis=1) for part in (stock, catch)))


def blocks(trial: Trial) -> Iterator[tuple[range, Any]]:
    """The operating model's blocks, each with the places of its futures."""
    block = _remembering(trial)
    return ((span, block(span)) for span in _spans(trial))


def _spans(trial: Trial, piece: int = 0, pieces: int = 1) -> Iterator[range]:
    size = trial.operating_model.block_size
    starts = range(0, trial.futures, size)[piece::pieces]
    for done, start in enumerate(starts):
        progress.report(done / len(starts))
        yield range(start, min(start + size, trial.futures))


def _remembering(trial: Trial) -> Callable[[range], Any]:
    """Gives a trial's block of these futures. No rule changes one, so the last trials' are kept."""
    model = trial.operating_model
    shelf = _shelf(pickle.dumps(trial)) if trial.futures * trial.years <= _MOST_KEPT else None

    def block(span: range) -> Any:
        if shelf and span in shelf:
            return shelf[span]
        random = np.random.default_rng([trial.seed, span.start // model.block_size])
        made = model.block(trial, span, random.standard_normal((trial.years, 2, len(span))))
        return made if shelf is None else shelf.setdefault(span, made)

    return block


@lru_cache(maxsize=2)
def _shelf(_trial: bytes) -> dict[range, object]:
    return {}
