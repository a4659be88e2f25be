"""From a user's data to a scenario. `assess.assess` is the one way in."""
