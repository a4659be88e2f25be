"""The advice again, without each index, and under each other answer and assumption."""

from collections.abc import Iterator

from fishdash.core.errors import InputError
from fishdash.core.parameters import changed, named
from fishdash.models.advising.refits import AS_GIVEN, Refit
from fishdash.models.your_stock import priors
from fishdash.models.your_stock.advice import Advice
from fishdash.models.your_stock.history import History
from fishdash.models.your_stock.stock import Stock
from fishdash.models.your_stock.values import Values
from solvers.runtime import progress


def refits(stock: Stock) -> list[Refit]:
    """Each is the whole analysis, so that choosing that answer gives the same quota."""
    return progress.each(lambda change: _refit(*change), list(_changes(stock)))


def _changes(stock: Stock) -> Iterator[tuple[str, bool, Values, History]]:
    values, history = stock.values, stock.history
    yield AS_GIVEN, False, values, history
    for place, name in enumerate(history.names if len(history.names) > 1 else []):
        yield f"Without {name}", True, values, history.without(place)
    questions = {"start": ["unfished", "fished", "depleted"], "resilience": list(priors.RESILIENCE)}
    if priors.has_belief(values):
        questions["belief"] = list(priors.BELIEF)
    for name, answers in questions.items():
        unanswered = named(values, name) in ("auto", "unknown") and not priors.is_typed(
            name, values
        )
        for answer in answers:
            other = changed(values, **{name: answer, f"{name}_low": None, f"{name}_high": None})
            yield f"{name.capitalize()}: {answer.replace('-', ' ')}", unanswered, other, history
    if stock.data.creep.any():
        steady = changed(values, index_kind="fishery", creep_low=0.0, creep_high=0.0)
        yield "No creep", True, steady, history
    if stock.robust:
        yield "Basic assumptions", False, changed(values, assumptions="basic"), history


def _refit(label: str, in_doubt: bool, values: Values, history: History) -> Refit:
    try:
        stock = Stock(values, history)
        if not stock.posterior.convergence.converged:
            return Refit(label, in_doubt, problem="The sampler failed.")
        advice, known = Advice(stock), stock.known
        status = known.stock / known.msy_stock
        return Refit(label, in_doubt, advice.quota, advice.wanted, status, known.msy)
    except InputError as error:
        return Refit(label, in_doubt, problem=str(error).partition(": ")[2])
