"""The parts into which a catch is broken down: fleets, areas and periods, and their totals."""

import re

from fishdash.data.words.spelling import without_brackets, words_of

_GEARS = (
    r"trawl\w*|long ?lines?|gill ?nets?|seine\w*|purse|pots?|traps?|hand ?lines?|ll|ps|nets?|lines?"
    r"|dredges?|troll\w*|jig\w*|hook and line|bait ?boats?|harpoons?|creels?|chalut\w*|palangr\w*"
    r"|filets?|senne\w*|casiers?|arrastre|arrasto|cerco|enmalle|nasas?|schleppnetz\w*|stellnetz\w*"
    r"|tral|garn|snurrevad|juksa|teiner"
)
_LEISURE = (
    r"recreational|recreativ[ao]|recreative|loisir|sport|angl(ing|ers?)|subsistence|fritid\w*"
    r"|rec|deportiva|freizeit\w*"
)
_SECTORS = (
    rf"{_LEISURE}|fleet|gears?|comm?|commerciale?s?|comercial(es)?|artisanale?|artesanal|industrial"
    r"|industrielle|inshore|offshore|foreign|domestic|tribal|customary|charter|flott?[ae]|flate"
)
_COMPASS = (
    r"(north|south)?(east|west)(ern)?|(north|south)(ern)?|central"
    r"|nord|sud|norte|sur|sul|oeste|ouest"
)
_AREAS = r"(sub ?)?(areas?|div(ision)?s?)|sd|zon[ae]s?|regions?|gebiet|omrade|fu|gsa"
_COUNTRIES = (
    r"norway|russia|ussr|iceland|faroes?|greenland|denmark|sweden|finland|germany|netherlands"
    r"|belgium|france|spain|portugal|italy|greece|poland|estonia|latvia|lithuania|ireland|scotland"
    r"|england|uk|eu|usa?|canada|mexico|brazil|argentina|chile|peru|japan|china|korea|taiwan"
    r"|australia|morocco|senegal|namibia"
)
_MONTHS = (
    r"jan(uary?|v|vier|eiro)?|ene(ro)?",
    r"feb(ruary?|rero)?|fev(r|rier|ereiro)?",
    r"mar(ch|s|z|zo|co)?",
    r"apr(il)?|avr(il)?|abr(il)?",
    r"ma[yi]o?",
    r"jun(e|i|io|ho)?|juin",
    r"jul(y|i|io|ho)?|juil(let)?",
    r"aug(ust)?|aout|ago(sto)?",
    r"sep(t|tember|tembre|tiembre)?|set(embro)?",
    r"o[ck]t(ober|obre|ubre)?|out(ubro)?",
    r"nov(ember|embre|iembre|embro)?",
    r"de[czs](ember|embre|embro)?|dic(iembre)?",
)
_PERIOD_HEADING = re.compile(
    r"(months?|quarters?|qtr|q|mon|seasons?|seas|(time ?)?steps?|half( year)?|semest(er|re)|periode?"
    r"|weeks?|mois|mes|trimestre|monat|quartal|halbjahr|maa?ned|kvartal|halvar|uke)( no| number)?"
)
_PART_HEADING = re.compile(
    rf"((ices|fao|nafo|fishing|major|main|landing|flag) )*({_AREAS}|fleets?|gears?|fishery|fisheries"
    r"|country|nation|flag|state|province|county|district|port|harbou?r|sector|metier|mode|vessel"
    r"|boat|sex|rectangle|stratum|pays|engin|flottille|pais|flota|frota|arte|puerto|porto|regiao"
    r"|land|flotte|fanggerat|fanggebiet|redskap|fylke|havn|fangstomrade|geo|collection)"
    r"( (name|(un )?code|type|group|grp|id|no))?"
)
_TOTAL = re.compile(
    r"\b((sub ?)?tota(l(e|es|s|t)?|ux|is)|sum(me|a)?|soma|all|combined|overall|annual|whole"
    r"|(ins)?gesamt|ensemble|tous|todos|todas|alle|i alt|world)\b|^(year|yr|tot)$"
)
_REMAINDER = re.compile(r"\b(others?|remaining|rest|autres?|otr[oa]s|outr[oa]s|andere?|andre)\b")
_ALL_OTHERS = re.compile(
    rf"\b(all|alle|total|tous|tod[oa]s) (the |l[eoa]s |os )?{_REMAINDER.pattern}"
)
_WITHIN = re.compile(
    r"\b(of which|thereof|dont|darunter|davon|herav|hvorav|derav|de l[oa]s cuales|d[oa]s quais)\b"
)
_AVERAGE = re.compile(r"mean|average|avg|median|min|max|moyenne|media|promedio|mittel(wert)?|snitt")
_VERSION = re.compile(
    r"\b(official|estimated?s?|ices(?! (area|div|sub))|wg|reported|nominal|reconstructed|corrected"
    r"|revised|old|new(?= ?$)|original|scenario|alt|alternative|base|model\w*|assessment)\b"
)
_LATIN_NAME = re.compile(r"[A-Z][a-z]{3,}[ ._]([a-z]{3,}(us|um|is|a|i|ae|ens|ax)|spp?\.?)")
_SPECIES = re.compile(
    r"\b(cod|haddock|saithe|polla?o?ck|whiting|hake|ling|tusk|herring|sprat|sardine|anchovy|capelin"
    r"|mackerel|plaice|sole|turbot|halibut|flounder|redfish|rockfish|monkfish|anglerfish|tuna"
    r"|albacore|yellowfin|bigeye|skipjack|bluefin|swordfish|marlin|shark|ray|skate|salmon|trout|eel"
    r"|snapper|grouper|bream|bass|mullet|shrimp|prawn|lobster|crab|nephrops|scallop|squid|octopus"
    r"|morue|cabillaud|hareng|merlu|thon|bacalao|bacalhau|merluza|pescada|sardinh?a|atun|atum"
    r"|kabeljau|dorsch|hering|torsk|hyse|sei|sild|makrell)s?\b"
)


