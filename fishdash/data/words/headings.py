"""What a heading, or the name of a file, says that a column is."""

import re
from dataclasses import dataclass
from functools import lru_cache

from fishdash.data.words import unit_words
from fishdash.data.words.parts import is_part, is_within
from fishdash.data.words.spelling import compact, in_brackets, without_brackets, words_of

OTHER = "other"
"""Known to be something that FishDash does not use, such as a price."""
BOUND = "bound"
"""An end of a confidence interval."""
EXTRA = "extra"
"""Catch that a total may or may not hold, such as bycatch."""
CATCHES = ("catch", "landings", "discards")

_YEAR = re.compile(
    r"(ts|fishing|catch|calendar|data|model)?(years?|yrs?)c?|yy(yy)?|season|timec?"
    r"|anos?|anio|anno|annees?|an|campagne|(fang)?jahre?|jaar|(fangst)?aa?r|arstall|vuosi|rok"
    r"|date|fecha|datum|dato|rowlabels"
)
_END_OF_SPAN = r"(time|year|date|period|t)?({})(time|year|date)?"
_BOUND = re.compile(
    r"\b(low|high|lo|hi|lower|upper|lwr|upr|lcl|ucl|lci|uci|ci|min|max)\b"
    r"|^(low|high)(ssb|f|rec)|^(ssb|f|fbar|rec|tsb)(low?|hi(gh)?)$"
)
# "SD 25" is a subdivision of the Baltic.
_ERROR = re.compile(
    r"\b(se|cv|sd(?! [23]\d)|std|stdev|stderr|logse|logsd|selog|sdlog|(standard )?error)\b"
)
_RATE = re.compile(
    r"\b(catch(es)?|landings|captur[ae]s?|prises?|fangst|fang)"
    r" (rates?|(per|par|por|pr|pro|je) \w+( (d|de|of))?( (effort|esfuerzo|esforco|innsats))?)\b"
    r"|\bfangstrater?\b|\beinheitsfang\b"
)
_QUOTA = r"tacc?s?|quotas?|\w*quote|\w*kvoter?|cuotas?|advice|advised|abc|acl|ofl"
_MONEY = r"price|cost|revenue|dollars|usd|eur(os?)?|nok|prix|preis|precio|preco|erlose?"
_OTHER = re.compile(
    rf"\b({_QUOTA}|{_MONEY}|effort|days|hours|hooks|boats|vessels|trips"
    r"|depletion|year (class|code)|cohort"
    r"|pred|predicted|fit|fitted|forecast|residuals?|log|ln|limit|target|trigger|virgin|unfished"
    r"|[bf]?msy|[bf]?lim|ratio|[a-z]?over|per|percent|share|proportion|cumulative|change|temperature"
    r"|length|age|logbook|value|mean weight|valeur|valor|wert|\w*verdi"
    r"|catch (n|numbers?)|allowable|allowed|agreed|recommended|projected|reference"
    r"|released alive|live (discards|releases))\b"
)
_EXTRA = re.compile(r"\b(bms|ibc|unallocated|by ?catch(es)?|unreported|iuu|misreport\w*)\b")
_EFFORT = re.compile(
    r"\b(effort|esfuerzo|esforco|\w*aufwand|\w*innsats|days|hours|hooks|trips|boats|vessels|jours"
    r"|dias|horas|heures|seetage|fangstdogn)\b|^obs e$"
)
_NOT_ABUNDANCE = re.compile(
    r"\b(var|variance|n|nobs|stations?|samples?|tows|hauls|depth|recruit\w*|rec|yoy|juveniles?"
    r"|nao|amo|enso|pdo|sst|temp|temperature|climate|upwelling|condition|vuln)\b"
)
_SYNONYMS = (
    (r"\b(discard\w*|unwanted) (catch(es)?|biomass)\b|\bbiomass discarded\b", "discards"),
    (r"\b(retained|wanted|landed|landings) (catch(es)?|biomass)\b|\bbiomass landed\b", "landings"),
    (r"\b(catch|harvested|yield) biomass\b|\bbiomass (caught|harvested)\b", "catch"),
    (
        r"\b(total( fishing)?|fishery) mortality(?=.* (m?t|kt|tonnes?|tons?|kg|lbs?|pounds)\b)",
        "catch",
    ),
    (r"\b(total dead|dead catch|(dead|total) removals|landings (and|plus) discards)\b", "catch"),
    (r"\b(gesamt|total|jahres|ars)(?=fang|anland|biomas|landing)", "total "),
)
_NOT_AN_AMOUNT = re.compile(
    r"\b(f|rates?|per|fraction|pct|prop|mortality|survival|n|mean|average)\b"
)
_PER_EFFORT = re.compile(
    r"(/|\bper )\s*(\d+ ?)?"
    r"(h|hr|hour|tow|haul|trip|day|hook|set|pot|trap|km|nm|ha|unit effort|jour|heure|trait|mar[eé]e"
    r"|d[ií]a|hora|lance|viaje|tag|stunde|hol|d[oø]gn)s?\d?\b"
)
# In a time series of Stock Synthesis, the catch of fleet 1 is "dead(B):_1".
_SYNTHESIS = re.compile(r"(dead|sel|enc|retain) ([bn]) (\d+)|obs cat \d+|bio smry")
_KINDS = {
    "index": r"[clnd]?pue|\w*index|indices?|\w*indeks|idx|survey"
    r"|relative (abundance|biomass)|abondance|abundancia|abundanz|tokt"
    r"|^(abundance|bt|it|i|obs i)( \d)?$",
    "ssb": r"ssb|spawning( stock)?( biomass)?|spawner biomass|mature biomass|^stock size$"
    r"|spawn bio(mass)?|gytebestand\w*|laicher\w*|biomass?[ae] (feconde|reproduct\w+|desovante)",
    "biomass": r"(stock |t )?biomass[ae]?|biomasa|tbiomass|tsb|totbio|^(tb|b|bio|b \d+ plus)$",
    "f": r"fishing (mortality|pressure)|fbar|fmort|^(mean )?f( bar)?( \d+)*$",
    "recruitment": r"recruitment|recruits?|re[ck]rut(ement|amento|ierung|tering)|reclutamiento"
    r"|^(rec|recr|r)( \d+)?$",
    "discards": r"discards?|discarded|rejets|descartes?|rejeicoes|ruckwurfe?|utkast",
    "landings": r"landings?|landed|desembar(ques?|cos?)|descargas|debarquements?|landinger|landet"
    r"|retained"
    r"|anlandung(en)?",
    "catch": r"catch(es)?|caton|yield|harvest(?! rate)|removals|capturas?|captures?|prises?"
    r"|fangst(er|mengde|kvantum)?|fange?|fangmengen?|kvantum|rundvekt|afli|^(ct|c|tc|obs c)$",
}
_PATTERNS = {kind: re.compile(rf"\b({pattern})\b") for kind, pattern in _KINDS.items()}
_FILLERS = re.compile(
    r"tota(l(e|es|s|t)?|ux|is)|tot|grand|sum|annual|annuelles?|anua(l|les|is)|all|obs|observed"
    r"|weight|wt|(ins)?gesamt|overall|combined|alle|areas|gears|fleets|countries|de|des|du|del|en|em"
)


