"""One figure to compare, and a group of them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import fishdash


@dataclass(frozen=True)
class Check:
    label: str
    ours: Callable[[], float]
    reference: float | None = None
    """From a separate implementation on a fine grid, or from a closed form."""
    within: float = 0.0
    """As a share of the reference."""
    or_within: float = 0.0
    """In the figure's own unit."""
    published: float | None = None
    higher_is_fine: bool = False

    def holds(self, value: float) -> bool:
        """A figure with no reference is held to the published one."""
        target = self.published if self.reference is None else self.reference
        assert target is not None
        slack = max(self.within * abs(target), self.or_within)
        return abs(value - target) <= slack or (self.higher_is_fine and value > target)


@dataclass(frozen=True)
class Section:
    title: str
    note: str
    checks: Sequence[Check]
    tested: bool = True
    """Otherwise the figures are only shown side by side."""
    sources: tuple[str, str] = ("Independent", "Published")
    """The headings of the references and of the published figures."""


def figure(
    model: str, analysis: str, key: str, scale: float = 1.0, **parameters: Any
) -> Callable[[], float]:
    """One figure of a summary, by way of the public interface."""

    def compute() -> float:
        value = fishdash.solve(model, analysis, **parameters).summary[key]
        return float("nan") if value is None else value * scale

    return compute
