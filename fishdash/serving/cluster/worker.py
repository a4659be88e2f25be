"""A Celery worker that does pieces of jobs."""

import logging
import socket
import threading
import time
from contextlib import suppress

import numpy as np
from celery import current_app, shared_task
from celery.app.trace import setup_worker_optimizations
from celery.signals import worker_process_init, worker_ready
from redis import RedisError

from fishdash import settings
from fishdash.cache import codec
from fishdash.serving import logs
from fishdash.serving.cluster import protocol
from fishdash.serving.cluster.protocol import BEAT_SECONDS, KEEP_SECONDS, LAPSE_SECONDS, entry
from solvers.runtime import pieces, progress, threads

_log = logging.getLogger("fishdash")


class _WithdrawnError(Exception):
    """The job's owner has cancelled it, or is gone."""


def work(processes: int) -> None:
    pieces.carry_with(None)
    app = protocol.celery_app(settings.redis_url())
    app.conf.imports = [__name__]  # A process that is spawned, not forked, inherits nothing.
    announcer = threading.Thread(target=_announce, name="announce", daemon=True)
    worker_ready.connect(lambda **_: announcer.start(), weak=False)
    pool = "solo" if processes == 1 else "prefork"
    alone = ("--without-gossip", "--without-mingle", "--without-heartbeat")
    name = f"fishdash@{socket.gethostname()}"
    app.worker_main(["--quiet", "worker", f"-P{pool}", f"-c{processes}", f"-n{name}", *alone])


def _prepare_process(**_: object) -> None:
    logs.start()
    setup_worker_optimizations(current_app._get_current_object())


def _announce() -> None:
    _log.info("The worker is ready.")
    while True:
        with suppress(RedisError):
            protocol.client().set(entry("workers"), 1, ex=2 * LAPSE_SECONDS)
        time.sleep(2 * BEAT_SECONDS)


def _do(name: str, job: str, position: int) -> None:
    redis, function = protocol.client(), protocol.PIECES[name]
    wanted, given = redis.mget([entry(job), entry(job, position, "input")])
    if wanted is None or given is None:
        return
    share, finished, withdrawn = 0.0, threading.Event(), threading.Event()

    def show_life() -> None:
        redis.set(entry(job, position, "share"), share, ex=LAPSE_SECONDS)
        redis.set(entry("busy"), 1, ex=LAPSE_SECONDS)
        if not redis.exists(entry(job)):
            withdrawn.set()

    def beat() -> None:
        while not finished.wait(BEAT_SECONDS):
            with suppress(RedisError):
                show_life()

    def listen(done: float, _: str) -> None:
        nonlocal share
        share = float(done)
        if withdrawn.is_set():
            raise _WithdrawnError

    show_life()
    redis.set(entry(job, position, "taken"), 1, ex=KEEP_SECONDS)
    threading.Thread(target=beat, name="beat", daemon=True).start()
    start, output, outcome = time.monotonic(), b"", "ok"
    try:
        with threads.limited_to(1), progress.watching(listen), np.errstate(all="ignore"):
            output = codec.encode(function(*codec.decode(given, protocol.kinds(function)[0])))
    except _WithdrawnError:
        outcome = "dropped"
    except Exception as error:
        outcome = "fault"
        logs.log_fault(error)
    finally:
        finished.set()
    if outcome != "dropped":
        redis.set(entry(job, position, "output"), output, ex=KEEP_SECONDS)
    _log.info("piece=%s seconds=%.3f outcome=%s", name, time.monotonic() - start, outcome)


shared_task(name=protocol.TASK)(_do)
worker_process_init.connect(_prepare_process)
