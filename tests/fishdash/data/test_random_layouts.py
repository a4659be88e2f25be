"""A known history in a random layout gives that history, a question or a refusal, and no other."""

import csv
import io
import random
from collections import Counter

import numpy as np
import pytest

from fishdash.core.errors import InputError
from tests.fishdash.data.files import ods, read_files, workbook

YEAR = ["Year", "yr", "Année", "Año", "Jahr", "År", "Season", "Sæson"]
CATCH = ["Catch", "Catch (t)", "Landings", "Captures", "Capturas (t)", "Fang", "Fangst", "Haul-in"]
INDEX = [
    "CPUE",
    "Survey index",
    "Indice",
    "Índice de abundancia",
    "Toktindeks",
    "SSB (kg/h)",
    "Echo",
]
PARTS = [
    ("Gear", ["Trawl", "Longline", "Pots"]),
    ("Area", ["North", "South"]),
    ("Division", ["4a", "4b", "6a"]),
    ("Country", ["Norway", "Erewhon"]),
    ("Quarter", [1, 2, 3, 4]),
    ("Month", ["Jan", "May", "Sep"]),
    ("Lot", ["Kip", "Lum"]),
]
TIMES = ["{}", "{}", "{}", "{}-12-31", "31.12.{}", "{}.0"]


class Writer:
    def __init__(self, seed):
        self.random = draw = random.Random(seed)
        first = draw.randint(1950, 2000)
        self.years = list(range(first, first + draw.randint(5, 20)))
        self.key, self.names = draw.choice(PARTS)
        self.parts = {y: [draw.randint(5, 3000) for _ in self.names] for y in self.years}
        self.catch = {year: sum(parts) for year, parts in self.parts.items()}
        self.index = {year: draw.randint(11, 999) / 10 for year in self.years[draw.randint(0, 2) :]}
        self.words = [draw.choice(words) for words in (YEAR, CATCH, INDEX)]
        self.total = draw.choice([None, "Total", "All", "Gesamt", "Overall"])
        self.time = draw.choice(TIMES).format

    def chance(self, share=0.3):
        return self.random.random() < share

    def plain(self):
        rows = [[self.time(y), self.catch[y], self.index.get(y, "NA"), 9000] for y in self.years]
        return self.shuffled([[*self.words, "TAC"]], self.with_strays(rows))

    def by_columns(self):
        year, catch, index = self.words
        names = [*self.names, *filter(None, [self.total])]
        blanks = [""] * (len(names) - 1)
        headings = self.random.choice(
            [
                [[year, *(f"{catch} {name}" for name in names), index]],
                [[year, catch, *blanks, index], ["", *names, ""]],
                [["", catch, *blanks, ""], [year, *names, index]],
                [[year, *[catch] * len(names), index], ["", *names, ""]],
            ]
        )
        rows = [
            [self.time(y), *[*self.parts[y], self.catch[y]][: len(names)], self.index.get(y, "")]
            for y in self.years
        ]
        return headings + self.with_strays(rows)

    def by_rows(self):
        year, catch, index = self.words
        rows = []
        for y in self.years:
            for name, amount in zip(
                [*self.names, self.total], [*self.parts[y], self.catch[y]], strict=True
            ):
                rows += [[y, name, amount, self.index.get(y, "")]] if name else []
        if self.key in ("Quarter", "Month") and self.chance():
            rows.append([self.years[-1] + 1, self.names[0], 77, ""])
        if self.chance():
            self.random.shuffle(rows)
        return self.shuffled([[year, self.key, catch, index]], rows)

    def long(self):
        year, catch, index = self.words
        rows = [[y, catch, x] for y, x in self.catch.items()]
        rows += [[y, index, x] for y, x in self.index.items()]
        return self.shuffled([[year, self.random.choice(["variable", "Reihe"]), "value"]], rows)

    def across(self):
        year, catch, index = self.words
        rows = [[year, *map(self.random.choice(["{}", "[{}]", "X{}"]).format, self.years)]]
        if self.chance(0.5):
            rows.append([catch, *self.catch.values()])
        else:
            rows.append([catch, *[""] * len(self.years)])
            rows += [
                [name, *(self.parts[y][k] for y in self.years)] for k, name in enumerate(self.names)
            ]
            rows += [[self.total, *self.catch.values()]] if self.total else []
        rows += [["Effort", *[""] * len(self.years)], []][: self.random.randint(0, 2)]
        return [*rows, [index, *(self.index.get(y, "") for y in self.years)]]

    def stacked(self):
        year, catch, index = self.words
        tables = [
            [[year, catch], *map(list, self.catch.items())],
            [[year, index], *map(list, self.index.items())],
        ]
        self.random.shuffle(tables)
        return [*tables[0], [], *tables[1]]

    def with_strays(self, rows):
        later, others = self.years[-1] + 1, [55] * (len(rows[0]) - 1)
        self.strays = self.random.choice(
            [
                [],
                [],
                [[f"{later} (forecast)", *others]],
                [["Projection"], [later, *others]],
                [[f"# {later}", *others]],
                [[2150, *others]],
                [["Total", *others]],
                [[], ["Mean", *others]],
                [[f"{later}*", 55, *[""] * len(others[1:])], [], ["* First half of the year"]],
            ]
        )
        return (rows[::-1] if self.chance(0.2) and not self.strays else rows) + self.strays

    def shuffled(self, headings, rows):
        order = list(range(len(headings[0])))
        if not getattr(self, "strays", None):
            self.random.shuffle(order)
        return [[row[i] for i in order if i < len(row)] for row in headings + rows]

    def file(self):
        layouts = [self.plain, self.by_columns, self.by_rows, self.long, self.across, self.stacked]
        rows = self.random.choice(layouts)()
        if self.chance():
            rows = [["Table 3. Invented dab"], [], *rows]
        form = self.random.choice([",", ",", ";", "\t", "xlsx", "ods"])
        if form in ("xlsx", "ods"):
            return workbook(data=rows) if form == "xlsx" else ods(rows)
        if form == ";":
            rows = [
                [str(c).replace(".", ",") if isinstance(c, float) else c for c in row]
                for row in rows
            ]
        text = io.StringIO()
        csv.writer(text, delimiter=form).writerows(rows)
        return text.getvalue()


def outcome(seed):
    writer = Writer(seed)
    try:
        reading = read_files(writer.file())
    except InputError:
        return "refused"

    def known(series):
        pairs = zip(reading.years, series.values, strict=True)
        return {year: value for year, value in pairs if np.isfinite(value)}

    catch, indices = reading.one_of("catch"), reading.all_of("index")
    assert catch is None or known(catch) == writer.catch, seed
    assert all(known(index) == pytest.approx(writer.index) for index in indices), seed
    assert {series.role for series in reading.series} <= {"catch", "index", ""}, seed
    if catch and len(indices) == 1:
        return "read"
    assert reading.doubts, seed
    return "asked"


def test_no_layout_gives_another_history():
    outcomes = Counter(map(outcome, range(600)))
    assert outcomes["read"] > 300  # A quarter of the files use a word that it cannot know.
