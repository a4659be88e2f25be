"""A model's two pages: its method for a scientist, and its names for a program."""

from collections.abc import Iterable, Iterator, Sequence

from fishdash.core.model import Model
from fishdash.core.parameters import Parameter
from fishdash.core.records import Records
from fishdash.core.scenario import Draft
from fishdash.models import find_model

NOTE = "<!-- Written by `python -m validation.pages`. Change the code, not this page. -->"
_ENDS = ("_low", "_high")


def markdown_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def method_page(model: Model) -> str:
    presets = ((f"{p.label} (`{p.name}`)", p.source) for p in model.presets)
    parts = [NOTE, f"# {model.label}", model.about.read_text("utf-8").strip(), "## Presets"]
    parts.append(markdown_table(("Preset", "Source"), presets))
    parts.append(f"[The reference](../reference/{model.name}.md) lists every setting and figure.")
    return "\n\n".join(parts) + "\n"


def reference_page(model: Model) -> str:
    opening = (
        f"The names that programs use. [{model.label}](../models/{model.name}.md) has the method."
    )
    parts = [NOTE, f"# `{model.name}`", opening, *_parameters(model), *_analyses(model)]
    return "\n\n".join(parts) + "\n"


def _names(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _parameter_row(model: Model, parameter: Parameter) -> tuple[str, ...]:
    first, *others = (parameter.brief(preset.values[parameter.name]) for preset in model.presets)
    differing = [
        f"{text} in `{preset.name}`"
        for preset, text in zip(model.presets[1:], others, strict=True)
        if text != first
    ]
    return (
        f"`{parameter.name}`",
        f"{parameter.label}. {parameter.explanation}",
        parameter.value_unit(model.preset().values),
        parameter.allowed(),
        "; ".join([first, *differing]),
    )


def _parameters(model: Model) -> Iterator[str]:
    yield "## Parameters"
    rows = {p.name: _parameter_row(model, p) for p in model.parameters}
    if model.shares_tab:
        other = find_model(model.shares_tab)
        same = [p.name for p in other.parameters if rows.get(p.name) == _parameter_row(other, p)]
        yield f"As in [`{other.name}`]({other.name}.md): {_names(same)}."
        rows = {name: row for name, row in rows.items() if name not in same}
    headings = ("Name", "Meaning", "Unit", "Allowed", f"In `{model.preset().name}`")
    yield markdown_table(headings, rows.values())
    for listed in model.parameters:
        if isinstance(listed, Records):
            cells = (
                (f"`{c.name}`", f"{c.label}. {c.explanation}", c.unit, c.allowed())
                for c in listed.columns
            )
            yield f"`{listed.name}` is a list of records with these keys:"
            yield markdown_table(("Key", "Meaning", "Unit", "Allowed"), cells)


def _analyses(model: Model) -> Iterator[str]:
    yield "## Analyses"
    defaults, scenario = model.preset().values, Draft(model, model.preset()).checked()
    listed: set[tuple[str, str, str]] = set()
    for analysis in model.analyses:
        keys = analysis.quantities
        rows = [(key, q.name_in(defaults), q.unit_in(defaults)) for key, q in keys.items()]
        ranged = [key for key in keys if all(key + end in keys for end in _ENDS)]
        if len(ranged) < 3:  # So few are worth their own rows.
            ranged = []
        ends = {key + end for key in ranged for end in _ENDS}
        new = [
            (f"`{row[0]}`", *row[1:]) for row in rows if row not in listed and row[0] not in ends
        ]
        yield from (f"### `{analysis.name}`", analysis.description)
        yield markdown_table(("Summary", "Meaning", "Unit"), new)
        if again := [row[0] for row in rows if row in listed]:
            yield f"Also, as above: {_names(again)}."
        if ranged:
            yield f"With `_low` or `_high` added, these give the ends of their range: {_names(ranged)}."
        listed.update(rows)
        tables = scenario.run(analysis).tables
        columns = ((f"`{name}`", _names(table)) for name, table in tables.items())
        yield markdown_table(("Table", "Columns"), columns)
