"""The columns of an ICES stock summary that describe its other columns."""

import math
import re

from fishdash.core.errors import quoted
from fishdash.data.cells.contents import number_in
from fishdash.data.cells.times import year_in
from fishdash.data.drafts import Column, Found
from fishdash.data.ledger import Ledger, Reason
from fishdash.data.series.frame import Frame
from fishdash.data.words.headings import CATCHES, OTHER, meaning_of
from fishdash.data.words.spelling import compact, words_of
from fishdash.data.words.unit_words import is_count, is_rate

_REFERENCES = {"blim": "blim", "bpa": "bpa", "fmsy": "fmsy", "msybtrigger": "msy_btrigger"}
_DESCRIPTIVE = re.compile(
    r"rownames|unnamed0|[fb](lim|pa|management)|fmsy|msybtrigger|fage|recruitment(age|length)"
    r"|assessment(year|key)|assessid|stock(key|databaseid|publishnote)|purpose|custom(series)?(name|units)\d+"
    r"|.*(description|units?)"
)


def is_descriptive(heading: str) -> bool:
    return bool(_DESCRIPTIVE.fullmatch(compact(heading)))


def advice_rows(frame: Frame, ledger: Ledger) -> Frame:
    """Where several assessments cover the same years, the latest that was made for advice."""
    for heading in ("purpose", "assessmentyear"):
        place = frame.column(heading)
        if place is None or not frame.repeats:
            continue
        groups = frame.grouped(place)
        latest = max(filter(year_in, groups), default="")
        kept = next((name for name in groups if name.lower() == "advice"), latest)
        if kept and len(groups) > 1:
            others = (number for number, _, row in frame.records if row[place] != kept)
            why = f"Years repeat, so rows whose {frame.headings[place]} is {quoted(kept)} are read."
            ledger.leave_rows(frame.origin, others, Reason(why))
            frame = groups[kept]
    return frame


def describe_column(frame: Frame, column: Column) -> None:
    """Corrects its kind and its unit. `frame` holds the rows in which it has a value."""
    if custom := re.fullmatch(r"custom(?:series)?(\d+)", compact(column.heading)):
        _custom(frame, column, custom[1])
    elif column.kind in CATCHES:
        names = ("catcheslandingsunits", "catchesladingsunits", "catchunits", "units", "unit")
        _take_unit(frame, column, *names)
    elif column.kind == "recruitment":
        _take_unit(frame, column, "recruitmentunits", "unitofrecruitment")
    elif column.kind == "ssb":
        _take_unit(frame, column, "stocksizeunits")
        _stock_size(column, _said(frame, "stocksizedescription"), _said(frame, "stocksizeunits"))
    elif column.kind == "f":
        _pressure(column, _said(frame, "fishingpressuredescription"))


def describe(frame: Frame, columns: list[Column], decimal: str, found: Found) -> set[int | None]:
    """Takes out what an assessment only foresaw. Gives the columns whose reference points apply."""
    years = filter(None, map(year_in, frame.texts(frame.column("assessmentyear"))))
    if assessed := max(years, default=0):
        for column in columns:
            column.drop_after_assessment(assessed)
    kinds, taken = {column.kind for column in columns}, set[int | None]()
    for heading, name in _REFERENCES.items():
        texts = frame.texts(frame.column(heading))
        value = number_in(texts[0], decimal) if len(texts) == 1 else None
        if (
            value
            and math.isfinite(value)
            and value > 0
            and ("f" if name == "fmsy" else "ssb") in kinds
        ):
            found.references[name] = value
            taken.add(frame.column(heading))
    return taken


def _said(frame: Frame, *names: str) -> str:
    return " and ".join(frame.texts(frame.column(*names))[:3])


def _take_unit(frame: Frame, column: Column, *names: str) -> None:
    place = frame.column(*names)
    units = {unit.lower() for unit in frame.texts(place)}
    if len(units) > 1 and place is not None:
        first = frame.texts(place)[0].lower()
        row = next(n for n, _, cells in frame.records if cells[place].lower() in units - {first})
        column.fail(row, f"the unit changes within {quoted(column.heading)}. Use one unit.")
    elif units:
        column.unit_text = f"{column.unit_text} ({_said(frame, *names)})"


def _custom(frame: Frame, column: Column, number: str) -> None:
    """It goes by its own name and unit, and gives way to a standard column."""
    name = _said(frame, f"customseriesname{number}", f"customname{number}")[:100]
    unit = _said(frame, f"customseriesunits{number}", f"customunits{number}")[:100]
    if not name:
        return
    meaning = meaning_of(name)
    column.alias, column.heading, column.unit_text = column.heading, name, f"{name} ({unit})"
    column.kind, column.qualifier, column.rank = meaning.kind, meaning.qualifier, 1
    if column.kind in ("", *CATCHES) and is_rate(unit):
        column.kind = "index" if re.search(r"kg|ton|\bt\b|\bn\b|number", unit.lower()) else OTHER
    elif column.kind in ("", *CATCHES) and re.search("ratio|relative|%", unit.lower()):
        column.kind = OTHER


def _stock_size(column: Column, description: str, unit: str) -> None:
    words = words_of(description)
    both = f"{description} {unit}".lower()
    said = quoted(f"{description} {unit}".strip())
    relative = re.search(r"index|indic|[cl]pue|survey|rel\b|relative|ratio|/|msy", both)
    if relative or is_rate(unit) or is_count(unit):
        column.kind = "index"
        column.remarks.append(f"{column} is described there as {said}, so it is taken as an index.")
    elif re.search(r"\bssb\b|spawning", words):
        return
    elif not description:
        if compact(column.heading) == "stocksize":
            column.remarks.append(f"{column} is taken as the spawning stock.")
    elif re.search(r"biomass|\btsb\b|^b\b", words):
        column.kind = "biomass"
        column.remarks.append(f"{column} is described there as {said}, so it is taken as biomass.")
    else:
        column.set_aside(Reason(f"It is described there as {said}, not as SSB.", "doubtful"))


def _pressure(column: Column, description: str) -> None:
    plain = re.match(
        r"(mean |weighted )?(f|fbar|fishing (mortality|pressure))\b", words_of(description)
    )
    if description and (not plain or re.search(r"/|rel|msy|prox", description.lower())):
        why = f"It is described there as {quoted(description)}, not as a fishing mortality."
        column.set_aside(Reason(why))
