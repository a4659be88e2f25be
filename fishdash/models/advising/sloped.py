"""The family of sloped rules: those that are tried, and how one of them is described and drawn.

Nothing else in the advice knows that a rule has a target and a trigger.
"""

from collections.abc import Callable, Iterator

import numpy as np

from fishdash.charts import colours
from fishdash.charts.maps import Map
from fishdash.charts.plot import Axis
from fishdash.core.findings import Chart
from fishdash.core.lazy import lazy
from fishdash.models.advising import units
from fishdash.models.advising.stock import AssessedStock
from fishdash.models.advising.values import Values
from fishdash.text import wording
from solvers.numerics.arrays import Floats
from solvers.rules.search import CLOSED, TARGETS, Search
from solvers.rules.sloped import Sloped

Setting = dict[str, float | None]
"""The values of the parameters that adopt one rule."""


class SlopedRules:
    searched: Setting = {"target": None, "trigger": None}  # noqa: RUF012

    def __init__(self, stock: AssessedStock, values: Values) -> None:
        self._stock, self._values = stock, values
        self._target, self._trigger = values["target"], values["trigger"]
        self.adopted = self._target is not None and self._trigger is not None
        """The user gave the whole rule, so there is nothing to search for."""
        self.searches_all = self._target is None and self._trigger is None

    @lazy
    def _grid(self) -> list[tuple[float, float]]:
        """The cautious come first, and so win a tie."""
        targets = TARGETS if self._target is None else [self._target]
        triggers = self._stock.triggers[::-1] if self._trigger is None else [self._trigger]
        return [(target, trigger) for target in targets for trigger in triggers]

    @lazy
    def controls(self) -> list[Sloped]:
        """Those to try. A closure comes first."""
        return [self.control(*setting) for setting in [(0.0, 0.0), *self._grid]]

    def setting(self, place: int) -> Setting:
        target, trigger = (0.0, None) if place == CLOSED else self._grid[place - 1]
        return {"target": target, "trigger": trigger}

    def control(self, target: float, trigger: float) -> Sloped:
        known = self._stock.yardsticks
        level = max(trigger * known.healthy_stock, known.lowest_trigger, known.blim)
        return Sloped(min(target * known.fmsy, known.highest_rate), known.blim, level)

    def corners(self, control: Sloped) -> list[float]:
        """The stocks at which the rule bends. From the last, it fishes at its full rate."""
        return [control.limit, control.trigger]

    def in_words(self, control: Sloped, action: str, subject: str) -> str:
        """`action` is what is done at the full rate, and `subject` what the rule goes by."""
        limit, trigger = map(self._stock.about, self.corners(control))
        if control.trigger > control.limit:
            return f"{action}, ease off when {subject} is under {trigger}, and close under {limit}"
        return f"{action} and close under {limit}"

    def clauses(
        self, control: Sloped, base_quota: Callable[[str], str], exact: Callable[[float], str]
    ) -> Iterator[str]:
        """For a regulation. `base_quota` says what is wanted, from a factor on the full rate."""
        low, high = map(exact, self.corners(control))
        limit, trigger = (f"{x} {self._values['stock_unit']}".strip() for x in (low, high))
        if not control.trigger:
            yield f"The base quota shall be {base_quota('')}."
            return
        yield f"Where S is {trigger} or more, the base quota shall be {base_quota('')}."
        if not control.limit:
            yield f"Where S is under {trigger}, it shall be {base_quota(f'S / {high}')}."
            return
        if control.trigger > control.limit:
            eased = base_quota(f"(S − {low}) / ({high} − {low})")
            yield f"Where S is between {limit} and {trigger}, it shall be {eased}."
        yield f"Where S is under {limit}, the quota shall be zero."

    def columns(self) -> dict[str, Floats]:
        """The settings of every rule but the closure."""
        return dict(zip(self.searched, np.transpose(self._grid), strict=True))

    def map(self, search: Search, own: Setting | None) -> Chart:
        """The value of every rule of the search, with the best safe one and the user's `own`."""
        triggers = np.array(self._stock.triggers)

        def surface(figures: Floats) -> Floats:
            return figures[1:].reshape(len(TARGETS), len(triggers))[:, ::-1]

        across = Axis("Target", "× Fmsy", ".2f")
        up = Axis("Trigger", f"× {self._stock.trigger_base}", ".2f")
        sets = {"x": "target", "y": "trigger"}
        plot = Map(across, up, np.array(TARGETS), triggers, sets, cells=True)
        worth = Axis("Value", units.value_unit(self._values))
        plot.heat(surface(search.values), worth, colours.VALUE)
        excess = surface(search.worst_risks) - search.risk_limit
        plot.edge(excess, f"{wording.percent(search.risk_limit)} risk", colours.RED)
        if search.best != CLOSED:
            plot.points(*self._grid[search.best - 1], "Best safe rule", colours.WHITE, "star", 16)
        if own:
            plot.points(
                own["target"] or 0, own["trigger"] or 0, "Your rule", colours.PURPLE, size=13
            )
        safety = "Rules below and to the right of the red line break the risk limit."
        if excess.max() <= 0 or excess.min() >= 0:
            safety = f"{'Every' if excess.max() <= 0 else 'No'} rule here keeps the risk limit."
        return plot.chart("map", "The value of each rule", f"{safety} Click to try one.")
