"""The parts of the sheet that belong to a stock with an assessment by age."""

import numpy as np

from fishdash.models.your_stock_at_age.advice import Advice
from fishdash.models.your_stock_at_age.tables import ROLES
from fishdash.report.sheet.parts import Entry, Grid, Tile, amount, change, figure, year
from fishdash.report.sheet.subject import EXACT, Basis, Forecasts, Measure, Subject
from solvers.numerics.arrays import Floats
from solvers.rules.rule import RuleTable

_REFERENCES = {
    "blim": "Blim (t)",
    "btrigger": "Btrigger (t)",
    "fmsy": "Fmsy (a year)",
    "msy": "MSY (t)",
    "bmsy": "Bmsy (t)",
}
"""In the order of the table in Status."""
_BLIND_SPOTS = (
    "FishDash takes the assessment in the files as given, and cannot see a bias in it. It takes "
    "weights, maturity, natural mortality and selectivity to stay as they are. If they do not, or "
    "recruitment shifts, the stock may do worse than shown."
)


class ByAge(Subject):
    advice: Advice

    @property
    def _ages(self) -> str:
        return f"ages {self.scenario.values['f_ages'].replace('-', '–')}"

    def standing(self) -> list[Tile]:
        stock, found = self.advice.stock, self.policy.findings.summary

        def beside(name: str, level: float) -> str:
            return f"{stock.label(name)} {figure(level)}" if level else ""

        trigger, fmsy = beside("btrigger", stock.btrigger), beside("fmsy", stock.fmsy)
        return [
            Tile(f"SSB in {stock.quota_year}", amount(found["ssb"]), "t", trigger),
            Tile(f"F in {stock.quota_year} at this quota", amount(self.advice.f), "", fmsy),
        ]

    def forecasts(self) -> Forecasts:
        now, rows = self.advice.stock.quota_year, self.options.findings.tables["options"]
        columns = {
            f"Catch in {now} (t)": list(map(amount, rows["catch_t"])),
            "Against the last catch": list(map(change, rows["catch_change_percent"])),
            "F": list(map(amount, rows["f"])),
            f"SSB in {now + 1} (t)": list(map(amount, rows["next_ssb_t"])),
            "Change in SSB": list(map(change, rows["ssb_change_percent"])),
        }
        return Forecasts(columns, self._last_catch())

    def _last_catch(self) -> str:
        stock, text = self.advice.stock, f"F is the mean over {self._ages}."
        if stock.forecast.biology.f_before.any():
            text += f" The SSB of {stock.quota_year + 1} takes the same F until spawning"
            text += ", where the risk takes the rule's." if self.advice.tried else "."
        if stock.interim_catch is not None:
            return f"{text} The last catch is the interim one, {stock.weight(stock.interim_catch)}."
        years, catches = stock.catches
        if catches.size:
            return f"{text} The last catch was {stock.weight(catches[-1])}, in {years[-1]}."
        known = not np.isnan(stock.last_quota[0])
        return f"{text} The last quota stands in for the last catch." if known else text

    def measure(self) -> Measure:
        advice, forecast = self.advice, self.advice.stock.forecast
        early = ", if the base quota is fished" if forecast.biology.f_before[0].any() else ""
        guard = (
            "Where that F would leave the next year's SSB under "
            f"{self.exact(advice.stock.blim)}, it shall be lowered to the F that leaves that SSB, or "
            "to zero if none does."
        )
        return Measure(
            float(forecast.ssb(advice.f_by(advice.rule))),
            "S is the forecast of the spawning stock (SSB) at spawning time in the year for which "
            f"the quota is set{early}. F is the mean fishing mortality over {self._ages}.",
            self._base_quota,
            self._look_up,
            "The catches are for today's mix of ages. In a later year, forecast them from the F.",
            [guard] if advice.guards_blim else [],
        )

    def _base_quota(self, factor: str) -> str:
        rate = figure(self.advice.rule.control.rate, EXACT)
        return f"the forecast catch at F = {rate}{f' × {factor}' if factor else ''}"

    def _look_up(self, seen: Floats) -> dict[str, Floats]:
        stock, rules = self.advice.stock, [self.advice.rule] * len(seen)
        f = RuleTable(rules).aims(seen)[0]
        _, lowered, *found = self.advice.look_up(seen / stock.forecast.ssb(f))
        wanted, quotas = np.where(f > 0, found, 0.0)  # At Blim itself, rounding leaves a trace.
        f = lowered if self.advice.guards_blim else f
        return {"Base F": f, "Base quota (t)": wanted, f"Quota for {stock.quota_year} (t)": quotas}

    def basis(self) -> Basis:
        return Basis(self._method(), _BLIND_SPOTS, self._estimates(), self._data(), self._history())

    def _estimates(self) -> Grid:
        found, sources = self.status.findings.summary, self.status.sheet("estimates").rows
        rows = [
            [Entry(label), amount(found[key]), Entry(source[-1].text)]
            for (key, label), source in zip(_REFERENCES.items(), sources, strict=True)
            if found[key] is not None
        ]
        return Grid("Reference points", "", ["Reference point", "Value", "From"], rows)

    def _data(self) -> Grid:
        rows = []
        for row in self.scenario.values["tables"]:
            years, ages = np.shape(row["values"])
            first, youngest = row["first_year"], row["first_age"]
            span = [year(first), year(first + years - 1)]
            rows.append(
                [Entry(ROLES[row["role"]]), Entry(f"{youngest}–{youngest + ages - 1}"), *span]
            )
        return Grid("Data", "", ["Table", "Ages", "From", "To"], rows)

    def _history(self) -> Grid:
        found = self.status.findings.tables["history"]
        columns = {
            "Recruits (thousands)": "recruits_thousands",
            "SSB (t)": "ssb_t",
            "Catch (t)": "catch_t",
            f"F, {self._ages}": "f",
        }
        figures = np.column_stack([found[key] for key in columns.values()])
        rows = [[year(y), *map(amount, row)] for y, row in zip(found["year"], figures, strict=True)]
        return Grid("History", "Worked out from the tables by age.", ["Year", *columns], rows)

    def _method(self) -> str:
        text = "The catches come from a short-term forecast by age, on the assessment in the files."
        if not self.advice.tried:
            idle = (
                "risk and value"
                if self.advice.family.adopted
                else "risk, value and the cap on change"
            )
            return f"{text} With no history, the settings for {idle} have no effect."
        return (
            f"{text} The futures differ in today's numbers, in the stock–recruit curve and in each "
            "year's recruits."
        )
