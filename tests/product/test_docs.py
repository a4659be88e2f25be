import re

import pytest

from fishdash.models import MODELS
from tests.support import ROOT
from validation import SECTIONS
from validation.pages import DOCS, model_page

PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]


@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.name)
def test_generated_pages_are_current(model):
    hint = "Run: python -m validation.pages"
    assert (DOCS / "models" / f"{model.name}.md").read_text("utf-8") == model_page(model), hint
    page = (DOCS / "validation.md").read_text("utf-8")
    for section in SECTIONS[model.name]:
        assert all(f"| {check.label} |" in page for check in section.checks), hint


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
