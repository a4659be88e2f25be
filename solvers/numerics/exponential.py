"""The exponential function in plain arithmetic, so that a loop which calls it can vectorise."""

from solvers.runtime.compiled import inlined

REACH = 40.0


@inlined
def exponential(power: float) -> float:
    """Within 1e-13 of e^power, as a share of it. A power beyond ±`REACH` counts as that.

    It is Taylor's series for a 256th of the power, squared eight times.
    """
    u = min(max(power, -REACH), REACH) * (1 / 256)
    tail = 1 / 720 + u * (1 / 5040 + u * (1 / 40320 + u * (1 / 362880 + u * (1 / 3628800))))
    root = 1 + u * (1 + u * (1 / 2 + u * (1 / 6 + u * (1 / 24 + u * (1 / 120 + u * tail)))))
    for _ in range(8):
        root *= root
    return root
