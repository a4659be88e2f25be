"""What a title, a heading or the name of a file says that an at-age table is."""

import re

from fishdash.data.reading import AGE_ROLES
from fishdash.data.series.drafts import Matrix
from fishdash.data.series.headings import OTHER, words_of

_WEIGHT = r"(weights?|wt|wts|w|waa|mass)"
_PHRASES = (
    (OTHER, r"before spawn\w*|spwn|[fm] ?prop|prop [fm]|propf|propm|survey\w*|index|tuning|cpue"),
    (OTHER, r"residuals?|res|selectivity|sel|lengths?|sd|se|cv|fraction|frac|pred\w*"),
    ("maturity", r"maturity|mature|matprop|ogive|mat|propmat"),
    ("natural_mortality", r"nat(ural)? ?mor\w*"),
    ("f", r"fishing mortality|fatage|faa|f at age|harvest"),
    ("catch_weight", rf"wcatch|weca|catchwt|catch\w* .*\b{_WEIGHT}|{_WEIGHT} .*\bcatch\w*"),
    (OTHER, r"landings?|discards?|wland\w*|wdisc\w*|latage|datage|lanum|dinum|wela|wedi"),
    (
        "stock_weight",
        rf"wstock|stockwt|stock (mean )?{_WEIGHT}|{_WEIGHT} (\w+ ){{0,4}}(stock|population)",
    ),
    ("catch_numbers", r"catage|canum|caa|catchn|catch(es)?"),
    (OTHER, _WEIGHT),
    ("numbers", r"natage|naa|stockn|stock (n|numbers?)|n at age|population numbers?|abundance"),
    ("numbers", r"^numbers?( at age)?"),
)
_SHORT = {
    **{"n": "numbers", "cn": "catch_numbers", "f": "f", "cw": "catch_weight"},
    **{"sw": "stock_weight", "west": "stock_weight", "mo": "maturity"},
    **{"m": "natural_mortality", "nm": "natural_mortality"},
    **dict.fromkeys(("lf", "lw", "dw", "pf", "pm"), OTHER),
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


def name_quantity(matrix: Matrix, title: str) -> None:
    """By its title and the name of its file, unless they disagree."""
    by_title = quantity_in(title, short=False)
    by_name = next(filter(None, map(quantity_in, matrix.origin.names)), "")
    vague = by_title in (OTHER, "catch_numbers") and by_name.endswith("weight")
    if vague and not re.search("land|disc|numb", title.lower()):
        by_title = ""
    if by_title and by_name and by_title != by_name:
        titled, named = (
            AGE_ROLES.get(kind, "something else").lower() for kind in (by_title, by_name)
        )
        matrix.kind = OTHER
        matrix.remark = f"The title of {matrix.origin} says {titled}, but its name says {named}."
    else:
        matrix.kind = by_title or by_name
