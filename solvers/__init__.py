"""The science behind FishDash. Private: script against `fishdash.solve` instead."""
