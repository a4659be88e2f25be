"""Colours that colour-blind readers can tell apart: Okabe and Ito's, and uniform scales."""

from plotly.colors import diverging, make_colorscale, sequential

INK = "#1b2a36"
MUTED = "#566573"
GRID = "#e6ebef"
CLOSED = "#d5d9dd"
WHITE = "#ffffff"

BLUE = "#0072b2"
ORANGE = "#e69f00"
GREEN = "#009e73"
RED = "#d55e00"
PURPLE = "#cc79a7"
SKY = "#56b4e9"
OLIVE = "#8a8a1f"
INDIGO = "#5b4b9e"
BROWN = "#8c5a3c"
YELLOW = "#f0e442"
GREY = "#7d8b96"

BEST = INK
"""The best policy, in every model."""
PAST = ORANGE
"""What really happened."""
SERIES = (BLUE, ORANGE, GREEN, RED, PURPLE, SKY, OLIVE, INDIGO, BROWN, GREY)

Scale = list[list[float | str]]

CATCH: Scale = make_colorscale(sequential.Viridis)
VALUE: Scale = make_colorscale(sequential.Cividis)
GOOD: Scale = make_colorscale(sequential.tempo)
BAD: Scale = make_colorscale(sequential.amp)
DIFFERENCE: Scale = make_colorscale(diverging.RdBu)
"""Red below zero and blue above."""


def faded(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def flat(colour: str) -> Scale:
    return [[0.0, colour], [1.0, colour]]
