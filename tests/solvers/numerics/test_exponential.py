import numpy as np

from solvers.numerics.exponential import REACH, exponential


def test_it_is_the_exponential_within_its_reach():
    powers = np.random.default_rng(0).uniform(-REACH, REACH, 2000)
    np.testing.assert_allclose([exponential(power) for power in powers], np.exp(powers), rtol=1e-13)
    assert exponential(0.0) == 1
    assert 0 < exponential(-1e9) < 1e-17
