"""The assessed stock, with the verdict on it."""

from collections.abc import Iterator

from fishdash.charts import colours
from fishdash.charts.plot import YEAR, Axis, Plot
from fishdash.core.errors import quoted
from fishdash.core.lazy import lazy
from fishdash.models.advising.stock import Verdict
from fishdash.models.your_stock import trust
from fishdash.models.your_stock.assessed import Assessed
from fishdash.models.your_stock.presets import SAMPLE
from fishdash.models.your_stock.priors import has_belief, is_typed, kinds_of, start_of
from fishdash.text import wording

_STARTS = {
    "unfished": "The stock is taken as hardly fished in {year}.",
    "fished": "The stock is taken as already fished in {year}.",
    "unknown": "The stock may have been anything from unfished to depleted in {year}.",
}
_KINDS = {
    "fishery": "Taken as a fishery's catch rate, which may creep up as gear improves",
    "survey": "Taken as a survey, which hardly creeps",
    "unknown": "Taken as either a survey or a catch rate, so it may creep a little",
}


class Stock(Assessed):
    @lazy
    def verdict(self) -> Verdict:
        return Verdict(
            failures=trust.failures(self),
            cautions=trust.cautions(self),
            notes=[*self.history.notes, *self._kinds()],
            invented=self.values["series"] == SAMPLE.values["series"],
            convergence=self.posterior.convergence,
        )

    def _kinds(self) -> Iterator[str]:
        kinds = kinds_of(self.values, self.history)
        for kind, text in _KINDS.items():
            names = [
                quoted(name)
                for name, its in zip(self.history.names, kinds, strict=True)
                if its == kind
            ]
            if names and self.robust:
                yield f"{text}: {wording.listing(names)}. You can change that under Assumptions."

    def assumptions(self) -> str:
        """What was taken for granted, and is easy to overlook."""
        values, taken = self.values, []
        if values["start"] == "auto" and not is_typed("start", values):
            taken.append(_STARTS[start_of(values, self.data)].format(year=self.history.years[0]))
        if self.history.names and has_belief(values):
            taken.append("Your belief about today's stock counts as data.")
        if not values["stock_unit"]:
            taken.append("Amounts are in the unit of your catch.")
        return " ".join(taken)

    def stock_plot(self, highest: float) -> Plot:
        """With Bmsy and Blim. The top is cut, so that one long tail does not flatten all else."""
        top = 1.08 * max(
            min(highest, 2.5 * self.posterior.stocks[1].max()), 1.1 * self.known.msy_stock
        )
        plot = Plot(YEAR, Axis("Stock", self.values["stock_unit"], range=(0, top)))
        own = self.references.blim is not None
        if self.btrigger:
            plot.level("y", self.btrigger, "Your Btrigger, as fishable stock")
        else:
            plot.level("y", self.known.msy_stock, "Bmsy")
        return plot.level(
            "y",
            self.yardsticks.blim,
            "Your Blim, as fishable stock" if own else "Blim",
            colours.RED,
        )
