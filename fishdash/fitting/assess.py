"""Chooses what to make of the data."""

from pathlib import PurePath

from fishdash.core.errors import InputError
from fishdash.core.parameters import Values
from fishdash.core.scenario import NAME
from fishdash.data.reading import Reading
from fishdash.fitting import at_age, production
from fishdash.fitting.assessment import Assessment


def methods(reading: Reading) -> list[str]:
    """Those that the data allow, with the default first. SSB is the last resort for a biomass."""
    found = []
    if reading.table_of("numbers"):
        found.append("ages")
    if reading.one_of("catch"):
        if reading.one_of("biomass"):
            found += ["biomass", "index"]
        elif reading.one_of("index"):
            found += ["index", "biomass"] if reading.one_of("ssb") else ["index"]
        elif reading.one_of("ssb"):
            found += ["biomass", "index"]
    return found


def assess(reading: Reading, answers: Values) -> Assessment:
    possible = methods(reading)
    if not possible:
        raise InputError(_lacking(reading))
    method = possible[0] if answers["method"] == "auto" else answers["method"]
    if method not in possible:
        raise InputError(f"method: These data allow {' or '.join(possible)}, but not {method}.")
    if method == "ages":
        return at_age.assess(reading, answers, _name(reading, "Your stock"))
    catch = reading.all_of("catch")[0]
    return production.assess(reading, answers, method, _name(reading, PurePath(catch.file).stem))


def _name(reading: Reading, otherwise: str) -> str:
    text = "".join(filter(str.isprintable, reading.stock or otherwise))
    return NAME.check(text[: NAME.longest])


def _lacking(reading: Reading) -> str:
    if reading.tables:
        return at_age.lacking(reading)
    if reading.one_of("catch"):
        return (
            "Catches alone do not tell how large or how productive a stock is. Add an abundance "
            "index (such as CPUE or a survey) or a biomass, or say which column holds one."
        )
    return "There is no catch. Add a file with catch by year, or say which column holds it."