def _has(pattern: str, text: str) -> bool:
    return bool(re.search(rf"\b({pattern})\b", words_of(text)))


def is_fleet(text: str) -> bool:
    return _has(f"{_GEARS}|{_SECTORS}", text)


def is_leisure(text: str) -> bool:
    """Such catch is never among plain "landings"."""
    return _has(_LEISURE, text)


def is_part(text: str) -> bool:
    """It names a fleet, an area, a country or a period."""
    if _SPECIES.search(words_of(text)):
        return False
    named = _has(f"{_COMPASS}|{_AREAS}|{_COUNTRIES}", text) or _REMAINDER.search(words_of(text))
    return is_fleet(text) or is_period(text) or bool(named)


def may_be_part(text: str) -> bool:
    """Not if it names a species, or one version of the whole catch."""
    return is_fleet(text) or not (_VERSION.search(words_of(text)) or is_species(text))


def is_period(text: str) -> bool:
    return bool(month_in(text.removeprefix("fleet ")))


def month_in(text: str) -> int:
    """In which a named month, quarter or half year starts, or else 0."""
    words = words_of(text)
    if match := re.fullmatch(r"(q|qtr|quarter|t|trimestre|kvartal|quartal) ([1-4])", words):
        return 3 * int(match[2]) - 2
    if match := re.fullmatch(r"(h|half|semester) ([12])", words):
        return 6 * int(match[2]) - 5
    return next((n for n, month in enumerate(_MONTHS, 1) if re.fullmatch(month, words)), 0)


def is_period_heading(heading: str) -> bool:
    return bool(_PERIOD_HEADING.fullmatch(words_of(without_brackets(heading))))


def is_part_heading(heading: str) -> bool:
    return bool(_PART_HEADING.fullmatch(words_of(without_brackets(heading))))


def is_total(text: str) -> bool:
    """ "All other gears" is a part."""
    return bool(_TOTAL.search(_ALL_OTHERS.sub("", words_of(text))))


def is_within(text: str) -> bool:
    """As "of which Scotland": another row or column holds it already."""
    return bool(_WITHIN.search(words_of(text)))


def is_average(text: str) -> bool:
    return bool(_AVERAGE.fullmatch(words_of(without_brackets(text))))


def is_version(text: str) -> bool:
    """As "WG estimate": it may be one figure for the whole catch."""
    return bool(_VERSION.search(words_of(text))) and not is_fleet(text)


def is_species(text: str) -> bool:
    named = _SPECIES.search(words_of(text)) or _LATIN_NAME.fullmatch(text)
    return bool(named) and not is_fleet(text)


def may_be_total(name: str, others: list[str]) -> bool:
    """A named gear, country or period is none, nor is "Area 3" beside "Area 1" and "Area 2"."""
    own, rest = words_of(name).split(), [words_of(other).split() for other in others]
    if any(set(own) < set(words) for words in rest):  # As "Trawl" beside "Bottom trawl".
        return True
    numbered = bool(own) and (own[-1].isdigit() or len(own[-1]) == 1)
    if numbered and all(words[:-1] == own[:-1] for words in rest):
        return False
    return not (is_period(name) or _has(f"{_GEARS}|{_COMPASS}", name) or _is_country(name))


def _is_country(name: str) -> bool:
    return _has(_COUNTRIES, name) and not _has("eu|uk|ussr", name)
