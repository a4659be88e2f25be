"""The pages that solve nothing: the start, Help, and one for a wrong address."""

from dash import dcc, html

from fishdash.core.findings import RESEARCH_NOTE
from fishdash.models import MODELS, your_stock
from fishdash.ui import drop_zone, glossary


def start_page() -> html.Main:
    doors = [
        (model.name, model.question, model.label, " · ".join(a.label for a in model.analyses))
        for model in MODELS
        if not model.from_files
    ]
    own = "Were our files read rightly, and can they feed a research model?"
    doors.append(("your-data", own, "Your data", "Load files · Check · Fit"))
    cards = [
        html.Li(
            html.A(
                [html.H2(question), html.P([html.B(f"{label} →"), views])],
                href=name,
                className="route",
            )
        )
        for name, question, label, views in doors
    ]
    help_link = html.A("Help and the glossary", href="help", className="route")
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
            html.P(
                [
                    "Every tab can compare scenarios, find the assumptions that matter most, and write "
                    f"a report. {RESEARCH_NOTE} See ",
                    help_link,
                    ".",
                ]
            ),
        ],
        className="start",
    )


def _first_offer() -> html.Section:
    model = your_stock.MODEL
    sample = html.A(
        "Try the sample",
        href=f"{model.name}?preset={model.preset().name}",
        className="route button",
    )
    return html.Section(
        [
            html.H2(html.A(model.question, href=model.name, className="route")),
            html.P(
                "Give the catch by year, with an index of abundance if you have one. You get next "
                "year's quota (TAC), a steady rule for the years after, and the risk."
            ),
            html.Div(
                [
                    drop_zone.straight_to_advice(
                        "Load a file", "or drop it here: CSV, text or xlsx."
                    ),
                    sample,
                ]
            ),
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
