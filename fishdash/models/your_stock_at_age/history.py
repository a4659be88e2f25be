"""From the tables to the stock's past, and to the start of its forecast."""

import numpy as np
from numpy.typing import ArrayLike

from fishdash.core.errors import ParameterError
from fishdash.core.lazy import lazy
from fishdash.core.parameters import named
from fishdash.models import common
from fishdash.models.your_stock_at_age import questions
from fishdash.models.your_stock_at_age.alignment import RECENT_YEARS, Aligned, refusal
from fishdash.models.your_stock_at_age.values import Values
from fishdash.text import wording
from solvers.numerics.arrays import Floats, Integers
from solvers.your_stock_at_age.forecast import Biology, Forecast, caught_share, lowest_f, totals

_RECRUIT_YEARS = 10


class History:
    """Arrays run over `years`, which end with the last that has numbers. A gap is NaN."""

    def __init__(self, values: Values) -> None:
        self.values, self.tables = values, Aligned(values)
        questions.check(values, self.tables)
        self.notes, self.ages, self.now = self.tables.notes, self.tables.ages, self.tables.now
        self.years: Integers = self.tables.years[: self.now + 1]
        self.numbers = self.tables.given["numbers"][: self.now + 1]
        self.reference = questions.reference_ages(values, self.tables)
        self._mortality = self._table("natural_mortality", values["natural_mortality"])
        self._fishing = self._known_fishing()
        self.biology = self._biology()
        self.forecast = self._forecast()

    @lazy
    def f(self) -> Floats:
        return np.asarray(self._fishing[: self.now + 1, self.reference].mean(axis=1))

    @lazy
    def ssb(self) -> Floats:
        """At spawning time. That of the last year belongs to the forecast."""
        past = self.biology[: self.now + 1]
        early = np.exp(-past.f_before * np.nan_to_num(self._fishing[: self.now + 1]))
        spawning = past.spawning(0.0) * early
        return np.append(totals(np.where(spawning > 0, self.numbers * spawning, 0.0))[:-1], np.nan)

    @lazy
    def implied_catch(self) -> Floats:
        """From the numbers and F."""
        caught = caught_share(self._fishing, self._mortality) * self.tables.given["numbers"]
        return totals(caught * self.biology.catch_weight)[: self.now + 1]

    @lazy
    def counted_catch(self) -> Floats:
        """From the catch numbers."""
        caught = self.tables.given.get("catch_numbers", np.nan * self._fishing)
        return totals(caught * self.biology.catch_weight)[: self.now + 1]

    @property
    def catch(self) -> Floats:
        return np.where(np.isfinite(self.counted_catch), self.counted_catch, self.implied_catch)

    def reported(self, column: str) -> Floats:
        by_year = dict(zip(*common.by_year(self.values["reported"], column), strict=True))
        return np.array([by_year.get(year, np.nan) for year in self.years])

    @lazy
    def pairs(self) -> tuple[Floats, Floats, Integers]:
        """SSBs, the recruits that they gave, and the year of spawning.

        The last year's recruits are left out, as an assessment has hardly seen them.
        """
        born = self.numbers[self.ages[0] : -1, 0]
        parents, years = self.ssb[: len(born)], self.years[: len(born)]
        kept = np.flatnonzero((born > 0) & (parents > 0))[-(self.values["recruit_years"] or 0) :]
        return parents[kept], born[kept], years[kept]

    @property
    def recruits_given(self) -> bool:
        return bool(self.numbers[-1, 0] > 0)

    def _table(self, role: str, otherwise: ArrayLike | None) -> Floats:
        if role in self.tables.given:
            return self.tables.completed(role)
        return np.full(self.tables.given["numbers"].shape, otherwise, float)

    def _known_fishing(self) -> Floats:
        """F at age, in the years that have it."""
        given = self.tables.given
        if "f" not in given and "catch_numbers" in given:
            shares = given["catch_numbers"] / np.where(
                given["numbers"] > 0, given["numbers"], np.nan
            )
            given["f"] = lowest_f(lambda fishing: caught_share(fishing, self._mortality) >= shares)
            self.notes.append("F at age is worked out from the catch and stock numbers.")
        if "f" not in given or np.isnan(given["f"]).all():
            return np.nan * self._mortality
        known = np.isfinite(given["f"]).any(axis=1, keepdims=True)
        return np.where(known, self.tables.completed("f"), np.nan)

    def _biology(self) -> Biology:
        values, given = self.values, self.tables.given
        if "stock_weight" in given and "catch_weight" in given:
            stock_weight = self.tables.completed("stock_weight")
            lacking = np.isnan(given["catch_weight"]).all(axis=0)
            catch_weight = np.where(lacking, stock_weight, self.tables.completed("catch_weight"))
        else:
            lone = "stock_weight" if "stock_weight" in given else "catch_weight"
            stock_weight = catch_weight = self.tables.completed(lone)
            self.notes.append("One table of weights serves for both the stock and the catch.")
        f_before, m_before = self._share("f_before"), self._share("m_before")
        if not f_before.any() and not m_before.any():
            self.notes.append("With no shares of F and M before spawning, the SSB is January's.")
        maturity = self._table("maturity", 1.0 * (self.ages >= (values["mature_age"] or 0)))
        return Biology(
            stock_weight,
            catch_weight,
            maturity,
            self._mortality,
            self._selectivity(),
            f_before,
            m_before,
        )

    def _share(self, name: str) -> Floats:
        given = named(self.values, name)
        return self._table(name, 0.0) if given is None else np.full_like(self._mortality, given)

    def _selectivity(self) -> Floats:
        fished = self._fishing[self._fishing[:, self.reference].sum(axis=1) > 0][-RECENT_YEARS:]
        if "selectivity" in self.tables.given or not np.isfinite(self._fishing).any():
            if self.values["first_fished_age"] is None and "selectivity" not in self.tables.given:
                raise refusal("There is no F or catch before the first year of the forecast.")
            pattern = self._table(
                "selectivity", 1.0 * (self.ages >= (self.values["first_fished_age"] or 0))
            )
        else:
            pattern = 0 * self._mortality + (fished.mean(axis=0) if len(fished) else 0.0)
        scale = pattern[:, self.reference].mean(axis=1, keepdims=True)
        if not np.all(scale[self.now :] > 0):
            reason = (
                f"Ages {self.values['f_ages']} are not fished, so their mean F measures nothing."
            )
            raise ParameterError("f_ages", reason)
        return np.asarray(pattern / np.where(scale > 0, scale, 1.0))

    def _forecast(self) -> Forecast:
        youngest = self.tables.given["numbers"][:, 0]
        known, usual = youngest[youngest > 0][-_RECRUIT_YEARS:], self.values["recruits"]
        if usual is None:
            if not known.size:
                reason = f"The numbers have no fish of age {self.ages[0]}. Say how many to expect."
                raise ParameterError("recruits", reason)
            usual = float(np.exp(np.log(known).mean()))
            source = f"the geometric mean of the last {len(known)} years with a figure"
            if len(known) == 1:
                source = "as in the one year with a figure"
            self.notes.append(
                f"Recruits that are not given are {wording.number(1000 * usual)} fish, {source}."
            )
        first, second = (x if x > 0 else usual for x in youngest[self.now : self.now + 2].tolist())
        numbers = np.append(first, self.numbers[-1, 1:])
        forecast = Forecast(
            numbers, self.biology[self.now :], second, usual, self.values["plus_group"]
        )
        if not forecast.ssb(0.0) > 0:
            raise refusal(f"There is no spawning stock in {self.years[-1]}. Check the maturity.")
        return forecast
