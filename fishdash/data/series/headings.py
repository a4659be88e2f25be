"""What a heading, or the name of a file, says that a column is."""

import re
import unicodedata
from dataclasses import dataclass

from fishdash.data import unit_words

OTHER = "other"
"""Known to be something that FishDash does not use, such as effort."""
BOUND = "bound"
"""An end of a confidence interval."""

_YEAR = re.compile(
    r"(ts|fishing|catch|calendar|data|model)?(years?|yrs?)c?|yy(yy)?|season|timec?"
    r"|ano|anno|annee|an|jahr|jaar|aa?r|vuosi|rok"
)
_BOUND = re.compile(
    r"\b(low|high|lo|hi|lower|upper|lwr|upr|lcl|ucl|lci|uci|ci|min|max)\b"
    r"|^(low|high)(ssb|f|rec)|^(ssb|f|fbar|rec|tsb)(low?|hi(gh)?)$"
)
# "SD 25" is a subdivision of the Baltic.
_ERROR = re.compile(
    r"\b(se|cv|sd(?! [23]\d)|std|stdev|stderr|logse|logsd|selog|sdlog|(standard )?error)\b"
)
_RATE = re.compile(r"\b(catch(es)?|landings) (rates?|per \w+( effort)?)\b")
_OTHER = re.compile(
    r"\b(effort|days|hours|hooks|boats|vessels|trips|tac|quota|advice|advised|price|cost|revenue"
    r"|pred|predicted|fit|fitted|forecast|residuals?|log|ln|limit|target|trigger|virgin|unfished"
    r"|[bf]?msy|[bf]?lim|ratio|[a-z]?over|per|percent|share|proportion|cumulative|change|temperature"
    r"|length|age|bms|ibc|logbook|unallocated|custom|value|usd|eur|nok|mean weight|by catch"
    r"|catch (n|numbers?)|allowable|allowed|agreed|recommended|projected|abc|acl|ofl)\b"
)
_NOT_ABUNDANCE = re.compile(
    r"\b(var|variance|n|nobs|stations?|samples?|tows|hauls|depth|recruit\w*|rec|yoy|juveniles?"
    r"|nao|amo|enso|pdo|sst|temp|temperature|climate|upwelling|condition)\b"
)
_SYNONYMS = (
    (r"\b(discard\w*|unwanted) (catch(es)?|biomass)\b|\bbiomass discarded\b", "discards"),
    (r"\b(retained|wanted|landed|landings) (catch(es)?|biomass)\b|\bbiomass landed\b", "landings"),
    (r"\b(catch|harvested|yield) biomass\b|\bbiomass (caught|harvested)\b", "catch"),
)
_VERSION = re.compile(
    r"\b(official|estimated?s?|ices|wg|reported|nominal|reconstructed|corrected|revised|old|new(?= ?$)"
    r"|original|scenario|alt|alternative|base)\b"
)
_SPECIES = re.compile(r"[A-Z][a-z]{3,}[ ._]([a-z]{3,}(us|um|is|a|i|ae|ens|ax)|spp?\.?)")
_NOT_AN_AMOUNT = re.compile(r"\b(f|rates?|fraction|pct|prop|mortality|survival|n|mean|average)\b")
_KINDS = {
    "index": r"[cln]pue|index|indices|indice|indeks|idx|survey|relative (abundance|biomass)"
    r"|^(abundance|bt|it|i|obs i)$",
    "ssb": r"ssb|spawning( stock)?( biomass)?|spawner biomass|mature biomass|^stock size$",
    "biomass": r"(stock |t )?biomass[ae]?|biomasa|tbiomass|tsb|totbio|^(tb|b|bio|b \d+ plus)$",
    "f": r"fishing (mortality|pressure)|fbar|fmort|^(mean )?f( bar)?( \d+)*$",
    "recruitment": r"recruitment|recruits?|^(rec|recr|r)( \d+)?$",
    "discards": r"discards?",
    "landings": r"landings?|landed|desembarques|debarquements|landinger",
    "catch": r"catch(es)?|caton|yield|harvest(?! rate)|removals|capturas?|captures?|fangst|fang"
    r"|afli|^(ct|c|tc|obs c)$",
}
_PATTERNS = {kind: re.compile(rf"\b({pattern})\b") for kind, pattern in _KINDS.items()}
_FILLERS = frozenset(
    {
        "total",
        "totals",
        "totalt",
        "tot",
        "grand",
        "sum",
        "annual",
        "all",
        "obs",
        "observed",
        "weight",
        "wt",
    }
)
_FLEET = re.compile(
    r"\b(fleet|gear|trawl\w*|long ?lines?|gill ?nets?|seine\w*|purse|pots?|traps?|hand ?lines?"
    r"|commercial|recreational|artisanal|industrial|inshore|offshore|foreign|domestic|ll|ps)\b"
)


