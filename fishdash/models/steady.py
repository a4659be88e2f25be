"""What the research tabs' steady plans share: the plan that a manager could adopt."""

from dataclasses import replace

from fishdash.core.parameters import Percent, Slider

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
