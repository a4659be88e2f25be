"""Writes the pages of the manual that come from code: `python -m validation.pages`."""

from pathlib import Path

from fishdash.models import MODELS, find_model
from validation import SECTIONS
from validation.check import Check, Section
from validation.model_pages import NOTE, markdown_table, method_page, reference_page
from validation.real_stocks import AbsentError

DOCS = Path(__file__).parents[1] / "docs"
_VALIDATION = """# Validation

Each table sets FishDash, at its default settings, beside two kinds of figure:

- **Independent**: from a closed form, or from a separate implementation on a fine grid. The tests
  fail if FishDash is further from it than the tolerance.
- **Published**: from the source that the model's page cites.

The tests also compare each solver with a second method, on inputs other than these."""


def _row(check: Check, tested: bool) -> list[str]:
    figures = (check.ours(), check.reference, check.published)
    ours, reference, published = (
        "" if x is None else f"{float(f'{x + 0.0:.6g}'):.12g}" for x in figures
    )
    limits = [f"{100 * check.within:g}%"] if check.within else []
    limits += [f"{check.or_within:g}"] if check.or_within else []
    tolerance = (" or ".join(limits) or "exact") if tested else ""
    return [check.label, ours, reference, tolerance, published]


def _figures(section: Section) -> str:
    """A table whose real files are absent stays as it is on the page."""
    try:
        rows = [_row(check, section.tested) for check in section.checks]
    except AbsentError:
        rest = (DOCS / "validation.md").read_text("utf-8").partition(f"### {section.title}\n")[2]
        return next(part.strip() for part in rest.split("\n\n") if part.startswith("|"))
    headings = ["Figure", "FishDash", section.sources[0], "Tolerance", section.sources[1]]
    used = [k for k in range(len(headings)) if any(row[k] for row in rows)]
    heading, *body = ([line[k] for k in used] for line in (headings, *rows))
    return markdown_table(heading, body)


def validation_page() -> str:
    parts = [NOTE, _VALIDATION]
    for name, sections in SECTIONS.items():
        parts.append(f"## {find_model(name).label}")
        for section in sections:
            parts += [f"### {section.title}", section.note, _figures(section)]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    for listed in MODELS:
        (DOCS / "models" / f"{listed.name}.md").write_text(method_page(listed), "utf-8")
        (DOCS / "reference" / f"{listed.name}.md").write_text(reference_page(listed), "utf-8")
    (DOCS / "validation.md").write_text(validation_page(), "utf-8")
