"""Years, however they are written: alone, as seasons, as dates or with decimals."""

import re
from collections.abc import Iterable

from fishdash.data.limits import FIRST_YEAR, LAST_YEAR
from fishdash.data.words.parts import month_in

_YEARS = {str(year): year for year in range(FIRST_YEAR, LAST_YEAR + 1)}
_YEAR = re.compile(
    r"(?:[xXyY']|[yY]ear[ _]?|[FC]Y ?)?\[?(\d{4})\]?(?:[.,]0+|\s?\*+|\s?\(\w\))?", re.ASCII
)
_SEASON = re.compile(r"(\d{4})\s?[/–-]\s?(\d\d|\d{4})\*?", re.ASCII)
_DECIMAL = re.compile(r"(\d{4})[.,](\d+)", re.ASCII)
_CLOCK = r"(?:[ T]\d\d?:[\d:.+Z -]+)?"
_DAY_LAST = re.compile(rf"(\d{{4}})([-/.])(\d\d?)\2(\d\d?){_CLOCK}", re.ASCII)
_YEAR_LAST = re.compile(rf"(\d\d?)([-/.])(\d\d?)\2(\d{{4}}){_CLOCK}", re.ASCII)
_MONTH = re.compile(r"(?P<year>\d{4})[-/M](?P<month>0[1-9]|1[0-2])", re.ASCII)
_NAMED = (
    re.compile(r"(?:\d\d?[ .-]+)?(?P<name>[^\W\d]+|Q\d)[ ./-]+(?:\d\d?, )?(?P<year>\d{4})"),
    re.compile(r"(?P<year>\d{4})[ /-]?(?P<name>[^\W\d]+|Q\d)"),
)


def year_in(cell: str) -> int | None:
    """A season, as in 1990/91, counts as its first year, and a date as its own."""
    if cell in _YEARS:
        return _YEARS[cell]
    if not 4 < len(cell) < 36:
        return None
    if match := _YEAR.fullmatch(cell):
        return _YEARS.get(match[1])
    if is_season(cell):
        return _YEARS.get(cell[:4])
    date = _date_in(cell, month_first=False) or _date_in(cell, month_first=True)
    return _YEARS.get(date[0]) if date else None


def time_in(cell: str) -> int | None:
    """For a column that is known to hold years, where 2003.5 is no catch."""
    decimal = len(cell) > 4 and _DECIMAL.fullmatch(cell)
    return _YEARS.get(decimal[1]) if decimal else year_in(cell)


def is_season(cell: str) -> bool:
    match = _SEASON.fullmatch(cell)
    return bool(match and str(int(match[1]) + 1).endswith(match[2]))


def shares_of_year(cells: Iterable[str]) -> dict[str, float]:
    """How much of its year has gone at each time. A whole column tells days from months."""
    times = list(dict.fromkeys(cells))
    seasons = all(is_season(time) for time in times if _MONTH.fullmatch(time))
    dates = [match for time in times if (match := _YEAR_LAST.fullmatch(time))]
    firsts, seconds = ({int(date[group]) for date in dates} or {0} for group in (1, 3))
    month_first = max(seconds) > 12 or (max(firsts) <= 12 and len(firsts) > len(seconds))
    shares = dict.fromkeys(times, 0.0)
    for time in times:
        if decimal := _DECIMAL.fullmatch(time):
            shares[time] = float(f"0.{decimal[2]}")
        elif (date := _date_in(time, month_first)) and not (seasons and is_season(time)):
            shares[time] = (date[1] - 1 + (date[2] - 1) / 31) / 12
    return shares


def _date_in(cell: str, month_first: bool) -> tuple[str, int, int] | None:
    """Year, month and day."""
    if match := _DAY_LAST.fullmatch(cell):
        year, month, day = match[1], int(match[3]), int(match[4])
    elif match := _YEAR_LAST.fullmatch(cell):
        year, day, month = match[4], int(match[1]), int(match[3])
        day, month = (month, day) if month_first else (day, month)
    elif match := _MONTH.fullmatch(cell):
        year, month, day = match["year"], int(match["month"]), 1
    elif match := _NAMED[0].fullmatch(cell) or _NAMED[1].fullmatch(cell):
        year, month, day = match["year"], month_in(match["name"]), 1
    else:
        return None
    return (year, month, day) if 1 <= month <= 12 and 1 <= day <= 31 else None
