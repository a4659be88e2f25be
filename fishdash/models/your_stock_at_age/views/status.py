"""Status: how the stock is, against which reference points."""

import numpy as np

from fishdash.core.findings import Findings, Quantity, Sheet, Table, table
from fishdash.core.model import Analysis
from fishdash.models.advising import verdict
from fishdash.models.advising.units import weight_figure
from fishdash.models.your_stock_at_age.assessed import NAMES
from fishdash.models.your_stock_at_age.stock import Stock
from fishdash.models.your_stock_at_age.values import Values
from fishdash.models.your_stock_at_age.views import sentences, status_charts
from fishdash.text import wording

_NO_HISTORY = "needs a history"
_METHODS = {
    "blim": "the bend of the hockey stick",
    "btrigger": "1.4 times Blim",
    "fmsy": "the most catch at a risk of 5% or less",
}


def run(values: Values) -> Findings:
    stock = Stock(values)
    summary = _summary(stock)
    rest = []
    if (pressure := summary["relative_fishing"]) is not None:
        rest.append(
            f"The last F was {wording.number(stock.last_f, 2)}, which is "
            f"{wording.number(pressure, 2)} times {stock.label('fmsy')}."
        )
    if stock.has_history:
        rest.append(
            f"At an F of {wording.number(stock.fmsy, 2)} the stock would give about "
            f"{stock.about(stock.msy)} a year in the long run (MSY), from an SSB of "
            f"{stock.about(stock.bmsy)}."
        )
    return verdict.findings(
        stock,
        f"{sentences.condition(stock, stock.ssb)}.",
        rest,
        summary,
        _tables(stock),
        lambda: [
            *status_charts.through_time(stock),
            *status_charts.grounds(stock),
            _sheet(stock, summary),
            *status_charts.by_age(stock),
        ],
    )


def _summary(stock: Stock) -> dict[str, float | None]:
    def ratio(figure: float, base: float) -> float:
        return figure / base if base else np.nan

    def below(level: float) -> float:
        return float(np.mean(stock.ssbs < level)) if level else np.nan

    low, high = np.quantile(stock.ssbs, (0.025, 0.975)).tolist()
    figures = {
        "ssb": stock.ssb,
        "ssb_low": low,
        "ssb_high": high,
        "last_f": stock.last_f,
        "recruits": stock.history.forecast.usual_recruits,
        "blim": stock.blim or np.nan,
        "btrigger": stock.btrigger or np.nan,
        "fmsy": stock.fmsy if stock.fmsy or stock.has_history else np.nan,
        "msy": stock.msy if stock.has_history else np.nan,
        "bmsy": stock.bmsy if stock.has_history else np.nan,
        "relative_stock": ratio(stock.ssb, stock.bmsy),
        "relative_fishing": ratio(stock.last_f, stock.fmsy),
        "stock_to_blim": ratio(stock.ssb, stock.blim),
        "stock_to_btrigger": ratio(stock.ssb, stock.btrigger),
        "overfished_probability": below(stock.bmsy),
        "below_limit_probability": below(stock.blim),
    }
    return {key: figure if np.isfinite(figure) else None for key, figure in figures.items()}


def _tables(stock: Stock) -> dict[str, Table]:
    history = stock.history
    tables = {
        "history": table(
            year=history.years,
            recruits_thousands=history.numbers[:, 0],
            ssb_t=np.append(stock.past_ssb[1], stock.ssb)[: len(history.years)],
            catch_t=history.catch,
            f=history.f,
        ),
        "numbers": table(
            year=history.years[:, None], age=history.ages, numbers_thousands=history.numbers
        ),
    }
    if stock.has_history:
        (ssb, recruits, years), yields = history.pairs, stock.yields
        tables["pairs"] = table(year_class=years, ssb_t=ssb, recruits_thousands=recruits)
        tables["yields"] = table(
            f=yields.f,
            catch_t=yields.catch[1],
            ssb_t=yields.ssb[1],
            below_limit_probability=yields.risk,
        )
    return tables


def _sheet(stock: Stock, summary: dict[str, float | None]) -> Sheet:
    def source(name: str) -> str:
        if stock.is_own(name) or summary[name] is None:
            return "Yours" if stock.is_own(name) else "–"
        return f"FishDash's: {_METHODS[name]}"

    keys = (*NAMES, "msy", "bmsy")
    quantities = ANALYSIS.quantities
    columns = {
        "": [quantities[key].label for key in keys],
        "Value": [quantities[key].shown(summary[key], stock.values) for key in keys],
        "From": [*map(source, NAMES), *["The long run at Fmsy" if stock.has_history else "–"] * 2],
    }
    caption = "Your own lead. Give them under Your reference points."
    return Sheet.of("estimates", "The reference points", caption, columns)


ANALYSIS = Analysis(
    name="status",
    label="Status",
    description="How is the stock?",
    run=run,
    quantities={
        "ssb": weight_figure("SSB"),
        "ssb_low": weight_figure("SSB, low"),
        "ssb_high": weight_figure("SSB, high"),
        "last_f": Quantity("Last F", "a year", missing="not known"),
        "recruits": Quantity("Recruits of the forecast", "thousand"),
        "blim": weight_figure("Blim", _NO_HISTORY),
        "btrigger": weight_figure("Btrigger", _NO_HISTORY),
        "fmsy": Quantity("Fmsy", "a year", missing=_NO_HISTORY),
        "msy": weight_figure("MSY", _NO_HISTORY),
        "bmsy": weight_figure("Bmsy", _NO_HISTORY),
        "relative_stock": Quantity("SSB against Bmsy", "× Bmsy", missing=_NO_HISTORY),
        "relative_fishing": Quantity("Fishing against Fmsy", "× Fmsy", missing="not known"),
        "stock_to_blim": Quantity("SSB against Blim", "× Blim", missing=_NO_HISTORY),
        "stock_to_btrigger": Quantity("SSB against Btrigger", "× Btrigger", missing=_NO_HISTORY),
        "overfished_probability": Quantity(
            "Chance below Bmsy", style="chance", missing=_NO_HISTORY
        ),
        "below_limit_probability": Quantity(
            "Chance below Blim", style="chance", missing=_NO_HISTORY
        ),
    },
    headline=("ssb", "stock_to_btrigger", "relative_fishing", "msy", "below_limit_probability"),
)
