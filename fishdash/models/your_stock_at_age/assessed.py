"""A scenario's stock: its forecast, its recruitment and its reference points. The user's own lead."""

from collections.abc import Sequence

import numpy as np

from fishdash.cache.memo import cached
from fishdash.core.errors import ParameterError
from fishdash.core.lazy import lazy
from fishdash.core.parameters import named
from fishdash.models.advising.parameters import LEVELS, implausible
from fishdash.models.advising.stock import AssessedStock, Standing, Yardsticks
from fishdash.models.your_stock_at_age.history import History
from fishdash.models.your_stock_at_age.questions import FEWEST_PAIRS
from fishdash.models.your_stock_at_age.values import Values
from solvers.numerics.arrays import Floats, Integers
from solvers.rules.implementation import Implementation
from solvers.rules.observation import Observation
from solvers.rules.rule import Control, Rule
from solvers.rules.trial import ReferencePoints, Trial
from solvers.runtime import progress
from solvers.your_stock_at_age import equilibrium, recruitment
from solvers.your_stock_at_age.equilibrium import LongRun
from solvers.your_stock_at_age.forecast import MOST_F, Forecast
from solvers.your_stock_at_age.operating_model import AgeStructured, first_quotas
from solvers.your_stock_at_age.polynomials import polynomials
from solvers.your_stock_at_age.recruitment import CURVES, RESAMPLES, Recruitment
from solvers.your_stock_at_age.today import Today, unfished_ssbs

NAMES = {**LEVELS, "fmsy": "Fmsy"}
TRIGGER_OVER_LIMIT = 1.4
FAR = 2.0
"""Totals that differ by this factor are in different units."""
_STOCKS_TODAY = 4000

_fit = cached(recruitment.fit, despite_scratch=True)
_long_run = cached(equilibrium.long_run, despite_scratch=True)
_unfished_ssbs = cached(unfished_ssbs, despite_scratch=True)


