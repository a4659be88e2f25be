"""The advice in a manager's words."""

import numpy as np

from fishdash.models.advising.advice import Advice
from fishdash.models.advising.stock import AssessedStock
from fishdash.text import wording
from solvers.numerics.arrays import Floats
from solvers.rules.search import CLOSED

PROVISO = "if these data and assumptions hold"
LIKELY = 0.65
"""From this chance on, a thing is called probable."""
_SURE = 0.975
_SAME = 0.005
_CLOSE_SPAN = 4.0  # A stock with a wider 95% interval is not known to be close to anything.


def instruction(advice: Advice) -> str:
    stock, quota = advice.stock, advice.quota
    opening = "Set" if advice.stopgap == np.inf else "As a cautious stopgap, set"
    if advice.breaks_limit:
        opening = "Your rule breaks the risk limit. It would set"
    amount = stock.weight(quota) if quota else "zero"
    text = f"{opening} the {stock.quota_year} quota at {amount}{against_last(stock, quota)}."
    return (
        f"{text} That reopens a fishery that was closed or very small."
        if _reopens(advice)
        else text
    )


def _reopens(advice: Advice) -> bool:
    """The rise is more than the cap allows a fishery that is open. With no cap, it is a doubling."""
    last, rule = advice.stock.last_quota[0], advice.rule
    most = (1 + min(rule.max_change, 1.0) + _SAME) * last
    return advice.quota > most and (last < rule.reopening or not last)


def unsettled(advice: Advice) -> str:
    if not advice.quota_range:
        return ""
    low, high = advice.quota_range
    return (
        f"Chance in the simulation alone could move it anywhere from {wording.number(low)} to "
        f"{advice.stock.weight(high)}."
    )


def against_last(stock: AssessedStock, quota: float) -> str:
    last, name = stock.last_quota
    if not quota:
        return ": no catch"
    if np.isnan(last):
        return ""
    if not last:
        return f", after a {name} of zero"
    change = quota / last - 1
    if abs(change) < _SAME:
        return f", the same as the {name}"
    if change >= 2:
        return f", {wording.number(quota / last, 2)} times the {name}"
    size = "over 99%" if change <= -0.995 else wording.percent(abs(change))
    return f", {size} {'above' if change > 0 else 'below'} the {name}"


def state(
    stock: AssessedStock, ratios: Floats, below_limit: float, level: str, good: str, poor: str
) -> str:
    """As in "probably healthy", from draws of the stock over a level, and its chance below Blim."""
    above = float(np.mean(ratios >= 1))
    words, chance = (good, above) if above >= 0.5 else (poor, 1 - above)
    if below_limit > 0.5:
        words, chance, level = "below Blim", below_limit, "Blim"
    low, high = np.quantile(ratios, (0.025, 0.975))
    if chance < LIKELY:
        vague = high > _CLOSE_SPAN * low
        return f"too poorly known to place above or below {level}" if vague else f"close to {level}"
    return f"probably {words}" if chance < _SURE or stock.verdict.failures else words


def risk(advice: Advice) -> str:
    search, stock = advice.search, advice.stock
    rebuild, limit = search.rebuild_years, wording.percent(search.risk_limit)
    first = stock.chance(search.means.below[advice.chosen, 0])
    highest = wording.about_chance(advice.risk, search.risk_limit)
    if rebuild is None:
        return (
            f"Even with no fishing, the chance of being below Blim does not settle within the "
            f"{limit} limit in {wording.count(advice.values['years'], 'year')}, so no rule is safe. "
            f"It is {first} at the end of {stock.quota_year}."
        )
    if rebuild == 0:
        how = "With no fishing" if advice.chosen == CLOSED else "Under this rule"
        return f"{how} the highest yearly chance of falling below Blim is {highest}, {PROVISO}."
    return (
        f"The chance of being below Blim is {first} at the end of {stock.quota_year}. After "
        f"{wording.count(rebuild, 'year')} to rebuild, from the end of "
        f"{stock.quota_year + rebuild - 1}, its highest is {highest}, {PROVISO}."
    )


def rule(advice: Advice, subject: str) -> str:
    """`subject` is what the rule goes by."""
    if advice.chosen == CLOSED:
        return _why_closed(advice)
    control = advice.rule.control
    words = advice.family.in_words(control, advice.action_at(control.rate), subject)
    whose = "Your" if advice.family.adopted else "The"
    return f"{whose} rule: {words}.{_cap(advice)}{held_down(advice)}"


def _cap(advice: Advice) -> str:
    stock, cap = advice.stock, advice.values["max_change"]
    if cap is None:
        return ""
    wanted, capped = advice.wanted, advice.capped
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
    if advice.capped <= advice.quota:
        return ""
    if advice.ceiling < advice.stopgap:
        return " This year it is held down, because the size of the stock is so poorly known."
    return " As a stopgap, it is held to the mean of the last three catches."


def _why_closed(advice: Advice) -> str:
    search = advice.search
    if search.rebuild_years is None:
        return "Check Blim and the risk limit, or look more years ahead."
    if np.isfinite(search.safe_values[CLOSED + 1 :]).any():
        return "No safe rule earns a profit at this cost."
    if np.any(search.risks[CLOSED + 1 :] <= search.risk_limit):
        return (
            "Every rule that was tried breaks the risk limit under a test that it must withstand."
        )
    return "Every rule that was tried breaks the risk limit."
