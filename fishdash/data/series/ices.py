"""The columns of an ICES stock summary that describe its other columns."""

import math
import re

from fishdash.core.errors import quoted
from fishdash.data.cells.contents import number_in, year_in
from fishdash.data.series.drafts import Column, Found
from fishdash.data.series.frame import Frame
from fishdash.data.series.headings import OTHER, compact, words_of

_REFERENCES = {"blim": "blim", "bpa": "bpa", "fmsy": "fmsy", "msybtrigger": "msy_btrigger"}
_DESCRIPTIVE = re.compile(
    r"rownames|unnamed0|[fb](lim|pa|management)|fmsy|msybtrigger|fage|recruitment(age|length)"
    r"|assessment(year|key)|assessid|stock(key|databaseid|publishnote)|purpose|.*(description|units?)"
)


def is_descriptive(heading: str) -> bool:
    return bool(_DESCRIPTIVE.fullmatch(compact(heading)))


def advice_rows(frame: Frame, notes: list[str]) -> Frame:
    """Where several assessments cover the same years, the one made for advice."""
    column = frame.column("purpose")
    if column is None or len({year for _, year, _ in frame.records}) == len(frame.records):
        return frame
    advice = [record for record in frame.records if record[2][column].lower() == "advice"]
    if not 0 < len(advice) < len(frame.records):
        return frame
    notes.append(f'{frame.origin} repeats years. Only the rows whose Purpose is "Advice" are read.')
    return frame.only(advice)


def describe(frame: Frame, columns: list[Column], decimal: str, found: Found) -> None:
    """Corrects the columns' kinds and units, and takes the reference points that then apply."""
    assessed = max(
        filter(None, map(year_in, frame.texts(frame.column("assessmentyear")))), default=0
    )
    for column in columns:
        if column.kind in ("catch", "landings", "discards"):
            if assessed:
                column.drop_from(assessed, found.notes)
            names = ("catcheslandingsunits", "catchesladingsunits", "catchunits", "units", "unit")
            _take_unit(frame, column, *names)
        elif column.kind == "recruitment":
            _take_unit(frame, column, "recruitmentunits", "unitofrecruitment")
        elif column.kind == "ssb":
            _take_unit(frame, column, "stocksizeunits")
            _stock_size(
                column, _said(frame, "stocksizedescription"), _said(frame, "stocksizeunits")
            )
        elif column.kind == "f":
            _pressure(column, _said(frame, "fishingpressuredescription"))
    kinds = {column.kind for column in columns}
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
        column.unit_text = f"{column.unit_text} {_said(frame, *names)}"


def _stock_size(column: Column, description: str, unit: str) -> None:
    words = words_of(description)
    both = f"{description} {unit}".lower()
    if re.search(r"index|indic|[cl]pue|survey|rel\b|relative|ratio|/|msy", both):
        column.kind, verdict = "index", "taken as an index"
    elif re.search(r"\bssb\b|spawning", words):
        return
    elif not description:
        if compact(column.heading) == "stocksize":
            column.remark = f"{column} is taken as the spawning stock."
        return
    elif re.search(r"biomass|\btsb\b|^b\b", words):
        column.kind, verdict = "biomass", "taken as biomass"
    else:
        column.kind, verdict = OTHER, "not used"
    said = quoted(f"{description} {unit}")
    column.remark = f"{column} is described there as {said}, not as SSB, so it is {verdict}."


def _pressure(column: Column, description: str) -> None:
    plain = re.match(
        r"(mean |weighted )?(f|fbar|fishing (mortality|pressure))\b", words_of(description)
    )
    if description and (not plain or re.search(r"/|rel|msy|prox", description.lower())):
        column.kind = OTHER
        column.remark = (
            f"{column} is described there as {quoted(description)}, not as a fishing mortality, "
            "so it is not used."
        )
