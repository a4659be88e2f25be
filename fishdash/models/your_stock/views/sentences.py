"""The advice in a manager's words."""

import numpy as np

from fishdash.models.your_stock import trust
from fishdash.models.your_stock.advice import Advice
from fishdash.models.your_stock.stock import Stock
from fishdash.text import wording
from solvers.rules.search import CLOSED
from solvers.your_stock.today import Stocks

_SURE, _LIKELY = 0.975, 0.65
_SAME = 0.005


def instruction(advice: Advice) -> str:
    stock, quota = advice.stock, advice.quota
    opening = "Set" if advice.ceiling == np.inf else "As a cautious stopgap, set"
    amount = stock.weight(quota) if quota else "zero"
    return f"{opening} the {stock.quota_year} quota at {amount}{_against_last(stock, quota)}."


def unsettled(advice: Advice) -> str:
    if not advice.quota_range:
        return ""
    low, high = advice.quota_range
    return (
        f"Chance in the simulation alone could move it anywhere from {wording.number(low)} to "
        f"{advice.stock.weight(high)}."
    )


def _against_last(stock: Stock, quota: float) -> str:
    last, name = stock.last_quota
    if not quota:
        return ": no catch"
    if not last:
        return f", after no {name.split()[1]}"
    change = quota / last - 1
    if abs(change) < _SAME:
        return f", the same as the {name}"
    if change >= 2:
        return f", {wording.number(quota / last, 2)} times the {name}"
    size = "over 99%" if change <= -0.995 else f"{abs(change):,.0%}"
    return f", {size} {'above' if change > 0 else 'below'} the {name}"


def condition(stock: Stock, stocks: Stocks) -> str:
    """As in "The stock is probably healthy (1.3 times Bmsy)". The user's own levels lead."""
    references, relative = stock.references, 2 * stocks.share
    figures = [f"{wording.number(float(np.median(relative)), 2)} times Bmsy"]
    ratios, level, good, poor = relative, "Bmsy", "healthy", "overfished"
    if references.btrigger is not None:
        ratios, level = stocks.share * stocks.capacity / references.btrigger, "your Btrigger"
        good, poor = f"above {level}", f"below {level}"
        own = f"{wording.number(float(np.median(relative)), 2)} times FishDash's own Bmsy"
        figures = [f"{wording.number(float(np.median(ratios)), 2)} times Btrigger", own]
    if references.blim is not None:
        to_limit = float(np.median(stocks.share / stocks.limit))
        figures.insert(1, f"{wording.number(to_limit, 2)} times Blim")
    above = float(np.mean(ratios >= 1))
    state, chance = (good, above) if above >= 0.5 else (poor, 1 - above)
    if stocks.below_limit > 0.5:
        state, chance, level = "below Blim", stocks.below_limit, "Blim"
    if chance < _LIKELY:
        state = f"close to {level}"
    elif chance < _SURE or trust.failures(stock):
        state = f"probably {state}"
    return f"The stock is {state} ({wording.listing(figures)})"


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
            f"{highest} in every year from the end of {stock.quota_year + rebuild - 1}, which "
            f"allows {wording.count(rebuild, 'year')} to rebuild."
        )
    if advice.risk > search.risk_limit:
        text += f" At {wording.percent(advice.risk)}, that breaks your risk limit of {limit}."
    return text


def rule(advice: Advice) -> str:
    stock, chosen = advice.stock, advice.rule
    if advice.chosen == CLOSED:
        return _why_closed(advice)

    def level(amount: float) -> str:
        return stock.weight(float(f"{amount:.3g}"))

    text = (
        f"{'Your' if advice.adopted else 'The'} rule: catch {wording.percent(chosen.rate)} of the "
    )
    text += (
        "stock"
        if stock.references.blim is None and not stock.btrigger
        else "fishable stock (not SSB)"
    )
    if chosen.trigger > chosen.limit:
        text += f", ease off when it is under {level(chosen.trigger)},"
    text += f" and close under {level(chosen.limit)}."
    return text + _cap(advice) + _held_down(advice)


def _cap(advice: Advice) -> str:
    stock, cap = advice.stock, advice.values["max_change"]
    if cap is None:
        return ""
    wanted = float(advice.rule.wanted(np.array([stock.known.stock]))[0])
    capped = advice.quota_by(advice.rule._replace(first_most=np.inf))
    if not wanted:
        return f" Once open, the quota usually moves by at most {wording.percent(cap)} a year."
    text = f" The quota usually moves by at most {wording.percent(cap)} a year."
    last, now = stock.last_quota[0], f" The rule wants {stock.weight(wanted)} now"
    if capped < (1 - cap - _SAME) * last:
        return f"{text}{now}, and the quota is never left more than a quarter above that."
    if capped > (1 + cap + _SAME) * last:
        return f"{text}{now}, and a very low quota may rise faster."
    return f"{text}{now}, before that cap." if abs(capped / wanted - 1) > _SAME else text


def _held_down(advice: Advice) -> str:
    free = advice.quota_by(advice.rule._replace(first_most=np.inf))
    if free <= advice.quota:
        return ""
    return " As a stopgap, it is held to the mean of the last three catches."


def _why_closed(advice: Advice) -> str:
    search = advice.search
    if search.rebuild_years is None:
        return "Check Blim and the risk limit, or look more years ahead."
    if np.isfinite(search.safe_values[CLOSED + 1 :]).any():
        return "No safe rule earns a profit at this cost."
    return "Every rule that was tried breaks the risk limit."
