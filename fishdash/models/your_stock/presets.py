"""The presets: the defaults, with the invented sample that ships in assets/samples as data."""

from fishdash.core.model import Preset
from fishdash.core.parameters import Number
from fishdash.models.advising.parameters import DEFAULTS, presets
from fishdash.models.advising.verdict import INVENTED
from fishdash.models.your_stock.parameters import PARAMETERS
from fishdash.models.your_stock.series import SERIES

_CATCH = (
    "1564 3077 3858 5151 6089 7204 7259 7167 8255 7821 7596 8467 7010 7525 8572 7525 6602 4568 "
    "4352 3097 2871 2285 2488 2982 3347 3955 4648 4687 5197 6320 5870 6417 "
)
_CPUE = (
    "2.38 1.92 1.82 1.82 1.43 1.60 1.47 1.45 1.28 1.28 0.96 0.97 0.86 0.77 0.80 0.75 0.67 0.55 "
    "0.47 0.45 0.55 0.71 0.68 0.75 1.09 1.14 1.17 1.36 1.35 1.09 1.24 1.09 "
)
_SURVEY = "87 89 73 67 59 55 48 54 72 70 85 94 94 97 127 134 153 146 107 135 "

_SAMPLE = Preset(
    name="sample",
    label="Invented snapper",
    source=INVENTED,
    values={
        **{p.name: None for p in PARAMETERS if isinstance(p, Number) and p.blank},
        "resilience": "unknown",
        "start": "auto",
        "belief": "none",
        "references_measure": "ssb",
        "reference_index": "",
        "index_kind": "auto",
        **DEFAULTS,
        "stress_bad_years": 0.8,
        "series": SERIES.check(
            [
                ["Catch (t)", "catch", 1994, _CATCH],
                ["CPUE", "index", 1994, _CPUE],
                ["Survey index", "index", 2006, _SURVEY],
            ]
        ),
    },
)
SAMPLE, ROBUST_SAMPLE = presets(_SAMPLE)
