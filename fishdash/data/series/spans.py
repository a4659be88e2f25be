"""Tables whose rows have a start and an end, as SPiCT's long layout."""

from fishdash.core.errors import quoted
from fishdash.data.cells.times import shares_of_year, time_in
from fishdash.data.drafts import Column
from fishdash.data.ledger import Reason
from fishdash.data.series.frame import Frame
from fishdash.data.words.headings import is_end_heading, is_start_heading

_INSTANT, _WHOLE = 0.001, 0.95


def end_column(frame: Frame) -> int | None:
    if not is_start_heading(frame.headings[frame.year_column]):
        return None
    ends = (place for place, heading in enumerate(frame.headings) if is_end_heading(heading))
    return next((place for place in ends if all(map(time_in, frame.texts(place)))), None)


def lengths(frame: Frame, end: int) -> list[float]:
    """In years, of each row. One with no end is an instant."""
    shares = shares_of_year([*frame.texts(frame.year_column), *frame.texts(end)])
    starts = [year + shares[row[frame.year_column]] for _, year, row in frame.records]
    return [
        (time_in(row[end]) or 0) + shares[row[end]] - start if row[end] in shares else 0.0
        for start, (_, _, row) in zip(starts, frame.records, strict=True)
    ]


def kind_of(frame: Frame, end: int) -> str:
    """A catch is taken over a time, and an index is measured at one."""
    spanning = {length > _INSTANT for length in lengths(frame, end)}
    return "" if len(spanning) > 1 else "catch" if True in spanning else "index"


def check(catch: Column, frame: Frame, end: int) -> None:
    """A span must lie within a year, and the spans of the first and last years must fill them."""
    covered: dict[int, set[tuple[str, float]]] = {}
    for length, (number, year, row) in zip(lengths(frame, end), frame.records, strict=True):
        if length > 2 - _WHOLE or length < 0:
            span = f"{quoted(row[frame.year_column])} to {quoted(row[end])}"
            catch.fail(number, f"{span} is not a year or a part of one. Give the catch by year.")
        covered.setdefault(year, set()).add((row[frame.year_column], length))
    totals = {year: sum(length for _, length in spans) for year, spans in covered.items()}
    usual = sorted(totals.values())[len(totals) // 2] if totals else 0.0
    ends = (min(totals), max(totals)) if totals else ()
    short = [year for year in ends if totals[year] < _WHOLE * min(usual, 1.0)]
    catch.drop(short, Reason("Its rows cover only a part of that year.", "doubtful"))