@dataclass(frozen=True)
class Meaning:
    kind: str = ""
    """A role, one of `CATCHES`, `EXTRA`, `OTHER` or `BOUND`. Empty if the heading tells nothing."""
    qualifier: str = ""
    """The remaining words, which may name a fleet or a stock."""


def is_year_heading(cell: str) -> bool:
    return bool(cell) and bool(_YEAR.fullmatch(compact(without_brackets(cell))))


def is_second_year_heading(cell: str) -> bool:
    """Of an index that has its own years, as in SPiCT's timeI."""
    return bool(
        re.fullmatch(
            r"(survey|index|cpue)year|year(survey|index|cpue|i|\d)|timei\d?", compact(cell)
        )
    )


def is_start_heading(cell: str) -> bool:
    return bool(
        re.fullmatch(_END_OF_SPAN.format("start|begin|from|debut|inicio|von|fra"), compact(cell))
    )


def is_end_heading(cell: str) -> bool:
    return bool(re.fullmatch(_END_OF_SPAN.format("end|stop|to|fin|fim|bis|til"), compact(cell)))


def is_money(heading: str) -> bool:
    return bool(re.search(rf"\b({_MONEY}|\w+ value)\b", words_of(heading)))


def is_quota(label: str) -> bool:
    """And nothing else, unlike "Quota fleet"."""
    words = words_of(without_brackets(label))
    return bool(re.fullmatch(rf"((agreed|total|annual|of|ices) )*({_QUOTA})", words))


def mentions_quota(text: str) -> bool:
    return bool(re.search(rf"\b({_QUOTA})\b", words_of(text)))


def may_be_abundance(heading: str) -> bool:
    """Not if it describes the sampling, the environment or the recruits alone."""
    return not _NOT_ABUNDANCE.search(words_of(without_brackets(heading)))


