"""What the Profit views share: the optimum beside simpler rivals."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from fishdash.charts.plot import Axis, Plot
from fishdash.core.findings import Chart, Column, Quantity, Sheet, ranked
from fishdash.text import wording

Looks = Mapping[str, tuple[str, str]]
"""Each policy's label and colour. The first is named `best`."""

NO_PROFIT = "No fishing pays from today's stock, so the optimum earns nothing."
_NO_VALUE = 1e-6


def key(name: str, figure: str) -> str:
    return figure if name == "best" else f"{name}_{figure}"


def value_of(label: str, unit: str) -> Quantity:
    return Quantity(label, unit, "money", alone=f"Value under “{label}”")


@dataclass(frozen=True)
class Rivals:
    looks: Looks
    values: Mapping[str, float]
    money: Callable[[float], str]

    @property
    def pay(self) -> bool:
        return self.values["best"] > _NO_VALUE

    def given_up(self, name: str) -> str:
        return wording.percent(1 - self.values[name] / self.values["best"]) if self.pay else "–"

    def bars(self, axis: Axis, sizes: Sequence[float], texts: Sequence[str]) -> Plot:
        labels, fills = zip(*(self.looks[name] for name in self.values), strict=True)
        return Plot(axis, Axis("")).bars(labels, sizes, fills, texts)

    def chart(self, axis: Axis, scale: float, caption: str) -> Chart:
        sizes = [value / scale for value in self.values.values()]
        plot = self.bars(axis, sizes, [self.money(value) for value in self.values.values()])
        return plot.chart("value", "What each policy is worth", caption)

    def sheet(self, caption: str, columns: Mapping[str, Column]) -> Sheet:
        first: dict[str, Column] = {
            "Policy": [self.looks[name][0] for name in self.values],
            "Value": ranked(self.values.values(), self.money),
            "Given up": map(self.given_up, self.values),
        }
        return Sheet.of("comparison", "Side by side", caption, {**first, **columns}, marked=0)
