import pytest

import fishdash
from fishdash.models import MODELS
from tests.support import eventually

LAPTOP, PHONE = (1366, 768), (390, 844)
CHART_IN_SIGHT = """
scrollTo(0, 0);
const { top, bottom } = document.querySelector("#exhibits .dash-graph").getBoundingClientRect();
return (Math.min(bottom, innerHeight) - top) / (bottom - top);
"""


@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.name)
def test_every_view_shows_pythons_answer_and_a_chart_on_the_first_screen(page, model):
    page.open(model.name)
    for analysis in model.analyses:
        result = fishdash.solve(model.name, analysis.name, preset=model.opening_preset.name)
        page.choose(analysis.name)
        page.shows("#answer", result.answer)
        charts = len(result.figures())
        eventually(lambda charts=charts: len(page.all(".js-plotly-plot .plot-container")) == charts)
        titles = page.run("return [...document.querySelectorAll('.card h2')].map(h => h.innerText)")
        assert len(set(titles)) == len(titles)
        for screen in (PHONE, LAPTOP):
            page.resize(*screen)
            assert page.run(CHART_IN_SIGHT) > 0.8, (analysis.name, screen)
    assert page.text("#notices") == ""
    assert page.driver.current_url.endswith(f"view={model.analyses[-1].name}")
    page.click("#about-title")
    assert page.one("#about mjx-container svg")
    assert page.all("#about [data-mjx-error]") == []


def test_a_phone_folds_the_settings_away_unless_one_needs_mending(page):
    page.resize(*PHONE)
    page.open("seasonal-cod")
    assert not page.one("#settings").is_displayed()
    page.click("#fold-settings")
    page.type("first_cost", 5)
    eventually(lambda: "first_cost=5" in page.driver.current_url)
    page.click("#fold-settings")
    assert not page.one("#settings").is_displayed()
    page.open("seasonal-cod?first_cost=dear")
    eventually(page.one("#settings").is_displayed)


def test_the_plan_is_offered_beside_the_policy(page):
    page.open("seasonal-cod")
    result = fishdash.solve("seasonal-cod")
    for button, name in (("#download-plan", "steady_plan"), ("#download-csv", "policy")):
        heading = page.downloaded(button, f"*-{name}.csv").read_text().splitlines()[0]
        assert heading.split(",") == list(result.tables[name])
    page.choose("profit")
    eventually(lambda: not page.one("#download-plan").is_displayed())
