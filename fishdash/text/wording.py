"""Figures as a manager reads them."""

import math
import re
from collections.abc import Callable, Sequence

_SCALES = ((1e12, " tn"), (1e9, " bn"), (1e6, " m"))


def number(value: float, digits: int = 3) -> str:
    """At least `digits` significant digits, and the whole of a large number up to a million."""
    size = abs(value)
    if size == 0:
        return "0"
    if not 1e-4 <= size < 1e15:
        return f"{value:.{digits - 1}e}".replace("-", "−")
    for scale, word in ((1e12, "trillion"), (1e9, "billion"), (1e6, "million")):
        if size >= scale:
            return f"{number(value / scale, digits)} {word}"
    places = max(digits - 1 - math.floor(math.log10(size)), 0)
    text = f"{value:,.{places}f}"
    return (text.rstrip("0").rstrip(".") if places else text).replace("-", "−")


def about(value: float) -> str:
    """Rounded for a sentence, to within about 1%: 648 is 650, 1143 is 1,140."""
    if value == 0:
        return "0"
    unit = 10.0 ** (math.floor(math.log10(abs(value))) - 2)
    lead = abs(value) / unit
    step = unit * (10 if lead >= 400 or abs(value) < 100 else 5 if lead >= 200 else 1)
    return number(round(value / step) * step)


def money_scale(size: float) -> tuple[float, str]:
    return next(((scale, word) for scale, word in _SCALES if size >= scale), (1.0, ""))


def money(value: float, currency: str) -> str:
    rounded = float(f"{abs(value):.3g}")
    scale, suffix = money_scale(rounded)
    amount = number(rounded / scale) if rounded >= 0.005 else "0"
    return f"{'−' if value < 0 and amount != '0' else ''}{currency} {amount}{suffix}".strip()


def millions(value: float, currency: str) -> str:
    """For the models that count money in millions."""
    return money(1e6 * value, currency)


def chance(probability: float, places: int = 0, limit: float = 0.05) -> str:
    """Never 0% or 100%: neither a simulation nor a model can rule a thing out.

    Near the limit, which is ICES's unless given, it has the digits that show which side it is on.
    """
    if probability <= 0.005 and limit >= 0.01:
        return "under 1%"
    if probability <= 0.0005:
        return "under 0.1%"
    if probability >= 0.995:
        return "over 99%"
    return f"{100 * probability:.{max(places, chance_places(probability, limit))}f}%"


def chance_places(probability: float, limit: float) -> int:
    """The decimals of a percentage that put it on the right side of the limit."""
    fewest = int(abs(probability - limit) < 0.005 or probability <= 0.005)
    for places in range(fewest, 4):
        if (round(100 * probability, places) > round(100 * limit, 9)) == (probability > limit):
            break
    return places


def about_chance(probability: float, limit: float) -> str:
    """As in "about 3%", for a sentence that must not read as a promise."""
    text = chance(probability, limit=limit)
    return f"about {text}" if text[0].isdigit() else text


def portion(share: float) -> str:
    """Reads as a chance does, but may be none or all."""
    return f"{share:.0%}" if share in (0, 1) else chance(share)


def percent(share: float, signed: bool = False) -> str:
    """To two digits, but a share that is round as it stands, such as a typed 12.5%, is kept whole."""
    value = round(100 * share, 2)
    digits = 4 if math.isclose(value, 100 * share, rel_tol=1e-12) else 2
    return f"{'+' if signed and value > 0 else ''}{number(value, digits)}%"


def or_dash(words: Callable[[float], str]) -> Callable[[float], str]:
    """The same words, but a dash for a figure that does not exist."""
    return lambda value: "–" if math.isnan(value) else words(value)


def count(amount: float, noun: str) -> str:
    return f"{number(amount)} {noun}{'' if amount == 1 else 's'}"


def listing(items: Sequence[str], conjunction: str = "and") -> str:
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} {conjunction} {items[-1]}"


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def chance_of(probability: float, event: str, limit: float = 0.05) -> str:
    """As in "a 64% chance of collapse"."""
    text = chance(probability, limit=limit)
    if not text[0].isdigit():
        return f"{text.replace(' ', ' a ')} chance of {event}"
    return f"{'an' if text.startswith(('8', '11%', '18%')) else 'a'} {text} chance of {event}"


def slug(text: str) -> str:
    """A user's words as part of a column's name or a file's."""
    return re.sub(r"[\W_]+", "_", text.lower()).strip("_")


def without_options(message: object) -> str:
    """Messages give the command line's options in brackets."""
    return re.sub(r" \(--[^)]*\)", "", str(message))
