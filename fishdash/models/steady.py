"""What the research tabs' steady plans share: the plan that a manager could adopt."""

from dataclasses import replace

from fishdash.core.parameters import Percent, Slider
from fishdash.text import wording

GROUP = "Steady plan"
TABLE = "steady_plan"
USUAL_CAP = 0.2
SOFT_CAP = Percent(
    "Soft cap on quota change",
    "The quota usually moves by this at most.",
    more="This cap yields. A cut goes deeper if the quota would be over 25% above what the harvest "
    "rule wants.",
    unit="a year",
    limits=(0, 10),
    blank="no cap",
    if_blank=1,
    slider=Slider(0.05, 1),
)
FIRM_CAP = replace(
    SOFT_CAP,
    label="Firm cap on quota change",
    help="The quota may move by this at most.",
    more="This cap holds for cuts and rises alike.",
)
_ALIKE = 0.005


def priced(steady: float, best: float, currency: str, scale: float = 1.0) -> str:
    """As in "The optimum would earn NOK 4 bn (10%) more". The caller adds at what risk.

    `scale` is 1e6 for a model that counts money in millions.
    """
    gain = best - steady
    verb, side = ("lose", "less") if steady < 0 and best <= 0 else ("earn", "more")
    if gain <= _ALIKE * abs(best):
        return f"The optimum would {verb} about the same"
    share = f" ({wording.percent(gain / steady)})" if gain < steady else ""
    return f"The optimum would {verb} {wording.money(gain * scale, currency)}{share} {side}"


def despite(value: float, currency: str, scale: float = 1.0) -> str:
    """The end of the instruction, if the steady plan loses money."""
    return f", though the plan loses {wording.money(-value * scale, currency)}" if value < 0 else ""
