"""The steady plan beside the optimum, in words and figures."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fishdash.cache.memo import cached
from fishdash.charts.plot import YEAR
from fishdash.core.findings import Cell, Column, Exhibit, Sheet, Table, table
from fishdash.models.multispecies.case import AHEAD, Case, money
from fishdash.models.steady_plan import Comparison, Course, Paths, Series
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


def _course(case: Case, plan: Plan | SteadyPlan) -> Course:
    quotas = case.by_year(plan.catches * plan.times[1])
    quotas[case.closed(quotas)] = 0.0
    years = np.arange(1.0, len(quotas) + 1)
    return Course(
        case.value_of(plan), quotas[0], Paths(years, quotas.T), Paths(plan.times, plan.stocks.T)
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
        steady, optimum = _course(case, self.plan), _course(case, best)
        self.quotas = case.by_year(self.plan.catches * self.plan.times[1])
        self.lowest, self.optimums_lowest = self.plan.stocks.min(axis=0), best.stocks.min(axis=0)
        self.closed, self.optimum_closed = case.closed(self.plan.catches), case.closed(best.catches)
        self.misses = np.abs(misses(case.goal, self.plan.stocks[-1]))
        self.missed = self.misses > _KEPT
        self.starts_under = case.community.stock < self.floors
        under = self.is_under(self.plan.stocks)
        opened = self.plan.times[:, None] > self.plan.rebuilding
        self.breached = (under & opened).any(axis=0) | under[-1]
        """Under its floor at the end, or at any time after it was to be rebuilt."""
        self.ahead = steady.value - optimum.value > _ALIKE * abs(optimum.value) + 1e-4
        alike = not (self.ahead or self.missed.any())
        self.value = min(steady.value, optimum.value) if alike else steady.value
        species = [Series(*case.look(k)) for k in range(len(case.names))]
        caveat = (
            "The lowest stock is the one nearest its floor. The model has no shocks, so neither policy "
            "allows for any. A default floor is a convention, and not a biological limit."
        )
        self.beside = Comparison(
            replace(steady, value=self.value),
            optimum,
            species,
            species,
            self.floors,
            self.cap,
            money,
            caveat,
        )

    def is_under(self, stocks: Floats) -> np.ndarray:
        return np.asarray(stocks < self.floors * (1 - _KEPT))

    @property
    def lead(self) -> str:
        if not self.found:
            return "No steady plan was found."
        quotas, closed = self.quotas[0], self.case.closed(self.quotas[0])
        if closed.all():
            return "In year 1, keep every fishery closed."
        each = [
            f"no {name}" if none else f"{wording.about(quota)} kt of {name}"
            for name, quota, none in zip(self.case.names, quotas, closed, strict=True)
        ]
        lead = f"In year 1, catch {wording.listing(each)}."
        if len(lead) > _LONGEST_LEAD:
            total = wording.about(quotas.sum())
            return f"In year 1, catch {total} kt in all, shared as in the table of quotas."
        return lead

    def reasons(self) -> Iterator[str]:
        """The sentences that follow the lead."""
        worth = money(self.beside.optimum.value)
        if not self.found:
            yield from (f"The optimum is worth {worth}.", self._optimums_fault())
            return
        targets = "meets every target"
        if self.missed.any():
            targets = f"misses the target for {self._named(self.missed)}"
        yield f"This steady plan {targets} {self._floors_kept()}."
        if (later := self.closed.any(axis=0) & ~self.case.closed(self.quotas[0])).any():
            yield f"It later closes {self._named(later, 'fisheries')}."
        yield self.beside.loss()
        if self.missed.any():
            yield f"The optimum meets every target, so its {worth} is not comparable."
        elif not self.ahead:
            yield from (self.beside.price(), self._optimums_fault())

    def _floors_kept(self) -> str:
        if self.breached.any():
            joint = "and" if self.missed.any() else "but"
            return f"{joint} does not keep {self._named(self.breached)} above the floor"
        if self.starts_under.any():
            years = wording.count(self.plan.rebuilding.max(), "year")
            return f"and rebuilds {self._named(self.starts_under)}, now under the floor, within {years}"
        floored = self.floors > self.case.community.min_stock
        if not floored.any():
            return "and has no floor but the lowest stock allowed"
        which = "each stock above its" if floored.all() else f"{self._named(floored)} above the"
        return f"{'but' if self.missed.any() else 'and'} keeps {which} floor"

    def _optimums_fault(self) -> str:
        """The worst that the optimum does, if it does any harm."""
        lower = self.optimums_lowest < self.lowest * (1 - _ALIKE) if self.found else True
        if (sinks := self.is_under(self.optimums_lowest) & lower).any():
            return f"It takes {self._named(sinks)} below the floor."
        if self.optimum_closed[-1].all():
            return "It ends with every fishery closed."
        if (closes := self.optimum_closed.any(axis=0)).any():
            return f"It closes {self._named(np.asarray(closes), 'fisheries')} at some point."
        return ""

    def _named(self, which: np.ndarray, plural: str = "species") -> str:
        names = wording.listing([self.case.names[k] for k in np.flatnonzero(which)])
        return names if len(names) <= _LONGEST_NAMES else f"{which.sum()} {plural}"

    def cautions(self) -> Iterator[Message]:
        if not self.found:
            finding = "The search for a steady plan did not settle, so only the optimum is shown."
            yield caution("no_steady_plan", finding, "Loosen the cap or lower a floor.")
            return
        if self.breached.any():
            shares = np.where(self.breached, self.lowest / self.floors, np.inf)
            k = int(np.argmin(shares))
            yield caution(
                "steady_floor_broken",
                "No steady plan was found that keeps every floor: {species} is as low as "
                "{lowest} kt, against {floor} kt.",
                "Check that floor.",
                species=self.case.names[k],
                lowest=wording.number(self.lowest[k], 4),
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
            "steady_first_catch": if_found(self.quotas[0].sum()),
            "steady_value": if_found(self.value),
            "steady_lowest_percent": if_found(100 * (self.lowest / self.floors).min()),
            "lowest_percent": 100 * (self.optimums_lowest / self.floors).min(),
            "steady_closures": if_found(int(self.closed.any(axis=0).sum())),
            "closures": int(self.optimum_closed.any(axis=0).sum()),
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

    def exhibits(self) -> Iterator[Exhibit]:
        if not self.found:
            return
        beside, case = self.beside, self.case
        yield beside.chart(beside.catch_plot(YEAR), "steady_catches", "The quotas, year by year")
        plot = beside.stock_plot(AHEAD)
        for k, target in enumerate(case.goal.targets):
            name, colour, _ = case.look(k)
            plot.points(case.goal.years, target, "", colour, "diamond", notes=[f"Target of {name}"])
        chart = beside.chart(plot, "steady_stocks", "The stocks on the way to their targets")
        yield replace(chart, caption=f"{chart.caption} Diamonds are the targets.")
        yield beside.sheet()
        columns: dict[str, Column] = {"Species": case.names}
        for year, row in enumerate(self.quotas, 1):
            columns[f"Year {year}"] = [wording.number(round(quota, 2)) for quota in row]
        columns["Floor"] = map(wording.number, self.floors)
        marks = zip(self.lowest, self.is_under(self.lowest).tolist(), strict=True)
        columns["Lowest stock"] = [Cell(wording.number(x), alert=under) for x, under in marks]
        caption = "Each quota is caught evenly through its year. Year 1 is free of the cap."
        yield Sheet.of("steady_quotas", "The steady plan's quotas, in kt", caption, columns)
