import pytest

from benchmarks.browser import chromium
from fishdash.ui.app import create_app
from tests.browser.page import Page
from tests.support import free_port, unavailable


def pytest_setup_options():
    return chromium()


@pytest.fixture
def page(request):
    """A dashboard in a browser. Every test also finds no console error and no other host."""
    if chromium() is None:
        unavailable("Chromium and its driver are not installed")
    dash_duo = request.getfixturevalue("dash_duo")
    dash_duo.server(create_app(), host="127.0.0.1", port=free_port())
    page = Page(dash_duo)
    yield page
    page.assert_only_this_host()
    assert page.errors_expected or page.console_errors() == []
