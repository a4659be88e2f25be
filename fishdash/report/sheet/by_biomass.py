"""The parts of the sheet that belong to a stock with catches and indices."""

from collections.abc import Iterator

import numpy as np

from fishdash.models.your_stock.advice import Advice
from fishdash.models.your_stock.series import KINDS, ROLES, years_of
from fishdash.models.your_stock.views.status import WEAK_SCALE
from fishdash.report.sheet.parts import MISSING, Entry, Grid, Tile, amount, change, figure, year
from fishdash.report.sheet.subject import EXACT, Basis, Forecasts, Measure, Subject
from fishdash.text import wording
from solvers.assessment.posterior import MEDIAN
from solvers.numerics.arrays import Floats

PROVEN = (
    "Managing 200 simulated stocks for 20 years, the robust advice claimed a risk of 4.3% and ran"
    " one of 2.5%, with 1.16 times the catch of ICES's rfb rule. The basic assumptions ran a risk"
    " of 16%."
)
"""The headline of docs/coverage.md."""
_PRINTED_INDICES = 2
_ENDS = ("", "_low", "_high")
_RECENT_YEARS, _MOST_DRIFT = 3, np.log(1.25)


class ByBiomass(Subject):
    advice: Advice

    @property
    def _assessed_year(self) -> int:
        return int(self.advice.stock.history.years[-1])

    def standing(self) -> list[Tile]:
        found, now = self.status.findings.summary, self._assessed_year

        def tile(label: str, own: str, own_unit: str, key: str, unit: str) -> Tile:
            if found[own] is not None:
                return Tile(label, amount(found[own]), own_unit, "your reference point")
            low, high = (amount(found[key + end], 2).text for end in _ENDS[1:])
            return Tile(label, amount(found[key]), unit, f"95% interval {low}–{high}")

        level = "Blim" if found["stock_to_btrigger"] is None else "Btrigger"
        own = f"stock_to_{level.lower()}"
        return [
            tile(f"Stock as {now} starts", own, f"× {level}", "relative_stock", "× Bmsy"),
            tile(
                f"Fishing in {now - 1}", "fishing_to_fmsy", "× Fmsy", "relative_fishing", "× Fmsy"
            ),
        ]

    def forecasts(self) -> Forecasts:
        stock, rows = self.advice.stock, self.options.findings.tables["options"]
        quota, left = rows[stock.column("quota")], rows[stock.column("next_stock")]
        columns = {
            self.weighed(f"Quota for {stock.quota_year}"): list(map(amount, quota)),
            "Against the last catch": list(map(change, rows["catch_change_percent"])),
            self.weighed(f"Stock in {stock.quota_year + 1}"): list(map(amount, left)),
            "Change in stock": list(map(change, rows["stock_change_percent"])),
        }
        return Forecasts(columns, self._last_catch())

    def _last_catch(self) -> str:
        stock = self.advice.stock
        text = f"The last catch was {stock.weight(stock.last_catch)}, in {stock.catches[0][-1]}."
        if stock.interim_catch is None:
            return text
        return f"{text} An interim catch of {stock.weight(stock.interim_catch)} follows it."

    def measure(self) -> Measure:
        stock = self.advice.stock
        own = stock.references.blim is not None or stock.btrigger or "ssb" in stock.history.roles
        return Measure(
            stock.known.stock,
            f"S is the estimate of the fishable stock{' (not the SSB)' if own else ''} at the "
            "start of the year for which the quota is set.",
            self._base_quota,
            self._look_up,
            self._about_indices(),
        )

    def _base_quota(self, factor: str) -> str:
        share = f"{figure(100 * self.advice.rule.control.rate, EXACT)}% of S"
        return f"{share}, multiplied by {factor}" if factor else share

    def _look_up(self, seen: Floats) -> dict[str, Floats]:
        stock, rule = self.advice.stock, self.advice.rule
        columns = {
            self.weighed("Base quota"): rule.wanted(seen),
            self.weighed(f"Quota for {stock.quota_year}"): rule.first_quotas(
                seen, stock.last_quota[0]
            ),
        }
        names = stock.history.names
        return columns | {
            f"Index: {names[place]}": scale * seen for place, scale in self._indices()
        }

    def _indices(self) -> Iterator[tuple[int, float]]:
        """The place of each, and its value for one unit of stock, as in the table `policy`."""
        stock, rows = self.advice.stock, self.policy.findings.tables["policy"]
        places = [k for k, role in enumerate(stock.history.roles) if role != "biomass"]
        columns = [column for key, column in rows.items() if key.startswith("index")]
        for place, column in zip(places, columns, strict=True):
            if self._tells_the_stock(place):
                yield place, column[-1] / rows[stock.column("stock")][-1]

    def _tells_the_stock(self, place: int) -> bool:
        """An index that has ended, or has drifted from its fit, would be read to a wrong quota.

        An SSB is never offered: Blim and Btrigger are converted from it at another ratio.
        """
        stock = self.advice.stock
        observed = stock.history.data.abundance[place]
        latest = np.flatnonzero(np.isfinite(observed))[-_RECENT_YEARS:]
        drift = np.log(observed[latest] / stock.posterior.fitted[place][MEDIAN, latest]).mean()
        current = latest[-1] >= len(observed) - 1 - _RECENT_YEARS
        return bool(stock.history.roles[place] == "index" and current and abs(drift) < _MOST_DRIFT)

    def _about_indices(self) -> str:
        stock, shown, texts = self.advice.stock, [place for place, _ in self._indices()], []
        if shown:
            texts.append("An index is at its expected value. One year's value scatters around it.")
        creeps = [
            f"{figure(np.exp(np.median(creep)), 4)} for {stock.history.names[place]}"
            for place in shown
            if (creep := stock.posterior.creep[place]).any()
        ]
        if creeps:
            texts.append(
                f"To correct for creep, divide it once for each year after {stock.quota_year} by "
                f"{wording.listing(creeps[:_PRINTED_INDICES])}. The table of data has each creep."
            )
        if len(shown) < stock.history.roles.count("index"):
            texts.append("An index that has ended, or lately strays from the fit, is left out.")
        return " ".join(texts)

    def basis(self) -> Basis:
        grids = self._estimates(), self._data(), self._history()
        return Basis(self._method(), self._blind_spots(), *grids)

    def _estimates(self) -> Grid:
        found, stock, now = self.status.findings.summary, self.advice.stock, self._assessed_year
        labels = {
            "stock": self.weighed(f"Stock as {now} starts"),
            "relative_stock": "That stock against Bmsy",
            "relative_fishing": f"Fishing in {now - 1} against Fmsy",
            "msy": self.weighed("MSY"),
            "capacity": self.weighed("Unfished stock"),
            "growth_rate": "Growth rate (a year)",
        }
        rows = [
            [Entry(label), *(amount(found[key + end]) for end in _ENDS)]
            for key, label in labels.items()
        ]
        own_blim = stock.references.blim is not None
        levels = {
            "Bmsy": stock.known.msy_stock,
            "Your Blim, as fishable stock"
            if own_blim
            else "Blim, 30% of Bmsy": stock.yardsticks.blim,
            "Your Btrigger, as fishable stock": stock.btrigger,
        }
        rows += [
            [Entry(self.weighed(label)), amount(level), MISSING, MISSING]
            for label, level in levels.items()
            if level
        ]
        caption = "Low and high bound the 95% interval. Bmsy and Fmsy here are FishDash's own."
        if stock.history.names and not stock.data.absolute.any():
            caption += f" {WEAK_SCALE}"
        return Grid("Estimates", caption, ["Estimate", "Median", "Low", "High"], rows)

    def _data(self) -> Grid:
        stock, rows = self.advice.stock, []
        every, creeps = stock.values["index_kind"], np.median(stock.posterior.creep, axis=1)
        rises = {
            name: 100 * np.expm1(c)
            for name, c in zip(stock.history.names, creeps, strict=True)
            if c
        }
        for row in self.scenario.values["series"]:
            pairs = zip(years_of(row), row["values"], strict=True)
            known = [when for when, value in pairs if value is not None]
            kind = row["kind"] and (row["kind"] if every == "auto" else every)
            span = [year(known[0]), year(known[-1])] if known else [MISSING, MISSING]
            rows.append(
                [
                    Entry(row["name"]),
                    Entry(ROLES[row["role"]]),
                    *span,
                    amount(len(known)),
                    Entry(KINDS.get(kind, "–")),
                    change(rises.get(row["name"], np.nan)),
                ]
            )
        return Grid(
            "Data", "", ["Series", "Read as", "From", "To", "Values", "Kind", "Creep"], rows
        )

    def _history(self) -> Grid:
        stock, found = self.advice.stock, self.status.findings.tables["history"]
        columns = {self.weighed("Catch"): found[stock.column("catch")]}
        for end in _ENDS:
            label = self.weighed(f"Stock{end.replace('_', ', ')}")
            columns[label] = found[stock.column(f"stock{end}")]
        for key, label in (("relative_stock", "B/Bmsy"), ("relative_fishing", "F/Fmsy")):
            columns |= {label + end.replace("_", ", "): found[key + end] for end in _ENDS}
        figures = np.column_stack(list(columns.values()))
        rows = [[year(y), *map(amount, row)] for y, row in zip(found["year"], figures, strict=True)]
        return Grid("History", "Low and high bound the 95% interval.", ["Year", *columns], rows)

    def _method(self) -> str:
        priors = self.advice.stock.priors
        growth, start = (
            "–".join(wording.number(end, 2) for end in prior.range)
            for prior in (priors.growth_rate, priors.start)
        )
        return (
            "The assessment is a Bayesian state-space production model (Schaefer), under the "
            f"{self.scenario.values['assumptions']} assumptions. Its 95% prior "
            f"ranges are {growth} a year for the growth rate, and {start} of the unfished stock for "
            "the first year."
        )

    def _blind_spots(self) -> str:
        stock = self.advice.stock
        index = (
            "proportional to the stock but for a steady creep"
            if stock.robust
            else "proportional to the stock"
        )
        return (
            f"The model takes the catch as complete, any index as {index}, and the stock's "
            "productivity as unchanging. If one of these is wrong, the true risk may be well above "
            f"that shown. It knows nothing of ages or year classes. {PROVEN}"
        )
