import time
from importlib import metadata

import pytest

from fishdash.models import MODELS
from tests.support import eventually

AXE = next(f for f in metadata.files("selenium-axe-python") if f.name == "axe.min.js").read_text(
    "utf-8"
)
# Plotly draws its own markup.
CHECK = "axe.run({exclude: ['.js-plotly-plot']}, {resultTypes: ['violations']}).then(arguments[0])"
CUT_OFF = """
return [...document.querySelectorAll(arguments[0])].filter((part) => {
  const { left, right, bottom } = part.getBoundingClientRect();
  return left < 0 || right > innerWidth || bottom > innerHeight || part.scrollWidth > part.clientWidth;
}).map((part) => part.textContent);
"""


def faults(page):
    eventually(lambda: not page.all("[aria-busy=true]"))
    time.sleep(0.4)  # Until the labels are added.
    page.run(
        "for (const fold of document.querySelectorAll('aside details, "
        ".records details')) fold.open = true"
    )
    page.run(f"if (!window.axe) {{ {AXE} }}")
    found = [
        (violation["id"], node["html"][:160])
        for violation in page.driver.execute_async_script(CHECK)["violations"]
        for node in violation["nodes"][:3]
        if violation["impact"] in ("serious", "critical")
    ]
    page.resize(390, 800)
    eventually(lambda: page.run("return document.documentElement.scrollWidth <= innerWidth"), 10)
    page.resize(1366, 768)
    return found


@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.name)
def test_a_tab_passes_axe_and_fits_a_phone(page, model):
    page.open(model.name)
    assert faults(page) == []


@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.name)
def test_a_phone_shows_every_tile_and_download_on_its_first_screen(page, model):
    page.resize(390, 844)
    page.open(model.name)
    assert page.all("#tiles > div")
    assert page.run(CUT_OFF, "#tiles :is(div, dt, dd), .toolbar button:not(.menu *)") == []


def test_the_studies_pass_axe_and_fit_a_phone(page):
    """They are the same in every tab."""
    page.open("seasonal-cod?view=profit&vary=discount_rate=::2")
    page.click("#keep")
    for tool, words in (("compare", "pinned scenario"), ("sweep", "discount rate")):
        page.choose(tool)
        page.shows("#answer", words)
        page.reaches()
        assert faults(page) == []


def test_the_other_pages_pass_axe_and_fit_a_phone(page):
    for link, selector in (
        ("", ".start"),
        ("help", ".prose table"),
        ("your-data", "[data-example]"),
    ):
        page.open(link, until=None)
        page.one(selector)
        assert faults(page) == []
    page.click("[data-example]")
    page.shows("#fit-results", "MSY")
    page.reaches()
    assert faults(page) == []
