"""The mathematics that solvers share: grids, Markov chains, linear solves and convergence."""
