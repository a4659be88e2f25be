"""The Bayesian state-space production model: its density, its posterior and its checks."""
