"""Which rows are finished years of history: not forecasts, and not parts of a year."""

from collections import Counter

from fishdash.data.cells.contents import is_number
from fishdash.data.cells.times import shares_of_year
from fishdash.data.drafts import Draft, Place
from fishdash.data.ledger import Ledger, Reason, runs
from fishdash.data.series.body import EQUILIBRIUM, FORECAST
from fishdash.data.series.breakdown import Breakdown
from fishdash.data.series.frame import Frame, Record
from fishdash.data.words.standing import Standing, standing_in
from fishdash.text.wording import listing

_YES = ("1", "true", "t", "yes", "y", "x", "oui", "si", "sim", "ja")
_NO = ("0", "false", "f", "no", "n", "", "non", "nao", "nein", "nei")
_USUAL_YEARS, _MOST_NAMED = 3, 3
_MONTH = 1 / 12


def standings(frame: Frame) -> dict[int, Standing]:
    """By row number: from a column of remarks or of yes and no, the year's cell, or a footnote."""
    found: dict[int, Standing] = {}
    for place, heading in enumerate(frame.headings):
        if place == frame.column("purpose"):  # ICES's, which says "Advice" of history.
            continue
        texts = frame.texts(place)
        if (flag := standing_in(heading)) and all(text.lower() in _YES + _NO for text in texts):
            marks = {text: flag for text in texts if text.lower() in _YES}
        else:
            marks = {t: s for t in texts if not is_number(t) and (s := _standing(t, frame))}
        rows = {n: marks[row[place]] for n, _, row in frame.records if row[place] in marks}
        if len(rows) < len(frame.records) or len(set(rows.values())) > 1:
            found |= {
                n: mark for n, mark in rows.items() if found.get(n, "provisional") == "provisional"
            }
    return found


def _standing(text: str, frame: Frame) -> Standing:
    stars = len(text) - len(text.rstrip("*"))
    notes = [note for note in frame.footnotes if len(note) - len(note.lstrip("*")) == stars]
    return standing_in(" ".join([text, *notes]))


def without_forecasts(frame: Frame, ledger: Ledger) -> Frame:
    """A forecast in an early year is an estimate of it, and stays unless the year has another."""
    marks = standings(frame)
    if not marks:
        return frame
    history = {y for n, y, _ in frame.records if marks.get(n) not in ("forecast", "equilibrium")}
    last = max(history, default=0)
    forecasts = {
        n for n, y, _ in frame.records if marks.get(n) == "forecast" and (y > last or y in history)
    }
    starts = {number for number, mark in marks.items() if mark == "equilibrium"}
    ledger.leave_rows(frame.origin, forecasts, FORECAST)
    ledger.leave_rows(frame.origin, starts, EQUILIBRIUM)
    kept = [
        record for record in frame.records if record[0] not in forecasts and record[0] not in starts
    ]
    if years := [year for n, year, _ in kept if marks.get(n) in ("forecast", "provisional")]:
        ledger.notes.append(
            f"{frame.origin} marks {runs(years)} as not final. It is read as it is."
        )
    return frame.only(kept)


def lacking_periods(frame: Frame, keys: Breakdown) -> dict[int, list[str]]:
    """Those that a year has no row for, though the years next to it all have."""
    held: dict[int, dict[str, None]] = {}
    for _, year, row in frame.records:
        held.setdefault(year, {})[keys.period(row)] = None
    years, lacking = sorted(held), {}
    for position, year in enumerate(years):
        before = years[max(0, position - _USUAL_YEARS) : position]
        others = before or years[1 : 1 + _USUAL_YEARS]
        counts = Counter(period for other in others for period in held[other])
        usual = [period for period, count in counts.items() if period and count == len(others)]
        missing = [period for period in usual if period not in held[year]]
        if missing and "" not in held[year]:
            lacking[year] = missing
    return lacking


def partial_rows(frame: Frame) -> set[int]:
    """Those marked as a part of a year, unless years come in parts, as "Jan–Jun" and "Jul–Dec"."""
    marks = standings(frame)
    marked = {number: year for number, year, _ in frame.records if marks.get(number) == "part"}
    others = {year for number, year, _ in frame.records if marks.get(number) != "part"}
    return set() if len(others & set(marked.values())) > 2 else set(marked)


def mark_part_years(
    columns: list[Draft[Place]], frame: Frame, keys: Breakdown, partial: set[int]
) -> None:
    """For catches that come from these rows. A part year at either end is left out."""
    if not frame.records:
        return
    why, years = _part_years(frame, keys, partial), {year for _, year, _ in frame.records}
    lacking = _lacking_parts(frame.records, keys, max(years))
    for column in columns:
        for year, reason in why.items():
            if year in (min(years), max(years)):
                column.drop([year], Reason(reason, "doubtful"))
            else:
                column.doubts.append(
                    f"The catch of {year} in {frame.origin} may be too low. {reason}"
                )
        if lacking and max(years) not in why:
            column.doubts.append(
                f"The catch of {max(years)} in {frame.origin} may be incomplete: unlike the year "
                f"before, it has nothing for {listing(lacking[:6])}. Write 0 if nothing was caught."
            )


def _part_years(frame: Frame, keys: Breakdown, partial: set[int]) -> dict[int, str]:
    """Each with how it is known."""
    marked = (year for number, year, _ in frame.records if number in partial)
    why = dict.fromkeys(marked, "The file marks it as a part of a year.")
    name = frame.headings[keys.periods[0]].lower() if keys.periods and not keys.shares else ""
    lacking = lacking_periods(frame, keys)
    for year in sorted(lacking)[:1] + sorted(lacking)[-_MOST_NAMED:]:
        periods = listing(lacking[year][:6] + ["more"] * (len(lacking[year]) > 6))
        lacks = f"{name} {periods}".strip()
        why[year] = f"That year is incomplete: it lacks {lacks}. Write 0 if nothing was caught."
    if not keys.periods and _ends_early(frame):
        why[max(year for _, year, _ in frame.records)] = "Its date is early: it is a part year."
    return why


def _lacking_parts(records: list[Record], keys: Breakdown, last: int) -> list[str]:
    lacking = []
    for place in keys.parts:
        now, before = (
            {row[place] for _, y, row in records if y == year} for year in (last, last - 1)
        )
        lacking += sorted(before - now - {""})
    return lacking


def _ends_early(frame: Frame) -> bool:
    """Every year is dated at its end, but the last in an earlier month."""
    times = [row[frame.year_column] for _, _, row in sorted(frame.records, key=lambda r: r[1])]
    shares = shares_of_year(times)
    earlier = [shares[time] for time in times[:-1]]
    return bool(earlier) and min(earlier) > 1 - 1.1 * _MONTH and shares[times[-1]] < 1 - _MONTH
