"""The Kobe plot: the stock against Bmsy, and fishing against Fmsy."""

from fishdash.charts import colours
from fishdash.charts.plot import Axis, Plot


def kobe_plot(
    most_stock: float, most_pressure: float, stock: str = "Stock", level: str = "Bmsy"
) -> Plot:
    right, top = max(2.0, 1.08 * float(most_stock)), max(2.0, 1.08 * float(most_pressure))
    plot = Plot(Axis(stock, f"× {level}", ".2f", (0, right)), Axis("F", "× Fmsy", ".2f", (0, top)))
    for x0, x1, y0, y1, colour in (
        (1, right, 0, 1, colours.GREEN),
        (0, 1, 1, top, colours.RED),
        (0, 1, 0, 1, colours.YELLOW),
        (1, right, 1, top, colours.YELLOW),
    ):
        corners = {"x0": x0, "x1": x1, "y0": y0, "y1": y1}
        look = {"fillcolor": colours.faded(colour, 0.16), "line": {"width": 0}, "layer": "below"}
        plot.layout["shapes"].append({"type": "rect", **corners, **look})
    return plot
