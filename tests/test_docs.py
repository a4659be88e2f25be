import os
import re
import shlex
import subprocess

import pytest

from fishdash.exchange import scenario_file
from fishdash.models import MODELS
from fishdash.report.sheet.by_biomass import PROVEN
from tests.support import ROOT
from validation import SECTIONS
from validation.model_pages import method_page, reference_page
from validation.pages import DOCS

PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]


@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.name)
def test_generated_pages_are_current(model):
    hint = "Run: python -m validation.pages"
    for folder, written in (("models", method_page), ("reference", reference_page)):
        assert (DOCS / folder / f"{model.name}.md").read_text("utf-8") == written(model), hint
    page = (DOCS / "validation.md").read_text("utf-8")
    for section in SECTIONS[model.name]:
        assert all(f"| {check.label} |" in page for check in section.checks), hint


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize(
    "page", [page for page in PAGES if "```" in page.read_text("utf-8")], ids=lambda page: page.name
)
def test_commands_and_examples_run(page, command, tmp_path, monkeypatch):
    """Blocks marked `sh`, `python` and `json` are run. tests/test_installation.py runs the scripts."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "assets").symlink_to(ROOT / "assets")
    for language, block in re.findall(r"```(\w+)\n(.*?)```", page.read_text("utf-8"), re.DOTALL):
        if language == "python":
            exec(block, {})
        elif language == "json":
            assert scenario_file.read_bytes(block.encode(), page.name).checked()
        for line in block.replace("\\\n", " ").splitlines() if language == "sh" else ():
            program, *arguments = shlex.split(line, comments=True)
            if program == "fishdash":
                status, _, errors = command(*arguments)
                assert status == 0, (line, errors)
            elif program == "echo":
                subprocess.run(line, shell=True, check=True)
            else:
                assert os.access(ROOT / program, os.X_OK), line


def test_the_readme_about_and_the_sheet_quote_the_proving_ground():
    headline = re.search(r"\*\*(Managing .*)\*\*", (DOCS / "coverage.md").read_text("utf-8"))[1]
    assert headline == PROVEN
    for page in (ROOT / "README.md", MODELS[0].about):
        assert headline in " ".join(page.read_text("utf-8").split())
