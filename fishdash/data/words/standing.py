"""Words that mark a row as something other than a finished year of history."""

import re
from typing import Literal

from fishdash.data.words.spelling import words_of

Standing = Literal["", "forecast", "equilibrium", "part", "provisional"]

_PATTERNS: dict[Standing, str] = {
    "equilibrium": r"^(virg|virgin|init|equil|equilibrium)$",
    "forecast": r"fore|forecast\w*|fcast|proj|project(ed|ions?)|pred|predict(ed|ions?)|future"
    r"|progno\w+|previs\w+|proyec\w+|projec(ao|oes)|projete\w*|projektion|vorhersage|framskriv\w+"
    r"|assumed|(intermediate|interim) year|^advi(ce|sed)$",
    "part": r"partial\w*|part (of (the )?)?year|incomplete?|to date|ytd|so far|first half|partiel\w*"
    r"|parcial|incomplet[oa]|unvollstandig|hittil|(jan\w*|up) (to |through )?"
    r"(feb|mar|apr|may|jun|jul|aug|sep|oct|nov)\w*"
    r"|(until|through|thru|as (of|at)|^(data |catch(es)? |landings )?to"
    r"|jusqu (au|en|a fin)|hasta( el)?|ate|bis|til)"
    r" (the )?(end (of )?)?(\d+ (st |nd |rd |th |de )?)?"
    r"(fe[bv]|mar|a[pbv]r|ma[yi]|jun|jul|jui|aug|aout|ago|sep|set|o[ck]t|out|nov)\w*"
    r"|first (\w+ )?(months|quarters?)|(\d|six|nine) months only",
    "provisional": r"prelim\w*|provision\w*|prov|provisoire|provisori[oa]|vorlaufig\w*|forelopig\w*",
}
_COMPILED = {name: re.compile(rf"\b({pattern})\b") for name, pattern in _PATTERNS.items()}


def standing_in(text: str) -> Standing:
    words = words_of(text)
    return next((name for name, pattern in _COMPILED.items() if pattern.search(words)), "")
