"""Settings, from environment variables. docs/deployment.md lists them."""

import os
import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from platformdirs import user_cache_path

from fishdash.core.errors import InputError, quoted


def cache_directory() -> Path:
    return Path(os.environ.get("FISHDASH_CACHE_DIR") or user_cache_path("fishdash"))


def cache_bytes() -> int:
    return whole_number("FISHDASH_CACHE_MB", 1024, low=0) * 2**20


def solves_ahead() -> bool:
    return bool(whole_number("FISHDASH_SOLVE_AHEAD", 1, low=0))


def queue_length() -> int:
    return whole_number("FISHDASH_QUEUE", 24)


def long_jobs() -> int:
    return whole_number("FISHDASH_LONG_JOBS", 2, low=0)


def solve_seconds() -> int:
    return whole_number("FISHDASH_SOLVE_SECONDS", 300)


def redis_url() -> str:
    url = os.environ.get("FISHDASH_REDIS_URL", "").strip()
    if url and not _has_cluster_extra():
        raise InputError('FISHDASH_REDIS_URL needs the extra "cluster": pip install ".[cluster]".')
    return url


@cache
def _has_cluster_extra() -> bool:
    return all(map(find_spec, ("celery", "redis")))


def url_prefix() -> str:
    """With a slash at each end."""
    text = os.environ.get("FISHDASH_URL_PREFIX", "").strip().strip("/")
    if not re.fullmatch(r"([\w-][\w.-]*(/[\w-][\w.-]*)*)?", text, re.ASCII):
        raise InputError(
            f"FISHDASH_URL_PREFIX must be a path such as /fishdash/, not {quoted(text)}."
        )
    return f"/{text}/" if text else "/"


def log_level() -> str:
    level = os.environ.get("FISHDASH_LOG_LEVEL", "").strip().upper() or "INFO"
    if level not in ("INFO", "WARNING", "ERROR"):
        raise InputError(f"FISHDASH_LOG_LEVEL must be info, warning or error, not {quoted(level)}.")
    return level


def check() -> None:
    """So that a bad setting stops the start, and not some later request."""
    for read in (cache_bytes, solves_ahead, queue_length, long_jobs, solve_seconds):
        read()
    url_prefix()
    log_level()


def whole_number(variable: str, default: int, low: int = 1) -> int:
    text = os.environ.get(variable, "").strip()
    if not text:
        return default
    if not (text.isascii() and text.isdigit() and len(text) < 12 and int(text) >= low):
        raise InputError(f"{variable} must be a whole number, {low} or more, not {quoted(text)}.")
    return int(text)
