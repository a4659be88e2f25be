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
from fishdash.models.mackerel.presets import PRESETS
from fishdash.models.mackerel.values import Values
from fishdash.text import wording
from fishdash.text.messages import Message, caution, note
from fishdash.text.wording import slug
from solvers.mackerel import plan as planning
from solvers.mackerel.kernels import PROFIT, SSB
from solvers.mackerel.model import Fishery, Limits, world
from solvers.mackerel.plan import Plan
from solvers.numerics.arrays import Floats

best_plan = cached(planning.best_plan)
_best_constant = cached(planning.best_constant)

money_figure = partial(Quantity, unit="million {currency}", style="money")
VALUE = money_figure("Value of the best plan")
CLOSED_BELOW = 0.001
_EARLY_YEARS = 35
_USUAL_CHANGE = 0.25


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


class Case:
    def __init__(self, values: Values) -> None:
        self.values, self.fishery = values, fishery_of(values)
        self.world = world(self.fishery)
        tied = values["phase_in"] and values["max_change"] is not None
        last_f = values["last_f"] if tied else None
        self.limits = Limits(values["ssb_floor"], values["max_change"], last_f)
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
        return planning.lightest(self.world, self.limits).final_ssb

    @lazy
    def plan(self) -> Plan | None:
        """The best one, or None if the floor is out of reach."""
        if self.highest_ssb < self.limits.ssb_floor:
            return None
        # Random inputs are planned on their means, so they share the plan of the fixed ones.
        law = "ricker" if self.fishery.recruitment == "ricker" else "fixed"
        steady = replace(self.fishery, recruitment=law, variable=False, recruits_sd=0.0)
        return best_plan(steady, self.limits)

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
        return _USUAL_CHANGE if self.limits.max_change is None else self.limits.max_change

    @lazy
    def gradual(self) -> Plan | None:
        """The best plan that moves from the last real f by at most `gradual_change` a year."""
        return self.changed(max_change=self.gradual_change, phase_in=True).plan

    @lazy
    def constant(self) -> Plan | None:
        return _best_constant(self.world, self.limits.ssb_floor)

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

    def money_axis(self, label: str) -> tuple[Axis, float]:
        """An axis for amounts of the best plan's size, and what to divide millions by."""
        scale, suffix = wording.money_scale(1e6 * abs(self.best.value))
        return Axis(label, f"{self.values['currency']}{suffix}"), scale / 1e6

    def in_currency(self, tables: dict[str, Table]) -> dict[str, Table]:
        """Completes the name of each column that ends in `_million`."""
        ending = f"_{slug(self.values['currency']) or 'units'}"
        return {
            name: {key + ending * key.endswith("_million"): data for key, data in columns.items()}
            for name, columns in tables.items()
        }

    def by_year(self, label: str, unit: str) -> Plot:
        return Plot(YEAR, Axis(label, unit, from_zero=True))

    def cautions(self, *others: Plan | None) -> list[Message]:
        reports = [plan.convergence for plan in (self.best, *others) if plan]
        return [*unconverged(*reports), *self._doubts()]

    def _doubts(self) -> Iterator[Message]:
        values, published = self.values, PRESETS[0].values
        below = self.years[self.best.totals[SSB] < self.limits.ssb_floor]
        if below.size:
            yield caution(
                "below_floor",
                "The floor binds only the last year. The best plan has SSB below it in "
                "{years:count earlier year}, the first being {first}.",
                "See Uncertainty for rules that guard every year.",
                years=below.size,
                first=int(below[0]),
            )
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
            loss = " It makes fishing at the last real f lose {loss:millions {currency}} a year."
            yield note(
                "tuned_cost",
                "The cost is not measured: the source tuned it to 70% of its own revenue."
                + (loss if profit < 0 else ""),
                "Enter your own.",
                loss=-profit,
                currency=values["currency"],
            )
        if values["phase_in"] and values["max_change"] is None:
            finding = "Starting from the last f has no effect without a most change in f."
            yield note("idle_parameter", finding, "Set one.")
        own = [[row["mortality"] for row in rows["at_age"]] for rows in (values, published)]
        if values["mortality"] == "constant" and own[0] != own[1]:
            finding = "The table's mortality is not in use."
            yield note("idle_mortality", finding, 'Choose "By age" under Biology to use it.')
        if self.ages.tolist() != list(range(13)) and values["recruits"] == published["recruits"]:
            finding = "Recruitment is still that of mackerel."
            yield caution("preset_recruitment", finding, "Set this stock's own under Biology.")
