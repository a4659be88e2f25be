"""Options: the catch options of an ICES advice sheet."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fishdash.charts import colours
from fishdash.charts.plot import Plot
from fishdash.core.findings import Column, Exhibit, Findings, Sheet, Table, table
from fishdash.core.model import Analysis
from fishdash.models.advising import options as shared
from fishdash.models.advising import units, verdict
from fishdash.models.advising.options import KobeMatrix, Sequels
from fishdash.models.your_stock_at_age.advice import Advice, advice_for
from fishdash.models.your_stock_at_age.stock import Stock
from fishdash.models.your_stock_at_age.values import Values
from fishdash.text import wording
from solvers.numerics.arrays import Floats
from solvers.your_stock_at_age.polynomials import MOST_F

_STEP = 0.15
_LAST_F = 4
"""The place of its row, where the user has no option of their own."""


@dataclass(frozen=True)
class _Option:
    basis: str
    label: str
    f: float
    note: str = ""
    """Why there is no such catch, if `f` is NaN."""


def run(values: Values) -> Findings:
    advice = advice_for(values)
    stock, options = advice.stock, list(_options(advice))
    f = np.array([option.f for option in options])
    catch, ssb, next_ssb = (
        stock.forecast.catch(f),
        stock.forecast.ssb(f),
        stock.forecast.next_ssb(f),
    )
    later = _sequels(advice, f, catch)
    rows = table(
        basis=[option.basis for option in options],
        catch_t=catch,
        f=f,
        next_ssb_t=next_ssb,
        ssb_change_percent=100 * (next_ssb / ssb - 1),
        catch_change_percent=100 * (catch / (_last_catch(stock) or np.nan) - 1),
        below_limit_probability=later.next_year_risk,
        ssb_t=ssb,
        risk=later.risk,
        **{units.column("value_given_up", units.value_unit(values)): later.given_up},
        note=[option.note for option in options],
        **shared.added_columns(advice, catch, later),
    )
    own = next((place for place, option in enumerate(options) if option.basis == "own"), None)
    figures = {
        "quota": catch[0],
        "next_stock": next_ssb[0],
        "own_next_stock": np.nan if own is None else next_ssb[own],
    }
    summary = {key: None if np.isnan(figure) else float(figure) for key, figure in figures.items()}
    other = own or (_LAST_F if np.isclose(catch[0], catch[1]) and not options[_LAST_F].note else 1)
    lead, *rest = (_outcome(advice, options[place], rows, later, place) for place in (0, other))
    kobe = KobeMatrix(advice, _last_catch(stock)) if advice.tried else None
    return verdict.findings(
        stock,
        lead,
        rest,
        summary | shared.summary(later, own),
        {"options": rows} | ({"kobe_matrix": kobe.table()} if kobe else {}),
        lambda: _exhibits(advice, options, rows, later, kobe),
    )


def _last_catch(stock: Stock) -> float:
    """Of the year before the quota year. The last quota stands in where none is known."""
    catch = stock.last_catch if stock.interim_catch is None else stock.interim_catch
    return stock.last_quota[0] if np.isnan(catch) else catch


def _options(advice: Advice) -> Iterator[_Option]:
    stock, last = advice.stock, _last_catch(advice.stock)

    def of_f(basis: str, label: str, f: float, lacking: str) -> _Option:
        return _Option(basis, label, f, lacking if np.isnan(f) else "")

    def of_catch(basis: str, label: str, catch: float) -> _Option:
        why = "No catch is known" if np.isnan(catch) else "More than the stock can give"
        return of_f(basis, label, float(stock.forecast.f_for_catch(catch)), why)

    known = advice.possible
    yield of_f("advice", "The advice", advice.f if known else np.nan, "Needs Fmsy")
    yield of_f(
        "official",
        "The official rule",
        advice.official_f if known else np.nan,
        "Needs Fmsy",
    )
    if (f := stock.values["own_f"]) is not None:
        yield _Option("own", "Your own f", f)
    elif (catch := stock.values["own_quota"]) is not None:
        yield of_catch("own", "Your own quota", catch)
    yield of_f("f-msy", f"F = {stock.label('fmsy')}", stock.fmsy if known else np.nan, "Needs Fmsy")
    yield _Option("no-fishing", "No fishing", 0.0)
    yield of_f("last-f", "The last F", stock.last_f, "No F is known")
    yield of_catch("last-catch", "The last catch", last)
    if not np.isnan(last):
        yield of_catch("last-catch-plus-15", "The last catch +15%", (1 + _STEP) * last)
        yield of_catch("last-catch-minus-15", "The last catch −15%", (1 - _STEP) * last)
    yield _at_level(stock, "blim", stock.blim)
    yield _at_level(stock, "btrigger", stock.btrigger)
    if (quota := stock.values["last_quota"]) is not None:
        yield of_catch("last-quota", "The last quota", quota)


def _at_level(stock: Stock, name: str, level: float) -> _Option:
    basis, label, short = (
        f"ssb-{name}",
        f"SSB in {stock.quota_year + 1} = {stock.label(name)}",
        name.capitalize(),
    )
    if not level:
        return _Option(basis, f"SSB in {stock.quota_year + 1} = {short}", np.nan, f"Needs {short}")
    f = float(stock.forecast.f_for_next_ssb(level))
    if stock.forecast.next_ssb(0.0) < level:
        return _Option(
            basis, label, f, f"Out of reach: the SSB stays under {short} even with no fishing"
        )
    return _Option(
        basis,
        label,
        f,
        f"Out of reach: no catch takes the SSB down to {short}" if np.isnan(f) else "",
    )


def _sequels(advice: Advice, f: Floats, catch: Floats) -> Sequels:
    later, tried = Sequels.unknown(len(f)), np.flatnonzero(f <= MOST_F)
    if advice.tried and 0 in tried:
        later.fill(tried, shared.sequels(advice, catch[tried]))
    return later


def _outcome(advice: Advice, option: _Option, rows: Table, later: Sequels, place: int) -> str:
    stock, name = advice.stock, option.label + ("" if place else f" for {advice.stock.quota_year}")
    if option.note:
        return f"{name} has no catch. {option.note}."
    text = (
        f"{name} is {stock.weight(rows['catch_t'][place])}, an F of {wording.number(option.f)}: it "
        f"leaves an SSB of about {stock.about(rows['next_ssb_t'][place])}"
    )
    if np.isnan(later.risk[place]):
        return f"{text}."
    return f"{text}. {shared.at_what_risk(advice, later, place)}"


def _exhibits(
    advice: Advice, options: list[_Option], rows: Table, later: Sequels, kobe: KobeMatrix | None
) -> Iterator[Exhibit]:
    stock, year = advice.stock, advice.stock.quota_year
    catch, next_ssb = rows["catch_t"], rows["next_ssb_t"]
    columns: dict[str, Column] = {
        "Basis": [option.label for option in options],
        f"Catch in {year}": [
            o.note or stock.weight(x) for o, x in zip(options, catch, strict=True)
        ],
        "Against the last catch": shared.changes(catch, _last_catch(stock)),
        **shared.first_columns(advice, catch, later),
        "F": ["–" if o.note else wording.number(o.f) for o in options],
        f"SSB in {year + 1}": ["–" if np.isnan(x) else stock.weight(x) for x in next_ssb],
        "Change in SSB": shared.changes(next_ssb, rows["ssb_t"]),
    }
    caption = f"F is the mean over ages {stock.values['f_ages']}."
    if stock.has_history:
        columns |= shared.last_columns(advice, later)
        caption += f" {shared.CAPTION}"
    plot = stock.with_levels(
        Plot(stock.axis(f"Catch in {year}"), stock.axis(f"SSB in {year + 1}")), "y"
    )
    fs = np.linspace(0, max(np.nanmax(rows["f"]), 1.0), 80)
    plot.line(stock.forecast.catch(fs), stock.forecast.next_ssb(fs), "", colours.GREY)
    names = [option.label for option in options]
    plot.points(catch[1:], next_ssb[1:], "Other options", colours.BLUE, notes=names[1:])
    plot.points(catch[0], next_ssb[0], names[0], colours.BEST, size=14)
    yield plot.chart(
        "option_ssb", "What each catch leaves", "The line is the forecast at any catch."
    )
    of_futures = list(shared.charts(advice, names, catch, later)) if stock.has_history else []
    yield from of_futures[:1]  # It fills the first row.
    yield Sheet.of("options", "Catch options", caption, columns, marked=0)
    yield from kobe.sheets() if kobe else ()
    yield from of_futures[1:]


ANALYSIS = Analysis(
    name="options",
    label="Options",
    description="What would another quota do?",
    run=run,
    quantities=shared.quantities("SSB", "needs Fmsy", "needs a history"),
    headline=shared.HEADLINE,
)
