"""The steady plan beside the optimum, in words and figures."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fishdash.cache.memo import cached
from fishdash.core.findings import Table, table
from fishdash.models import steady
from fishdash.models.multispecies.case import Case, money
from fishdash.text import wording
from fishdash.text.messages import Message, caution, note
from solvers.multispecies.collocation import Plan
from solvers.multispecies.plans import misses
from solvers.multispecies.steady import Safeguards, SteadyPlan, steady_plan
from solvers.numerics.arrays import Floats
from solvers.runtime import progress

_steady_plan = cached(steady_plan)
_KEPT = 1e-5
"""A floor or a target is kept if it is missed by a smaller share than this."""
_ALIKE = 1e-3
"""Values that differ by a smaller share than this may differ through their time steps alone."""
_LONGEST_LEAD = 110
_LONGEST_NAMES = 45


@dataclass(frozen=True)
class Course:
    """What a plan does. The arrays after `stocks` have one entry for each species."""

    value: float
    quotas: Floats
    times: Floats
    stocks: Floats
    lowest: Floats
    largest_change: Floats
    """From one year's quota to the next, as a share. A reopening is not counted."""
    closes: np.ndarray
    ends_closed: np.ndarray

    @classmethod
    def of(cls, case: Case, plan: Plan | SteadyPlan) -> "Course":
        catches = plan.catches
        quotas, closed = case.by_year(catches * plan.times[1]), case.closed(catches)
        last = np.where(case.closed(quotas[:-1]), np.inf, quotas[:-1])
        return cls(
            case.value_of(plan),
            quotas,
            plan.times,
            plan.stocks,
            plan.stocks.min(axis=0),
            (np.abs(np.diff(quotas, axis=0)) / last).max(axis=0, initial=0),
            np.asarray(closed.any(axis=0)),
            closed[-1],
        )


def floors_of(case: Case) -> Floats:
    usual = case.values["floor_share"] * np.minimum(case.community.stock, case.goal.targets)
    given = np.array([row["floor"] for row in case.values["species"]], dtype=np.float64)
    return np.maximum(np.where(np.isnan(given), usual, given), case.community.min_stock)


