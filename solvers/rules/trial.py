"""What every closed-loop trial shares, whatever its population.

Every rule meets the same futures. They come in blocks that fit a processor's cache, each with its
own random numbers, so neither the number of threads nor of rules changes a result.
"""

import math
import pickle
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Protocol, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from solvers.numerics.arrays import QUANTILES, Floats
from solvers.rules.rule import Rule, records
from solvers.rules.scores import Means
from solvers.runtime import progress, threads


class _Sized(Protocol):
    @property
    def futures(self) -> int: ...

    @property
    def years(self) -> int: ...


Trial = TypeVar("Trial", bound=_Sized)
Block = TypeVar("Block")

_PIECES = 8
_MOST_KEPT = 600_000  # Futures times years, at about 16 bytes each.
AddUp = Callable[[NDArray[Any], range, Floats], None]
"""Adds what the rules do in these futures to sums: [field of `Means`, rule, year]."""


@dataclass(frozen=True)
class Fans:
    """[place in `QUANTILES`, year]."""

    stock: Floats
    """From today to the end of the last year."""
    catch: Floats

    @classmethod
    def of(cls, paths: Sequence[tuple[Floats, Floats]]) -> "Fans":
        """From each block's stocks and catches, [year, future]."""
        parts = (np.sort(np.hstack(part)) for part in zip(*paths, strict=True))
        return cls(*(np.quantile(part, QUANTILES, axis=1) for part in parts))


def spans(futures: int, size: int, piece: int = 0, pieces: int = 1) -> Iterator[range]:
    """The futures of each block."""
    starts = range(0, futures, size)[piece::pieces]
    for done, start in enumerate(starts):
        progress.report(done / len(starts))
        yield range(start, min(start + size, futures))


def remembering(make: Callable[[Trial, range], Block], trial: Trial) -> Callable[[range], Block]:
    """Gives a trial's block of these futures. No rule changes one, so the last trials' are kept."""
    small = trial.futures * trial.years <= _MOST_KEPT
    shelf = _shelf(pickle.dumps(trial)) if small else None

    def block(span: range) -> Block:
        if shelf is None:
            return make(trial, span)
        if span not in shelf:
            shelf[span] = make(trial, span)
        return cast(Block, shelf[span])

    return block


@lru_cache(maxsize=2)
def _shelf(_trial: bytes) -> dict[range, object]:
    return {}


def means_of(rules: Sequence[Rule], years: int, futures: int, size: int, add_up: AddUp) -> Means:
    distinct = {rule: place for place, rule in enumerate(dict.fromkeys(rules))}
    table = records(list(distinct))

    def sums_of(piece: int) -> Floats:
        sums = np.zeros((4, len(table), years))
        for span in spans(futures, size, piece, _PIECES):
            add_up(table, span, sums)
        return sums

    sums = np.sum(threads.each(sums_of, range(_PIECES)), axis=0)
    return Means(*sums[:, [distinct[rule] for rule in rules]] / futures)


def log_spread(cv: float) -> float:
    return math.sqrt(math.log1p(cv**2))


def lasting(
    normals: Floats, spread: Floats | float, kept: Floats | float, first: Floats | float
) -> Floats:
    """AR(1) series, [year, future], with this long-run spread, that start from `first`."""
    series = normals * (spread * np.sqrt(1 - np.square(kept)))
    series[0] = first
    for year in range(1, len(series)):
        series[year] += kept * series[year - 1]
    return np.asarray(series)
