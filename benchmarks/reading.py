"""Reading users' files: time against rows, and how soon too large a file is refused."""

from collections.abc import Callable, Iterator
from contextlib import suppress

from benchmarks.tools.measure import Outcome, costlier, seconds
from fishdash.core.errors import InputError
from fishdash.data.limits import MOST_ROWS
from fishdash.data.reader import read
from fishdash.data.reading import Choices, Source


def many_stocks(rows: int) -> str:
    lines = (f"S{i // 50},{1970 + i % 50},{100 + i % 977}.5,{1 + i % 13}.25" for i in range(rows))
    return "\n".join(["Stock,yr,ct,bt", *lines])


def ram_legacy(rows: int) -> str:
    quantities = ("TCbest-MT", "TB-MT", "SSB-MT", "R-E03")
    lines = (
        f"INVENTED-S{i // 200}-1970-2019-ASSESSMENT,S{i // 200},Invented stock number {i // 200} of "
        f"the northern shelf,{quantities[i // 50 % 4]},{1970 + i % 50},{1000 + i}.125"
        for i in range(rows)
    )
    return "\n".join(["assessid,stockid,stocklong,tsid,tsyear,tsvalue", *lines])


def by_month_and_port(rows: int) -> str:
    lines = (
        f"S7,{1970 + i % 50},{i // 50 % 12 + 1},P{i // 600},{100 + i % 977}" for i in range(rows)
    )
    return "\n".join(["Stock,year,month,port,catch", *lines])


def years_across(rows: int) -> str:
    """With as many numbers as the others have rows."""
    years = range(1970, 2020)
    lines = (
        f"S{i},t," + ",".join(str(i * year % 977) for year in years) for i in range(rows // 50)
    )
    return "\n".join(["Species,Unit," + ",".join(map(str, years)), *lines])


def reading(text: str) -> Callable[[], object]:
    sources = [Source("stocks.csv", text.encode())]
    return lambda: read(sources, Choices(stock="S7"))


def run() -> Iterator[Outcome]:
    layouts = {
        "many stocks": many_stocks,
        "RAM Legacy": ram_legacy,
        "months and ports": by_month_and_port,
        "years across": years_across,
    }
    for name, layout in layouts.items():
        large, small = seconds(reading(layout(200_000)), reading(layout(20_000)), repeats=3)
        yield costlier(f"Reading {name}: 200,000 rows against 20,000", large, small, 12)
    too_long = reading(many_stocks(MOST_ROWS + 1))

    def refuse() -> None:
        with suppress(InputError):
            too_long()

    refusal, usual = seconds(refuse, reading(many_stocks(200_000)), repeats=3)
    yield costlier("Refusing too many rows, against reading 200,000", refusal, usual, 0.2)
