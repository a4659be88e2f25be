"""The glossary at the end of the guide, and links to it from any text."""

import re
from dataclasses import dataclass
from functools import cache

from dash import html

from fishdash.core.resources import resource
from fishdash.text.wording import slug
from fishdash.ui.ids import attributes
from fishdash.ui.wire import Child

HEADING = "## Glossary"
_TOO_COMMON = ("f", "Policy")


@dataclass(frozen=True)
class Term:
    words: str
    meaning: str

    @property
    def anchor(self) -> str:
        return "small-f" if self.words == "f" else slug(self.words).replace("_", "-")


def guide() -> str:
    return resource("docs/guide.md").read_text(encoding="utf-8")


@cache
def terms() -> tuple[Term, ...]:
    rows = re.findall(r"^\| (.+?) \| (.+) \|$", guide().partition(HEADING)[2], re.MULTILINE)
    return tuple(Term(*row) for row in rows[1:])


def linked(text: str) -> list[Child]:
    """The first mention of each term becomes a link."""
    parts: list[Child] = []
    seen = set()
    pattern, by_word = _index()
    for position, piece in enumerate(pattern.split(text)):
        term = by_word[piece.lower()] if position % 2 else None
        parts.append(_link(piece, term) if term and term not in seen else piece)
        seen.add(term)
    return parts


def links_beyond(label: str, text: str) -> list[html.A]:
    """Links to the terms in a label that a text does not mention."""
    pattern, by_word = _index()
    known = {by_word[word.lower()] for word in pattern.split(text)[1::2]}
    named = {by_word[word.lower()]: word for word in pattern.split(label)[1::2]}
    return [_link(word, term) for term, word in named.items() if term not in known]


def more_on(label: str) -> list[Child]:
    """For the help of a control, whose label cannot be a link."""
    pattern, by_word = _index()
    if not (found := pattern.search(label)):
        return []
    term = by_word[found[0].lower()]
    return [" ", _link("More", term, f"More on {term.words}")]


def _link(text: str, term: Term, label: str | None = None) -> html.A:
    return html.A(
        text,
        href=f"help#{term.anchor}",
        title=term.meaning,
        className="route term",
        **(attributes(aria_label=label) if label else {}),
    )


@cache
def _index() -> tuple[re.Pattern[str], dict[str, Term]]:
    pairs = [(w, term) for term in terms() for w in term.words.split(", ") if w not in _TOO_COMMON]
    pairs.sort(key=lambda pair: -len(pair[0]))
    # A symbol must match as it is written, and "Value" only where it heads a label.
    forms = [
        re.escape(word) if word.isupper() or word == "Value" else f"(?ai:{re.escape(word)})"
        for word, _ in pairs
    ]
    return re.compile(rf"\b({'|'.join(forms)})\b"), {word.lower(): term for word, term in pairs}
