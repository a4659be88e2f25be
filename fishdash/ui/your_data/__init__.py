"""The "Your data" page. assets/data.js holds the files, and the server keeps nothing of them."""

from dash import Dash

from fishdash.ui.your_data import fit, loading, quota, stocks
from fishdash.ui.your_data.page import layout

__all__ = ["layout", "register", "stocks"]


def register(app: Dash) -> None:
    loading.register(app)
    quota.register(app)
    fit.register(app)
    stocks.register(app)
