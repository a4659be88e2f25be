"""What a title, a heading or the name of a file says that an at-age table is."""

import re
from collections.abc import Iterable

from fishdash.data.reading import AGE_ROLES
from fishdash.data.words.headings import OTHER
from fishdash.data.words.spelling import words_of

WEIGHT = "weight"
"""Of a fish, with no word on whether in the stock or in the catch."""

_WEIGHT = r"(weights?|wt|wts|w|waa|mass)"
_BEFORE = r"(\w+ ){0,2}(before|prior to|bef) spaw\w*"
_PHRASES = (
    ("f_before", rf"(f|fishing( mort\w*)?) {_BEFORE}|f before|f ?prop|prop ?f|(harvest|f) spwn"),
    ("m_before", rf"(m|nat\w*( mort\w*)?) {_BEFORE}|m before|m ?prop|prop ?m|m spwn"),
    (OTHER, r"before spawn\w*|spwn|survey\w*|index|tuning|cpue"),
    (OTHER, r"residuals?|res|lengths?|sd|se|cv|pred\w*|d ?sel|dc ?wt"),
    ("selectivity", r"selectivity|selection( pattern)?|sel|exploitation pattern"),
    (OTHER, r"(fraction|frac)(?! mature)"),
    ("maturity", r"maturity|mature|matprop|ogive|mat|propmat"),
    ("natural_mortality", r"nat(ural)? ?mor\w*"),
    ("f", r"fishing mortality|fatage|faa|f at age|harvest"),
    ("catch_weight", rf"wcatch|weca|catchwt|c ?wt|catch\w* .*\b{_WEIGHT}|{_WEIGHT} .*\bcatch\w*"),
    (OTHER, r"landings?|discards?|wland\w*|wdisc\w*|latage|datage|lanum|dinum|wela|wedi"),
    (
        "stock_weight",
        rf"wstock|stockwt|s ?wt|stock (mean )?{_WEIGHT}|{_WEIGHT} (\w+ ){{0,4}}(stock|population)",
    ),
    ("catch_numbers", r"catage|canum|caa|catchn|catch(es)?"),
    (WEIGHT, _WEIGHT),
    ("numbers", r"natage|naa|stockn|stock (n|numbers?)|n at age|population numbers?|abundance"),
    ("numbers", r"^numbers?( at age)?"),
)
_SHORT = {
    **{"n": "numbers", "cn": "catch_numbers", "f": "f", "cw": "catch_weight"},
    **{"sw": "stock_weight", "west": "stock_weight", "mo": "maturity"},
    **{"m": "natural_mortality", "nm": "natural_mortality"},
    **{"pf": "f_before", "pm": "m_before"},
    **dict.fromkeys(("lf", "lw", "dw"), OTHER),
}


def quantity_in(text: str, short: bool = True) -> str:
    """A role, `OTHER` or nothing. `short` allows abbreviations that in a title could be anything."""
    words = words_of(text)
    for role, pattern in _PHRASES:
        if re.search(rf"\b({pattern})\b", words):
            return role
    names = words_of(re.sub(r"[(\[].*", "", text[:200])).split()
    names = [name for name in names if not name.isdigit()]
    return _SHORT.get(names[-1], "") if short and names else ""


def quantity_of_table(title: str, names: Iterable[str]) -> tuple[str, str]:
    """By its title and the names of its sheet and file. If they disagree, `OTHER` and how."""
    by_title = quantity_in(title, short=False)
    by_name = next(filter(None, map(quantity_in, names)), "")
    vague = by_title in (OTHER, "catch_numbers", WEIGHT) and by_name.endswith("weight")
    if vague and not re.search("land|disc|numb", title.lower()):
        by_title = ""
    if by_title and by_name and by_title != by_name:
        titled, named = (
            AGE_ROLES.get(kind, "something else").lower() for kind in (by_title, by_name)
        )
        return OTHER, f"Its title says {titled}, but its name says {named}."
    return by_title or by_name, ""
