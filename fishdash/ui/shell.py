"""What every page has: the header, and the place for its content."""

from dash import dcc, html

from fishdash.models import MODELS
from fishdash.ui.ids import attributes
from fishdash.version import __version__


def layout(logo: str) -> html.Div:
    brand = html.A([html.Img(src=logo, alt=""), "FishDash"], href="./", className="brand route")
    return html.Div(
        [
            html.Header([brand, html.Nav(id="nav", **attributes(aria_label="Pages"))]),
            html.Div(id="page"),
            *_status(),
            html.Footer(f"FishDash {__version__}"),
            dcc.Store(id="address"),
            dcc.Store(id="page-name"),
        ]
    )


def _status() -> list[html.Div]:
    """assets/solving.js fills in the progress, and shows the part that applies."""
    working = [
        html.Span(id="progress-label"),
        html.Progress(id="progress-bar", max="1", **attributes(aria_label="Progress")),
        html.Button("Cancel", id="cancel"),
    ]
    halted = [html.Span(id="halt-reason"), html.Button("Solve again", id="retry")]
    return [
        html.Div(working, id="progress", className="floating"),
        html.Div(halted, id="halted", className="floating", role="alert"),
    ]


def navigation(current: str) -> list[html.A]:
    pages = [(model.name, model.label, "") for model in MODELS if not model.shares_tab]
    pages += [("your-data", "Your data", "aside"), ("help", "Help", "aside")]
    return [
        html.A(
            label,
            href=name,
            className=f"route {place}",
            **attributes(aria_current="page" if name == current else "false"),
        )
        for name, label, place in pages
    ]
