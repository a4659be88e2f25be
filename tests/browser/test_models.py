import pytest

import fishdash
from fishdash.models import MODELS
from tests.support import eventually


@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.name)
def test_every_view_shows_pythons_answer_and_draws_its_charts(page, model):
    page.open(model.name)
    for analysis in model.analyses:
        result = fishdash.solve(model.name, analysis.name)
        page.choose(analysis.name)
        page.shows("#answer", result.answer)
        charts = len(result.figures())
        eventually(lambda charts=charts: len(page.all(".js-plotly-plot .plot-container")) == charts)
    assert page.text("#notices") == ""
    assert page.driver.current_url.endswith(f"view={model.analyses[-1].name}")
    page.click("#about-title")
    assert page.one("#about mjx-container svg")
    assert page.all("#about [data-mjx-error]") == []
