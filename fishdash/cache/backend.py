"""A flask-caching backend over diskcache that holds bytes and nothing else.

diskcache unpickles any row that claims to be a pickle, so a writable cache would be a way to run
code. This backend never writes such a row and refuses to read one.
"""

import io
import logging
import os
import sqlite3
import stat
import threading
import time
from collections.abc import Callable
from datetime import timedelta
from pathlib import Path
from typing import Any, TypeVar

import diskcache
from diskcache.core import MODE_BINARY, MODE_RAW
from flask import Flask
from flask_caching.backends.base import BaseCache

Output = TypeVar("Output")

_log = logging.getLogger("fishdash")
_FAULTS = (OSError, sqlite3.Error, diskcache.Timeout, ValueError, TypeError, AssertionError)
_SECONDS_BEFORE_RETRY = 5.0


class _BytesOnly(diskcache.Disk):  # type: ignore[misc]
    def get(self, key: Any, raw: bool) -> Any:
        if not raw:
            raise OSError("The cache holds a pickled key.")
        return super().get(key, raw)

    def store(self, value: Any, read: bool, key: Any = diskcache.UNKNOWN) -> Any:
        if type(value) is not bytes:
            raise TypeError("The cache holds only bytes.")
        return super().store(value, read, key)

    def _write(self, full_path: str, iterator: io.BytesIO, mode: str) -> int:
        """In one piece. diskcache would write up to each byte that happens to be a line end."""
        return int(super()._write(full_path, [iterator.getvalue()], mode))

    def fetch(self, mode: int, filename: str | None, value: Any, read: bool) -> Any:
        if mode not in (MODE_RAW, MODE_BINARY):
            raise OSError("The cache holds a row that is not plain bytes.")
        return super().fetch(mode, filename, value, read)


class DiskBackend(BaseCache):
    """Least recently used entries go first. Any fault of the disk reads as a miss."""

    def __init__(self, directory: Path, size: int, **options: Any) -> None:
        super().__init__(**options)
        self.directory, self.size = directory, size
        self._cache: diskcache.Cache | None = None
        self._lock = threading.Lock()
        self._retry_at = 0.0

    @classmethod
    def factory(
        cls, app: Flask, config: dict[str, Any], args: list[Any], kwargs: dict[str, Any]
    ) -> "DiskBackend":
        return cls(config["CACHE_DIR"], config["CACHE_SIZE"], **kwargs)

    def get(self, key: str) -> bytes | None:
        value = self._attempt(lambda cache: cache.get(key))
        return value if isinstance(value, bytes) else None

    def set(self, key: str, value: bytes, timeout: int | timedelta | None = None) -> bool:
        if len(value) > self.size // 32:  # Entries go ten at a time, which must not be all of them.
            return False

        def store(cache: diskcache.Cache) -> bool:
            cache.set(key, value, expire=lifetime(timeout))
            cache.cull()
            return True

        return bool(self._attempt(store))

    def add(self, key: str, value: bytes, timeout: int | timedelta | None = None) -> bool:
        return bool(self._attempt(lambda cache: cache.add(key, value, expire=lifetime(timeout))))

    def delete(self, key: str) -> bool:
        return bool(self._attempt(lambda cache: cache.delete(key)))

    def has(self, key: str) -> bool:
        return bool(self._attempt(lambda cache: key in cache))

    def clear(self) -> bool:
        return self._attempt(lambda cache: cache.clear()) is not None

    def sweep(self) -> None:
        """Deletes what has expired. Otherwise that waits for the next write."""
        self._attempt(lambda cache: cache.expire())

    def _attempt(self, action: Callable[[diskcache.Cache], Output]) -> Output | None:
        if self.size == 0 or time.monotonic() < self._retry_at:
            return None
        try:
            return action(self._opened())
        except diskcache.Timeout:
            return None
        except _FAULTS as error:
            _log.warning("The cache in %s cannot be used for now: %s", self.directory, error)
            self._cache, self._retry_at = None, time.monotonic() + _SECONDS_BEFORE_RETRY
            if type(error) is sqlite3.DatabaseError:  # Not a subclass: the file itself is damaged.
                self._discard()
            return None

    def _opened(self) -> diskcache.Cache:
        with self._lock:
            if self._cache is None or not (self.directory / diskcache.core.DBNAME).exists():
                _make_private(self.directory)
                self._cache = diskcache.Cache(
                    str(self.directory),
                    timeout=2,
                    disk=_BytesOnly,
                    size_limit=self.size,
                    cull_limit=0,
                    sqlite_secure_delete=1,
                    eviction_policy="least-recently-used",
                )
            return self._cache

    def _discard(self) -> None:
        try:
            for pattern in (f"{diskcache.core.DBNAME}*", "??/??/*.val"):
                for path in self.directory.glob(pattern):
                    path.unlink(missing_ok=True)
        except OSError:
            return
        self._retry_at = 0.0


def lifetime(timeout: int | timedelta | None) -> float | None:
    return timeout.total_seconds() if isinstance(timeout, timedelta) else timeout or None


def _make_private(directory: Path) -> None:
    directory.mkdir(mode=0o700, parents=True, exist_ok=True)
    if os.name == "posix":
        status = directory.stat()
        if status.st_uid != os.geteuid():
            raise PermissionError("the directory belongs to another user")
        if stat.S_IMODE(status.st_mode) & 0o077:
            directory.chmod(stat.S_IMODE(status.st_mode) & 0o700)
