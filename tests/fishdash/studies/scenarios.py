"""Checked scenarios, by name."""

from fishdash.api import build_scenario


def scenario(model, preset=None, **changes):
    return build_scenario(model, preset, None, changes)
