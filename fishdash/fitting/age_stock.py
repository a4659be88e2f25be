"""Today's stock, its recent biology and its history, from at-age tables and the user's answers."""

from dataclasses import dataclass

import numpy as np

from fishdash.core.errors import InputError, ParameterError
from fishdash.core.parameters import Values
from fishdash.data.reading import AGE_ROLES, Reading
from fishdash.fitting.age_tables import AgeTables
from solvers.numerics.arrays import Floats, Integers
from solvers.your_stock_at_age.forecast import caught_share, totals


@dataclass(frozen=True)
class AgeStock:
    """In millions of fish, kg and kt."""

    ages: Integers
    numbers: Floats
    weight: Floats
    catch_weight: Floats
    maturity: Floats
    mortality: Floats
    selectivity: Floats
    f_before: float
    m_before: float
    """The shares before spawning, each a mean over the spawners."""
    plus_group: bool
    last_f: float
    years: Integers
    """Of the history, which ends with the first year of the plan."""
    ssb: Floats
    recruits: Floats
    catch: Floats
    model_catch: Floats
    """What the numbers, F and M imply. NaN unless F is given apart from the catches."""
    fished_share: float
    """A typical year's catch over the biomass. NaN with no catch."""
    f_is_current: bool
    """`last_f` is of the year before the plan."""
    notes: list[str]
    doubts: list[str]

    @property
    def when(self) -> str:
        """At which its SSB is counted."""
        return "at spawning time" if self.f_before or self.m_before else "on 1 January"

    @property
    def planned_ssb(self) -> float:
        """The first year's with the recent means that a plan uses, if it is fished at the last f."""
        early = self.f_before * self.last_f * self.selectivity + self.m_before * self.mortality
        return float((self.numbers * np.exp(-early)) @ (self.weight * self.maturity))

    @property
    def yield_per_f(self) -> float:
        """Last year's catch for each unit of its f, or failing that, today's stock's."""
        if self.f_is_current and self.last_f > 0 and len(self.catch) > 1 and self.catch[-2] > 0:
            return float(self.catch[-2] / self.last_f)
        f = max(self.last_f, 1e-6)
        caught = caught_share(f * self.selectivity, self.mortality) * self.numbers
        return float(caught @ self.catch_weight / f)


def needs(reading: Reading) -> tuple[str, ...]:
    """The questions that stand in for missing tables."""
    roles = {table.role for table in reading.tables}
    stand_ins = {
        "natural_mortality": {"natural_mortality"},
        "mature_age": {"maturity"},
        "first_fished_age": {"f", "catch_numbers", "selectivity"},
        "last_f": {"f", "catch_numbers"},
    }
    return tuple(question for question, tables in stand_ins.items() if roles.isdisjoint(tables))


def age_stock(reading: Reading, answers: Values) -> AgeStock:
    source = reading.table_of("numbers")
    assert source is not None
    plus_group = {"yes": True, "no": False}.get(answers["plus_group"], source.plus_group)
    tables = AgeTables(reading, source, plus_group)
    given, ages, notes = tables.given, tables.ages, tables.notes
    now = _first_row(tables, answers["first_year"])

    def recent(role: str, young: float | None = None) -> Floats:
        mean = tables.recent(given[role], now, answers["recent_years"], AGE_ROLES[role])
        return tables.filled(mean, AGE_ROLES[role], young)

    def yearly(role: str, otherwise: Floats | float) -> Floats:
        values = given.get(role, np.full(tables.numbers.shape, np.nan))
        return np.where(np.isfinite(values), values, otherwise)

    if "stock_weight" not in given:
        given["stock_weight"] = given["catch_weight"]
        notes.append("There are no weights in the stock, so those in the catch are used.")
    weight = catch_weight = recent("stock_weight")
    if "catch_weight" in given:
        landed = np.where(given["catch_weight"] > 0, given["catch_weight"], given["stock_weight"])
        catch_weight = tables.recent(landed, now, answers["recent_years"], "Weight in the catch")
        catch_weight = np.where(np.isfinite(catch_weight), catch_weight, weight)
    maturity = (
        recent("maturity", 0) if "maturity" in given else 1.0 * (ages >= answers["mature_age"])
    )
    if "natural_mortality" in given:
        mortality = recent("natural_mortality")
    else:
        mortality = np.full(len(ages), answers["natural_mortality"])
    deaths, independent = yearly("natural_mortality", mortality), "f" in given
    if not independent and "catch_numbers" in given:
        given["f"] = tables.f_from_catches(deaths)
        notes.append("F was worked out from the catch and stock numbers.")
    if "f" in given:
        selectivity, last_f = _fishing(tables, recent("f", 0), now)
    elif "selectivity" in given:
        pattern = recent("selectivity", 0)
        selectivity, last_f = pattern / (pattern.max() or 1), answers["last_f"]
    else:
        selectivity, last_f = 1.0 * (ages >= answers["first_fished_age"]), answers["last_f"]

    implied = caught_share(given.get("f", np.nan * deaths), deaths) * tables.numbers
    landed = yearly("catch_weight", yearly("stock_weight", weight))
    catch = totals(given.get("catch_numbers", implied) * landed)
    checkable = independent and "catch_numbers" in given
    model_catch = totals(implied * landed) if checkable else np.nan * catch
    recruits = np.where(tables.numbers[:, 0] > 0, tables.numbers[:, 0], np.nan)[: now + 1]
    numbers = _today(tables, now, recruits)
    spawners = numbers * maturity * weight + 1e-12
    f_before, m_before = (
        float(np.average(recent(role), weights=spawners)) if role in given else 0.0
        for role in ("f_before", "m_before")
    )
    early = yearly("f_before", f_before) * yearly("f", last_f * selectivity)
    early += yearly("m_before", m_before) * deaths
    spawning = yearly("maturity", maturity) * yearly("stock_weight", weight) * np.exp(-early)
    ssb = totals(np.vstack([tables.numbers[:now], numbers]) * spawning[: now + 1])
    if answers["plus_group"] == "auto" and not plus_group:
        plus_group = _gathers(tables, yearly("f", last_f * selectivity) + deaths)
    shares = (catch / totals(tables.numbers * yearly("stock_weight", weight)))[: now + 1]
    return AgeStock(
        ages,
        numbers,
        weight,
        catch_weight,
        maturity,
        mortality,
        selectivity,
        f_before,
        m_before,
        plus_group,
        last_f,
        years=tables.years[: now + 1],
        ssb=ssb,
        recruits=recruits,
        catch=np.append(catch[:now], np.nan),
        model_catch=np.append(model_catch[:now], np.nan),
        fished_share=float(np.median(shares[shares > 0])) if np.any(shares > 0) else np.nan,
        f_is_current="f" not in given or bool(np.isfinite(given["f"][max(now - 1, 0)]).any()),
        notes=list(dict.fromkeys(notes)),
        doubts=tables.doubts,
    )


