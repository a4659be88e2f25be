"""Rules, which takes a history."""

from fishdash.core.findings import Findings, table
from fishdash.models.advising import rules, verdict
from fishdash.models.your_stock_at_age.advice import advice_for
from fishdash.models.your_stock_at_age.values import Values


def run(values: Values) -> Findings:
    advice = advice_for(values)
    if advice.stock.has_history:
        return rules.findings(advice)
    return verdict.findings(
        advice.stock,
        "Rules cannot be tried with no history of the stock.",
        ["Add the stock numbers of earlier years. The forecast is under Options."],
        dict.fromkeys(rules.QUANTITIES),
        {"rules": table(rule=[])},
        list,
    )


ANALYSIS = rules.analysis(run)
