"""Whether an index comes from a survey or from a fishery, as far as its names tell."""

import re

from fishdash.data.words.parts import is_fleet
from fishdash.data.words.spelling import words_of

_SURVEY = re.compile(
    r"survey|acoust|\b(research|scientific|cruise|independent|swept|i?bts|ssb|eggs?|larva[el]"
    r"|tokt\w*|campagnes?|campan[ah]+s?|akust\w+)\b"
)
_CATCH_RATE = re.compile(r"\b[clnd]pue|\bcatch (per|rates?|effort)\b|\b(dependent|logbooks?)\b")


def kind_of_index(heading: str, file: str = "") -> str:
    """`survey`, `fishery` or `unknown`. A survey may use a trawl and report a CPUE, so it leads."""
    if _SURVEY.search(words_of(heading)):
        return "survey"
    if _CATCH_RATE.search(words_of(heading)) or is_fleet(heading):
        return "fishery"
    return "fishery" if re.match(r"[cl]pue", file, re.IGNORECASE) else "unknown"
