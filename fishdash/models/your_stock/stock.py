"""The assessed stock, with the verdict on it."""

from fishdash.charts import colours
from fishdash.charts.plot import YEAR, Axis, Plot
from fishdash.models.your_stock import trust
from fishdash.models.your_stock.assessed import Assessed
from fishdash.models.your_stock.presets import SAMPLE
from fishdash.models.your_stock.priors import has_belief, is_typed, start_of
from fishdash.text.messages import Message

_STARTS = {"unfished": "hardly fished", "fished": "already fished", "depleted": "depleted"}


class Stock(Assessed):
    @property
    def invented(self) -> bool:
        return bool(self.values["series"] == SAMPLE.values["series"])

    def failures(self) -> list[Message]:
        return trust.failures(self)

    def cautions(self) -> list[Message]:
        return trust.cautions(self)

    def notes(self) -> list[str]:
        return self.history.notes

    def assumptions(self) -> str:
        """What was taken for granted, and is easy to overlook."""
        values, taken = self.values, []
        if values["start"] == "auto" and not is_typed("start", values):
            start = _STARTS[start_of(values, self.history.data)]
            taken.append(f"The stock is taken as {start} in {self.history.years[0]}.")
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
            "y", self.blim, "Your Blim, as fishable stock" if own else "Blim", colours.RED
        )
