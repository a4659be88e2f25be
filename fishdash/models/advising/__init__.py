"""What the two models of a user's own stock share: all but the population."""
