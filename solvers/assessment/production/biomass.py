"""Fit to catches and known biomass, with all the error in the stock's own growth.

    (B(t+1) − B + C)/B = r − (r/K) B + e        or, for Gompertz growth,        r ln K − r ln B + e

Either is a straight line, fitted by least squares. The standard deviation of e, on n − 2 degrees of
freedom, estimates the volatility. The bootstrap resamples e at the observed biomass.
"""

import numpy as np

from solvers.assessment.production.model import Fit
from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import Convergence


def fit_biomass(catch: Floats, biomass: Floats, gompertz: bool, replicates: int, seed: int) -> Fit:
    """`biomass` has one more year than `catch`, and NaN where it is not known."""
    growth = (np.diff(biomass) + catch) / biomass[:-1]
    used = np.isfinite(growth)
    x, y = (np.log(biomass) if gompertz else biomass)[:-1][used], growth[used]
    intercept, slope = _line(x, y)
    residuals = np.full((1, len(biomass)), np.nan)
    errors = residuals[0, :-1][used] = y - intercept - slope * x
    widened = errors * np.sqrt(len(x) / (len(x) - 2))
    redrawn = y - errors + np.random.default_rng(seed).choice(widened, (replicates, len(x)))
    rate, capacity = _curve(intercept, slope, gompertz)
    rates, capacities = _curve(*_line(x, redrawn), gompertz)
    return Fit(
        gompertz=gompertz,
        growth_rate=float(rate),
        capacity=float(capacity),
        biomass=biomass,
        residuals=residuals,
        noise=np.sqrt([np.mean(widened**2)]),
        at_bound=bool(np.isnan(capacity)),
        replicates=np.column_stack([rates, capacities, np.full(replicates, biomass[-1])]),
        unbounded=float(np.isnan(capacities).mean()),
        convergence=Convergence(0.0, 1, True),
    )


def _line(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Along the last axis of `y`. It is flat if `x` never varies."""
    centred = x - x.mean()
    slope = y @ centred / (centred @ centred if np.ptp(x) else np.inf)
    return y.mean(axis=-1) - slope * x.mean(), slope


def _curve(intercept: Floats, slope: Floats, gompertz: bool) -> tuple[Floats, Floats]:
    """r and K, or NaN unless growth is positive somewhere and falls as the stock rises."""
    with np.errstate(all="ignore"):
        root = -intercept / slope
        rate, capacity = (-slope, np.exp(root)) if gompertz else (intercept, root)
    sound = (slope < 0) & (rate > 0) & np.isfinite(capacity)
    return np.where(sound, rate, np.nan), np.where(sound, capacity, np.nan)
