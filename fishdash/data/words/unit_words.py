"""Units as files write them."""

import re
from collections.abc import Mapping

from fishdash.data.units import FISH, KILOGRAMS, TONNES
from fishdash.data.words.spelling import words_of

UNITS_OF_ROLE: Mapping[str, Mapping[str, float]] = {
    **dict.fromkeys(("catch", "biomass", "ssb"), TONNES | FISH),
    **dict.fromkeys(("recruitment", "numbers", "catch_numbers"), FISH),
    **dict.fromkeys(("stock_weight", "catch_weight"), KILOGRAMS),
}

_SCALES = (
    (1e12, r"trillions?|1?(,?000){4}"),
    (1e9, r"billions?|1?(,?000){3}|10\^9|1?e\+?0?9"),
    (
        1e6,
        r"millions?|millione[rn]|millones|milhoes|ne6|mill|mio|mln|mn|1?(,?000){2}|10\^6|1?e\+?0?6",
    ),
    (1e3, r"tusen|tausend|tsd|thsd|thous|ths|milliers|miles|þús"),
    (1e3, r"thousands?|ne3|1?,?000s?|10\^3|1?e\+?0?3|k"),
)
_MASSES = (
    (1e6, r"mmt"),
    (1e3, r"kt|ktonnes?|ktons?|kilotonnes?|kilotons?|kmt|tmt"),
    (1.0, r"t|mt|tonnes?|metric tons?|tonn|toneladas?|tonnen|q tlw|tlw"),
    (1e-3, r"kgs?|kilos?|kilograms?"),
    (1e-6, r"g|grams?|grammes?"),
    (TONNES["lb"], r"lbs?|pounds?"),
)
_COUNTS = r"fish|numbers?|individuals|animals|recruits|e00"
_MASS = "|".join(pattern for _, pattern in _MASSES)
# "mil" is a thousand in Spanish and a million in English, and "103" is 10³ that lost its superscript.
_UNCLEAR_SCALE = re.compile(rf"\b(m|mm|mil|mille|th|bn|lakhs?|10\d|0+)\W+({_MASS})\b")
_BEFORE_MASS = re.compile(rf"[(\[][^)\]]*?(\w+)[ .]+(?:metric )?(?:{_MASS})\b")
_NO_SCALE = re.compile(
    r"in|of|de|en|i|x|q|metric|units?|weight|wt|live|round|wet|whole|gutted|dressed|total"
    r"|catch|landings|biomass|ssb"
)
WORDS = re.compile(
    "|".join([*(pattern for _, pattern in (*_SCALES, *_MASSES)), "metric|tons?|in|of|x"])
)
"""Matches a word of a heading that belongs to its unit."""


def unit_in(text: str, role: str) -> str:
    """Empty unless the text states one of the role's units beyond doubt.

    A word such as "recruits" is a unit only in brackets: as a heading it may well be thousands.
    """
    units = UNITS_OF_ROLE.get(role, {})
    if re.search(r"(?<![A-Za-z])Mt\b", text):  # A million tonnes to some, one to others.
        return ""
    words = text[:1000].lower().replace("³", "^3").replace("⁶", "^6")
    words = re.sub(r"(?<=\d)[ .](?=000)", "", re.sub(r"[_'’×*]|\bx(?=\d)", " ", words))
    words = re.sub(r"(?<=00)(?=t|kg|lb)", " ", words)
    words = re.sub(r"(/|\bper )\s*(y|yr|year)\b", " ", words)
    scale = 1.0
    for factor, pattern in _SCALES:
        words, count = re.subn(rf"(?<![\w,])({pattern})(?![\w^])", " ", words)
        scale *= factor**count
    if re.search(r"/|%|\bper\b|\b10+\b|\bhundreds?\b|\b1?e\d", words):
        return ""
    if _UNCLEAR_SCALE.search(words) or not all(
        map(_NO_SCALE.fullmatch, _BEFORE_MASS.findall(words))
    ):
        return ""  # An unknown word before the unit may well multiply it.
    masses = [factor for factor, pattern in _MASSES if re.search(rf"\b({pattern})\b", words)]
    if "t" in units:  # A catch or a stock is weighed, unless its unit says that it is counted.
        counted = not masses and re.search(rf"[(\[][^)\]]*\b({_COUNTS})\b", words)
        units = FISH if counted else TONNES
    if units is FISH:
        stated = scale > 1 or re.search(rf"[(\[]\s*({_COUNTS})\s*[)\]]", words)
        size = scale if stated and not masses else 0.0
    else:
        size = scale * masses[0] * (1e3 if units is KILOGRAMS else 1) if len(masses) == 1 else 0.0
    return next((unit for unit, value in units.items() if abs(size / value - 1) < 1e-9), "")


def is_rate(unit: str) -> bool:
    """As "kg per hour" or "n/haul". An amount per year is none."""
    words = re.sub(r"(/|\bper )\s*(y|yr|year|a|an|año|ano|jahr|år)\b", " ", unit.lower())
    return bool(re.search(r"/|\b(per|pr|par|por|pro)\b|[a-z]\s?\^?-[12]\b", words))


def is_count(unit: str) -> bool:
    """Of animals, as "millions" with no word of weight."""
    words = words_of(unit)
    counted = re.search(rf"\b({_COUNTS}|nos?|n|ne [369]|(thousand|million|billion)s?)\b", words)
    return bool(counted) and not re.search(rf"\b({_MASS}|tons?)\b", words)


def is_unit(text: str) -> bool:
    """It holds a unit, and nothing else."""
    words = words_of(text).split()
    named = all(WORDS.fullmatch(word) or re.fullmatch(_COUNTS, word) for word in words)
    return named or text.startswith(("(", "[")) or "%" in text or bool(re.search(r"[a-z]/", text))
