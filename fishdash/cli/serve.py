"""Serve the dashboard."""

import argparse
import logging

from fishdash import settings
from fishdash.core.errors import InputError
from fishdash.serving.http import LARGEST_REQUEST

_SPARE_THREADS = 16  # Beyond the queue, for cached views, progress and /health.


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1", help="where to listen (default 127.0.0.1)")
    parser.add_argument("--port", type=int, default=8050, help="default 8050; 0 picks a free one")


def run(options: argparse.Namespace) -> None:
    from waitress import create_server

    from fishdash.serving.warm_up import solve_ahead
    from fishdash.ui.app import create_app

    if not 0 <= options.port <= 65535:
        raise InputError(f"--port must be from 0 to 65535, not {options.port}.")
    app = create_app()
    try:
        server = create_server(
            app.server,
            host=options.host,
            port=options.port,
            threads=settings.queue_length() + _SPARE_THREADS,
            ident="FishDash",
            channel_request_lookahead=1,  # Lets a solve see that its client has gone.
            max_request_body_size=2 * LARGEST_REQUEST,
            inbuf_overflow=LARGEST_REQUEST,  # So that no upload is written to disk.
        )
    except (OSError, ValueError) as error:
        raise InputError(
            f"Cannot listen on {options.host}, port {options.port}: "
            f"{getattr(error, 'strerror', None) or error}. Choose another --host or --port."
        ) from None
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    port = getattr(server, "effective_port", options.port)
    host = f"[{options.host}]" if ":" in options.host else options.host
    path = app.get_relative_path("/")
    print(f"FishDash is at http://{host}:{port}{path} (Ctrl+C stops it)", flush=True)
    solve_ahead()
    server.run()
