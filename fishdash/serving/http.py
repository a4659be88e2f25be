"""Headers, the limit on a request's size, and plain words for whatever goes wrong."""

import select
import socket
from collections.abc import Callable, Sequence
from typing import Any

import flask
from werkzeug.exceptions import HTTPException

from fishdash.core.errors import InputError
from fishdash.data.limits import LARGEST_BYTES, megabytes
from fishdash.serving.logs import log_fault

LARGEST_REQUEST = LARGEST_BYTES * 3 // 2
"""Files travel in base 64, which adds a third."""

_POLICY = {
    "default-src": "'none'",
    "script-src": "'self'",
    "style-src": "'self' 'unsafe-inline'",  # Dash and Plotly write their styles into the page.
    "img-src": "'self' data: blob:",
    "connect-src": "'self'",
    "base-uri": "'none'",
    "form-action": "'none'",
    "frame-ancestors": "'none'",
}
_HEADERS = {
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Referrer-Policy": "no-referrer",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Permissions-Policy": "camera=(), microphone=(), geolocation=()",
}


def protect(server: flask.Flask, script_hashes: Sequence[str]) -> None:
    sources = _POLICY | {"script-src": " ".join([_POLICY["script-src"], *script_hashes])}
    policy = "; ".join(f"{name} {allowed}" for name, allowed in sources.items())
    server.config.update(MAX_CONTENT_LENGTH=LARGEST_REQUEST)

    @server.after_request
    def add_headers(response: flask.Response) -> flask.Response:
        response.headers.update(_HEADERS | {"Content-Security-Policy": policy})
        if flask.request.method == "POST":
            response.headers["Cache-Control"] = "no-store"
        return response

    server.register_error_handler(Exception, _explain)


def hang_up_test() -> Callable[[], bool]:
    """Tells, on any thread, whether this request's client has gone."""
    environ = flask.request.environ
    if gone := environ.get("waitress.client_disconnected"):
        return lambda: bool(gone())
    connection: Any = environ.get("gunicorn.socket")

    def closed() -> bool:
        try:
            readable = select.select([connection], [], [], 0)[0]
            return bool(readable) and not connection.recv(1, socket.MSG_PEEK)
        except ValueError:  # A socket with TLS, or too high a number, cannot be asked.
            return False
        except OSError:
            return True

    return closed if connection else lambda: False


def _explain(error: Exception) -> flask.Response | HTTPException:
    if isinstance(error, InputError):
        status, text = 400, str(error)
    elif isinstance(error, HTTPException) and error.code == 413:
        status, text = 413, f"This request is too large: the limit is {megabytes(LARGEST_REQUEST)}."
    elif isinstance(error, HTTPException):
        return error
    else:
        log_fault(error)
        status, text = 500, "The server could not follow this request. Reload the page."
    return flask.Response(text, status, mimetype="text/plain")
