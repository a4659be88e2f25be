"""Independent pieces of work on several threads.

Each call makes its own pool, because a pool made before a fork hangs in the child. Results come back
in the order of the items, so they do not depend on the number of threads.
"""

import itertools
import os
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from contextvars import ContextVar, copy_context
from typing import TypeVar, cast

from solvers.runtime import progress

Item = TypeVar("Item")
Output = TypeVar("Output")
Other = TypeVar("Other")

_MOST_THREADS = 8
_APART_SECONDS = 0.1
_started = itertools.count()
_limit: ContextVar[int | None] = ContextVar("threads", default=None)


class _AbandonedError(Exception):
    """The caller has stopped waiting for this piece."""


@contextmanager
def limited_to(threads: int) -> Iterator[None]:
    outer = _limit.get()
    _limit.set(threads)
    try:
        yield
    finally:
        _limit.set(outer)


def available() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return _limit.get() or min(cores or 1, _MOST_THREADS)


def _run_on(cores: set[int]) -> None:
    """For the calling thread, where the system allows it."""
    if cores:
        with suppress(OSError):
            os.sched_setaffinity(0, cores)


def each(work: Callable[[Item], Output], items: Sequence[Item]) -> list[Output]:
    """Do `work` on every item. A failure in one piece, or a cancellation, stops the others."""
    threads = min(available(), len(items))
    if threads <= 1:
        return progress.each(work, items)
    shares, stop = [0.0] * len(items), threading.Event()

    # Linux tends to keep new threads on one core for tens of milliseconds, which is the whole of a
    # short job. So each starts on a core of its own, and is set free once the job has run a while.
    cores = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else set()
    freed: set[int] = set()
    freed_at = time.monotonic() + _APART_SECONDS

    def start_apart() -> None:
        _run_on({sorted(cores)[next(_started) % len(cores)]} if cores else cores)

    def piece(position: int) -> Output:
        def listen(done: float, _: str) -> None:
            if stop.is_set():
                raise _AbandonedError
            if time.monotonic() > freed_at and threading.get_ident() not in freed:
                freed.add(threading.get_ident())
                _run_on(cores)
            shares[position] = done

        with limited_to(1), progress.watching(listen):
            progress.report(0.0)
            output = work(items[position])
        shares[position] = 1.0
        return output

    with ThreadPoolExecutor(threads, initializer=start_apart) as pool:
        try:
            futures = [pool.submit(copy_context().run, piece, k) for k in range(len(items))]
            pending = set(futures)
            while pending:
                finished, pending = wait(pending, timeout=0.1, return_when=FIRST_EXCEPTION)
                for future in finished:
                    future.result()
                progress.report(sum(shares) / len(items))
        finally:
            stop.set()
    return [future.result() for future in futures]


def both(first: Callable[[], Output], second: Callable[[], Other]) -> tuple[Output, Other]:
    """`each`, for two jobs of different kinds."""
    jobs: list[Callable[[], object]] = [first, second]
    one, other = each(lambda job: job(), jobs)
    return cast(Output, one), cast(Other, other)
