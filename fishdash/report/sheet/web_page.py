"""The sheet as one HTML file of at most four printed pages.

Text from a user's files has no fixed length, so each place for it has a limit.
"""

from collections.abc import Iterator, Sequence
from html import escape
from pathlib import Path

from fishdash.core.findings import Chart
from fishdash.exchange import embedded, scenario_file
from fishdash.report.sheet import drawing
from fishdash.report.sheet.parts import (
    Content,
    Entry,
    Grid,
    Items,
    Part,
    Row,
    Section,
    Settings,
    Tile,
    Words,
    shortened,
)
from fishdash.text import wording

_STYLE = Path(__file__).with_name("sheet.css")
_POLICY = "default-src 'none'; style-src 'unsafe-inline'"
_UNRELIABLE = "Not reliable"
_CHART_HEIGHT, _CRAMPED_CHART_HEIGHT, _LATER_CHART_HEIGHT = 190, 115, 150
_LONG_NAME = 45
_ROOMY = 800
"""With more characters than this above its charts, the first page is set smaller."""
_FAILURES_ROOM, _REASONS_ROOM, _CAUTIONS_ROOM = 800, 900, 330
_ITEM_ROOM, _LINE = 1100, 60
"""An item takes the room of its characters, and on average half a line more."""
_CELL_ROOM, _HEADING_ROOM = 70, 36


def to_html(content: Content) -> str:
    stamp = _UNRELIABLE if content.failures else ""
    footer = f"{stamp}. Not official advice." if stamp else "Not official advice."
    style = _STYLE.read_text("utf-8") + f'@page {{ @bottom-left {{ content: "{footer}"; }} }}'
    cramped = (
        sum(map(len, [content.reasons, content.hardest_test, content.cautions, *content.failures]))
        > _ROOMY
    )
    first_height = _CRAMPED_CHART_HEIGHT if cramped else _CHART_HEIGHT
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{escape(content.name)}: {escape(content.title.lower())}</title>",
        f"<style>{style}</style>\n</head>\n<body><main>",
        f'<div class="page first{" cramped" if cramped else ""}">',
        *_opening(content),
        *(_section(section, first_height, stamp) for section in content.first_page),
        '</div>\n<div class="page">',
        *(_section(section, _LATER_CHART_HEIGHT, stamp) for section in content.later_pages),
        f"<footer>{escape(content.imprint)}</footer>\n</div></main>",
        embedded.as_element(scenario_file.to_compact_text(content.scenario)),
        "</body>\n</html>\n",
    ]
    return "\n".join(lines)


def _opening(content: Content) -> Iterator[str]:
    size = ' class="long"' if len(content.name) > _LONG_NAME else ""
    yield (
        f"<header><p><b>{escape(content.title)}</b><span>{escape(content.standing)}</span></p>"
        f"<h1{size}>{escape(content.name)}</h1></header>"
    )
    if content.failures:
        failures = _items(Items(content.failures, room=_FAILURES_ROOM))
        yield f'<div class="failure"><strong>{_UNRELIABLE}</strong>{failures}</div>'
    yield f'<p class="advice">{escape(content.advice)}</p>'
    yield f'<dl class="tiles">{"".join(map(_tile, content.tiles))}</dl>'
    yield f"<p>{escape(shortened(content.reasons, _REASONS_ROOM))} {escape(content.hardest_test)}</p>"
    if content.cautions:
        cautions = escape(shortened(content.cautions, _CAUTIONS_ROOM))
        yield f'<p class="caution">{cautions} See “How far it can be trusted”.</p>'


def _tile(tile: Tile) -> str:
    alert = ' class="alert"' if tile.entry.alert else ""
    value = escape(f"{tile.entry.text} {tile.unit}".strip())
    return (
        f"<div><dt>{escape(tile.label)}</dt><dd{alert}>{value}</dd>"
        f'<dd class="note">{escape(tile.note)}</dd></div>'
    )


def _section(section: Section, chart_height: int, stamp: str) -> str:
    body = "\n".join(_part(part, chart_height, stamp) for part in section.parts)
    return f"<section><h2>{escape(section.title)}</h2>\n{body}</section>"


def _part(part: Part | Chart, chart_height: int, stamp: str) -> str:
    match part:
        case Words():
            return f"<p>{escape(part.text)}</p>"
        case Items():
            return _items(part)
        case Grid():
            return _grid(part)
        case Settings():
            pairs = (
                f"<div><dt>{escape(label)}</dt><dd>{_short(entry.text, _HEADING_ROOM)}</dd></div>"
                for label, entry, _ in part.rows
            )
            return f'<dl class="settings">{"".join(pairs)}</dl>'
        case Row():
            inside = "".join(_part(item, chart_height, stamp) for item in part.parts)
            return f'<div class="row">{inside}</div>'
        case Chart():
            return (
                f"<figure><h3>{escape(part.title)}</h3>"
                f"{drawing.svg(part.plot, part.title, chart_height, stamp)}"
                f"<figcaption>{drawing.key(part.plot)}</figcaption></figure>"
            )


def _short(text: str, most: int) -> str:
    return escape(shortened(text, most))


def _items(items: Items) -> str:
    """Those that there is no room for are counted."""
    room, lines = items.room, list[str]()
    for text in (shortened(text, min(items.room, _ITEM_ROOM)) for text in items.texts):
        room -= len(text) + _LINE
        if room < 0 and lines:
            left = wording.number(len(items.texts) - len(lines))
            lines.append(f"And {left} more. The workbook and FishDash give each in full.")
            break
        lines.append(text)
    tag = "ol" if items.numbered else "ul"
    inside = "".join(f"<li>{escape(line)}</li>" for line in lines)
    return f"<{tag}>{inside}</{tag}>" if lines else ""


def _grid(grid: Grid) -> str:
    places = range(len(grid.rows)) if grid.printed_rows is None else grid.printed_rows
    if not places:
        return ""
    columns = grid.printed_columns or range(len(grid.headings))
    headings, caption = [grid.headings[k] for k in columns], grid.caption
    if left := len(grid.headings) - len(headings):
        caption += f" The workbook has {wording.count(left, 'more column')}."
    head = "".join(f'<th scope="col">{_short(text, _HEADING_ROOM)}</th>' for text in headings)
    rows = "\n".join(
        ('<tr class="marked">' if place == grid.marked else "<tr>")
        + _cells([grid.rows[place][k] for k in columns if k < len(grid.rows[place])], len(headings))
        + "</tr>"
        for place in places
    )
    return (
        f'<div class="table"><table aria-label="{escape(grid.name)}"><thead><tr>{head}</tr></thead>'
        f'<tbody>{rows}</tbody></table><p class="caption">{escape(caption)}</p></div>'
    )


def _cells(row: Sequence[Entry], columns: int) -> str:
    name, *entries = row
    cells = [f'<th scope="row">{_short(name.text, _CELL_ROOM)}</th>']
    for entry in entries:
        text = _short(entry.text, _CELL_ROOM)
        if len(row) < columns and entry is entries[-1]:
            cells.append(f'<td class="remark" colspan="{columns - len(row) + 1}">{text}</td>')
        elif entry.alert:
            cells.append(f'<td class="figure alert">{text} ▲</td>')
        else:
            cells.append(
                f"<td>{text}</td>" if entry.value is None else f'<td class="figure">{text}</td>'
            )
    return "".join(cells)
