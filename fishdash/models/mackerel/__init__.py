"""Northeast Atlantic mackerel, or any other age-structured stock."""

from pathlib import Path

from fishdash.core.model import Model
from fishdash.models.mackerel import history, policy, profit, uncertainty
from fishdash.models.mackerel.parameters import OPEN_GROUPS, PARAMETERS, SENSITIVITY, conflicts
from fishdash.models.mackerel.presets import PRESETS
from fishdash.models.mackerel.what_if import WHAT_IF

MODEL = Model(
    name="mackerel",
    label="Mackerel",
    question="How hard should we fish an age-structured stock each year, and what does stability cost?",
    parameters=PARAMETERS,
    open_groups=OPEN_GROUPS,
    presets=PRESETS,
    analyses=(policy.ANALYSIS, profit.ANALYSIS, uncertainty.ANALYSIS, history.ANALYSIS),
    about=Path(__file__).with_name("about.md"),
    sensitivity=SENSITIVITY,
    what_if=WHAT_IF,
    conflicts=conflicts,
)
