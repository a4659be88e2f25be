"""From a manager's own catches and indices to a quota that can be set."""

from pathlib import Path

from fishdash.core.model import Model, Sensitivity
from fishdash.models.your_stock.parameters import OPEN_GROUPS, PARAMETERS
from fishdash.models.your_stock.presets import SAMPLE
from fishdash.models.your_stock.references import conflicts
from fishdash.models.your_stock.views import checks, options, policy, rules, status
from fishdash.models.your_stock.views.what_if import WHAT_IF

MODEL = Model(
    name="your-stock",
    label="Your stock",
    question="What quota should we set for our own stock?",
    parameters=PARAMETERS,
    open_groups=OPEN_GROUPS,
    presets=(SAMPLE,),
    analyses=(policy.ANALYSIS, status.ANALYSIS, options.ANALYSIS, rules.ANALYSIS, checks.ANALYSIS),
    about=Path(__file__).with_name("about.md"),
    sensitivity=Sensitivity(
        figures=("quota", "value"),
        drivers=(
            "price",
            "cost_share",
            "discount_rate",
            "risk_limit",
            "max_change",
            "last_quota",
            "interim_catch",
            "blim",
            "btrigger",
            "fmsy",
            "assessment_cv",
            "assessment_correlation",
        ),
    ),
    what_if=WHAT_IF,
    conflicts=conflicts,
    from_files=("series", "origin", "data_warning", "stock_unit", "blim", "btrigger", "fmsy"),
)
