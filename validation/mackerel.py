"""Reference figures for `mackerel`."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from benchmarks.tools import measure
from fishdash.models.mackerel.case import Case
from fishdash.models.mackerel.history import real_record
from solvers.mackerel.kernels import BIOMASS, CATCH
from solvers.mackerel.plan import follow
from validation.check import Check, Section, figure

_policy: Any = partial(figure, "mackerel", "policy")
_CASES: tuple[Any, ...] = (
    ({}, 9134.9, 0.0532, 7415.7),
    ({"recruitment": "ricker"}, 4820.5, 0.0361, 2295.7),
    ({"max_change": 0.25}, 8103.7),
    ({"max_change": 0.05}, 7639.2),
    ({"max_change": 0.02}, 7517.0),
    ({"max_change": 0.25, "phase_in": True}, 5163.8),
    ({"selectivity": "knife-edge"}, 10562.6, 0.0435, 7394.8),
    ({"pricing": "flat"}, 9937.6, 0.0658, 9208.1),
    ({"pricing": "flat", "selectivity": "knife-edge"}, 15338.3, 0.0666, 14377.4),
    ({"mortality": "by-age"}, 897.0, 0, 0),
    ({"cost": 5000, "years": 20, "ssb_floor": 5500}, 36539.2),
)


def _case(preset: str | None = None, **changes: Any) -> Case:
    return Case(measure.preset("mackerel", preset, **changes))


def _constant_f(preset: str | None = None, **changes: Any) -> float:
    plan = _case(preset, **changes).constant
    assert plan
    return float(plan.f[0])


def _as_fished(preset: str, converted: bool, what: int | None) -> float:
    """The value, or a mean over years 15–35."""
    case = _case(preset, years=35)
    plan = follow(case.world, real_record()["mean_f"] / (case.mean_selectivity if converted else 1))
    return plan.value if what is None else float(plan.totals[what, 14:].mean())


def _recent() -> Iterator[Check]:
    for changes, value, *constant in _CASES:
        name = ", ".join(f"{key} {setting}" for key, setting in changes.items()) or "preset"
        yield Check(
            f"{name}: value", _policy("value", **changes), value, 0.001, higher_is_fine=True
        )
        if constant:
            yield Check(
                f"{name}: constant f", partial(_constant_f, **changes), constant[0], 0.001, 5e-5
            )
            yield Check(
                f"{name}: its value", _policy("constant_f_value", **changes), constant[1], 0.001
            )
    yield Check("preset: years closed", _policy("closed_years"), 84)
    yield Check("Highest SSB in year 20", lambda: _case(years=20).highest_ssb, 5728, or_within=1)
    random = partial(figure, "mackerel", "uncertainty")
    yield Check(
        "Random recruits with foresight: mean", random("foresight_value"), 10600, or_within=150
    )
    yield Check("Random recruits with foresight: sd", random("foresight_sd"), 1560, or_within=100)


def _limited() -> Iterator[Check]:
    low_cost = {"cost": 5000, "floor_every_year": True}
    yield Check("cost 5000, floor in every year", _policy("value", **low_cost), 50824.3, 0.001)
    ours = _policy("value", **low_cost, cap_optimum=True, quota_cap=0.2)
    yield Check("The same, with the catch capped at 20%", ours, 47105.2, 0.001)
    yield Check("Steady plan: first quota", _policy("steady_first_catch"), 575.7, 0.001)
    yield Check("Steady plan: value", _policy("steady_value"), 5024.7, 0.001)
    ours = _policy("steady_first_catch", quota_cap=0.2)
    yield Check("Steady plan with a cap of 20%: first quota", ours, 0.8 * 1026, 1e-6)
    ours = _policy("steady_value", last_f=0)
    yield Check("Steady plan with a free first f: the value of constant f", ours, 7415.7, 0.001)


def _early() -> Iterator[Check]:
    for law, key, reference, published in (
        ("fixed", "mean_catch", 201, 200),
        ("fixed", "mean_biomass", 5173, 5170),
        ("ricker", "mean_catch", 103, 100),
        ("ricker", "mean_biomass", 4154, 4150),
        ("ricker", "mean_recruits", 3306, 3308),
    ):
        ours = _policy(key, preset="nea-1980", recruitment=law)
        within = 0.02 if law == "fixed" else 0.001  # See the section's note.
        yield Check(
            f"{law} recruits: {key.replace('_', ' ')}", ours, reference, within, 0.5, published
        )
    ours = _policy("value", preset="nea-1980")
    yield Check("fixed recruits: value", ours, 9999.7, 0.001, published=12504, higher_is_fine=True)
    ours = _policy("value", preset="nea-1980", recruitment="ricker")
    yield Check("ricker recruits: value", ours, 6269.5, 0.001, higher_is_fine=True)
    yield Check("Best constant f", partial(_constant_f, "nea-1980"), 0.055, 0, 5e-4, 0.06)
    for converted, what, reference, printed in (
        (False, CATCH, 453, 440),
        (False, BIOMASS, 2760, 2760),
        (True, CATCH, 468, None),
        (True, BIOMASS, 2571, None),
    ):
        label = f"Real mortality {'converted to' if converted else 'taken as'} f: "
        label += "catch" if what == CATCH else "biomass"
        yield Check(
            label, partial(_as_fished, "hindsight", converted, what), reference, 0.001, 0.5, printed
        )
    history = partial(figure, "mackerel", "history", preset="hindsight")
    yield Check("Hindsight plan: biomass", history("mean_biomass"), 3709, 0.001, published=3630)
    ours = partial(_as_fished, "hindsight", False, None)
    yield Check("Hindsight value: real mortality taken as f", ours, 7259.7, 0.001, published=15944)
    yield Check("Hindsight value: converted to f", history("historical_value"), 630.3, 0.001)
    yield Check("Hindsight value: best plan", history("value"), 20135.0, 0.001, 0, 28216, True)


SECTIONS = (
    Section(
        "Preset `nea-2018`",
        "Values are in million NOK. A higher value within the limits is better, not wrong.",
        list(_recent()),
    ),
    Section(
        "Preset `nea-2018` with yearly limits",
        "The first two references are IPOPT's, started from FishDash's plan, so they confirm a local "
        "optimum. The next two are from a plain simulation of 2,001 targets that uses no solver. "
        "The capped quota is the last catch less 20%.",
        list(_limited()),
    ),
    Section(
        "Presets `nea-1980` and `hindsight`",
        "Means are over years 18–90, or 15–35 for the real mortality and for hindsight. With fixed "
        "recruits FishDash finds a plan worth slightly more than the independent one. Its pulses "
        "fall in other years, which moves the means: hence their wider tolerance. Values depend on "
        "the starting stock, which the thesis does not give, so they do not match it. Its hindsight "
        "run also had 40 years, a variable environment and the mortalities of the 2014 assessment.",
        list(_early()),
    ),
)
