"""Declarations that several models share."""

from fishdash.parameters import Number, Slider

NUMERICS = "Numerics"

SEED = Number(
    name="seed",
    label="Random seed",
    help="The same seed gives the same simulated futures.",
    group=NUMERICS,
    low=0,
    high=2**32 - 1,
    whole=True,
)


def discount_rate(group: str, low: float, period: str = "year") -> Number:
    return Number(
        name="discount_rate",
        label="Discount rate",
        help="A higher rate favours catching now over later.",
        group=group,
        unit=f"a {period}",
        percent=True,
        low=low,
        high=1,
        slider=Slider(0.005 if low else 0, 0.3),
    )


def grid_points() -> Number:
    return Number(
        name="grid_points",
        label="Grid points",
        help="On each axis. More is slower and more exact.",
        group=NUMERICS,
        low=21,
        high=401,
        whole=True,
        slider=Slider(21, 201),
    )
