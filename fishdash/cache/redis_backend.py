"""A flask-caching backend over Redis that holds bytes, and uses the disk while Redis is down.

The stock backend pickles, which would let anyone who can write to Redis run code here.
"""

import logging
import time
from collections.abc import Callable
from datetime import timedelta
from functools import cache
from typing import Any, TypeVar

import redis
from flask import Flask
from flask_caching.backends.base import BaseCache

from fishdash.cache.backend import DiskBackend, lifetime
from fishdash.core.errors import InputError

Output = TypeVar("Output")

PREFIX = "fishdash:"
PATIENCE_SECONDS = 2
_SECONDS_BEFORE_RETRY = 5.0
_log = logging.getLogger("fishdash")


@cache
def connection(url: str) -> Any:
    try:
        return redis.Redis.from_url(
            url, socket_timeout=PATIENCE_SECONDS, socket_connect_timeout=PATIENCE_SECONDS
        )
    except ValueError:  # Its message could show the password.
        raise InputError("FISHDASH_REDIS_URL must look like redis://HOST:PORT/0.") from None


class RedisBackend(BaseCache):
    def __init__(self, url: str, disk: DiskBackend, **options: Any) -> None:
        super().__init__(**options)
        self.disk, self._redis, self._retry_at = disk, connection(url), 0.0

    @classmethod
    def factory(
        cls, app: Flask, config: dict[str, Any], args: list[Any], kwargs: dict[str, Any]
    ) -> "RedisBackend":
        return cls(
            config["CACHE_REDIS_URL"], DiskBackend.factory(app, config, args, kwargs), **kwargs
        )

    @property
    def down(self) -> bool:
        return time.monotonic() < self._retry_at

    def get(self, key: str) -> bytes | None:
        return self._either(lambda: self._redis.get(PREFIX + key), lambda: self.disk.get(key))

    def set(self, key: str, value: bytes, timeout: int | timedelta | None = None) -> bool:
        return self._write(key, value, timeout, False, self.disk.set)

    def add(self, key: str, value: bytes, timeout: int | timedelta | None = None) -> bool:
        return self._write(key, value, timeout, True, self.disk.add)

    def delete(self, key: str) -> bool:
        return bool(
            self._either(lambda: self._redis.delete(PREFIX + key), lambda: self.disk.delete(key))
        )

    def has(self, key: str) -> bool:
        return bool(
            self._either(lambda: self._redis.exists(PREFIX + key), lambda: self.disk.has(key))
        )

    def sweep(self) -> None:
        self.disk.sweep()

    def _write(
        self,
        key: str,
        value: bytes,
        timeout: int | timedelta | None,
        fresh: bool,
        on_disk: Callable[..., bool],
    ) -> bool:
        seconds = lifetime(timeout)
        limit = None if seconds is None else round(1000 * seconds)
        return bool(
            self._either(
                lambda: self._redis.set(PREFIX + key, value, px=limit, nx=fresh),
                lambda: on_disk(key, value, timeout),
            )
        )

    def _either(self, in_redis: Callable[[], Output], on_disk: Callable[[], Output]) -> Output:
        if not self.down:
            try:
                return in_redis()
            except (redis.RedisError, OSError) as error:
                _log.warning("Redis cannot be used (%s). Working locally.", type(error).__name__)
                self._retry_at = time.monotonic() + _SECONDS_BEFORE_RETRY
        return on_disk()
