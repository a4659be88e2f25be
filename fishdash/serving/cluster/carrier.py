"""Hands a job's pieces to the workers, and gathers what comes back."""

import logging
import secrets
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Generic, TypeVar

from kombu.exceptions import KombuError
from redis import RedisError

from fishdash import settings
from fishdash.cache import codec, memo
from fishdash.cache.store import store
from fishdash.serving.cluster import protocol
from fishdash.serving.cluster.protocol import KEEP_SECONDS, LAPSE_SECONDS, entry
from solvers.runtime import progress

Output = TypeVar("Output")

_FAULTS = (RedisError, KombuError, OSError)
_POLL_SECONDS = 0.04
_MOST_TRIES = 3
_UNTAKEN_SECONDS = 4 * LAPSE_SECONDS
"""A worker whose connection to the queue has stalled goes on announcing itself."""
_IN_FLIGHT = 64
"""Of one job, so that a large one does not stand ahead of all others in the queue."""
_log = logging.getLogger("fishdash")


def carry(
    work: Callable[..., Output], shared: tuple[object, ...], items: Sequence[object]
) -> dict[int, Output]:
    """Whatever is missing, for want of Redis or of workers, is left to this machine."""
    job = _Job(work, shared, items)
    if not getattr(store(), "down", False):
        try:
            job.run()
        except _FAULTS as error:
            _log.warning(
                "The workers cannot be reached (%s). Working locally.", type(error).__name__
            )
        finally:
            with suppress(*_FAULTS):
                job.withdraw()
    memo.current_tally().solved += len(job.results)
    return job.results


class _Job(Generic[Output]):
    def __init__(
        self, work: Callable[..., Output], shared: tuple[object, ...], items: Sequence[object]
    ) -> None:
        self.work, self.shared, self.items = work, shared, items
        self.name, self.redis = secrets.token_hex(12), protocol.client()
        self.results: dict[int, Output] = {}
        self._unsent = list(range(len(items)))
        self._tries = [0] * len(items)
        self._heard: dict[int, float] = {}
        """When each piece that is out last showed a sign of life, or of waiting its turn."""

    def run(self) -> None:
        last_busy = time.monotonic()
        while self._unsent or self._heard:
            if not self.redis.exists(entry("workers")):
                _log.warning("No worker of this version is running. Working locally.")
                return
            if self.redis.exists(entry("busy")):
                last_busy = time.monotonic()
            elif time.monotonic() - last_busy > _UNTAKEN_SECONDS:
                _log.warning("The workers are idle, but take no work. Working locally.")
                return
            self.redis.set(entry(self.name), 1, ex=2 * LAPSE_SECONDS)
            while self._unsent and len(self._heard) < _IN_FLIGHT:
                self._send(self._unsent.pop(0))
            time.sleep(_POLL_SECONDS)
            progress.report(self._gather() / len(self.items))

    def withdraw(self) -> None:
        if any(self._tries):
            parts = ("input", "taken", "output")
            left = (entry(self.name, k, part) for k in range(len(self.items)) for part in parts)
            self.redis.delete(entry(self.name), *left)

    def _send(self, position: int) -> None:
        arguments = codec.encode((*self.shared, self.items[position]))
        self._tries[position] += 1
        self.redis.set(entry(self.name, position, "input"), arguments, ex=KEEP_SECONDS)
        self.redis.delete(entry(self.name, position, "taken"))
        app = protocol.celery_app(settings.redis_url())
        app.send_task(protocol.TASK, (self.work.__name__, self.name, position))
        self._heard[position] = time.monotonic()

    def _gather(self) -> float:
        """Takes in results, and sends again what a dead worker had. Returns the pieces' worth done."""
        out, now, partly = list(self._heard), time.monotonic(), 0.0
        parts = ("output", "share", "taken")
        found = self.redis.mget([entry(self.name, k, part) for k in out for part in parts])
        waiting = self.redis.llen(protocol.queue()) > 0
        for position, output, share, taken in zip(
            out, found[::3], found[1::3], found[2::3], strict=True
        ):
            if output is not None:
                del self._heard[position]
                with suppress(ValueError):  # One that failed is done here, to raise its own error.
                    self.results[position] = codec.decode(output, protocol.kinds(self.work)[1])
            elif share is not None or (waiting and not taken):
                self._heard[position], partly = now, partly + float(share or 0)
            elif taken or now - self._heard[position] > LAPSE_SECONDS:
                _log.warning("A worker fell silent. Its part is being done again.")
                del self._heard[position]
                if self._tries[position] < _MOST_TRIES:
                    self._unsent.insert(0, position)
        return len(self.results) + partly
