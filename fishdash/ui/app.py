"""Builds the Dash app."""

from dash import Dash

from fishdash.cache.store import sweep_hourly
from fishdash.resources import resource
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


def create_app() -> Dash:
    app = Dash(
        "fishdash",
        title="FishDash",
        description="Optimal harvest policies for fisheries.",
        update_title=None,
        assets_folder=str(resource("assets")),
        compress=True,
        health_endpoint="health",
        shared_storage=None,
        enable_mcp=False,
        add_log_handler=False,
        include_pages_meta=False,
        suppress_callback_exceptions=True,
    )
    app.index_string = _PAGE.replace("PREFIX", app.get_relative_path("/"))
    app.server.config.update(COMPRESS_ALGORITHM="gzip", COMPRESS_LEVEL=1)
    app.layout = shell.layout(app.get_asset_url("logo.svg"))
    for part in (routing, tab, solving, files, reports, jobs, your_data):
        part.register(app)
    sweep_hourly()
    return app
