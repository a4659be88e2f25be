"""The stock, with the verdict on it."""

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import YEAR, Axis, Plot
from fishdash.core.lazy import lazy
from fishdash.models.advising.stock import Verdict
from fishdash.models.your_stock_at_age import trust
from fishdash.models.your_stock_at_age.assessed import Assessed
from fishdash.models.your_stock_at_age.presets import SAMPLE
from solvers.numerics.convergence import Convergence


class Stock(Assessed):
    @lazy
    def verdict(self) -> Verdict:
        return Verdict(
            failures=trust.failures(self),
            cautions=trust.cautions(self),
            notes=list(dict.fromkeys(self.history.notes)),
            invented=self.values["tables"] == SAMPLE.values["tables"],
            convergence=Convergence(0.0, 0, True),
        )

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
