"""Do the parts of long jobs for servers that share FISHDASH_REDIS_URL."""

import argparse

from fishdash import settings
from fishdash.core.errors import InputError
from fishdash.serving import logs
from solvers.runtime import threads


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--processes", type=int, metavar="N", help="default: one for each core")


def run(options: argparse.Namespace) -> None:
    if not settings.redis_url():
        raise InputError("A worker needs FISHDASH_REDIS_URL, as in redis://HOST:PORT/0.")
    if options.processes is not None and options.processes < 1:
        raise InputError(f"--processes must be 1 or more, not {options.processes}.")
    from fishdash.serving.cluster.worker import work

    logs.start()
    work(options.processes or threads.available())
