import numpy as np
import pytest

from fishdash.models.seasonal_cod import case as seasonal_case
from fishdash.models.seasonal_cod import what_if as seasonal
from solvers.seasonal_cod.policy import best_rule
from tests.fishdash.models.mentions import mentions
from tests.support import values_of


def test_seasonal_agrees_with_the_equations_stepped_one_season_at_a_time():
    believed = values_of("seasonal-cod", ceiling=5000.0, grid_points=51)
    v = values_of("seasonal-cod", immature_growth=0.7, first_cost=7.0, mature_stock=1500.0)
    pinned = seasonal_case.Case(believed)
    rule, seasons = best_rule(pinned.fishery, pinned.best), pinned.fishery.seasons

    def quota(season, x, y):
        return rule(season, seasons[season].opening(np.array([x]), np.array([y])))[0]

    def price(top, catch):
        return 10 + (top - 10) * np.exp(-0.002 * catch)

    x, y, value = v["mature_stock"], v["immature_stock"], 0.0
    for year in range(400):
        catch = min(quota(0, x, y), x)
        value += 0.97 ** (year + 1 / 3) * (price(18, catch) - 7) * catch
        x, y = x - catch, (0.92 + 5e-5 * x) * y + 0.2 * x
        mature, young = 0.75 * x + 0.2 * y, (0.7 / (1 + 5e-5 * y) - 0.2 - 1e-5 * x) * y
        catch = min(quota(1, x, y), young)
        value += 0.97 ** (year + 1) * (price(25, catch) - 24000 / max(mature + young, 1e-9)) * catch
        x, y = mature, young - catch
    summary = seasonal.run(believed, v).summary
    assert summary["followed_value"] == pytest.approx(value, rel=1e-6)
    assert summary["value"] == pytest.approx(seasonal_case.Case(v).value, rel=2e-3)


def test_a_seasonal_quota_takes_no_more_than_is_there():
    believed = values_of("seasonal-cod", second_cost=0.0, discount_rate=0.5)
    findings = seasonal.run(believed, {**believed, "immature_growth": 0.3})
    paths = findings.tables["paths"]
    assert findings.summary["short_seasons"] > 0
    assert mentions(findings, "more than there is to catch")
    assert (paths["catch_kt"] <= paths["quota_kt"] + 1e-9).all()
    assert paths["immature_stock_kt"].min() >= -1e-9
