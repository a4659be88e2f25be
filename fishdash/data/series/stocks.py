"""Which stock a row belongs to, and which stock the user means."""

from collections.abc import Mapping, Sequence
from difflib import get_close_matches

from fishdash.core.errors import quoted
from fishdash.data.cells.contents import is_missing, is_number
from fishdash.data.drafts import Part
from fishdash.data.reading import WhichStockError
from fishdash.data.series.frame import Frame, Record
from fishdash.data.words.headings import meaning_of
from fishdash.data.words.parts import is_part_heading, is_species
from fishdash.text.wording import listing

_LONG_NAMES = ("stocklong", "stockname", "stockdescription", "commonname")
_SPECIES = (
    *("species", "speciesname", "speciescode", "speciesalpha3code", "scientificname", "taxon"),
    *("espece", "especie", "fischart", "fiskeslag"),
)
ID_HEADINGS = (
    "stockid",
    "stockkeylabel",
    "fishstock",
    "stock",
    "stockcode",
    *_LONG_NAMES,
    *_SPECIES,
)
_LISTED, _LOOKED_AT = 8, 2000


def stock_column(frame: Frame) -> int | None:
    column = frame.column(*ID_HEADINGS)
    if column is None:
        return _species_column(frame)
    texts = frame.texts(column)
    # A "stock" that is a new number every year is its size.
    sizes = all(map(is_number, texts)) and 2 * len(texts) > len(frame.records)
    return None if sizes or not texts else column


def _species_column(frame: Frame) -> int | None:
    """Whatever its heading, it names several species, whose catches must not be added up."""
    sample = frame.only(frame.records[:: 1 + len(frame.records) // _LOOKED_AT])
    for place, heading in enumerate(frame.headings[:50] if sample.repeats else ()):
        texts = sample.texts(place)
        if is_part_heading(heading) or not 1 < len(texts) <= len(sample.records) / 2:
            continue
        species = [text for text in texts[:20] if is_species(text) and not meaning_of(text).kind]
        if len(species) > 1 and 2 * len(species) > len(texts[:20]):
            return place
    return None


def by_stock(frame: Frame) -> tuple[dict[str, list[Record]], dict[str, str]]:
    """The rows and the long name of each id. Both are empty if no column names a stock."""
    column, long_column = stock_column(frame), frame.column(*_LONG_NAMES)
    if column is None:
        return {}, {}
    groups: dict[str, list[Record]] = {}
    spellings: dict[str, str] = {}
    name = ""
    for record in frame.records:
        cell = record[2][column]
        if not is_missing(cell):  # A name may be written only in the first of its rows.
            name = spellings.setdefault(cell.casefold(), str(cell))
        elif not name:
            raise frame.origin.error(record[0], "there is no stock's name.")
        groups.setdefault(name, []).append(record)
    named, whole = column if long_column is None else long_column, len(groups)
    component = frame.column("assessmentcomponent")
    groups = _divided(groups, component, "{stock} {part}")
    if component is not None and len(groups) > whole:
        named = component
    groups = _divided(groups, frame.column("assessid"), "{part}")
    return groups, {name: records[0][2][named] for name, records in groups.items()}


class Names:
    """The stocks of all the files."""

    def __init__(self, parts: Sequence[Part]) -> None:
        self._spellings: dict[str, str] = {}
        self._long_names: dict[str, str] = {}
        for part in parts:
            for name, long_name in part.stocks.items():
                self._long_names.setdefault(
                    self._spellings.setdefault(folded(name), name), long_name
                )
        self._files = listing(
            list(dict.fromkeys(part.origin.file for part in parts if part.stocks))
        )
        self.ids = tuple(self._long_names)

    def __contains__(self, name: str) -> bool:
        return folded(name) in self._spellings

    def chosen(self, wanted: str | None) -> str:
        """The id of the stock. Empty if the files name none."""
        names, files = self._long_names, self._files
        if not names or (not wanted and len(names) == 1):
            return next(iter(names), "")
        if not wanted:
            raise _which(f"There are {len(names)} stocks in {files}.", names)
        if wanted in self:
            return self._spellings[folded(wanted)]
        matches = [name for name, long_name in names.items() if folded(long_name) == folded(wanted)]
        if len(matches) == 1:
            return matches[0]
        if matches:
            raise _which(f"{quoted(wanted)} fits {listing(matches[:_LISTED])} in {files}.", names)
        raise _which(f"There is no stock {quoted(wanted)} in {files}.{_hint(wanted, names)}", names)


def folded(name: str) -> str:
    return " ".join(name.casefold().split())


def _divided(
    groups: dict[str, list[Record]], column: int | None, form: str
) -> dict[str, list[Record]]:
    """A stock may have several components or assessments, and each is then a choice."""
    if column is None:
        return groups
    separate: dict[str, list[Record]] = {}
    for name, records in groups.items():
        several = len({row[column] for _, _, row in records}) > 1
        for record in records:
            part = "" if is_missing(record[2][column]) else record[2][column]
            key = form.format(stock=name, part=part) if several and part else name
            separate.setdefault(key, []).append(record)
    return separate


def _hint(wanted: str, names: Mapping[str, str]) -> str:
    known = {folded(text): text for pair in list(names.items())[:5000] for text in pair}
    word = folded(wanted)[:100]
    close = get_close_matches(word, known, n=1) or [text for text in known if word in text]
    return f' Did you mean "{known[close[0]][:100]}"?' if close else ""


def _which(problem: str, names: Mapping[str, str]) -> WhichStockError:
    shown = ", ".join(f'"{name[:100]}"' for name in list(names)[:_LISTED])
    more = f" and {len(names) - _LISTED} more" if len(names) > _LISTED else ""
    error = WhichStockError(f"{problem} Choose one (--stock NAME): {shown}{more}.")
    error.stocks = tuple(names)
    return error
