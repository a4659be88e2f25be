"""Each economic and biological parameter, moved down and up by a share of its value."""

from collections.abc import Iterator
from dataclasses import dataclass

from fishdash.core.parameters import Number, Parameter, Values
from fishdash.core.records import Record, Records
from fishdash.core.scenario import Scenario

_MOST_NAMED_ROWS = 4


@dataclass(frozen=True)
class Lever:
    name: str
    label: str
    unit: str
    shares: tuple[float, float]
    """By how much it was moved down and up. A limit of the parameter can cut either short."""
    changes: tuple[Values, Values]


def levers(scenario: Scenario, step: float) -> tuple[list[Lever], list[str]]:
    """Those that can be moved, and the labels of those that are zero."""
    model, values = scenario.model, scenario.values
    moved, zeros = [], []
    for driver in model.sensitivity.drivers:
        name, _, column = driver.partition(".")
        parameter = model.by_name[name]
        if not parameter.applies(values):
            continue
        # A power acts on stocks in the thousands, where a tenth more would swamp all else.
        share = step / 10 if driver in model.sensitivity.powers else step
        for key, label, number, rows in _targets(driver, parameter, column, values):
            olds = [values[name]] if rows is None else [values[name][k][column] for k in rows]
            if not any(olds):
                if any(old is not None for old in olds):
                    zeros.append(label)
                continue
            shares, changes = [], []
            for factor in (1 - share, 1 + share):
                news = [old and min(max(old * factor, number.low), number.high) for old in olds]
                shares.append(sum(filter(None, news)) / sum(filter(None, olds)) - 1)
                new = news[0] if rows is None else _with(values[name], column, rows, news)
                changes.append({name: new} | model.sensitivity.held(values, {**values, name: new}))
            unit = number.unit_in(values)
            moved.append(Lever(key, label, unit, (shares[0], shares[1]), (changes[0], changes[1])))
    return moved, zeros


def _targets(
    driver: str, parameter: Parameter, column: str, values: Values
) -> Iterator[tuple[str, str, Number, list[int] | None]]:
    """A table's column moves as one, unless its rows are few and have names."""
    if not isinstance(parameter, Records):
        assert isinstance(parameter, Number)
        yield driver, parameter.label, parameter, None
        return
    rows, number = values[parameter.name], next(c for c in parameter.columns if c.name == column)
    assert isinstance(number, Number)
    if rows and "name" in rows[0] and len(rows) <= _MOST_NAMED_ROWS:
        for position, row in enumerate(rows):
            yield f"{driver}.{position + 1}", f"{number.label} of {row['name']}", number, [position]
    else:
        row_name = parameter.row_name.partition(" ")[2]
        label = f"{number.label} {'at' if row_name == 'age' else 'of'} every {row_name}"
        yield driver, label, number, list(range(len(rows)))


def _with(
    table: list[Record], column: str, rows: list[int], news: list[float | None]
) -> list[Record]:
    cells = dict(zip(rows, news, strict=True))
    return [row | {column: cells[k]} if k in cells else row for k, row in enumerate(table)]
