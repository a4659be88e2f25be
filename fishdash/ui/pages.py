"""The pages that solve nothing: the start, Help, and one for a wrong address."""

from dash import dcc, html

from fishdash.core.findings import RESEARCH_NOTE
from fishdash.models import MODELS, your_stock
from fishdash.ui import drop_zone, glossary


def start_page() -> html.Main:
    cards = [
        _card(model.name, model.question, model.label, [view.label for view in model.analyses])
        for model in MODELS
        if not model.from_files
    ]
    own = "Were our files read rightly, and can they feed a research model?"
    cards.append(_card("your-data", own, "Your data", ["Load files", "Check", "Fit"]))
    help_link = html.A("Help and the glossary", href="help", className="route")
    closing = (
        "Every tab can compare scenarios, find the assumptions that matter most, and write a report. "
        f"{RESEARCH_NOTE} See "
    )
    return html.Main(
        [
            html.H1("What do you need to decide?"),
            html.P(
                "FishDash works out how much to catch, what it is worth, how risky it is and what a "
                "simpler rule gives up. Start from your own stock, or pick a question.",
                className="lead",
            ),
            _first_offer(),
            html.Ul(cards),
            html.P([closing, help_link, "."]),
        ],
        className="start",
    )


def _card(page: str, question: str, label: str, views: list[str]) -> html.Li:
    words = [html.H2(question), html.P([html.B(f"{label} →"), " · ".join(views)])]
    return html.Li(html.A(words, href=page, className="route"))


def _first_offer() -> html.Section:
    model = your_stock.MODEL
    address = f"{model.name}?preset={model.opening_preset.name}"
    sample = html.A("Try the sample", href=address, className="route button")
    loader = drop_zone.straight_to_advice("Load a file", "or drop it here: CSV, text or xlsx.")
    return html.Section(
        [
            html.H2(html.A(model.question, href=model.name, className="route")),
            html.P(
                "Give the catch by year, with an index of abundance if you have one. You get next "
                "year's quota (TAC), a steady rule for the years after, and the risk."
            ),
            html.Div([loader, sample]),
        ],
        className="first-offer",
    )


def help_page() -> html.Main:
    entries = [
        html.Div([html.Dt(term.words), html.Dd(term.meaning)], id=term.anchor, tabIndex=-1)
        for term in glossary.terms()
    ]
    guide = dcc.Markdown(glossary.guide().partition(glossary.HEADING)[0] + glossary.HEADING)
    return html.Main(
        [guide, html.Dl(entries, className="glossary")], className="prose sheet-of-paper"
    )


def missing_page(reason: str) -> html.Main:
    return html.Main([html.H1("Page not found"), html.P(reason)], className="prose sheet-of-paper")
