"""Cautions about the advice itself, where a quota could give more comfort than it should."""

from collections.abc import Iterator

import numpy as np

from fishdash.models.advising.advice import WIDEST_SCALE, Advice
from fishdash.models.advising.sentences import LIKELY
from fishdash.models.advising.stock import doubt
from fishdash.text.messages import Message

_RECENT_YEARS, _LEAP = 5, 2.0
_RISE = 1.005


def cautions(advice: Advice) -> list[Message]:
    checks = (_broken_limit, _expired, _rise_on_a_low_stock, _unknown_scale, _leap)
    return [found for check in checks for found in check(advice)]


def _broken_limit(advice: Advice) -> Iterator[Message]:
    if advice.breaks_limit:
        plainly = advice.risk > advice.values["risk_limit"]
        yield doubt(
            "rule_breaks_limit",
            "your rule breaks the risk limit",
            "Its risk is {risk}, and your limit is {limit:percent}."
            if plainly
            else "Its risk reaches {risk} under a stress test that it must withstand.",
            "Empty the target and the trigger, to search for a safe rule.",
            risk=advice.stock.chance(
                advice.risk if plainly else advice.search.worst_risks[advice.chosen]
            ),
            limit=advice.values["risk_limit"],
        )


def _expired(advice: Advice) -> Iterator[Message]:
    if advice.stock.quota_year > advice.last_year_of_rule:
        yield doubt(
            "rule_expired",
            "your rule is due for review",
            "It was adopted for the quotas up to {year}.",
            "Empty the target and the trigger, to search for a rule again.",
            year=advice.last_year_of_rule,
        )


def _rise_on_a_low_stock(advice: Advice) -> Iterator[Message]:
    standing, (last, name) = advice.stock.standing, advice.stock.last_quota
    if advice.quota > _RISE * last and standing.below_target >= LIKELY:
        yield doubt(
            "rise_on_low_stock",
            "the quota rises although the stock is probably below {level}",
            "The rule wants more than the {name} even at this stock. That rests on the estimate "
            "of how much the stock can give.",
            "See under Options what the {name} would do, and under Stress tests what a less "
            "productive stock would.",
            level=standing.target_name,
            name=name,
        )


def _unknown_scale(advice: Advice) -> Iterator[Message]:
    if (span := advice.stock.standing.scale_span) > WIDEST_SCALE:
        held = "So the quota may not rise this year, unless a closed fishery reopens."
        yield doubt(
            "scale_unknown",
            "the catch that the stock can bear is unknown by a factor of {span:about}",
            held if advice.stock.robust else "The robust assumptions would allow no rise.",
            "A survey of the biomass, or a range for the unfished stock, would narrow it.",
            span=span,
        )


def _leap(advice: Advice) -> Iterator[Message]:
    """A model takes years of low catch as years of recovery, whatever made them low."""
    recent = float(advice.stock.catches[1][-_RECENT_YEARS:].max(initial=0.0))
    if advice.quota > _LEAP * np.maximum(recent, advice.stock.last_quota[0]):
        yield doubt(
            "far_above_recent_catch",
            "the quota is far above any recent catch",
            "The last {years} years gave at most {recent}. If that was because the stock was "
            "scarce or protected, the model may be assuming a recovery that has not happened.",
            "Check what is assumed, and confirm the recovery with a survey before you reopen.",
            years=_RECENT_YEARS,
            recent=recent,
        )
