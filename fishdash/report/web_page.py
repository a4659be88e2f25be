"""The report as one HTML file that needs no network."""

import base64
import hashlib
import json
import re
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from pathlib import Path

import numpy as np
from plotly.offline import get_plotlyjs

from fishdash.charts.packing import packed
from fishdash.core.findings import Cell, Chart, Exhibit, Sheet
from fishdash.core.resources import resource
from fishdash.core.typed_numbers import write_number
from fishdash.exchange import scenario_file
from fishdash.report.content import Report
from fishdash.studies.outcome import Outcome

_HERE = Path(__file__).parent
_MOST_COLUMNS = 12


def to_html(report: Report) -> str:
    scripts = [
        get_plotlyjs(),
        resource("assets/pictures.js").read_text("utf-8"),
        (_HERE / "report.js").read_text("utf-8"),
    ]
    hashes = (
        base64.b64encode(hashlib.sha256(script.encode()).digest()).decode() for script in scripts
    )
    allowed = " ".join(f"'sha256-{digest}'" for digest in hashes)
    policy = (
        f"default-src 'none'; style-src 'unsafe-inline'; img-src data: blob:; script-src {allowed}"
    )
    body = [
        f"<h1>{escape(report.title)}</h1>",
        f'<p class="imprint">{escape(report.imprint)}</p>',
        "<noscript><p>The charts need JavaScript.</p></noscript>",
        *(part for section in report.sections for part in _section(section)),
        _list(report.remarks, "warnings"),
        *_assumptions(report),
        f"<section><h2>Sources</h2>{_list(report.sources())}</section>",
        *_scenarios(report),
        *(f"<script>{script}</script>" for script in scripts),
    ]
    return "\n".join(
        [
            '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
            f'<meta http-equiv="Content-Security-Policy" content="{policy}">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f"<title>{escape(report.title)}</title>",
            f"<style>{(_HERE / 'report.css').read_text('utf-8')}</style>\n</head>\n<body><main>",
            *body,
            "</main></body>\n</html>\n",
        ]
    )


def _section(outcome: Outcome) -> Iterator[str]:
    findings = outcome.findings
    yield f'<section><div class="opening"><h2>{escape(outcome.title)}</h2>'
    yield f'<p class="answer">{escape(findings.answer)}</p><dl>'
    for figure in outcome.tiles:
        note = f"<small>{escape(figure.note)}</small>" if figure.note else ""
        yield f"<div><dt>{escape(figure.label)}</dt><dd>{escape(figure.text)}{note}</dd></div>"
    yield f'</dl>{_list(list(map(str, findings.warnings)), "warnings")}</div><div class="exhibits">'
    for exhibit in findings.exhibits():
        in_relief = isinstance(exhibit, Chart) and "scene" in exhibit.figure["layout"]
        if not in_relief:  # That is no use on paper.
            yield _exhibit(exhibit)
    if findings.summary and len(outcome.figures) > len(outcome.headline):
        rows = [[Cell(figure.name), Cell(figure.text)] for figure in outcome.figures]
        yield _exhibit(Sheet("figures", "Every figure", "", ["", "Value"], rows, wide=False))
    yield "</div></section>"


def _exhibit(exhibit: Exhibit) -> str:
    if isinstance(exhibit, Chart):
        figure = {"data": packed(exhibit.figure["data"]), "layout": exhibit.figure["layout"]}
        data = json.dumps(figure, default=lambda item: item.tolist()).replace("<", "\\u003c")
        content = f'<div class="chart"></div><script type="application/json">{data}</script>'
        buttons = "".join(
            f'<button data-picture="{form}">{form.upper()}</button>' for form in ("png", "svg")
        )
    else:
        content, buttons = "".join(_slices(exhibit)), ""
    caption = re.sub(r" ?\bClick [^.]*\.", "", exhibit.caption)  # That works only in the tab.
    classes = "card wide" if exhibit.wide else "card"
    return (
        f'<figure class="{classes}"><h3>{escape(exhibit.title)}</h3>{content}'
        f"<figcaption><span>{escape(caption)}</span> {buttons}</figcaption></figure>"
    )


def _slices(sheet: Sheet) -> Iterator[str]:
    """Paper cannot scroll, so a table of many columns goes on below."""
    columns = np.arange(1, len(sheet.headings))
    for part in np.array_split(columns, -(-len(columns) // _MOST_COLUMNS)):
        kept = [0, *part]
        rows = ([row[k] for k in kept] for row in sheet.rows)
        yield _table([sheet.headings[k] for k in kept], rows, sheet.marked)


def _table(
    headings: Sequence[str], rows: Iterable[Sequence[Cell]], marked: int | None = None
) -> str:
    head = "".join(
        f'<th scope="col">{escape(text)}</th>' if text else "<td></td>" for text in headings
    )
    lines = [
        ('<tr class="marked">' if position == marked else "<tr>")
        + f'<th scope="row">{escape(name.text)}</th>'
        + "".join(
            f"<td{' class=alert' if cell.alert else ''}>{escape(cell.text)}</td>" for cell in cells
        )
        + "</tr>"
        for position, (name, *cells) in enumerate(rows)
    ]
    return f"<table><thead><tr>{head}</tr></thead><tbody>{''.join(lines)}</tbody></table>"


def _list(texts: Sequence[str], kind: str = "") -> str:
    items = "".join(f"<li>{escape(text)}</li>" for text in texts)
    return f'<ul class="{kind}">{items}</ul>' if items else ""


def _assumptions(report: Report) -> Iterator[str]:
    rows = [
        [
            Cell(row.parameter.label),
            *(Cell(text, alert=len(set(row.texts)) > 1) for text in row.texts),
        ]
        for row in report.assumptions()
        if row.used
    ]
    yield '<section class="assumptions"><h2>Assumptions</h2>'
    yield _table(["", *report.names], rows)
    for title, headings, cells in report.tables():
        yield f"<h3>{escape(title)}</h3>"
        yield _table(headings, ([Cell(_text(cell)) for cell in row] for row in cells))
    yield "</section>"


def _text(cell: object) -> str:
    if isinstance(cell, int | float):
        return write_number(cell)
    return "–" if cell is None else str(cell)


def _scenarios(report: Report) -> Iterator[str]:
    """What only a program reads is folded away, and is not printed."""
    yield (
        '<section class="files"><h2>To reproduce this</h2><p>Save a scenario below as a file, and '
        "use Open scenario in FishDash.</p>"
    )
    copies = []
    for name, scenario in zip(report.names, report.scenarios, strict=True):
        text = json.dumps(scenario_file.to_document(scenario), ensure_ascii=False)
        address = f"data:application/json;base64,{base64.b64encode(text.encode()).decode()}"
        link = f'<a download="scenario.json" href="{address}">Save as a file</a>'
        yield f"<h3>{escape(name)} {link}</h3>"
        copies.append(f"<pre>{escape(text, quote=False)}</pre>")
    command = f"fishdash report FILE… --analysis {report.analysis.name} --output report.html"
    yield f"<details><summary>For programs</summary><p><code>{command}</code></p>"
    yield from copies
    yield "</details></section>"
