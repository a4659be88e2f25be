"""Several interacting species, steered to stock targets."""

from pathlib import Path

from fishdash.core.model import Model
from fishdash.models.multispecies import policy, profit, reach
from fishdash.models.multispecies.parameters import OPEN_GROUPS, PARAMETERS, SENSITIVITY, conflicts
from fishdash.models.multispecies.presets import PRESETS
from fishdash.models.multispecies.what_if import WHAT_IF

MODEL = Model(
    name="multispecies",
    label="Multi-species",
    question="What is the most profitable way to bring several stocks to their targets?",
    parameters=PARAMETERS,
    open_groups=OPEN_GROUPS,
    presets=PRESETS,
    analyses=(policy.ANALYSIS, reach.ANALYSIS, profit.ANALYSIS),
    about=Path(__file__).with_name("about.md"),
    sensitivity=SENSITIVITY,
    what_if=WHAT_IF,
    conflicts=conflicts,
)
