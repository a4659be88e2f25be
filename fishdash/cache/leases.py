"""Lets one solver at a time work on a key, across threads, processes and machines.

A lease is an entry in the cache that lapses unless its holder renews it. So a holder that is killed
delays the others by a few seconds, and a cache that is broken delays no one.
"""

import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from flask_caching.backends.base import BaseCache

from fishdash.cache.store import store
from solvers.runtime import progress

LAPSE_SECONDS = 4
_RENEW_SECONDS = 1.0
_POLL_SECONDS = 0.02


class _Holdings:
    def __init__(self) -> None:
        self.entries: dict[str, BaseCache] = {}
        self.lock = threading.Lock()
        threading.Thread(target=self._renew, name="leases", daemon=True).start()

    def _renew(self) -> None:
        while True:
            time.sleep(_RENEW_SECONDS)
            with self.lock:
                for entry, backend in self.entries.items():
                    backend.set(entry, b"held", timeout=LAPSE_SECONDS)


@cache
def _holdings(_process: int) -> _Holdings:
    return _Holdings()


@contextmanager
def held(key: str) -> Iterator[None]:
    entry, backend, holdings = f"lease:{key}", store(), _holdings(os.getpid())
    refusals = 0
    while refusals < 3 and not backend.add(entry, b"held", timeout=LAPSE_SECONDS):
        if backend.has(entry):
            refusals = 0
            progress.report(0.0)  # So that the wait can be cancelled.
            time.sleep(_POLL_SECONDS)
        else:  # Either it has just been given up, or the cache takes nothing.
            refusals += 1
    with holdings.lock:
        holdings.entries[entry] = backend
    try:
        yield
    finally:
        with holdings.lock:
            holdings.entries.pop(entry, None)
        backend.delete(entry)
