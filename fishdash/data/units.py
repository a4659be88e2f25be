"""The units that a column or a table may have. An empty unit is one that is not known."""

TONNES = {
    "t": 1.0,
    "kt": 1e3,
    "million t": 1e6,
    "kg": 1e-3,
    "lb": 0.00045359237,
    "thousand lb": 0.45359237,
    "million lb": 453.59237,
}
"""Of anything weighed."""

FISH = {"fish": 1.0, "thousands": 1e3, "millions": 1e6, "billions": 1e9}
"""Of anything counted."""

KILOGRAMS = {"kg": 1.0, "g": 1e-3}
"""Of one fish."""
