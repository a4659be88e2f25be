"""The side panel's help, and the sliders of its empty boxes."""

import pytest

import fishdash
from fishdash.models import MODELS
from fishdash.models.your_stock.blanks import applying
from tests.support import eventually

WRAPPED = """
for (const fold of document.querySelectorAll("aside details:has(.control)")) fold.open = true;
for (const control of document.querySelectorAll("aside .control")) control.classList.remove("hidden");
const lines = [...document.querySelectorAll("aside .control:not(.records) > .help")];
return [lines.length, lines.filter((line) => line.offsetHeight > 20).map((line) => line.innerText)];
"""


@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.name)
def test_help_takes_one_line(page, model):
    page.open(model.name, until=None)
    page.one("aside .control")
    count, wrapped = page.run(WRAPPED)
    assert count > 5
    assert wrapped == []


def test_more_unfolds_the_rest(page):
    page.open("seasonal-cod")
    rest = page.one("[data-name=mature_floor] .help > p")
    assert not rest.is_displayed()
    page.click("[data-name=mature_floor] .more")
    assert "binds the optimum too" in rest.text


def test_an_empty_boxs_slider_rests_at_what_applies_and_follows_it(page):
    def position():
        return float(
            page.one("[data-name=mature_floor] [role=slider]").get_attribute("aria-valuenow")
        )

    page.open("seasonal-cod")
    assert position() == 849
    page.type("mature_floor", 500)
    eventually(lambda: position() == 500)
    page.type("mature_floor", "")
    eventually(lambda: position() == 849)
    page.type("mature_survival", 0.6)
    eventually(lambda: 0 < position() < 800)
    page.reaches()
    assert page.entry("mature_floor") == ""
    assert "mature_floor" not in page.driver.current_url
    start = position()
    page.drag("mature_floor", 20)
    eventually(lambda: start < float(page.entry("mature_floor") or 0) < start + 400)


def test_a_slider_that_needs_the_assessment_rests_at_its_result_after_one_move(page):
    page.open("your-stock?assumptions=robust&futures=500")
    page.run('for (const fold of document.querySelectorAll("aside details")) fold.open = true;')
    page.type("seed", 4711)
    page.reaches()
    values = fishdash.solve("your-stock", futures=500, seed=4711, assumptions="robust").parameters
    blim = dict(applying(values))["blim"]
    slider = page.one("[data-name=blim] [role=slider]")
    rounded = pytest.approx(float(f"{blim:.3g}"))  # The slider's scale is logarithmic.
    eventually(lambda: 10 ** float(slider.get_attribute("aria-valuenow")) == rounded)