class Assessed(AssessedStock):
    """A reference point that is neither given nor can be estimated is 0."""

    values: Values
    measure = "SSB"
    triggers, trigger_base = tuple(step / 10 for step in range(10, 21)), "Btrigger"

    def __init__(self, values: Values) -> None:
        super().__init__(values)
        self.history = History(values)
        highest = float(np.nanmax([*self.history.ssb, self.history.forecast.ssb(0.0)]))
        for name in filter(self.is_own, LEVELS):
            if reason := implausible(name, named(values, name), highest, "the SSB in tonnes"):
                raise ParameterError(name, reason)

    @lazy
    def interim_f(self) -> float | None:
        catch, start = self.values["interim_catch"], self.history.forecast
        if catch is None:
            return self.values["interim_f"]
        f = float(start.f_for_catch(catch))
        if np.isnan(f):
            raise ParameterError(
                "interim_catch",
                f"{self.weight(catch)} is more than the whole fishable stock, which is "
                f"about {self.about(float(start.catch(MOST_F)))}. Give it in tonnes.",
            )
        return f

    @property
    def interim_catch(self) -> float | None:
        f = self.values["interim_f"]
        return self.values["interim_catch"] if f is None else float(self.history.forecast.catch(f))

    @property
    def quota_year(self) -> int:
        return int(self.history.years[-1]) + (self.interim_f is not None)

    @lazy
    def forecast(self) -> Forecast:
        """Of the quota year."""
        start = self.history.forecast
        return start if self.interim_f is None else start.after(self.interim_f)

    @lazy
    def catches(self) -> tuple[Integers, Floats]:
        """The files' own totals lead, where they agree with the tables."""
        ours, theirs = self.history.catch[:-1], self.history.reported("catch")[:-1]
        apart = (theirs > FAR * ours) | (ours > FAR * theirs)
        catches = np.where(np.isfinite(theirs) & ~apart.any(), theirs, ours)
        return self.history.years[:-1][np.isfinite(catches)], catches[np.isfinite(catches)]

    @property
    def last_f(self) -> float:
        """Of the year before the quota year, or the latest that is known. NaN if none is."""
        known = self.history.f[:-1][np.isfinite(self.history.f[:-1])]
        return float(np.append(np.nan, known)[-1]) if self.interim_f is None else self.interim_f

    @lazy
    def ssb(self) -> float:
        """In the quota year, if fishing stays as it was until spawning."""
        return float(self.forecast.ssb(np.nan_to_num(self.last_f, nan=self.values["fmsy"] or 0.0)))

    @lazy
    def past_ssb(self) -> tuple[Integers, Floats]:
        """Up to the year before the quota year."""
        years, ssb = self.history.years, self.history.ssb[:-1]
        if self.interim_f is None:
            return years[:-1], ssb
        return years, np.append(ssb, self.history.forecast.ssb(self.interim_f))

    @property
    def has_history(self) -> bool:
        return len(self.history.pairs[0]) >= FEWEST_PAIRS

    @lazy
    def recruitment(self) -> Recruitment:
        values = self.values
        kinds = CURVES if values["recruitment"] == "weighted" else (values["recruitment"],)
        return _fit(*self.history.pairs, kinds, values["recruitment_sd"], values["seed"])

    @property
    def lag(self) -> int:
        """In a simulation, fish of age 0 come from the SSB of the year before."""
        return max(int(self.history.ages[0]), 1)

    @lazy
    def today(self) -> Today:
        history, values = self.history, self.values
        spread = float(np.median(self.recruitment.spread)) if self.has_history else 0.0
        return Today(
            start=history.forecast,
            interim_f=self.interim_f,
            interim_catch=values["interim_catch"],
            assessment_cv=values["assessment_cv"],
            first_recruits_spread=0.0 if history.recruits_given else spread,
            recruits_spread=spread,
            seed=values["seed"],
        )

    @lazy
    def unfished_ssbs(self) -> Floats:
        return _unfished_ssbs(self.today, _STOCKS_TODAY)

    @property
    def ssbs(self) -> Floats:
        """What `ssb` may be in truth."""
        return np.asarray(self.unfished_ssbs * self.ssb / self.forecast.ssb(0.0))

    @lazy
    def standing(self) -> Standing:
        low, high = np.quantile(self.unfished_ssbs, (0.025, 0.975))
        return Standing(
            below_limit=float(np.mean(self.unfished_ssbs < self.blim)),
            below_target=float(np.mean(self.ssbs < self.btrigger)),
            target_name="your Btrigger" if self.is_own("btrigger") else self.label("btrigger"),
            scale_span=float(high / low) if low else 1.0,
            effective_draws=RESAMPLES,
        )

    @lazy
    def yardsticks(self) -> Yardsticks:
        return Yardsticks(self.blim, self.msy, self.fmsy, self.btrigger)

    def trial(self, futures: int) -> Trial:
        if not self.has_history:
            reason = "A trial of rules needs a history. Add the stock numbers of earlier years."
            raise ParameterError("tables", reason)
        values, seen = self.values, self.today.seen
        known = self.past_ssb[1][np.isfinite(self.past_ssb[1])]
        parents = np.append(np.full(self.lag, known[0]), known)[len(known) + 1 :]
        levels = self.blim, values["btrigger"] or self.bmsy, self.fmsy
        points = ReferencePoints(*(np.full(futures, level) for level in levels))
        error = values["assessment_cv"], values["assessment_correlation"]
        return Trial(
            AgeStructured(points, self.today, polynomials(seen.biology), self.recruitment, parents),
            Observation(float(seen.ssb(0.0)), *error),
            Implementation(),
            self.last_quota[0],
            values["years"],
            values["seed"],
        )

    def first_quotas(self, rules: Sequence[Rule[Control]]) -> Floats:
        return first_quotas(self.forecast, rules, self.last_quota[0])[2]

    def is_own(self, name: str) -> bool:
        return named(self.values, name) is not None

    def label(self, name: str) -> str:
        return NAMES[name] if self.is_own(name) else f"FishDash's {NAMES[name]}"

    @lazy
    def blim(self) -> float:
        """Where the hockey stick bends."""
        own, trigger = self.values["blim"], self.values["btrigger"]
        if own is not None or not self.has_history:
            return own or 0.0
        corner = float(self.recruitment.best.corner[CURVES.index("hockey-stick")])
        return corner if trigger is None else min(corner, trigger / TRIGGER_OVER_LIMIT)

    @property
    def btrigger(self) -> float:
        return self.values["btrigger"] or TRIGGER_OVER_LIMIT * self.blim

    @lazy
    def fmsy(self) -> float:
        own = self.values["fmsy"]
        return self.yields.fmsy if own is None and self.has_history else own or 0.0

    @lazy
    def yields(self) -> LongRun:
        return self._long_run(equilibrium.FS)

    @lazy
    def at_fmsy(self) -> LongRun:
        return self._long_run(np.array([self.fmsy]))

    @property
    def msy(self) -> float:
        return float(self.at_fmsy.catch[1, 0]) if self.has_history else 0.0

    @property
    def bmsy(self) -> float:
        return float(self.at_fmsy.ssb[1, 0]) if self.has_history else 0.0

    def _long_run(self, fs: Floats) -> LongRun:
        with progress.stage(0.0, 0.6, "Finding the long-run catch"):
            start, seed = self.history.forecast, self.values["seed"]
            return _long_run(start, self.recruitment, self.lag, self.blim, fs, seed)
