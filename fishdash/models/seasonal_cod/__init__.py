"""An invented cod stock with a spawning season and a feeding season."""

from pathlib import Path

from fishdash.core.model import Model
from fishdash.models.seasonal_cod import policy, profit
from fishdash.models.seasonal_cod.parameters import (
    OPEN_GROUPS,
    PARAMETERS,
    PRESETS,
    SENSITIVITY,
    conflicts,
)
from fishdash.models.seasonal_cod.what_if import WHAT_IF

MODEL = Model(
    name="seasonal-cod",
    label="Seasonal cod",
    question="When in the year should we fish, and should we spare the immature fish?",
    parameters=PARAMETERS,
    open_groups=OPEN_GROUPS,
    presets=PRESETS,
    analyses=(policy.ANALYSIS, profit.ANALYSIS),
    about=Path(__file__).with_name("about.md"),
    sensitivity=SENSITIVITY,
    what_if=WHAT_IF,
    conflicts=conflicts,
)
