"""The advice in a manager's words."""

import numpy as np

from fishdash.models.advising.advice import Advice
from fishdash.models.advising.managed import Managed
from fishdash.text import wording
from solvers.rules.search import CLOSED

_SURE, _LIKELY = 0.975, 0.65
_SAME = 0.005


def instruction(advice: Advice) -> str:
    stock, quota = advice.stock, advice.quota
    opening = "Set" if advice.ceiling == np.inf else "As a cautious stopgap, set"
    amount = stock.weight(quota) if quota else "zero"
    return f"{opening} the {stock.quota_year} quota at {amount}{against_last(stock, quota)}."


def unsettled(advice: Advice) -> str:
    if not advice.quota_range:
        return ""
    low, high = advice.quota_range
    return (
        f"Chance in the simulation alone could move it anywhere from {wording.number(low)} to "
        f"{advice.stock.weight(high)}."
    )


def against_last(stock: Managed, quota: float) -> str:
    last, name = stock.last_quota
    if not quota:
        return ": no catch"
    if np.isnan(last):
        return ""
    if not last:
        return f", after no {name.split()[1]}"
    change = quota / last - 1
    if abs(change) < _SAME:
        return f", the same as the {name}"
    if change >= 2:
        return f", {wording.number(quota / last, 2)} times the {name}"
    size = "over 99%" if change <= -0.995 else f"{abs(change):,.0%}"
    return f", {size} {'above' if change > 0 else 'below'} the {name}"


def state(
    stock: Managed, above: float, below_limit: float, level: str, good: str, poor: str
) -> str:
    """From the chances of being above a level and below Blim, as in "probably healthy"."""
    words, chance = (good, above) if above >= 0.5 else (poor, 1 - above)
    if below_limit > 0.5:
        words, chance, level = "below Blim", below_limit, "Blim"
    if chance < _LIKELY:
        return f"close to {level}"
    return f"probably {words}" if chance < _SURE or stock.failures() else words


def risk(advice: Advice) -> str:
    """It continues a sentence on the state of the stock."""
    search, stock = advice.search, advice.stock
    rebuild, limit = search.rebuild_years, wording.percent(search.risk_limit)
    first = wording.chance(search.means.below[advice.chosen, 0])
    highest = "under 1%" if advice.risk < 0.01 else f"at most {wording.chance(advice.risk, 1)}"
    if advice.risk >= 0.995:
        highest = "up to 100%"
    if rebuild is None:
        return (
            f". Even with no fishing, the chance of being below Blim does not settle within the "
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


def rule(advice: Advice, action: str, subject: str) -> str:
    """`action` is what is done above the trigger, and `subject` what the rule goes by."""
    stock, chosen = advice.stock, advice.rule
    if advice.chosen == CLOSED:
        return _why_closed(advice)
    text = f"{'Your' if advice.adopted else 'The'} rule: {action}"
    if chosen.trigger > chosen.limit:
        text += f", ease off when {subject} is under {stock.about(chosen.trigger)},"
    return f"{text} and close under {stock.about(chosen.limit)}.{_cap(advice)}{held_down(advice)}"


def _cap(advice: Advice) -> str:
    stock, cap = advice.stock, advice.values["max_change"]
    if cap is None:
        return ""
    wanted = advice.wanted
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


def held_down(advice: Advice) -> str:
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
