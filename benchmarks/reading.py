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


def reading(text: str) -> Callable[[], object]:
    sources = [Source("stocks.csv", text.encode())]
    return lambda: read(sources, Choices(stock="S7"))


def run() -> Iterator[Outcome]:
    for name, layout in (("many stocks", many_stocks), ("RAM Legacy", ram_legacy)):
        large, small = seconds(reading(layout(200_000)), reading(layout(20_000)), repeats=3)
        yield costlier(f"Reading {name}: 200,000 rows against 20,000", large, small, 12)
    too_long = reading(many_stocks(MOST_ROWS + 1))

    def refuse() -> None:
        with suppress(InputError):
            too_long()

    refusal, usual = seconds(refuse, reading(many_stocks(200_000)), repeats=3)
    yield costlier("Refusing too many rows, against reading 200,000", refusal, usual, 0.2)
