"""Settings, from environment variables. docs/deployment.md lists them."""

import os
from pathlib import Path

from platformdirs import user_cache_path

from fishdash.errors import InputError, quoted


def cache_directory() -> Path:
    return Path(os.environ.get("FISHDASH_CACHE_DIR") or user_cache_path("fishdash"))


def cache_bytes() -> int:
    return whole_number("FISHDASH_CACHE_MB", 1024, low=0) * 2**20


def solves_ahead() -> bool:
    return bool(whole_number("FISHDASH_SOLVE_AHEAD", 1, low=0))


def whole_number(variable: str, default: int, low: int = 1) -> int:
    text = os.environ.get(variable, "").strip()
    if not text:
        return default
    if not (text.isascii() and text.isdigit() and len(text) < 12 and int(text) >= low):
        raise InputError(f"{variable} must be a whole number, {low} or more, not {quoted(text)}.")
    return int(text)
