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

Runner = Callable[..., Any]
"""Calls a function with these arguments in another process of this machine."""

_FEWEST_APART = 8  # Fewer would not repay the start of the processes.
_carrier: Carrier | None = None
_runner: Runner | None = None


def carry_with(carrier: Carrier | None) -> None:
    global _carrier
    _carrier = carrier


def run_apart_with(runner: Runner) -> None:
    global _runner
    _runner = runner


def each(
    work: Callable[..., Output], shared: tuple[Any, ...], items: Sequence[Any], apart: bool = False
) -> list[Output]:
    """`work(*shared, item)` for every item.

    With `apart`, each thread has a process to do its pieces. That is for work that spends much of
    its time in Python, where threads would wait for each other.
    """
    done = _carrier(work, shared, items) if _carrier and len(items) > 1 else {}
    left = [position for position in range(len(items)) if position not in done]
    local = partial(work, *shared)
    if apart and _runner and len(left) >= _FEWEST_APART and threads.available() > 1:
        local = partial(_runner, _on_one_thread, local)
    here = threads.each(local, [items[position] for position in left])
    done |= dict(zip(left, here, strict=True))
    return [done[position] for position in range(len(items))]


def _on_one_thread(work: Callable[[Any], Output], item: object) -> Output:
    with threads.limited_to(1):
        return work(item)
