"""Published stocks whose files are not ours to ship. They are looked for beside the checkout."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, cast

import fishdash
from fishdash.api import advice_scenario
from fishdash.data.given import read_given
from fishdash.data.reading import Reading
from fishdash.models.your_stock.stock import Stock
from fishdash.models.your_stock.values import Values

FOLDER = Path(__file__).parents[2] / "shared" / "data"
ICES = "sag-multistock/*.csv"
STOCKS: dict[str, tuple[str, dict[str, Any]]] = {
    "hake": ("polacheck/NNH.csv", {}),
    "albacore": ("polacheck/SAA.csv", {}),
    "lobster": ("polacheck/NZRL.csv", {"resilience": "low"}),
    "swordfish": ("jabba-swordfish/*.csv", {"resilience": "medium"}),
    "hake's catch alone": (
        "polacheck/NNH.csv",
        {"columns": {"cpue": "unused"}, "resilience": "medium", "belief": "middling"},
    ),
}


class AbsentError(Exception):
    """The real files are not there."""


def files(pattern: str) -> list[Path]:
    if paths := sorted(FOLDER.glob(pattern)):
        return paths
    raise AbsentError(f"the real files {pattern} are not beside the checkout")


def advised(name: str, analysis: str = "policy", **changes: Any) -> fishdash.Result:
    """A name that is not among `STOCKS` is the code of an ICES stock."""
    pattern, settings = STOCKS.get(name, (ICES, {"stock": name}))
    return fishdash.advise(files(pattern), analysis, **settings, **changes)


def stock_named(name: str) -> Stock:
    pattern, settings = STOCKS[name]
    changes = {key: value for key, value in settings.items() if key != "columns"}
    return stock_of(read_given(files(pattern), columns=settings.get("columns")), changes)


def stock_of(reading: Reading, settings: Mapping[str, object]) -> Stock:
    return Stock(cast(Values, advice_scenario(reading, settings).values))
