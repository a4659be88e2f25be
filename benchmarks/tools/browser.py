"""A headless Chromium, and the time from a slider's move to the redraw."""

import os
import shutil
import tempfile
import time
from pathlib import Path
from statistics import median

from selenium.webdriver import Chrome, ChromeOptions, ChromeService

from benchmarks.tools.measure import Outcome, costlier
from benchmarks.tools.servers import gunicorn

_FLAGS = (
    "headless=new window-size=1366,900 disable-background-networking disable-component-update "
    "disable-sync no-first-run disable-quic disable-dev-shm-usage enable-unsafe-swiftshader"
)
_MOVE_AND_TIME = """
const [name, key, done] = arguments;
const plots = [...document.querySelectorAll(".js-plotly-plot")];
const start = performance.now();
Promise.all(plots.map((plot) => new Promise((drawn) => plot.once("plotly_afterplot", drawn))))
  .then(() => requestAnimationFrame(() => done((performance.now() - start) / 1000)));
document.querySelector(`[data-name=${name}] [role=slider]`)
  .dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
"""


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


def redraw(label: str, page: str, slider: str) -> Outcome:
    """Two steps to the right reach a new value each. One step back reaches a cached one."""
    times: dict[str, list[float]] = {"ArrowRight": [], "ArrowLeft": []}
    with (
        tempfile.TemporaryDirectory() as folder,
        gunicorn(Path(folder)) as server,
        browser() as driver,
    ):
        driver.get(f"http://127.0.0.1:{server.port}/{page}")
        settle(driver)
        for _ in range(7):
            for key, counts in (
                ("ArrowRight", 0),
                ("ArrowRight", 1),
                ("ArrowLeft", 1),
                ("ArrowRight", 0),
            ):
                taken = driver.execute_async_script(_MOVE_AND_TIME, slider, key)
                times[key] += [taken] * counts
                time.sleep(0.4)
    new, cached = median(times["ArrowRight"]), median(times["ArrowLeft"])
    return costlier(f"{label}: slider to redraw, new price against cached", new, cached, 1.5)
