"""The stock, its rule and the official one in a manager's words."""

import numpy as np

from fishdash.models.advising import sentences
from fishdash.models.your_stock_at_age.advice import Advice
from fishdash.models.your_stock_at_age.stock import Stock
from fishdash.text import wording
from solvers.rules.search import CLOSED

_SAME = 0.005


def condition(stock: Stock, ssb: float) -> str:
    """As in "The SSB of 2025 is probably above Btrigger (5,970,000 t, 2.7 times Btrigger)"."""
    opening = f"The SSB of {stock.quota_year} is"
    if not stock.btrigger:
        return f"{opening} {stock.about(ssb)}"
    ssbs, level = stock.ssbs * ssb / stock.ssb, stock.label("btrigger")
    ratios, below = ssbs / stock.btrigger, float(np.mean(ssbs < stock.blim))
    state = sentences.state(stock, ratios, below, level, f"above {level}", f"below {level}")
    ratio = wording.number(ssb / (stock.blim if "Blim" in state else stock.btrigger), 2)
    return f"{opening} {state} ({stock.about(ssb)}, {ratio} times that)"


def rule(advice: Advice) -> str:
    stock = advice.stock
    if advice.tried or advice.family.adopted:
        return sentences.rule(advice, "the SSB")
    eased = (
        f", less in proportion under an SSB of {stock.weight(stock.btrigger)}"
        if stock.btrigger
        else ""
    )
    uncapped = "" if np.isnan(stock.last_quota[0]) else " It has no cap on change."
    held = sentences.held_down(advice)
    if advice.official_rule.first_most < advice.ceiling:
        held = (
            " This year it is lowered, since it would leave next year's SSB under Blim."
            if stock.robust
            else f" It leaves next year's SSB under Blim, so the official quota is only "
            f"{stock.weight(advice.official_quota)}."
        )
    return f"That is the official rule: {advice.action_at(stock.fmsy)}{eased}.{uncapped}{held}"


def official(advice: Advice) -> str:
    """Its quota, and why the advice differs, if it does."""
    stock, theirs = advice.stock, advice.official_quota
    if not advice.tried and not advice.family.adopted:
        return ""
    agreed = stock.is_own("fmsy") and stock.is_own("btrigger")
    name = "The official rule" if agreed else "With FishDash's reference points, the official rule"
    if abs(advice.quota - theirs) <= _SAME * theirs:
        return f"{name} gives the same quota."
    reasons = _reasons(advice, "lower" if advice.quota < theirs else "higher")
    why = wording.listing(reasons)
    return f"{name} gives {stock.weight(theirs)}. The advice differs because {why}."


def _reasons(advice: Advice, way: str) -> list[str]:
    stock, rule, reasons = advice.stock, advice.rule, []
    if advice.chosen == CLOSED:
        return ["no rule that fishes is both safe and profitable"]
    apart = abs(advice.wanted - advice.official_quota) > _SAME * advice.official_quota
    if advice.family.adopted and apart:
        reasons.append("it follows your own rule")
    elif advice.wanted > advice.official_rule.first_most:
        reasons.append("that rule cuts the catch until next year's SSB is at Blim")
    elif rule.control.rate < stock.fmsy or advice.f_by(rule) < (1 - _SAME) * advice.official_f:
        reasons.append(_why_cautious(advice))
    if abs(advice.capped - advice.wanted) > _SAME * advice.wanted:
        reasons.append(f"the cap on change holds it near the {stock.last_quota[1]}")
    if advice.capped > advice.quota:
        reasons.append("it is held down this year")
    return reasons or [f"its rule wants a {way} catch at this SSB"]


def _why_cautious(advice: Advice) -> str:
    search = advice.official_search
    if search.risks[1] > search.risk_limit:
        return (
            f"that rule would run a risk of {advice.stock.chance(search.risks[1])}, over your limit"
        )
    if search.values[1] <= advice.value:
        return "fishing less now is worth more in the long run"
    if advice.rule.control != advice.family.control(1.0, 1.0):
        why = "keeps the risk limit" if advice.search.binds else "is worth the most"
        return f"with the cap on change, a more cautious rule {why}"
    return "its rule closes at Blim, and so eases off faster"