@lru_cache(maxsize=4096)
def meaning_of(heading: str) -> Meaning:
    if column := _SYNTHESIS.fullmatch(words_of(heading)):
        dead = column.group(1, 2) == ("dead", "b")
        return Meaning("catch", f"fleet {column[3]}") if dead else Meaning(OTHER)
    if is_within(heading):
        return Meaning(OTHER)
    heading = re.sub(r"(?i)catch\s*[/÷]\s*effort|rend[ei]m\w+(?=.*/)", "cpue", heading)
    inside = words_of(in_brackets(heading))
    words = f"{words_of(without_brackets(heading))} | {inside}"
    for synonym, plain in _SYNONYMS:
        words = re.sub(synonym, plain, words)
    words = _RATE.sub("cpue", words.partition("|")[0].strip())
    words = re.sub(r"(?<=\w) (at )?ages?( \d+)+( plus)?", _age_suffix(words), words)
    if _BOUND.search(words):
        return Meaning(BOUND)
    error = _ERROR.search(words_of(heading))
    whole = " ".join(_ERROR.sub(" ", words).split())
    kept = _rest(whole)
    if _EXTRA.search(whole) and not re.search(r"pue\b|index", whole):
        return Meaning(EXTRA, kept)
    for phrase in (whole, kept):
        for kind, pattern in _PATTERNS.items():
            if pattern.search(phrase):
                return _checked(kind, heading, _rest(pattern.sub(" ", phrase)), bool(error))
    if _EFFORT.search(whole):
        other = error or _OTHER.search(_EFFORT.sub(" ", whole))
        return Meaning(OTHER if other else "effort", _rest(_EFFORT.sub(" ", whole)))
    if error:
        return Meaning("index_error", kept)
    rest = " ".join(word for word in kept.split() if word != "value")
    return Meaning(OTHER if _OTHER.search(rest) else "", rest)


def hints_in(text: str) -> set[str]:
    """The kinds that it mentions, whatever else it says."""
    words = _RATE.sub("cpue", words_of(text))
    kinds = {kind for kind, pattern in _PATTERNS.items() if pattern.search(words)}
    return {"catch" if kind in CATCHES else kind for kind in kinds}


def kind_of_file(name: str) -> str:
    """What the columns of a file of this name are, when their headings name only fleets."""
    words = words_of(name)
    ends = " ".join(words.split()[:1] + words.split()[-1:])
    if _ERROR.search(ends) and _ERROR.search(words):
        return "" if "catch" in words else "index_error"
    words = re.sub(r"^(catch(?!es)|cpue)", r"\1 ", words)
    kinds = [kind for kind, pattern in _PATTERNS.items() if pattern.search(words)]
    return kinds[0] if len(kinds) == 1 and not _OTHER.search(words) else ""


def _age_suffix(words: str) -> str:
    """An age leaves recruitment, F and biomass what they are, but not a catch."""
    return r"\g<0>" if re.search("catch|land|disc", words) else ""


def _rest(phrase: str) -> str:
    words = phrase.split()
    return " ".join(
        w for w in words if not _FILLERS.fullmatch(w) and not unit_words.WORDS.fullmatch(w)
    )


def _checked(kind: str, heading: str, rest: str, error: bool) -> Meaning:
    if error:
        return Meaning("index_error" if kind == "index" else OTHER, rest)
    inside = words_of(in_brackets(heading))
    if kind in CATCHES:
        rest = _rest(_PATTERNS["catch"].sub(" ", rest)) if len(rest) > 2 else rest
        rest = rest or (_rest(inside) if is_part(inside) else "")
    if kind == "index":
        other = re.search(r"\b(effort|price|pred\w*|fit|fitted|residuals?|log|ln|year)\b", rest)
        if other or inside in ("log", "ln"):
            return Meaning(OTHER, rest)
        return Meaning(kind if may_be_abundance(heading) else "", rest)
    if kind in ("biomass", "ssb") and re.search(r"\b(recruit\w*|juveniles?|immature)\b", rest):
        return Meaning("", rest)
    if kind in ("biomass", "ssb") and re.search(r"\b(index|rel|relative)\b", f"{rest} {inside}"):
        return Meaning("index", rest)
    if kind in ("biomass", "ssb", "catch", "landings") and _PER_EFFORT.search(heading.lower()):
        return Meaning("index", rest)
    doubtful = "%" in heading or "/" in re.sub(r"/\s*(y|yr|year)\b", "", heading.lower())
    doubtful |= bool(re.search(r"\b(pred\w*|log|ln|numbers?|usd|eur)\b", inside)) and (
        kind not in ("recruitment", "biomass", "ssb") or "number" not in inside
    )
    if kind == "f" and re.search("land|disc|rel", rest):
        doubtful = True
    if kind in CATCHES and _NOT_AN_AMOUNT.search(f"{rest} {inside}"):
        doubtful = True
    return Meaning(OTHER if doubtful or _OTHER.search(rest) else kind, rest)