class Advice:
    def __init__(self, case: Case) -> None:
        best = case.outcome.plan
        self.case, self.floors, self.cap = case, floors_of(case), case.values["quota_cap"]
        with progress.stage(0.5, 1.0, "Finding the steady plan"):
            safeguards = Safeguards(self.floors, self.cap)
            self.plan = _steady_plan(case.community, case.market, case.goal, safeguards, best)
        self.found = self.plan.convergence.converged
        self.steady, self.best = Course.of(case, self.plan), Course.of(case, best)
        self.misses = np.abs(misses(case.goal, self.plan.stocks[-1]))
        self.missed = self.misses > _KEPT
        self.starts_under = case.community.stock < self.floors
        under = self.is_under(self.plan.stocks)
        opened = self.plan.times[:, None] > self.plan.rebuilding
        self.breached = (under & opened).any(axis=0) | under[-1]
        """Under its floor at the end, or at any time after it was to be rebuilt."""
        excess = self.steady.value - self.best.value
        self.ahead = excess > _ALIKE * abs(self.best.value) + 1e-4
        alike = not (self.ahead or self.missed.any())
        self.value = min(self.steady.value, self.best.value) if alike else self.steady.value

    def is_under(self, stocks: Floats) -> np.ndarray:
        return np.asarray(stocks < self.floors * (1 - _KEPT))

    @property
    def lead(self) -> str:
        if not self.found:
            return "No steady plan was found."
        quotas = self.steady.quotas[0]
        each = [
            f"no {name}" if closed else f"{wording.about(quota)} kt of {name}"
            for name, quota, closed in zip(
                self.case.names, quotas, self.case.closed(quotas), strict=True
            )
        ]
        loss = steady.despite(self.value, "EUR", 1e6) if self.value < -1e-4 else ""
        if self.case.closed(quotas).all():
            return f"In year 1, keep every fishery closed{loss}."
        lead = f"In year 1, catch {wording.listing(each)}{loss}."
        if len(lead) > _LONGEST_LEAD:
            total = wording.about(quotas.sum())
            return f"In year 1, catch {total} kt in all, shared as in the table of quotas{loss}."
        return lead

    def reasons(self) -> str:
        if not self.found:
            return f"The optimum is worth {money(self.best.value)}{self._optimums_risk()}."
        cap = "with no cap on quota changes"
        if self.cap:
            cap = f"moving quotas at most {wording.percent(self.cap)} a year"
        elif self.cap == 0:
            cap = "with constant quotas"
        targets = "meets every target"
        if self.missed.any():
            targets = f"misses the target for {self._named(self.missed)}"
        plan = f"This steady plan, {cap}, {targets} {self._floors_kept()}."
        later = self.steady.closes & ~self.case.closed(self.steady.quotas[0])
        if later.any():
            plan += f" It later closes {self._named(later, 'fisheries')}."
        if self.missed.any():
            rival = (
                f"The optimum meets every target, so its {money(self.best.value)} is not comparable"
            )
            return f"{plan} {rival}."
        rival = steady.priced(self.value, self.best.value, "EUR", 1e6)
        return plan if self.ahead else f"{plan} {rival}{self._optimums_risk()}."

    def _floors_kept(self) -> str:
        joint = "and" if self.missed.any() else "but"
        if self.breached.any():
            return f"{joint} does not keep {self._named(self.breached)} above the floor"
        if self.starts_under.any():
            years = wording.count(self.plan.rebuilding.max(), "year")
            low = self._named(self.starts_under)
            return f"and rebuilds {low}, now under the floor, within {years}"
        joint = "but" if self.missed.any() else "and"
        usual = all(row["floor"] is None for row in self.case.values["species"])
        floored = self.floors > self.case.community.min_stock
        if not floored.any():
            return "and has no floor but the lowest stock allowed"
        which = "each stock above its" if floored.all() else f"{self._named(floored)} above the"
        kept = f"{joint} keeps {which} {'default ' if usual else ''}floor"
        levels = wording.listing([wording.number(floor) for floor in self.floors[floored]])
        return kept if floored.sum() > 3 else f"{kept} ({levels} kt)"

    def _optimums_risk(self) -> str:
        best, risks = self.best, []
        lower = best.lowest < self.steady.lowest * (1 - _ALIKE) if self.found else True
        sinks = self.is_under(best.lowest) & lower
        if sinks.any():
            risks.append(f"takes {self._named(sinks)} below the floor")
        if best.ends_closed.all():
            risks.append("ends with every fishery closed")
        elif best.closes.any():
            risks.append(f"closes {self._named(best.closes, 'fisheries')} at some point")
        change = best.largest_change.max()
        if not risks and self.cap is not None and change > self.cap + 0.005:
            risks.append(f"moves a quota by {wording.percent(change)} in one year")
        if not risks:
            return ""
        joint = "but" if self.best.value - self.value > 0.005 * abs(self.best.value) else "and"
        return f", {joint} {' and '.join(risks)}"

    def _named(self, which: np.ndarray, plural: str = "species") -> str:
        names = wording.listing([self.case.names[k] for k in np.flatnonzero(which)])
        return names if len(names) <= _LONGEST_NAMES else f"{which.sum()} {plural}"

    def cautions(self) -> Iterator[Message]:
        if not self.found:
            finding = "The search for a steady plan did not settle, so only the optimum is shown."
            yield caution("no_steady_plan", finding, "Loosen the cap or lower a floor.")
            return
        if self.breached.any():
            shares = np.where(self.breached, self.steady.lowest / self.floors, np.inf)
            k = int(np.argmin(shares))
            yield caution(
                "steady_floor_broken",
                "No steady plan was found that keeps every floor: {species} is as low as "
                "{lowest} kt, against {floor} kt.",
                "Check that floor.",
                species=self.case.names[k],
                lowest=wording.number(self.steady.lowest[k], 4),
                floor=wording.number(self.floors[k], 4),
            )
        if self.missed.any():
            k = int(np.argmax(self.misses))
            yield caution(
                "steady_target_missed",
                "No steady plan was found that meets every target: {species} ends at {end} kt, "
                "against {target} kt.",
                "Loosen the cap, or change a floor, a target or the horizon.",
                species=self.case.names[k],
                end=wording.number(self.plan.stocks[-1, k], 5),
                target=wording.number(self.case.goal.targets[k], 5),
            )
        elif self.ahead:
            finding = (
                "The steady plan earns more, so the optimum that was found is only a local one."
            )
            yield note("local_optimum", finding, "Go by the steady plan.")
        if self.plan.drift > 1e-3:
            yield caution(
                "sensitive_steady_plan",
                "The steady plan is very sensitive: followed blindly, a stock may stray from it by "
                "{drift:percent} or more.",
                "Revise it as the stocks are surveyed.",
                drift=min(self.plan.drift, 1),
            )

    def summary(self) -> dict[str, float | None]:
        def if_found(figure: float) -> float | None:
            return figure if self.found else None

        return {
            "steady_first_catch": if_found(self.steady.quotas[0].sum()),
            "steady_value": if_found(self.value),
            "steady_lowest_percent": if_found(100 * (self.steady.lowest / self.floors).min()),
            "lowest_percent": 100 * (self.best.lowest / self.floors).min(),
            "steady_closures": if_found(int(self.steady.closes.sum())),
            "closures": int(self.best.closes.sum()),
        }

    def table(self) -> Table:
        labels = [wording.slug(name) for name in self.case.names]
        if len(set(labels) - {""}) < len(labels):
            labels = [wording.slug(f"{k} {label}") for k, label in enumerate(labels, 1)]
        years, known = len(self.plan.quotas), 1.0 if self.found else np.nan
        ends = self.plan.stocks[:: (len(self.plan.times) - 1) // years][1:]
        parts = {"quota": known * self.plan.quotas, "end_stock": known * ends, "floor": self.floors}
        columns = {
            f"{part}_{label}_kt": figures[..., k]
            for part, figures in parts.items()
            for k, label in enumerate(labels)
        }
        return table(year=np.arange(1, years + 1), **columns)
