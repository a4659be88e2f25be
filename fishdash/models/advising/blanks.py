"""The numbers that apply where a part of the rule is left blank."""

from collections.abc import Iterator

from fishdash.models.advising.advice import Advice


def searched(advice: Advice) -> Iterator[tuple[str, float]]:
    """Those of the rule that the search chose. A closure has no trigger."""
    setting = advice.family.setting(advice.chosen)
    return ((name, number) for name, number in setting.items() if number is not None)
