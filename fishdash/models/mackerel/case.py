"""One scenario as the solvers take it, its cached plans, and what every view says of them."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from fishdash.cache.memo import cached
from fishdash.charts.plot import YEAR, Axis, Plot
from fishdash.core import own_stock
from fishdash.core.errors import ParameterError
from fishdash.core.findings import Quantity, Table, unconverged
from fishdash.core.lazy import lazy
from fishdash.core.parameters import changed, named
from fishdash.models.mackerel.parameters import USUAL_CHANGE
from fishdash.models.mackerel.presets import PRESETS
from fishdash.models.mackerel.values import Values
from fishdash.text import wording
from fishdash.text.messages import Message, caution, note
from fishdash.text.wording import slug
from solvers.mackerel import mistaken
from solvers.mackerel import plan as planning
from solvers.mackerel.kernels import PROFIT, SSB
from solvers.mackerel.model import Fishery, Limits, world
from solvers.mackerel.plan import Plan
from solvers.mackerel.steady import Steady, best_steady
from solvers.numerics.arrays import Floats

best_plan = cached(planning.best_plan)
_best_constant = cached(planning.best_constant)
_best_steady = cached(best_steady)

money_figure = partial(Quantity, unit="million {currency}", style="money")
VALUE = money_figure("Value of the optimum")
CLOSED_BELOW = 0.001
_EARLY_YEARS = 35


def fishery_of(values: Values) -> Fishery:
    rows = values["at_age"]

    def column(name: str, otherwise: str = "") -> Floats:
        cells = (named(row, otherwise if named(row, name) is None else name) for row in rows)
        return np.array(list(cells), float)

    selectivity = np.tile(column("selectivity"), (values["years"], 1))
    if values["selectivity"] == "historical":
        selectivity[:_EARLY_YEARS] = column("early_selectivity", "selectivity")
    elif values["selectivity"] == "knife-edge":
        selectivity[:] = column("age") > 0
    constant, flat = np.full(len(rows), values["natural_mortality"]), values["pricing"] == "flat"
    return Fishery(
        numbers=values["stock_factor"] * column("numbers"),
        weight=column("weight"),
        catch_weight=column("catch_weight", "weight"),
        maturity=column("maturity"),
        mortality=constant if values["mortality"] == "constant" else column("mortality"),
        selectivity=selectivity,
        price=values["price"] if flat else 0.0,
        price_per_weight=0.0 if flat else values["price_per_weight"],
        variable=values["environment"] == "variable",
        plus_group=values["plus_group"],
        cost=values["cost"],
        discount_rate=values["discount_rate"],
        recruitment=values["recruitment"],
        recruits=values["recruits"],
        recruits_sd=values["recruits_sd"],
        ricker_slope=values["ricker_slope"],
        ricker_crowding=values["ricker_crowding"],
        weight_response=values["weight_response"],
        f_before=values["f_before"],
        m_before=values["m_before"],
    )


def limits_of(values: Values) -> Limits:
    """Those of the optimum."""
    floor = Limits(values["ssb_floor"], every_year=values["floor_every_year"])
    if values["cap_optimum"] and values["quota_cap"] is not None:
        return replace(floor, catch_change=values["quota_cap"], last_catch=values["last_catch"])
    tied = values["phase_in"] and values["max_change"] is not None
    last_f = values["last_f"] if tied else None
    return replace(floor, max_change=values["max_change"], last_f=last_f)


class Case:
    def __init__(self, values: Values) -> None:
        self.values, self.fishery = values, fishery_of(values)
        self.world = world(self.fishery)
        self.limits = limits_of(values)
        self.years = values["first_year"] + np.arange(values["years"])
        self.ages = np.array([row["age"] for row in values["at_age"]])
        reported = (self.ages >= values["mean_f_from"]) & (self.ages <= values["mean_f_to"])
        self.mean_ages = self.ages[reported] if reported.any() else self.ages
        averaged = np.isin(self.ages, self.mean_ages)
        self.mean_selectivity = self.fishery.selectivity[:, averaged].mean(axis=1)

    def changed(self, **changes: object) -> "Case":
        return Case(changed(self.values, **changes))

    @lazy
    def highest_ssb(self) -> float:
        """In the last year. It is exact only where it falls short of the floor."""
        limits = replace(self.limits, catch_change=None)  # The floor overrules that limit.
        return planning.lightest(self.world, limits).final_ssb

    @property
    def solvable(self) -> bool:
        return self.highest_ssb >= self.limits.ssb_floor

    @lazy
    def plain(self) -> "Case":
        """Without the `yearly_limits`."""
        if not self.limits.rebuilds:
            return self
        change = self.limits.max_change
        return self.changed(floor_every_year=False, cap_optimum=False, max_change=change)

    @property
    def yearly_limits(self) -> str:
        """In words, those of the optimum's limits that are too slow for many futures or stocks."""
        floor = ["the floor in every year"] if self.limits.every_year else []
        cap = [] if self.limits.catch_change is None else ["the cap on the optimum's catch"]
        return wording.listing([*floor, *cap])

    @lazy
    def steady(self) -> Steady:
        return _best_steady(self.world, self.steady_limits)

    @property
    def steady_limits(self) -> Limits:
        """A cap on the quota takes the place of the limit on f."""
        values, floor = self.values, Limits(self.limits.ssb_floor, every_year=True)
        tied = not values["free_start"]
        if values["quota_cap"] is None:
            last_f = values["last_f"] if tied else None
            return replace(floor, max_change=self.gradual_change, last_f=last_f)
        last_catch = values["last_catch"] if tied else None
        return replace(floor, catch_change=values["quota_cap"], last_catch=last_catch)

    @lazy
    def plan(self) -> Plan | None:
        """The best one, or None if the floor is out of reach."""
        if not self.solvable:
            return None
        # Random inputs are planned on their means, so they share the plan of the fixed ones.
        law = "ricker" if self.fishery.recruitment == "ricker" else "fixed"
        mean = replace(self.fishery, recruitment=law, variable=False, recruits_sd=0.0)
        if self.limits.catch_change is not None:
            return self._or_steady(best_plan(mean, self.limits, [self.steady.plan.f]))
        looser = best_plan(mean, replace(self.limits, every_year=False))
        if not self.limits.every_year or looser.floored_ssb(self.limits) >= self.limits.ssb_floor:
            return looser
        return self._or_steady(best_plan(mean, self.limits, [looser.f]))

    def _or_steady(self, found: Plan) -> Plan:
        """The search aims a little above a yearly floor, so a steady plan right on it can win."""
        rival = self.steady.plan
        sharp = mistaken.sharp_changes(rival.f, self.limits)
        allowed = not sharp and rival.final_ssb >= self.limits.ssb_floor
        if self.values["free_start"] and self.limits.last_catch:
            allowed = False  # It does not start from the last catch, as the optimum must.
        return rival if allowed and rival.value > found.value else found

    @lazy
    def best(self) -> Plan:
        if self.plan is not None:
            return self.plan
        steps_per_kt = 1 if self.highest_ssb > 100 else 1e3
        highest = np.floor(steps_per_kt * self.highest_ssb) / steps_per_kt
        raise ParameterError(
            "ssb_floor",
            f"A floor of {self.limits.ssb_floor:.10g} kt cannot be met. The highest SSB that can be "
            f"reached in the last year is {highest:.10g} kt.",
            {"ssb_floor": float(highest)},
            f"Use {highest:.10g} kt",
        )

    @property
    def gradual_change(self) -> float:
        return USUAL_CHANGE if self.values["max_change"] is None else self.values["max_change"]

    @lazy
    def phased(self) -> "Case":
        """In which f moves from the last real one by at most `gradual_change` a year."""
        return self.changed(max_change=self.gradual_change, phase_in=True, cap_optimum=False)

    @property
    def gradual(self) -> Plan | None:
        """The page calls it the phased-in optimum."""
        return self.phased.plan

    @lazy
    def constant(self) -> Plan | None:
        floor, every_year = self.limits.ssb_floor, self.limits.every_year
        return _best_constant(self.world, Limits(floor, every_year=every_year))

    @property
    def has_constant(self) -> bool:
        """With no search, if an f of zero keeps the floor."""
        unfished = planning.follow(self.world, 0.0).floored_ssb(self.limits)
        return unfished >= self.limits.ssb_floor or self.constant is not None

    @property
    def floor_is_lowest_seen(self) -> bool:
        """As it is by default for a user's stock whose files give no Blim."""
        seen = [row["ssb"] for row in self.values["history"] if row["ssb"]]
        return own_stock.is_own(self.values) and self.limits.ssb_floor == min(seen, default=None)

    @property
    def floor_note(self) -> str:
        """To follow any risk that is measured against the floor."""
        if not self.floor_is_lowest_seen:
            return ""
        floor = wording.number(self.limits.ssb_floor)
        return f" The floor of {floor} kt is only the lowest SSB seen, not a Blim."

    def money(self, millions: float) -> str:
        return wording.millions(millions, self.values["currency"])

    def given_up(self, plan: Plan) -> str:
        """A plan outside the optimum's limits can be worth more than it."""
        loss = self.best.value - plan.value
        if loss < -1e-6 * abs(plan.value):
            return f"gains {self.money(-loss)}"
        if self.best.value > max(loss, 0):
            return f"gives up {self.money(loss)}, or {wording.percent(loss / self.best.value)}"
        return f"gives up {self.money(loss)}"

    def money_axis(self, label: str) -> tuple[Axis, float]:
        """An axis for amounts of the optimum's size, and what to divide millions by."""
        scale, suffix = wording.money_scale(1e6 * abs(self.best.value))
        return Axis(label, f"{self.values['currency']}{suffix}"), scale / 1e6

    def with_currency(self, columns: Table) -> Table:
        """Completes the name of each column that ends in `_million`."""
        ending = f"_{slug(self.values['currency']) or 'units'}"
        return {key + ending * key.endswith("_million"): data for key, data in columns.items()}

    def in_currency(self, tables: dict[str, Table]) -> dict[str, Table]:
        return {name: self.with_currency(columns) for name, columns in tables.items()}

    def by_year(self, label: str, unit: str) -> Plot:
        return Plot(YEAR, Axis(label, unit, from_zero=True))

    def cautions(self, *others: Plan | None) -> list[Message]:
        reports = [plan.convergence for plan in (self.best, *others) if plan]
        return [*unconverged(*reports), *self._limit_doubts(), *self._doubts()]

    def _limit_doubts(self) -> Iterator[Message]:
        values, limits = self.values, self.limits
        below = np.flatnonzero(self.best.totals[SSB] < limits.ssb_floor)
        if below.size:
            step = 'Set "Floor in every year" to Yes.'
            if below[-1] < planning.eased(self.world, limits)[1]:
                step = "Fishing as little as allowed falls below it too."
            yield caution(
                "below_floor",
                "The optimum has SSB below the floor in {years:count year}, first in {first}.",
                step,
                years=below.size,
                first=int(self.years[below[0]]),
            )
        if years := mistaken.sharp_catches(self.world, self.best, limits):
            finding = (
                "The optimum empties the stock, and cannot fill its quota in {years:count year}."
            )
            yield caution("unfilled_quota", finding, "Raise the floor.", years=years)
        if values["phase_in"] and values["max_change"] is None:
            finding = (
                "Starting the optimum from the last f has no effect without a most change in f."
            )
            yield note("idle_parameter", finding, "Set one.")
        if values["cap_optimum"] and values["quota_cap"] is None:
            finding = "Capping the optimum's quota has no effect without a cap on quota change."
            yield note("idle_parameter", finding, "Set one.")
        if limits.catch_change is not None and values["max_change"] is not None:
            finding = "The optimum keeps to the cap on its catch, in place of the most change in f."
            yield note("idle_parameter", finding, "Clear one of them.")

    def _doubts(self) -> Iterator[Message]:
        values, published = self.values, PRESETS[0].values
        if self.floor_is_lowest_seen:
            yield caution(
                "floor_lowest_seen",
                "The floor of {floor} kt is only the lowest SSB seen, so a stock above it may not "
                "be safe.",
                "Enter the stock's Blim as the floor.",
                floor=self.limits.ssb_floor,
            )
        if values["cost"] == published["cost"]:
            profit = planning.follow(self.world, values["last_f"]).totals[PROFIT, 0]
            loss = " At that cost, fishing as hard as last year loses {loss:millions {currency}}."
            yield note(
                "tuned_cost",
                "The cost of fishing was not measured, but set to 70% of revenue."
                + (loss if profit < 0 else ""),
                "Enter your own.",
                loss=-profit,
                currency=values["currency"],
            )
        own = [[row["mortality"] for row in rows["at_age"]] for rows in (values, published)]
        if values["mortality"] == "constant" and own[0] != own[1]:
            finding = "The table's mortality is not in use."
            yield note("idle_mortality", finding, 'Choose "By age" under Biology to use it.')
        if self.ages.tolist() != list(range(13)) and values["recruits"] == published["recruits"]:
            finding = "Recruitment is still that of mackerel."
            yield caution("preset_recruitment", finding, "Set this stock's own under Biology.")
