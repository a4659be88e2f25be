"""Takes the manual's pictures of the tabs: `python -m validation.pictures`."""

import tempfile
from pathlib import Path

from benchmarks.tools.browser import LAPTOP, browser, settle
from benchmarks.tools.servers import gunicorn
from fishdash.models import MODELS
from validation.pages import DOCS

if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as folder,
        gunicorn(Path(folder)) as server,
        browser() as driver,
    ):
        driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", LAPTOP)
        for model in MODELS:
            if not model.shares_tab:
                driver.get(f"http://127.0.0.1:{server.port}/{model.name}")
                settle(driver)
                driver.save_screenshot(DOCS / "pictures" / f"{model.name}.png")
