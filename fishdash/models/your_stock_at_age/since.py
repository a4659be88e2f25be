"""This year's assessment by age beside last year's."""

from collections.abc import Iterator

from fishdash.models.advising.change import Cells, Since, unexpected
from fishdash.models.your_stock_at_age.advice import Advice, advice_for
from fishdash.models.your_stock_at_age.parameters import PARAMETERS
from fishdash.models.your_stock_at_age.presets import SAMPLE
from fishdash.models.your_stock_at_age.tables import ROLES, ages_of, by_role, years_of
from fishdash.models.your_stock_at_age.values import Row
from fishdash.text.messages import Message


def _cut(new: list[Row], old: list[Row]) -> list[Row]:
    ends = {row["role"]: years_of(row)[-1] for row in old}
    cut = list[Row]()
    for row in new:
        count = ends.get(row["role"], ends["numbers"]) - row["first_year"] + 1
        if count > 0 or row["role"] in ends:
            cut.append(
                {**row, "values": row["values"][:count]} if count > 0 else by_role(old)[row["role"]]
            )
    return cut


def _cells(rows: list[Row]) -> Cells:
    return {
        (f"{ROLES[row['role']]} at age {age}", year): value
        for row in rows
        for year, values in zip(years_of(row), row["values"], strict=True)
        for age, value in zip(ages_of(row), values, strict=True)
        if value is not None
    }


def _surprises(before: Advice, now: Advice) -> Iterator[Message]:
    """The SSB of the latest year with numbers, against last year's fan for that year."""
    year, stock = int(now.stock.history.years[-1]), now.stock
    ahead = year - before.stock.quota_year
    if not before.stock.has_history or not 0 <= ahead <= before.values["years"]:
        return
    follows = stock.quota_year == before.stock.quota_year + 1
    set_quota = now.values["last_quota"] if follows else None
    fan = before.fans(
        before.rule if set_quota is None else before.rule.starting_with(set_quota)
    ).stock
    ssb = stock.ssb if stock.interim_f is None else float(stock.past_ssb[1][-1])
    yield from unexpected(
        "the SSB", year, ssb, fan[0, ahead], fan[-1, ahead], "nine in ten of them"
    )


SINCE = Since(
    PARAMETERS,
    SAMPLE.values,
    advice_for,
    yearly=("tables", "reported", "last_quota", "interim_catch", "interim_f", "start_year"),
    cut=_cut,
    cells=_cells,
    surprises=_surprises,
)
