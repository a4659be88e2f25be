"""The dashboard as a user handles it."""

import time

from selenium.common import StaleElementReferenceException
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By

from tests.support import eventually


class Page:
    def __init__(self, driver, address, downloads):
        self.driver, self.address, self.downloads = driver, address, downloads
        self.errors_expected = False
        self.driver.implicitly_wait(0)

    def open(self, link, until="ready"):
        self.driver.get("about:blank")
        self.driver.get(f"{self.address}/{link}")
        if until:
            self.reaches(until)

    def run(self, script, *arguments):
        return self.driver.execute_script(script, *arguments)

    def state(self):
        return self.run("return document.body.dataset.state")

    def reaches(self, state="ready"):
        eventually(lambda: self.state() == state)

    def all(self, selector):
        return self.driver.find_elements(By.CSS_SELECTOR, selector)

    def one(self, selector):
        return eventually(lambda: self.all(selector), 30)[0]

    def click(self, selector):
        element = self.one(selector)
        eventually(element.is_displayed, 30)
        self.run("arguments[0].scrollIntoView({block: 'center'})", element)
        element.click()

    def text(self, selector):
        return self.run("return document.querySelector(arguments[0])?.textContent ?? ''", selector)

    def shows(self, selector, words):
        eventually(lambda: words in self.text(selector))

    def entry(self, name):
        return self.run(f"return document.querySelector('[data-name={name}] input')?.value")

    def type(self, name, text):
        self.fill(f"[data-name={name}] input", text)

    def fill(self, selector, text):
        box = self.one(selector)
        self.run("const fold = arguments[0].closest('details'); if (fold) fold.open = true", box)
        box.send_keys(Keys.CONTROL, "a", Keys.NULL, Keys.BACKSPACE, str(text), Keys.ENTER)

    def choose(self, value):
        self.click(f"label:has(input[value='{value}'])")

    def drag(self, name, pixels):
        thumb = self.one(f"[data-name={name}] [role=slider]")
        ActionChains(self.driver).drag_and_drop_by_offset(thumb, pixels, 0).perform()

    def plot(self, name):
        selector = f"[id*='-{name}\"'] .js-plotly-plot:has(.nsewdrag)"
        time.sleep(0.3)
        return self.one(selector)

    def downloaded(self, selector, name):
        def press():
            try:
                return self.click(selector) or True
            except StaleElementReferenceException:
                return False

        eventually(press)
        return eventually(lambda: [p for p in self.downloads.glob(name) if p.stat().st_size])[0]

    def resize(self, width, height):
        size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)

    def upload(self, selector, *paths):
        self.one(f"{selector} input[type=file]").send_keys("\n".join(map(str, paths)))

    def console_errors(self):
        return [line for line in self.driver.get_log("browser") if line["level"] == "SEVERE"]

    def assert_only_this_host(self):
        asked = self.run("return performance.getEntriesByType('resource').map((e) => e.name)")
        assert [name for name in asked if not name.startswith(self.address)] == []