def _first_row(tables: AgeTables, chosen: int | None) -> int:
    """The latest year with numbers, short of a forecast: at most the year after the last catch."""
    whole = np.isfinite(tables.numbers[:, 1:]).all(axis=1) & (tables.numbers > 0).any(axis=1)
    rows = np.flatnonzero(whole)
    if not rows.size:
        raise InputError("No year has stock numbers at every age.")
    if chosen is not None:
        if chosen not in tables.years[rows]:
            first, last = tables.years[rows[[0, -1]]]
            reason = f"The numbers of {chosen} are not all there. They run from {first} to {last}."
            raise ParameterError("first_year", reason)
        return int(chosen - tables.years[0])
    if "catch_numbers" in tables.given:
        end = np.flatnonzero(np.isfinite(tables.given["catch_numbers"]).any(axis=1))[-1]
        if rows[0] <= end + 1 < rows[-1]:
            rows = rows[rows <= end + 1]
            tables.notes.append(
                f"The catches end in {tables.years[end]}, so numbers after "
                f"{tables.years[rows[-1]]} are taken to be a forecast, and left out."
            )
            return int(rows[-1])
    if (tables.numbers[rows[-1] + 1 :, 1:] > 0).any():
        tables.doubts.append(
            f"The plan starts in {tables.years[rows[-1]]}, as later years lack the numbers of some "
            "ages. Write 0 where there are no fish."
        )
    return int(rows[-1])


def _today(tables: AgeTables, now: int, recruits: Floats) -> Floats:
    if np.isnan(recruits).all():
        raise InputError(f"There are no fish of age {tables.ages[0]}, so recruitment is unknown.")
    numbers = tables.numbers[now].copy()
    if np.isnan(recruits[now]):
        numbers[0] = np.nanmean(recruits)
        tables.notes.append(f"The recruits of {tables.years[now]} are missing: their mean is used.")
    return np.asarray(numbers)


def _fishing(tables: AgeTables, mean_f: Floats, now: int) -> tuple[Floats, float]:
    """The selectivity, and the last year's f of fully selected ages."""
    if not mean_f.max() > 0:
        raise InputError("Nothing was fished in the recent years. Average over more of them.")
    selectivity = mean_f / mean_f.max()
    past = tables.given["f"][: max(now, 1)]
    last = past[np.isfinite(past).any(axis=1)][-1]
    return selectivity, float(np.nansum(last) / (selectivity[np.isfinite(last)].sum() or 1))


def _gathers(tables: AgeTables, deaths: Floats) -> bool:
    """Whether the oldest age is better explained with its own survivors than without."""
    survivors, oldest = (tables.numbers * np.exp(-deaths))[:-1], tables.numbers[1:, -1]
    without, within = (np.abs(oldest - survivors[:, -2] - k * survivors[:, -1]) for k in (0, 1))
    gathers = bool(np.sum(within < without) > np.sum(without < within))
    verb = "behaves" if gathers else "does not behave"
    tables.notes.append(
        f"Age {tables.ages[-1]} {verb} as a plus group, and is treated accordingly."
    )
    return gathers
