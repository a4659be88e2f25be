"""Builds the Dash app."""

from typing import NoReturn

import flask
from dash import Dash

from fishdash import settings
from fishdash.cache.store import store, sweep_hourly
from fishdash.core.resources import resource
from fishdash.serving import cluster, compiling, http, logs
from fishdash.ui import files, jobs, reports, routing, shell, solving, tab, your_data

_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
{%metas%}
<title>{%title%}</title>
<link rel="icon" type="image/svg+xml" href="PREFIXassets/logo.svg">
{%css%}
</head>
<body>
<noscript>FishDash needs JavaScript.</noscript>
{%app_entry%}
{%config%}
{%scripts%}
{%renderer%}
</body>
</html>"""


def _pass_on(error: Exception) -> NoReturn:
    """With no handler, Dash prints the error's message, which may quote a user's data."""
    raise error


def create_app() -> Dash:
    settings.check()
    logs.start()
    compiling.announce()
    cluster.join()
    store()
    prefix = settings.url_prefix()
    app = Dash(
        "fishdash",
        title="FishDash",
        url_base_pathname=prefix,
        description="Optimal harvest policies for fisheries.",
        update_title=None,
        assets_folder=str(resource("assets")),
        compress=True,
        health_endpoint="health",
        shared_storage=None,
        enable_mcp=False,
        on_error=_pass_on,
        add_log_handler=False,
        include_pages_meta=False,
        suppress_callback_exceptions=True,
    )
    app.index_string = _PAGE.replace("PREFIX", app.get_relative_path("/"))
    app.server.config.update(COMPRESS_ALGORITHM="gzip", COMPRESS_LEVEL=1)
    app.layout = shell.layout(app.get_asset_url("logo.svg"))
    for part in (routing, tab, solving, files, reports, jobs, your_data):
        part.register(app)
    if prefix != "/":  # For the container's health check, which knows no prefix.
        app.server.add_url_rule(
            "/health", "health", lambda: flask.Response("OK", mimetype="text/plain")
        )
    http.protect(app.server, app.csp_hashes())
    sweep_hourly()
    return app
