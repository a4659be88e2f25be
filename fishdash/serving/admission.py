"""When and where a request's work is done, for how long, and its line in the log.

Work that the cache can answer never waits. At its first miss it joins the queue, and takes its turn
at the cores. If it is long, or proves so, it starts again in a lane, where the cache has what it did.
Spare work, which no one has asked for yet, is done only while there is no other, and never in a lane.
"""

import logging
import os
import threading
import time
from collections.abc import Callable
from contextlib import ExitStack
from functools import cache
from typing import Literal, TypeVar

from fishdash import settings
from fishdash.cache import memo
from fishdash.core.errors import InputError
from fishdash.serving import lanes
from fishdash.serving.logs import log_fault
from fishdash.serving.turns import Turns
from solvers.runtime import progress, threads

Output = TypeVar("Output")
Length = Literal["long", "unknown", "short", "spare"]

QUICK_SECONDS = 1.5
_log = logging.getLogger("fishdash")


class BusyError(InputError):
    """The queue is full."""


class TooLongError(InputError):
    """The work met the server's limit on time."""


class _TimeUpError(Exception):
    """No `InputError`, which a study would take for the fault of the point that it was solving."""


class SupersededError(Exception):
    """No one is waiting for this work any more."""


class _LongError(Exception):
    pass


class _Capacity:
    def __init__(self, queue: int, long_jobs: int) -> None:
        self.queue = threading.BoundedSemaphore(queue)
        self.cores, self.lanes = Turns(threads.available()), Turns(long_jobs)


@cache
def _capacity(_process: int, queue: int, long_jobs: int) -> _Capacity:
    return _Capacity(queue, long_jobs)


def capacity() -> _Capacity:
    return _capacity(os.getpid(), settings.queue_length(), settings.long_jobs())


def attend(
    subject: str,
    length: Length,
    listener: progress.Listener,
    work: Callable[..., Output],
    *arguments: object,
) -> Output:
    """`subject` is for the log. `listener` raises `SupersededError` to drop the work.

    Anything that goes wrong but that comes out as an `InputError`, fit to show.
    """
    if length != "spare" and not settings.long_jobs():
        length = "short"
    visit, outcome = _Visit(length, listener), "ok"
    try:
        return visit.run(work, arguments)
    except SupersededError:
        outcome = "dropped"
        raise
    except _TimeUpError:
        outcome = "refused"
        raise TooLongError(
            f"This took longer than the server's limit of {settings.solve_seconds()} s. The parts "
            "that were finished are kept, so try again, or use a coarser grid, fewer futures or "
            "fewer points."
        ) from None
    except InputError as error:
        outcome = "busy" if isinstance(error, BusyError) else "refused"
        raise
    except MemoryError:
        outcome = "memory"
        raise InputError("The server has too little memory for this. Try a smaller job.") from None
    except Exception as error:
        outcome = "fault"
        if not isinstance(error, lanes.LaneFaultError):
            log_fault(error)
        raise InputError("FishDash met a fault of its own here.") from None
    finally:
        tally = visit.tally
        status = "miss" if tally.solved else "hit" if tally.found else "none"
        _log.info(
            "%s seconds=%.3f cache=%s found=%d solved=%d outcome=%s",
            *(subject, time.monotonic() - visit.start, status, tally.found, tally.solved, outcome),
        )


class _Visit:
    def __init__(self, length: Length, listener: progress.Listener) -> None:
        self.length, self.listener, self.capacity = length, listener, capacity()
        self.start, self.tally = time.monotonic(), memo.Tally(self._admit)
        self._limit, self._quick_until = settings.solve_seconds(), float("inf")
        self._place, self._core = ExitStack(), ExitStack()
        self._lock, self._admitted, self._queued = threading.Lock(), False, False

    def run(self, work: Callable[..., Output], arguments: tuple[object, ...]) -> Output:
        with self._place, memo.counting(self.tally), progress.watching(self._listen):
            try:
                # Splitting a job costs a little, and gains nothing while others use the cores.
                own_cores = 1 if self.capacity.cores.asked else threads.available()
                with self._core, threads.limited_to(own_cores):
                    return work(*arguments)
            except _LongError:
                if self.length == "spare":
                    raise SupersededError from None
                self._quick_until = float("inf")
            with self.capacity.lanes.taken(self._wait):
                return lanes.run(work, *arguments)

    def _admit(self) -> None:
        with self._lock:
            if self._admitted:
                return
            if self.length == "spare" and (self.capacity.cores.asked or self.capacity.lanes.asked):
                raise SupersededError
            if not self._queued:
                if not self.capacity.queue.acquire(blocking=False):
                    raise BusyError("The server is busy. Try again in a moment.")
                self._queued = True
                self._place.callback(self.capacity.queue.release)
            if self.length == "long":
                raise _LongError
            self._core.enter_context(self.capacity.cores.taken(self._wait))
            self._admitted = True
            if self.length != "short":
                self._quick_until = time.monotonic() + QUICK_SECONDS

    def _wait(self) -> None:
        self._listen(0.0, "Waiting for other people's work to finish")

    def _listen(self, done: float, label: str) -> None:
        self.listener(done, label)
        if self.length == "spare" and self.capacity.cores.asked > 1:
            raise SupersededError
        now = time.monotonic()
        if now > self.start + self._limit:
            raise _TimeUpError
        if now > self._quick_until:
            raise _LongError
