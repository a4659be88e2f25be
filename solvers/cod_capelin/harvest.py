"""The best catch of one species, given what the fish left in the sea are worth.

Profit is concave in the catch h. The chain's rates are linear in h on each of at most three
stretches (see `solvers.numerics.chain`), and on each the stock has one shadow price λ: a forward,
central or backward difference of the value. So the best catch on a stretch solves

    price − 2·price_slope·h − cost_power·unit_cost·h^(cost_power − 1) = λ

or lies at its end, and the best of the three is the exact optimum for the chain.
"""

import numpy as np

from solvers.cod_capelin.model import Species
from solvers.numerics.arrays import Floats
from solvers.numerics.grid import nodes_to
from solvers.runtime.compiled import inlined, kernel


def best_catch(species: Species, growth: Floats, value: Floats) -> Floats:
    """The catch that maximises profit plus the change in value. The species is the first axis."""
    points = len(value)
    stock = nodes_to(species.ceiling, points)
    catch = np.zeros(value.shape)
    _improve(
        np.ascontiguousarray(value),
        np.ascontiguousarray(growth),
        species.spread(points),
        species.unit_cost(stock),
        float(stock[1]),
        float(species.price),
        float(species.price_slope),
        float(species.cost_power),
        float(species.max_catch),
        catch,
    )
    return catch


def myopic_catch(species: Species, stock: float) -> float:
    """The catch that maximises today's profit alone."""
    if stock <= 0:
        return 0.0
    return _balance(
        float(species.price),
        float(species.price_slope),
        float(species.unit_cost(np.asarray(stock))),
        float(species.cost_power),
        float(species.max_catch),
    )


@kernel
def _balance(margin: float, slope: float, cost: float, power: float, most: float) -> float:
    """The h in [0, most] that maximises (margin − slope·h)·h − cost·h^power."""
    if power == 1 or cost == 0:
        margin -= cost
        if margin <= 0:
            return 0.0
        return min(margin / (2 * slope), most) if slope > 0 else most
    if margin <= 0:
        return 0.0
    catch = min(float((margin / (power * cost)) ** (1 / (power - 1))), most)
    if slope == 0 or catch == 0:
        return catch
    # Newton's method in ln h, where the equation is convex, falls to the root from above.
    catch = min(catch, margin / (2 * slope))
    for _ in range(60):
        marginal_cost = power * cost * catch ** (power - 1)
        excess = 2 * slope * catch + marginal_cost - margin
        if excess <= 1e-13 * margin:
            break
        catch *= np.exp(-excess / (2 * slope * catch + (power - 1) * marginal_cost))
    return catch


@inlined
def _profit(catch: float, price: float, slope: float, cost: float, power: float) -> float:
    effort = catch if power == 1 or catch == 0 else catch**power
    return float((price - slope * catch) * catch - cost * effort)


@kernel
def _improve(
    value: Floats,
    growth: Floats,
    spread: Floats,
    unit_cost: Floats,
    step: float,
    price: float,
    slope: float,
    power: float,
    most: float,
    catch: Floats,
) -> None:
    rows, columns = value.shape
    for i in range(1, rows):
        band = 2 * spread[i] * step  # Central differences hold while |drift| is within this.
        for j in range(columns):
            g = growth[i, j]
            backward = (value[i, j] - value[i - 1, j]) / step
            if i < rows - 1:
                forward = (value[i + 1, j] - value[i, j]) / step
                shadow_prices = (forward, (forward + backward) / 2, backward)
            else:
                shadow_prices = (0.0, backward, backward)
            ends = (0.0, min(max(g - band, 0.0), most), min(max(g + band, 0.0), most), most)
            only = ends[1] == most or ends[2] == 0 or ends[2] - ends[1] == most
            best, lost = -np.inf, 0.0  # `lost` is the value given up by catching up to `low`.
            for stretch in range(3):
                low, high, shadow_price = ends[stretch], ends[stretch + 1], shadow_prices[stretch]
                if high <= low:
                    continue
                h = max(_balance(price - shadow_price, slope, unit_cost[i], power, high), low)
                if only:
                    catch[i, j] = h
                    break
                gain = _profit(h, price, slope, unit_cost[i], power) - lost
                gain -= shadow_price * (h - low)
                if gain > best:
                    best, catch[i, j] = gain, h
                lost += shadow_price * (high - low)
