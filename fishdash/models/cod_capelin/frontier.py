"""Recovery plans as policies, and the frontier of recovery against value that they trace."""

from dataclasses import dataclass

from fishdash.models.cod_capelin import solves
from fishdash.models.cod_capelin.case import Appraisal, Case
from fishdash.text import wording
from solvers.cod_capelin.model import Policy
from solvers.cod_capelin.plans import AREA_PLANS, area_policy, plan_area, reward_scale
from solvers.cod_capelin.policy import Reward
from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import Convergence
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
    convergence: Convergence

    @property
    def note(self) -> str:
        if self.area is None:
            return f"Reward of {wording.millions(self.setting, 'NOK')} a year"
        return f"Cod catch × {self.setting:g}"


def chosen_plan(case: Case) -> Plan:
    if case.values["plan"] in AREA_PLANS:
        return _area_plan(case, case.values["plan"], case.values["cod_multiplier"])
    plan = solves.spend_budget(
        case.fishery, case.best, case.goal.recovery_level, case.today, case.values["loss_budget"]
    )
    appraisal = case.appraise(plan.policy, plan.value)
    return Plan("priced", plan.reward, plan.policy, plan.value, None, appraisal, plan.convergence)


def frontier(case: Case) -> tuple[Appraisal, list[Plan]]:
    """The best policy and a ladder of every kind of plan, on a grid no finer than the default."""
    if case.grid.points > _FINEST_GRID:
        case = Case({**case.values, "grid_points": _FINEST_GRID}).prepared(until=0.1)
    scale, _ = reward_scale(case.fishery, case.best), case.best_map
    rungs = [("priced", share * scale) for share in _REWARDS]
    rungs += [(kind, multiplier) for kind in AREA_PLANS for multiplier in _MULTIPLIERS]

    def build(rung: tuple[str, float]) -> Plan:
        kind, setting = rung
        if kind in AREA_PLANS:
            return _area_plan(case, kind, setting)
        plan = solves.priced_plan(case.fishery, Reward(setting, case.goal.recovery_level))
        appraisal = case.appraise(plan.policy, plan.value)
        return Plan(kind, setting, plan.policy, plan.value, None, appraisal, plan.convergence)

    return case.appraisal, threads.each(build, rungs)


def _area_plan(case: Case, kind: str, multiplier: float) -> Plan:
    fishery, best, threshold = case.fishery, case.best.policy, case.values["plan_threshold"]
    area = plan_area(fishery, best, case.best_map.recovery, case.goal, kind, threshold)
    policy = area_policy(fishery, best, area, multiplier)
    value = solves.evaluate(fishery, policy)
    appraisal = case.appraise(policy, value)
    return Plan(kind, multiplier, policy, value, area, appraisal, case.best_map.convergence)
