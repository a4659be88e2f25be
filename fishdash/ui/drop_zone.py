"""Where files are chosen or dropped. assets/data.js takes them from here."""

from dash import dcc, html

from fishdash.data.limits import LARGEST_BYTES
from fishdash.ui.ids import attributes
from fishdash.ui.wire import Child


def zone(label: str, *words: Child) -> html.Div:
    parts = [
        html.Button(label, id="choose-files", className="primary"),
        html.Span(list(words)),
        html.Span(id="file-slot", hidden=True),
    ]
    return html.Div(parts, id="drop-zone", **attributes(data_most=str(LARGEST_BYTES)))


def problem() -> html.P:
    return html.P(id="data-problem", className="notice", role="alert")


def straight_to_advice(label: str, *words: Child) -> html.Div:
    """For any page but Your data."""
    stores = [dcc.Store(id="drop-request"), dcc.Store(id="drop-reply")]
    return html.Div([zone(label, *words), problem(), *stores], className="quick-drop")
