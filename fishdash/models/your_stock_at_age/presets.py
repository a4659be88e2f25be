"""The presets: the defaults, with the invented sample that ships in assets/samples as data."""

from pathlib import Path

from fishdash.core.model import Preset
from fishdash.core.parameters import Number
from fishdash.models.advising.parameters import DEFAULTS, presets
from fishdash.models.advising.verdict import INVENTED
from fishdash.models.your_stock_at_age.parameters import PARAMETERS
from fishdash.models.your_stock_at_age.tables import TABLES

_SAMPLE = Preset(
    name="sample",
    label="Invented whiting",
    source=INVENTED,
    values={
        **{p.name: None for p in PARAMETERS if isinstance(p, Number) and p.blank},
        **DEFAULTS,
        "stress_bad_years": 0.3,
        "f_ages": "4-8",
        "plus_group": True,
        "recruitment": "weighted",
        "tables": TABLES.check(Path(__file__).with_name("sample.json").read_text(encoding="utf-8")),
        "reported": [],
    },
)
SAMPLE, ROBUST_SAMPLE = presets(_SAMPLE)
