"""The stock, with the verdict on it."""

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import YEAR, Axis, Plot
from fishdash.models.your_stock_at_age import trust
from fishdash.models.your_stock_at_age.assessed import Assessed
from fishdash.models.your_stock_at_age.presets import SAMPLE
from fishdash.text.messages import Message


class Stock(Assessed):
    @property
    def invented(self) -> bool:
        return bool(self.values["tables"] == SAMPLE.values["tables"])

    def failures(self) -> list[Message]:
        return trust.failures(self)

    def cautions(self) -> list[Message]:
        return trust.cautions(self)

    def notes(self) -> list[str]:
        return list(dict.fromkeys(self.history.notes))

    def stock_plot(self, highest: float) -> Plot:
        """The top is cut, so that one long tail does not flatten all else."""
        seen = float(np.nanmax([*self.past_ssb[1], self.ssb, self.btrigger]))
        top = 1.08 * max(min(highest, 2.5 * seen), seen)
        return self.with_levels(Plot(YEAR, Axis("SSB", "t", range=(0, top))), "y")

    def with_levels(self, plot: Plot, axis: str) -> Plot:
        if self.btrigger:
            plot.level(axis, self.btrigger, self.label("btrigger"))
        if self.blim:
            plot.level(axis, self.blim, self.label("blim"), colours.RED, under=True)
        return plot
