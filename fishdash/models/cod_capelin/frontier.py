"""Recovery plans as policies, and the frontier of recovery against value that they trace."""

from dataclasses import dataclass, replace

from fishdash.models.cod_capelin import solves
from fishdash.models.cod_capelin.case import Appraisal, Case
from fishdash.text import wording
from solvers.cod_capelin.model import Fishery, Policy
from solvers.cod_capelin.paths import BOOKED, PATHS, Futures
from solvers.cod_capelin.plans import AREA_PLANS, PricedPlan, area_policy, plan_area, reward_scale
from solvers.cod_capelin.policy import Reward, Solution
from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import Convergence, worst
from solvers.runtime import threads

_MULTIPLIERS = (1.1, 1.2, 1.35, 1.5, 1.8)
_REWARDS = (0.03, 0.07, 0.13, 0.2, 0.3, 0.45, 0.7, 1.2)  # In multiples of `reward_scale`.
_FINEST_GRID = 101


@dataclass(frozen=True)
class Plan:
    kind: str
    setting: float
    """The cod multiplier, or the yearly reward of a priced plan."""
    policy: Policy
    value: Floats
    area: Floats | None
    appraisal: Appraisal
    futures: Futures
    convergence: Convergence

    @property
    def cod_risk(self) -> float:
        return cod_risk(self.futures)

    @property
    def note(self) -> str:
        if self.area is None:
            return f"Reward of {wording.millions(self.setting, 'NOK')} a year"
        return f"Cod catch × {self.setting:g}"


def cod_risk(futures: Futures) -> float:
    return float(futures.account.risks[0, 1])


def chosen_plan(case: Case) -> Plan:
    if case.values["plan"] in AREA_PLANS:
        return _area_plan(case, case.values["plan"], case.values["cod_multiplier"], PATHS)
    fishery, start = _starting_point(case)
    budget, full = case.values["loss_budget"], case.now(case.best.value)
    if start is not case.best and (left := case.now(start.value)) > 0:
        budget = 1 - (1 - budget) * max(full / left, 1.0)  # The closures are paid for first.
    plan = solves.spend_budget(fishery, start, case.goal.recovery_level, case.today, budget)
    return _priced(case, plan, PATHS)


def frontier(case: Case) -> tuple[Case, list[Plan]]:
    """A ladder of every kind of plan, and its case, whose grid is no finer than the default."""
    if case.grid.points > _FINEST_GRID:
        case = Case({**case.values, "grid_points": _FINEST_GRID}).prepared(until=0.1)
    scale, _ = reward_scale(case.fishery, case.best), case.best_map
    fishery, _ = _starting_point(case)
    rungs = [("priced", share * scale) for share in _REWARDS]
    rungs += [(kind, multiplier) for kind in AREA_PLANS for multiplier in _MULTIPLIERS]

    def build(rung: tuple[str, float]) -> Plan:
        kind, setting = rung
        if kind in AREA_PLANS:
            return _area_plan(case, kind, setting, BOOKED)
        plan = solves.priced_plan(fishery, Reward(setting, case.goal.recovery_level))
        return _priced(case, plan, BOOKED)

    return case, threads.each(build, rungs)


def _starting_point(case: Case) -> tuple[Fishery, Solution]:
    """The fishery that plans are made for, with any closures, and its most profitable policy."""
    if not case.values["close_below_floors"]:
        return case.fishery, case.best
    fishery = replace(case.fishery, closed_below=case.floors)
    return fishery, solves.solve_policy(fishery)


def _priced(case: Case, plan: PricedPlan, paths: int) -> Plan:
    found = case.appraise(plan.policy, plan.value), case.futures_of(plan.policy, paths)
    return Plan("priced", plan.reward, plan.policy, plan.value, None, *found, plan.convergence)


def _area_plan(case: Case, kind: str, multiplier: float, paths: int) -> Plan:
    (fishery, start), threshold = _starting_point(case), case.values["plan_threshold"]
    area = plan_area(fishery, start.policy, case.best_map.recovery, case.goal, kind, threshold)
    policy = area_policy(fishery, start.policy, area, multiplier)
    value = solves.evaluate(fishery, policy)
    found = case.appraise(policy, value), case.futures_of(policy, paths)
    report = worst(start.convergence, case.best_map.convergence)
    return Plan(kind, multiplier, policy, value, area, *found, report)
