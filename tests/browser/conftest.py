import shutil

import pytest
from dash.testing.application_runners import ThreadedRunner
from dash.testing.browser import Browser

from benchmarks.tools.browser import chromium
from fishdash.ui.app import create_app
from tests.browser.page import Page
from tests.support import free_port, unavailable


@pytest.fixture(scope="session")
def browser(tmp_path_factory):
    """One browser and one server for all the tests of a process, as starting them takes seconds."""
    if chromium() is None:
        unavailable("Chromium and its driver are not installed")
    downloads = tmp_path_factory.mktemp("downloads")
    settings = {"options": [chromium()], "download_path": str(downloads), "percy_run": False}
    with ThreadedRunner() as server, Browser("chrome", percy_finalize=False, **settings) as opened:
        server(create_app(), host="127.0.0.1", port=free_port())
        yield opened.driver, server.url, downloads


@pytest.fixture
def page(browser):
    """A new tab with nothing stored. Every test also finds no console error and no other host."""
    driver, address, downloads = browser
    home = driver.current_window_handle
    driver.switch_to.new_window("tab")
    page = Page(driver, address, downloads)
    page.resize(1366, 768)
    try:
        yield page
        page.assert_only_this_host()
        assert page.errors_expected or page.console_errors() == []
    finally:
        page.console_errors()  # Reading the log empties it.
        stored = {"origin": address, "storageTypes": "local_storage"}
        driver.execute_cdp_cmd("Storage.clearDataForOrigin", stored)
        driver.close()
        driver.switch_to.window(home)
        shutil.rmtree(downloads)
        downloads.mkdir()
