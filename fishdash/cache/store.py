"""The process's handle on the shared cache."""

from functools import cache
from pathlib import Path

from flask import Flask
from flask_caching import Cache
from flask_caching.backends.base import BaseCache

from fishdash import settings


def store() -> BaseCache:
    return _open(settings.cache_directory(), settings.cache_bytes())


@cache
def _open(directory: Path, size: int) -> BaseCache:
    """flask-caching wants an app. It gets its own, so that scripts and threads need no server."""
    app = Flask(__name__, static_folder=None)
    config = {
        "CACHE_TYPE": "fishdash.cache.backend.DiskBackend",
        "CACHE_DIR": directory,
        "CACHE_SIZE": size,
        "CACHE_DEFAULT_TIMEOUT": 0,
    }
    with app.app_context():
        backend: BaseCache = Cache(app, with_jinja2_ext=False, config=config).cache
    return backend