@dataclass(frozen=True)
class Meaning:
    kind: str = ""
    """A role, "landings", "discards", `OTHER`, `BOUND`, or empty if the heading tells nothing."""
    qualifier: str = ""
    """The remaining words, which may name a fleet or a stock."""


def words_of(text: str) -> str:
    """Lower case with no accents, split at punctuation, capitals and digits."""
    text = unicodedata.normalize("NFKD", text[:200])
    text = "".join(letter for letter in text if not unicodedata.combining(letter))
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", text)
    return " ".join(re.findall(r"[^\W\d_]+|\d+", text.lower()))


def compact(text: str) -> str:
    return words_of(text).replace(" ", "")


def is_year_heading(cell: str) -> bool:
    return bool(cell) and bool(_YEAR.fullmatch(compact(_without_brackets(cell))))


def is_second_year_heading(cell: str) -> bool:
    """Of an index that has its own years, as in SPiCT's timeI."""
    return bool(
        re.fullmatch(
            r"(survey|index|cpue)year|year(survey|index|cpue|i|\d)|timei\d?", compact(cell)
        )
    )


def is_fleet(qualifier: str) -> bool:
    return bool(_FLEET.search(qualifier))


def may_be_fleet(heading: str) -> bool:
    """Not if it names a species, or one version of the whole catch."""
    words = words_of(heading)
    return is_fleet(words) or not (_VERSION.search(words) or _SPECIES.fullmatch(heading))


def may_be_abundance(heading: str) -> bool:
    """Not if it describes the sampling, the environment or the recruits alone."""
    return not _NOT_ABUNDANCE.search(words_of(_without_brackets(heading)))


def meaning_of(heading: str) -> Meaning:
    bare = _without_brackets(heading)
    words = _RATE.sub("cpue", words_of(bare))
    words = re.sub(r"(?<=\w) (at )?ages?( \d+)+( plus)?", _age_suffix(words), words)
    for synonym, plain in _SYNONYMS:
        words = re.sub(synonym, plain, words)
    if _BOUND.search(words):
        return Meaning(BOUND)
    error = _ERROR.search(words_of(heading))
    words = _ERROR.sub(" ", words)
    whole = words.split()
    kept = [w for w in whole if w not in _FILLERS and not unit_words.WORDS.fullmatch(w)]
    for phrase in (" ".join(whole), " ".join(kept)):
        for kind, pattern in _PATTERNS.items():
            if pattern.search(phrase):
                return _checked(kind, heading, _rest(pattern.sub(" ", phrase)), bool(error))
    if error:
        return Meaning("index_error", " ".join(kept))
    rest = " ".join(word for word in kept if word != "value")
    return Meaning(OTHER if _OTHER.search(rest) else "", rest)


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
    return " ".join(w for w in words if w not in _FILLERS and not unit_words.WORDS.fullmatch(w))


def _checked(kind: str, heading: str, rest: str, error: bool) -> Meaning:
    if error:
        return Meaning("index_error" if kind == "index" else OTHER, rest)
    inside = words_of(" ".join(re.findall(r"[(\[](.*?)[)\]]", heading[:200])))
    if kind == "index":
        other = re.search(r"\b(effort|price|pred\w*|fit|fitted|residuals?|log|ln|year)\b", rest)
        if other or inside in ("log", "ln"):
            return Meaning(OTHER, rest)
        return Meaning(kind if may_be_abundance(heading) else "", rest)
    if kind in ("biomass", "ssb") and re.search(r"\b(recruit\w*|juveniles?|immature)\b", rest):
        return Meaning("", rest)
    if kind in ("biomass", "ssb") and re.search(r"\b(index|rel|relative)\b", f"{rest} {inside}"):
        return Meaning("index", rest)
    doubtful = "%" in heading or "/" in re.sub(r"/\s*(y|yr|year)\b", "", heading.lower())
    doubtful |= bool(re.search(r"\b(pred\w*|log|ln|numbers?|usd|eur)\b", inside)) and (
        kind != "recruitment"
    )
    if kind == "f" and re.search("land|disc|rel", rest):
        doubtful = True
    if kind in ("catch", "landings", "discards") and _NOT_AN_AMOUNT.search(f"{rest} {inside}"):
        doubtful = True
    return Meaning(OTHER if doubtful or _OTHER.search(rest) else kind, rest)


def _without_brackets(text: str) -> str:
    return re.sub(r"[(\[].*?[)\]]", " ", text[:200])
