"""The pieces of a long job, which run on this machine's threads unless something can take them away.

A piece is a module's own function, with annotated arguments and result, so that it can travel.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeVar

from solvers.runtime import threads

Output = TypeVar("Output")
Carrier = Callable[[Callable[..., Any], tuple[Any, ...], Sequence[Any]], dict[int, Any]]
"""Gives the results that it could get, by position. The rest are done here."""

_carrier: Carrier | None = None


def carry_with(carrier: Carrier | None) -> None:
    global _carrier
    _carrier = carrier


def each(
    work: Callable[..., Output], shared: tuple[Any, ...], items: Sequence[Any]
) -> list[Output]:
    """`work(*shared, item)` for every item."""
    done = _carrier(work, shared, items) if _carrier and len(items) > 1 else {}
    left = [position for position in range(len(items)) if position not in done]
    here = threads.each(partial(work, *shared), [items[position] for position in left])
    done |= dict(zip(left, here, strict=True))
    return [done[position] for position in range(len(items))]
