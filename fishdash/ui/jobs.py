"""Progress and cancellation of a page's solve.

A page numbers its requests. The solve and the page's polls may reach different processes, so they
meet in the shared cache: one entry holds the newest number, and another the progress.
"""

import json
import re
import time
from collections.abc import Iterator
from contextlib import contextmanager

import flask
from dash import Dash

from fishdash.cache.store import store
from solvers.numerics import progress

_PAGE = re.compile(r"[0-9a-f]{32}")
_CHECK_SECONDS = 0.2
_KEEP_SECONDS = 600


class SupersededError(Exception):
    """The page has cancelled this request, or made a newer one."""


def register(app: Dash) -> None:
    route = f"{app.config.routes_pathname_prefix}_work/<page>/<int:serial>"
    app.server.add_url_rule(route, view_func=_work, methods=["GET", "DELETE"])


@contextmanager
def running(page: str, serial: int) -> Iterator[None]:
    if not _PAGE.fullmatch(page):
        raise SupersededError
    _want(page, serial)
    due = time.monotonic() + _CHECK_SECONDS

    def listen(done: float, label: str) -> None:
        nonlocal due
        if time.monotonic() < due:
            return
        if _wanted(page) > serial:
            raise SupersededError
        report = json.dumps({"serial": serial, "done": done, "label": label})
        store().set(f"progress:{page}", report.encode(), timeout=_KEEP_SECONDS)
        due = time.monotonic() + _CHECK_SECONDS

    with progress.watching(listen):
        yield


def _work(page: str, serial: int) -> flask.Response:
    if not _PAGE.fullmatch(page):
        flask.abort(404)
    if flask.request.method == "DELETE":
        _want(page, serial + 1)
    report = store().get(f"progress:{page}") or b"{}"
    return flask.Response(
        report, mimetype="application/json", headers={"Cache-Control": "no-store"}
    )


def _wanted(page: str) -> int:
    stored = store().get(f"wanted:{page}") or b""
    return int(stored) if stored.isdigit() else 0


def _want(page: str, serial: int) -> None:
    if serial > _wanted(page):
        store().set(f"wanted:{page}", b"%d" % serial, timeout=_KEEP_SECONDS)
