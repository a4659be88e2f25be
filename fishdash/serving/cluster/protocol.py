"""What a job's owner and the workers share.

Celery carries only the name of a piece. Its arguments, progress and result are entries in Redis that
lapse by themselves, so the silence of either side is noticed within seconds:

    workers            some worker of this version is running
    busy               one of them is doing a piece
    <job>              the owner still wants the job
    <job>:<n>:input    the piece's arguments
    <job>:<n>:taken    a worker has started on it
    <job>:<n>:share    how much is done, for as long as that worker lives
    <job>:<n>:output   its result, or nothing if it raised an error

Each version of the code has its own queue, so results of two versions never mix.
"""

import typing
from collections.abc import Callable
from functools import cache
from typing import Any
from urllib.parse import parse_qs, urlsplit

from fishdash import settings
from fishdash.cache.memo import code_version
from fishdash.cache.redis_backend import PATIENCE_SECONDS, PREFIX, connection
from fishdash.report.bundle import write_sheet
from fishdash.rounds.all_stocks import advise_stock
from fishdash.studies.points import solve_strip
from solvers.assessment.production.indices import resample
from solvers.mackerel.futures import foresight_block, rules_block

TASK = "fishdash.piece"
PIECES: dict[str, Callable[..., object]] = {
    work.__name__: work
    for work in (solve_strip, foresight_block, rules_block, resample, advise_stock, write_sheet)
}
BEAT_SECONDS = 0.5
LAPSE_SECONDS = 3
KEEP_SECONDS = 3600


def client() -> Any:
    return connection(settings.redis_url())


def entry(*parts: object) -> str:
    return ":".join([PREFIX + code_version()[:16], *map(str, parts)])


def queue() -> str:
    return entry("queue")


def kinds(work: Callable[..., object]) -> tuple[Any, Any]:
    """The types of its arguments, as one tuple, and of its result."""
    *arguments, result = typing.get_type_hints(work).values()
    return tuple[*arguments], result  # type: ignore[valid-type]


def _broker(url: str) -> str:
    """The address as Celery needs it. Unlike the cache, it checks no certificate unless told to."""
    parts = urlsplit(url)
    if parts.scheme == "rediss" and "ssl_cert_reqs" not in parse_qs(parts.query):
        return f"{url}{'&' if parts.query else '?'}ssl_cert_reqs=required"
    return url.replace("unix://", "redis+socket://")


@cache
def celery_app(url: str) -> Any:
    from celery import Celery

    app = Celery("fishdash", broker=_broker(url), set_as_current=False)
    patience = dict.fromkeys(("socket_timeout", "socket_connect_timeout"), PATIENCE_SECONDS)
    app.conf.update(
        accept_content=["json"],
        broker_connection_max_retries=None,
        broker_transport_options={**patience, "max_retries": 0},
        task_acks_late=True,  # With the next, a worker takes one piece at a time.
        worker_prefetch_multiplier=1,
        task_default_queue=queue(),
        task_ignore_result=True,
        task_publish_retry=False,
        worker_enable_remote_control=False,
        worker_hijack_root_logger=False,
        worker_proc_alive_timeout=60,  # A spawned process first has to import everything.
    )
    return app
