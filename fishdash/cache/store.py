"""The process's handle on the shared cache."""

import threading
import time
from functools import cache
from pathlib import Path

from flask import Flask
from flask_caching import Cache
from flask_caching.backends.base import BaseCache

from fishdash import settings

_SWEEP_SECONDS = 3600


def store() -> BaseCache:
    return _open(settings.cache_directory(), settings.cache_bytes(), settings.redis_url())


@cache
def sweep_hourly() -> None:
    """For a server, which may stand idle for days. Once in a process."""

    def work() -> None:
        while True:
            time.sleep(_SWEEP_SECONDS)
            store().sweep()  # type: ignore[attr-defined]

    threading.Thread(target=work, name="cache-sweep", daemon=True).start()


@cache
def _open(directory: Path, size: int, redis_url: str) -> BaseCache:
    """flask-caching wants an app. It gets its own, so that scripts and threads need no server."""
    kind = "redis_backend.RedisBackend" if redis_url else "backend.DiskBackend"
    app = Flask(__name__, static_folder=None)
    config = {
        "CACHE_TYPE": f"fishdash.cache.{kind}",
        "CACHE_REDIS_URL": redis_url,
        "CACHE_DIR": directory,
        "CACHE_SIZE": size,
        "CACHE_DEFAULT_TIMEOUT": 0,
    }
    with app.app_context():
        backend: BaseCache = Cache(app, with_jinja2_ext=False, config=config).cache
    return backend
