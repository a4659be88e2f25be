"""Progress and cancellation of a page's solve.

A page numbers its requests. The solve and the page's polls may reach different processes, so they
meet in the shared cache: one entry holds the newest number, and another the progress.
"""

import json
import re
import time
from collections.abc import Callable
from typing import TypeVar

import flask
from dash import Dash
from dash.exceptions import PreventUpdate

from fishdash.cache.store import store
from fishdash.core.model import Analysis
from fishdash.core.scenario import Scenario
from fishdash.core.study import TOOLS, Study
from fishdash.serving import admission, compiling, http
from fishdash.ui import state
from fishdash.ui.wire import Numbered, Stored

Output = TypeVar("Output")

PAGE = re.compile(r"[0-9a-f]{32}")
_CHECK_SECONDS = 0.2
_KEEP_SECONDS = 600


def register(app: Dash) -> None:
    route = f"{app.config.routes_pathname_prefix}_work/<page>/<int:serial>"
    app.server.add_url_rule(route, view_func=_work, methods=["GET", "DELETE"])


def for_tab(purpose: str, stored: Stored, work: Callable[..., Output], *more: object) -> Output:
    """Runs `work(stored, *more)` for a tab's state."""
    subject, length = described(purpose, *state.unpack(stored))
    return run(subject, length, stored, work, stored, *more)


def described(
    purpose: str, scenario: Scenario, analysis: Analysis, study: Study
) -> tuple[str, admission.Length]:
    """The work's subject in the log, and how long it may be."""
    tool = study.tool if study.tool in TOOLS else "unknown"
    subject = f"{purpose} model={scenario.model.name} view={analysis.name} tool={tool}"
    return subject, "long" if analysis.slow or tool in ("matters", "sweep") else "unknown"


def run(
    subject: str,
    length: admission.Length,
    request: Numbered,
    work: Callable[..., Output],
    *arguments: object,
) -> Output:
    """The work is dropped if its client hangs up, or if `request` has a page that makes a newer one."""
    page, serial = str(request.get("page", "")), int(request.get("serial", 0))
    numbered, gone = bool(PAGE.fullmatch(page)), http.hang_up_test()
    if numbered:
        _want(page, serial)
    due = time.monotonic() + _CHECK_SECONDS

    def listen(done: float, label: str) -> None:
        nonlocal due
        if time.monotonic() < due:
            return
        if gone() or (numbered and _wanted(page) > serial):
            raise admission.SupersededError
        if numbered:
            report = json.dumps({"serial": serial, "done": done, "label": label})
            store().set(f"progress:{page}", report.encode(), timeout=_KEEP_SECONDS)
        due = time.monotonic() + _CHECK_SECONDS

    try:
        return admission.attend(subject, length, listen, work, *arguments)
    except admission.SupersededError:
        raise PreventUpdate from None


def _work(page: str, serial: int) -> flask.Response:
    if not PAGE.fullmatch(page):
        flask.abort(404)
    if flask.request.method == "DELETE":
        _want(page, serial + 1)
    report = store().get(f"progress:{page}") or b"{}"
    if compiling.under_way():
        report = json.dumps({"serial": serial, "label": compiling.LABEL}).encode()
    return flask.Response(
        report, mimetype="application/json", headers={"Cache-Control": "no-store"}
    )


def _wanted(page: str) -> int:
    stored = store().get(f"wanted:{page}") or b""
    return int(stored) if stored.isdigit() else 0


def _want(page: str, serial: int) -> None:
    if serial > _wanted(page):
        store().set(f"wanted:{page}", b"%d" % serial, timeout=_KEEP_SECONDS)
