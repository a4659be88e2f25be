"""This year's series beside last year's."""

from collections.abc import Iterator

import numpy as np

from fishdash.core.errors import quoted
from fishdash.models.advising.change import Cells, Since, unexpected
from fishdash.models.advising.stock import doubt
from fishdash.models.your_stock.advice import Advice, advice_for
from fishdash.models.your_stock.parameters import PARAMETERS
from fishdash.models.your_stock.presets import SAMPLE
from fishdash.models.your_stock.series import rows_of, years_of
from fishdash.models.your_stock.stock import Stock
from fishdash.models.your_stock.values import Row
from fishdash.text.messages import Message

_STREAM = 2**32 + 1


def _cut(new: list[Row], old: list[Row]) -> list[Row]:
    ends = {row["name"]: years_of(row)[-1] for row in old}
    last_catch, cut = years_of(rows_of(old, "catch")[0])[-1], list[Row]()
    for row in new:
        count = ends.get(row["name"], last_catch) - row["first_year"] + 1
        if count > 0:
            cut.append({**row, "values": row["values"][:count], "errors": row["errors"][:count]})
    return cut


def _cells(rows: list[Row]) -> Cells:
    return {
        (row["name"], year): value
        for row in rows
        for year, value in zip(years_of(row), row["values"], strict=True)
        if value is not None
    }


def _missing(old: Stock, now: Advice) -> Iterator[Message]:
    """With a new year of catch, the index that last year's rule followed needs a new value too."""
    history = now.stock.history
    if old.followed is None or not now.family.adopted or history.years[-1] <= old.history.years[-1]:
        return
    name, latest = old.history.names[old.followed], old.history.latest(old.followed)[0]
    if name not in history.names or history.latest(history.names.index(name))[0] <= latest:
        yield doubt(
            "index_missing",
            "{name} has no new value, so the rule has lapsed",
            "Its last is for {year}, and the rule was tried on a new value every year.",
            "Add the new value. If there is none, empty the target and the trigger, to search again.",
            name=quoted(name),
            year=latest,
        )


def _surprises(before: Advice, now: Advice) -> Iterator[Message]:
    """Last year's draws go on under the quota, and are observed as each series is."""
    old, history = before.stock, now.stock.history
    catches = dict(zip(*now.stock.catches, strict=True))
    catches[old.quota_year] = (
        now.values["last_quota"] if now.stock.quota_year == old.quota_year + 1 else None
    )
    stocks, seed = {int(old.history.years[-1]): old.assessed}, old.values["seed"]
    for year in range(min(stocks), int(history.years[-1])):
        catch = catches.get(year)
        stocks[year + 1] = stocks[year].after(before.quota if catch is None else catch, seed + year)
    noise = np.random.default_rng([seed, _STREAM]).standard_normal(len(old.assessed))
    yield from _missing(old, now)
    for place, name in enumerate(old.history.names):
        if name not in history.names:
            continue
        values = dict(
            zip(history.years, history.data.abundance[history.names.index(name)], strict=True)
        )
        earlier = dict(zip(old.history.years, old.history.data.abundance[place], strict=True))
        # An index may have been put on another scale when it was revised.
        ratios = [
            values[y] / x for y, x in earlier.items() if np.isfinite(x * values.get(y, np.nan))
        ]
        scale = np.median(ratios) if ratios and not old.history.data.absolute[place] else 1.0
        errors = dict(
            zip(history.years, history.data.errors[history.names.index(name)], strict=True)
        )
        for year, stock in stocks.items():
            if np.isfinite(values.get(year, np.nan)) and not np.isfinite(earlier.get(year, np.nan)):
                spread = np.hypot(old.posterior.errors[place], errors[year])
                timing, after = old.data.timing[place], stocks.get(year + 1, stock)
                share = stock.share ** (1 - timing) * after.share**timing
                seen = old.catchability(place, year) * share * stock.capacity
                low, high = np.quantile(scale * seen * np.exp(spread * noise), (0.025, 0.975))
                yield from unexpected(quoted(name), year, values[year], low, high, "95% of them")


SINCE = Since(
    PARAMETERS,
    SAMPLE.values,
    advice_for,
    yearly=("series", "last_quota", "interim_catch"),
    cut=_cut,
    cells=_cells,
    surprises=_surprises,
)
