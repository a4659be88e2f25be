"""A headless Chromium."""

import os
import shutil
import time

from selenium.webdriver import Chrome, ChromeOptions, ChromeService

LAPTOP = {"width": 1366, "height": 768, "deviceScaleFactor": 1, "mobile": False}
_FLAGS = (
    "headless=new window-size=1366,900 disable-background-networking disable-component-update "
    "disable-sync no-first-run disable-quic disable-dev-shm-usage enable-unsafe-swiftshader"
)


def chromium() -> ChromeOptions | None:
    """None if the browser or its driver is not installed."""
    browsers = map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))
    browser, driver = next(filter(None, browsers), None), shutil.which("chromedriver")
    if not browser or not driver:
        return None
    os.environ["SE_CHROMEDRIVER"] = driver
    options = ChromeOptions()
    options.binary_location = browser
    for flag in _FLAGS.split():
        options.add_argument(f"--{flag}")
    if os.name == "posix" and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    return options


def browser() -> Chrome:
    options = chromium()
    if options is None:
        raise SystemExit("This benchmark needs Chromium and chromedriver.")
    return Chrome(options, ChromeService(os.environ["SE_CHROMEDRIVER"]))


def settle(driver: Chrome) -> None:
    for _ in range(600):
        if driver.execute_script("return document.body.dataset.state === 'ready'"):
            break
        time.sleep(0.1)
    time.sleep(1.5)
