"""What every page has: the header, and the place for its content."""

from dash import dcc, html

from fishdash.models import MODELS
from fishdash.ui.ids import attributes
from fishdash.ui.resources import resource
from fishdash.version import __version__


def layout(logo: str) -> html.Div:
    brand = html.A([html.Img(src=logo, alt=""), "FishDash"], href="./", className="brand route")
    return html.Div(
        [
            html.Header([brand, html.Nav(id="nav", **attributes(aria_label="Pages"))]),
            html.Div(id="page"),
            html.Footer(f"FishDash {__version__}"),
            dcc.Store(id="address"),
            dcc.Store(id="page-name"),
        ]
    )


def navigation(current: str) -> list[html.A]:
    pages = [(model.name, model.label, "") for model in MODELS] + [("help", "Help", "aside")]
    return [
        html.A(
            label,
            href=name,
            className=f"route {place}",
            **attributes(aria_current="page" if name == current else "false"),
        )
        for name, label, place in pages
    ]


def help_page() -> html.Main:
    guide = resource("docs/guide.md").read_text(encoding="utf-8")
    return html.Main(dcc.Markdown(guide), className="prose sheet-of-paper")


def missing_page(reason: str) -> html.Main:
    return html.Main([html.H1("Page not found"), html.P(reason)], className="prose sheet-of-paper")
