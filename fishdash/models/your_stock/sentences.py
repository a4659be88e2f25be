"""The advice in a manager's words."""

import numpy as np

from fishdash import wording
from fishdash.models.your_stock.advice import Advice
from fishdash.models.your_stock.stock import Stock
from solvers.rules.search import CLOSED
from solvers.your_stock.today import Stocks

_SURE, _LIKELY = 0.975, 0.65
_SAME = 0.005


def instruction(advice: Advice) -> str:
    stock, quota = advice.stock, advice.quota
    opening = "Set" if advice.ceiling == np.inf else "As a cautious stopgap, set"
    amount = stock.weight(quota) if quota else "zero"
    text = f"{opening} the {stock.quota_year} quota at {amount}{_against_last(stock, quota)}."
    if advice.quota_range:
        low, high = advice.quota_range
        text += (
            f" The simulation cannot pin it down between {wording.about(low)} and "
            f"{stock.weight(float(f'{high:.2g}' if high < 100 else f'{high:.3g}'))}."
        )
    return text


def _against_last(stock: Stock, quota: float) -> str:
    last, name = stock.last_quota
    if not quota:
        return ": no catch"
    if not last:
        return f", after no {name.split()[1]}"
    change = quota / last - 1
    if abs(change) < _SAME:
        return f", the same as the {name}"
    size = "over 99%" if change <= -0.995 else f"{abs(change):,.0%}"
    return f", {size} {'above' if change > 0 else 'below'} the {name}"


def condition(stock: Stock, stocks: Stocks) -> str:
    """As in "The stock is probably healthy (1.3 times Bmsy)". The user's own levels lead."""
    references = stock.references
    if references.btrigger is not None:
        ratios, level = stocks.share * stocks.capacity / references.btrigger, "your Btrigger"
    else:
        ratios, level = 2 * stocks.share, "Bmsy"
    ratio, healthy = float(np.median(ratios)), float(np.mean(ratios >= 1))
    figures = f"{wording.number(ratio, 2)} times {level}"
    if references.blim is not None:
        to_limit = float(np.median(stocks.share / stocks.limit))
        figures += f" and {wording.number(to_limit, 2)} times your Blim"
    if stocks.below_limit > 0.5:
        state, chance = "below Blim", stocks.below_limit
    elif healthy >= 0.5:
        state, chance = "healthy", healthy
    else:
        state, chance = "overfished", 1 - healthy
    if chance < _LIKELY:
        return f"The stock is close to {'Blim' if stocks.below_limit > 0.5 else level} ({figures})"
    return f"The stock is {'' if chance >= _SURE else 'probably '}{state} ({figures})"


def risk(advice: Advice) -> str:
    """It continues the sentence of `condition`."""
    search, stock = advice.search, advice.stock
    rebuild, limit = search.rebuild_years, wording.percent(search.risk_limit)
    first = wording.chance(search.means.below[advice.chosen, 0])
    highest = "under 1%" if advice.risk < 0.01 else f"at most {wording.chance(advice.risk, 1)}"
    if advice.risk >= 0.995:
        highest = "up to 100%"
    if rebuild is None:
        return (
            f". Even with no fishing, the chance of being below Blim does not come within the "
            f"{limit} limit in {wording.count(advice.values['years'], 'year')}, so no rule is safe. "
            f"It is {first} at the end of {stock.quota_year}."
        )
    if rebuild == 0:
        how = "with no fishing" if advice.chosen == CLOSED else "under this rule"
        text = f", and {how} the chance of falling below Blim is {highest} in every year."
    else:
        text = (
            f". The chance of being below Blim is {first} at the end of {stock.quota_year}, and "
            f"{highest} in every year from the end of {stock.quota_year + rebuild - 1}, after "
            f"{wording.count(rebuild, 'year')} to rebuild."
        )
    if advice.risk > search.risk_limit:
        text += f" That breaks your risk limit of {limit}."
    return text


def rule(advice: Advice) -> str:
    stock, chosen = advice.stock, advice.rule
    if advice.chosen == CLOSED:
        return _why_closed(advice)

    def level(amount: float) -> str:
        return stock.weight(float(f"{amount:.3g}"))

    text = (
        f"{'Your' if advice.adopted else 'The'} rule: catch {wording.percent(chosen.rate)} of the "
        "stock"
    )
    if chosen.trigger > chosen.limit:
        text += f", less below {level(chosen.trigger)},"
    text += f" and nothing below {level(chosen.limit)}"
    if advice.values["max_change"] is not None:
        cap = wording.percent(advice.values["max_change"])
        text += f"; move the quota by at most {cap} a year"
        text += _past_the_cap(advice)
    return f"{text}.{_held_down(advice)}"


def _past_the_cap(advice: Advice) -> str:
    last, cap = advice.stock.last_quota[0], advice.values["max_change"]
    if advice.quota > (1 + cap + _SAME) * last:
        return ", but for reopening from a very low quota, as now"
    deep = advice.quota < (1 - cap - _SAME) * last and advice.quota < advice.ceiling
    return f", unless the stock needs a deeper cut{', as now' if deep else ''}"


def _held_down(advice: Advice) -> str:
    free = advice.quota_by(advice.rule._replace(first_most=np.inf))
    if free <= advice.quota:
        return ""
    return (
        f" The rule alone would give {advice.stock.weight(free)}, but the stopgap is at most the "
        "mean of the last three catches."
    )


def _why_closed(advice: Advice) -> str:
    search = advice.search
    if search.rebuild_years is None:
        return "Check Blim and the risk limit, or look more years ahead."
    if np.isfinite(search.safe_values[CLOSED + 1 :]).any():
        return "No safe rule earns a profit at this cost."
    return "Every rule that was tried breaks the risk limit."
