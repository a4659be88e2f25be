"""Each model's value lost, against a method that shares none of its evaluation."""

import numpy as np
import pytest
from scipy.interpolate import RegularGridInterpolator

from fishdash.errors import InputError, ParameterError
from fishdash.models.cod_capelin import case as cod_case
from fishdash.models.cod_capelin import what_if as cod_capelin
from fishdash.models.mackerel import case as mackerel_case
from fishdash.models.mackerel import what_if as mackerel
from fishdash.models.multispecies import case as multispecies_case
from fishdash.models.multispecies import what_if as multispecies
from fishdash.models.seasonal_cod import case as seasonal_case
from fishdash.models.seasonal_cod import what_if as seasonal
from fishdash.models.stochastic_logistic import case as logistic_case
from fishdash.models.stochastic_logistic import what_if as logistic
from solvers.seasonal_cod.policy import best_rule
from tests.support import values_of


def mentions(findings, words):
    return any(words in str(warning) for warning in findings.warnings)


def simulated_cod_capelin(believed, true, paths=600, step=0.04, years=110):
    """Euler steps in the logarithm of each stock. Gives each path's value, and capelin at 20 years."""
    pinned = cod_case.Case(believed)
    policy, grid = pinned.best.policy, pinned.grid
    rule = RegularGridInterpolator(
        (grid.x, grid.y), np.stack([policy.capelin_catch, policy.cod_catch], axis=-1)
    )
    fishery, random = cod_case.fishery_of(true), np.random.default_rng(5)
    both = fishery.capelin, fishery.cod
    noise, tops = np.array([s.volatility for s in both]), np.array([s.ceiling for s in both])
    stocks, value = np.tile([true["capelin_stock"], true["cod_stock"]], (paths, 1)), np.zeros(paths)
    for k in range(round(years / step)):
        catch = rule(np.minimum(stocks, [grid.x_ceiling, grid.y_ceiling]))
        profit = sum(s.profit(stocks[:, i], catch[:, i]) for i, s in enumerate(both))
        value += step * profit * np.exp(-fishery.discount_rate * (k + 0.5) * step)
        growth = np.stack([fishery.capelin_growth(*stocks.T), fishery.cod_growth(*stocks.T)], 1)
        draws = random.standard_normal((paths // 2, 2))
        shocks = noise * step**0.5 * np.vstack([draws, -draws]) - noise**2 * step / 2
        stocks = np.maximum(stocks * np.exp(step * (growth - catch) / stocks + shocks), 1e-9)
        stocks = np.minimum(stocks, tops**2 / stocks)
        if k + 1 == round(20 / step):
            capelin = stocks[:, 0]
    return value, capelin


def test_cod_capelin_agrees_with_direct_simulation_across_different_grids():
    believed = values_of("cod-capelin", grid_points=81, cod_ceiling=13000.0, cod_price=18.0)
    true = values_of("cod-capelin", cod_growth=1.3e-4, predation=2.6e-4, cod_stock=2000.0)
    summary = cod_capelin.run(believed, true).summary
    (followed, capelin), (best, _) = (simulated_cod_capelin(v, true) for v in (believed, true))
    assert summary["followed_value"] == pytest.approx(followed.mean(), rel=0.03)
    error = np.std(best - followed) / len(best) ** 0.5
    assert summary["value_lost"] == pytest.approx(np.mean(best - followed), abs=3 * error)
    assert summary["value_lost"] > 6 * error
    assert summary["followed_collapse_probability"] == pytest.approx(
        np.mean(capelin < 120), abs=0.05
    )


def test_cod_capelin_without_noise_agrees_with_its_single_path():
    believed = values_of("cod-capelin", "depensation")
    true = {**believed, "cod_growth": 0.3}
    summary = cod_capelin.run(believed, true).summary
    followed, best = (simulated_cod_capelin(v, true, 2, 0.1, 150)[0][0] for v in (believed, true))
    assert summary["followed_value"] == pytest.approx(followed, rel=0.01)
    assert summary["value_lost"] == pytest.approx(best - followed, rel=0.05)


def test_cod_capelin_says_when_the_pinned_rule_empties_cod():
    believed = values_of(
        "cod-capelin", "depensation", cod_cost=0.0, discount_rate=1.0, grid_points=51
    )
    findings = cod_capelin.run(believed, {**believed, "discount_rate": 0.05})
    assert mentions(findings, "cod dies out under the pinned policy")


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


def test_logistic_constant_effort_has_its_closed_form_under_a_wrong_catchability():
    """With no noise, a stock at K(1 − qE/r) stays there."""
    believed = values_of(
        "stochastic-logistic", volatility=0.0, effort_floor=0.2, effort_cap=0.2, grid_points=801
    )
    effort, q, capacity = 0.2 * 0.71 / 3.3e-6, 5e-6, 60000.0
    stock = capacity * (1 - q * effort / 0.71)
    true = {**believed, "catchability": q, "capacity": capacity, "stock": stock}
    summary = logistic.run(believed, {**true, "effort_floor": 0.0, "effort_cap": 1.0}).summary
    profit = (1590 * q * stock - 96e-6 - 1e-7 * effort) * effort
    assert summary["followed_effort"] == pytest.approx(effort)
    assert summary["followed_value"] == pytest.approx(profit * (1 - np.exp(-2.5)) / 0.05, rel=1e-3)


def simulated_logistic(believed, true, paths=2000, step=0.01):
    """In tonnes and units of effort. Gives each path's value, and the yearly chance below Blim."""
    solution, random = logistic_case.Case(believed).best, np.random.default_rng(3)
    r, capacity, q, noise = (
        true[k] for k in ("growth_rate", "capacity", "catchability", "volatility")
    )
    times = step * np.arange(round(true["years"] / step))
    stock, value, below = np.full(paths, true["stock"]), np.zeros(paths), []
    nodes = np.exp(solution.nodes)
    efforts = solution.read(solution.mortality, times + step / 2, nodes) / believed["catchability"]
    for k, time in enumerate(times):
        effort = np.interp(stock, believed["capacity"] * nodes, efforts[k])
        effort = np.minimum(effort, true["effort_cap"] * r / q)
        drift = step * (r * (1 - stock / capacity) - q * effort)
        cost = true["effort_cost"] + true["effort_cost_quadratic"] * effort
        profit = (true["price"] * q * stock * np.exp(drift / 2) - cost) * effort
        value += step * profit * np.exp(-true["discount_rate"] * (time + step / 2))
        draws = random.standard_normal(paths // 2)
        stock = stock * np.exp(
            drift + noise * step**0.5 * np.append(draws, -draws) - noise**2 * step / 2
        )
        if (k + 1) % round(1 / step) == 0:
            below.append(np.mean(stock < 0.15 * capacity))
    return value, below


def test_logistic_agrees_with_direct_simulation_in_absolute_units():
    believed = values_of("stochastic-logistic", years=20)
    true = {
        **believed,
        "capacity": 250000.0,
        "volatility": 0.35,
        "catchability": 4e-6,
        "stock": 90000.0,
    }
    findings = logistic.run(believed, true)
    summary = findings.summary
    (followed, below), (best, _) = (simulated_logistic(v, true) for v in (believed, true))
    assert summary["value"] == pytest.approx(logistic_case.Case(true).value, rel=1e-6)
    assert summary["followed_value"] == pytest.approx(followed.mean(), rel=0.005)
    assert summary["value_lost"] == pytest.approx(np.mean(best - followed), rel=0.02)
    assert findings.tables["futures"]["below_blim_probability"][:20] == pytest.approx(
        below, abs=0.05
    )
    assert summary["followed_risk"] > summary["risk"] + 0.1


def test_logistic_effort_stays_within_the_true_fleet():
    believed = values_of("stochastic-logistic", stock=70000.0)
    findings = logistic.run(believed, {**believed, "effort_cap": 0.3})
    assert findings.summary["followed_effort"] == pytest.approx(0.3 * 0.71 / 3.3e-6)
    assert mentions(findings, "asks for more effort")


@pytest.mark.parametrize(
    "change", [{"stock_unit": "kg"}, {"effort_unit": "days"}, {"time_unit": "month"}]
)
def test_logistic_refuses_other_units(change):
    believed = values_of("stochastic-logistic")
    with pytest.raises(InputError, match="its unit of"):
        logistic.run(believed, {**believed, **change})


def test_mackerel_agrees_with_the_baranov_equations():
    believed = values_of("mackerel", years=30)
    true = {**believed, "natural_mortality": 0.2, "recruits": 3000.0, "stock_factor": 0.8}
    numbers, weight, maturity, selectivity = (
        np.array([row[name] for row in true["at_age"]])
        for name in ("numbers", "weight", "maturity", "selectivity")
    )
    numbers, value = 0.8 * numbers, 0.0
    for year, f in enumerate(mackerel_case.Case(believed).best.f, 1):
        z, ssb = 0.2 + selectivity * f, numbers @ (maturity * weight)
        catch = selectivity * f / z * (1 - np.exp(-z)) * numbers * weight
        value += (19.87 * weight @ catch - 23000 * f) / 1.05**year
        numbers = np.append(3000.0, (numbers * np.exp(-z))[:-1])
    summary = mackerel.run(believed, true).summary
    assert summary["followed_value"] == pytest.approx(value, rel=1e-10)
    assert summary["followed_final_ssb"] == pytest.approx(ssb, rel=1e-10)
    assert summary["value"] == pytest.approx(mackerel_case.Case(true).best.value, rel=1e-12)


@pytest.mark.parametrize(
    ("change", "words"),
    [({"ssb_floor": 5600.0}, "below the SSB floor"), ({"max_change": 0.1}, "changes f by more")],
)
def test_a_mackerel_plan_that_breaks_a_limit_is_no_gain(change, words):
    believed = values_of("mackerel", years=30)
    findings = mackerel.run(believed, {**believed, **change})
    assert findings.summary["followed_value"] > findings.summary["value"]
    assert findings.summary["value_lost"] is findings.summary["value_lost_percent"] is None
    assert "no gain" in findings.answer
    assert words in findings.answer


def test_mackerel_without_a_true_plan_still_shows_the_miss():
    believed = values_of("mackerel", years=30)
    summary = mackerel.run(believed, {**believed, "ssb_floor": 9000.0}).summary
    assert summary["value"] is None
    assert summary["followed_ssb_shortfall"] == pytest.approx(9000 - summary["followed_final_ssb"])


def test_a_mackerel_plan_that_just_meets_its_floor_misses_it_in_half_the_futures():
    believed = values_of("mackerel", years=30, ssb_floor=5600.0)
    summary = mackerel.run(believed, {**believed, "recruitment": "random"}).summary
    assert summary["value_lost"] == 0
    assert summary["followed_shortfall_probability"] == pytest.approx(0.5, abs=0.05)


def test_mackerel_refuses_other_ages_and_blames_no_current_control_for_the_pinned_floor():
    values = values_of("mackerel", years=30)
    with pytest.raises(InputError, match="ages 0–12"):
        mackerel.run(values, {**values, "at_age": values["at_age"][:-1]})
    with pytest.raises(InputError, match="no pinned plan") as caught:
        mackerel.run({**values, "ssb_floor": 9000.0}, values)
    assert not isinstance(caught.value, ParameterError)


def test_multispecies_agrees_with_the_equations_in_small_steps():
    believed = values_of("multispecies", "predator-prey")
    prey, predator = believed["species"]
    true = {**believed, "species": [predator, {**prey, "growth_rate": 0.95}], "price_factor": 1.1}
    plan = multispecies_case.Case(believed).outcome.plan

    def motion(time, state, u, v):
        x, y, _ = state
        profit = (0.44 - 2e-4 * u) * u - 150 * u**1.1 / x + (2.42 - 3e-3 * v) * v - 300 * v**1.1 / y
        prey_growth = 0.95 * x * (1 - x / 4000) - 4e-4 * x * y
        predator_growth = 0.3 * y * (1 - y / 1000) + 5e-5 * x * y
        return np.array([prey_growth - u, predator_growth - v, profit * np.exp(-0.05 * time)])

    state, step = np.array([1200.0, 400.0, 0.0]), plan.times[1] / 50
    for k, catch in enumerate(np.repeat(plan.catches, 50, axis=0)):
        middle = state + step / 2 * motion(k * step, state, *catch)
        state = state + step * motion((k + 0.5) * step, middle, *catch)
    findings = multispecies.run(believed, true)
    assert findings.summary["followed_value"] == pytest.approx(state[2], rel=1e-6)
    assert findings.tables["targets"]["end_stock_kt"][:2] == pytest.approx(state[1::-1], rel=1e-6)
    assert findings.summary["followed_targets_missed"] == 2
    assert findings.summary["targets_missed"] == 0


def test_a_stock_that_does_not_grow_runs_out_when_its_closed_form_says():
    row = values_of("multispecies")["species"][0]
    row = {**row, "stock": 100.0, "target": 100.0, "min_catch": 20.0, "max_catch": 20.0}
    believed = values_of("multispecies", species=[row], interactions=[], target_rule="at-least")
    findings = multispecies.run(believed, {**believed, "species": [{**row, "growth_rate": 0.0}]})
    assert findings.tables["targets"]["runs_out_after_years"] == pytest.approx([99 / 20])
    assert findings.tables["pinned_plan"]["catch_kt_per_year"].mean() == pytest.approx(9.9)
    assert findings.summary["value"] is None
    assert findings.summary["followed_stocks_run_out"] == 1
    assert "runs out of A" in findings.answer


def test_a_multispecies_plan_for_lower_targets_is_no_gain():
    believed = values_of("multispecies", "predator-prey")
    rows = [{**row, "target": 1.1 * row["target"]} for row in believed["species"]]
    findings = multispecies.run(believed, {**believed, "species": rows})
    assert findings.summary["value_lost"] is None
    assert findings.summary["followed_largest_miss_percent"] == pytest.approx(100 / 11, abs=0.05)
    assert "no gain" in findings.answer


def test_multispecies_refuses_other_species():
    with pytest.raises(InputError, match='only the current scenario has "Prey" and "Predator"'):
        multispecies.run(values_of("multispecies"), values_of("multispecies", "predator-prey"))
