"""The server's log, on standard error. It never holds anything that a user entered."""

import logging
import traceback
from functools import cache

from fishdash import settings
from solvers.runtime import compiled

_log = logging.getLogger("fishdash")


@cache
def start() -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(logging.Formatter("%(asctime)s [%(process)d] %(levelname)s %(message)s"))
    _log.addHandler(handler)
    _log.setLevel(settings.log_level())
    _log.propagate = False
    compiled.on_compiling(_say_compiling)


def log_fault(error: BaseException) -> None:
    """Its kind and its place, without its message, which may quote a user's data."""
    _log.error("%s\n%s", type(error).__name__, "".join(traceback.format_tb(error.__traceback__)))


@cache
def _say_compiling() -> None:
    _log.info("Compiling the solvers for this machine. It takes a minute or two, and is done once.")
