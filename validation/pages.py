"""Writes the pages of the manual that come from code: `python -m validation.pages`."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from fishdash.core.model import Model
from fishdash.core.records import Records
from fishdash.core.scenario import Draft
from fishdash.models import MODELS, find_model
from validation import SECTIONS
from validation.check import Check, Section
from validation.real_stocks import AbsentError

DOCS = Path(__file__).parents[1] / "docs"
_NOTE = "<!-- Written by `python -m validation.pages`. Change the code, not this page. -->"
_VALIDATION = """# Validation

Each table sets FishDash, at its default settings, beside two kinds of figure:

- **Independent**: from a closed form, or from a separate implementation on a fine grid. The tests
  fail if FishDash is further from it than the tolerance.
- **Published**: from the source that the model's page cites.

The tests also compare each solver with a second method, on inputs other than these."""


def markdown_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def model_page(model: Model) -> str:
    defaults = model.preset().values
    parts = [_NOTE, f"# {model.label} (`{model.name}`)", model.about.read_text("utf-8").strip()]
    presets = ((f"`{preset.name}`", preset.label, preset.source) for preset in model.presets)
    parts += ["## Presets", markdown_table(("Name", "Label", "Source"), presets), "## Parameters"]
    parameters = (
        (
            f"`{p.name}`",
            f"{p.label}. {p.help}",
            p.value_unit(defaults),
            p.allowed(),
            *(p.brief(preset.values[p.name]) for preset in model.presets),
        )
        for p in model.parameters
    )
    names = (f"`{preset.name}`" for preset in model.presets)
    parts += [markdown_table(("Name", "Meaning", "Unit", "Allowed", *names), parameters)]
    for listed in model.parameters:
        if isinstance(listed, Records):
            cells = (
                (f"`{c.name}`", f"{c.label}. {c.help}", c.unit, c.allowed()) for c in listed.columns
            )
            parts += [f"`{listed.name}` is a list of records with these keys:"]
            parts += [markdown_table(("Key", "Meaning", "Unit", "Allowed"), cells)]
    parts.append("## Analyses")
    for analysis in model.analyses:
        summary = (
            (f"`{key}`", quantity.label_in(defaults), quantity.unit_in(defaults))
            for key, quantity in analysis.quantities.items()
        )
        tables = Draft(model, model.preset()).checked().run(analysis).tables
        columns = (
            (f"`{name}`", ", ".join(f"`{column}`" for column in table))
            for name, table in tables.items()
        )
        parts += [f"### `{analysis.name}`", analysis.description]
        parts += [markdown_table(("Summary", "Meaning", "Unit"), summary)]
        parts += [markdown_table(("Table", "Columns"), columns)]
    return "\n\n".join(parts) + "\n"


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
    parts = [_NOTE, _VALIDATION]
    for name, sections in SECTIONS.items():
        parts.append(f"## {find_model(name).label}")
        for section in sections:
            parts += [f"### {section.title}", section.note, _figures(section)]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    for listed in MODELS:
        (DOCS / "models" / f"{listed.name}.md").write_text(model_page(listed), "utf-8")
    (DOCS / "validation.md").write_text(validation_page(), "utf-8")
