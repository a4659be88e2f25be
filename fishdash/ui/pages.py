"""The pages that solve nothing: the start, Help, and one for a wrong address."""

from dash import dcc, html

from fishdash.findings import RESEARCH_NOTE
from fishdash.models import MODELS
from fishdash.ui import glossary


def start_page() -> html.Main:
    doors = [
        (model.name, model.question, model.label, " · ".join(a.label for a in model.analyses))
        for model in MODELS
    ]
    own = "What do our own catches and surveys say about our stock?"
    doors.append(("your-data", own, "Your data", "Load files · Fit · Open the policy"))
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
                "simpler rule gives up. Pick a question, then move the sliders.",
                className="lead",
            ),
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
