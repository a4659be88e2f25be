"""Fit a model to your own data, and save it as a scenario."""

import argparse
from dataclasses import asdict

from fishdash.cli.read import chosen_reading, declare_files
from fishdash.cli.terminal import (
    as_json,
    deliver,
    document,
    paragraphs,
    settings_of,
    showing_progress,
)
from fishdash.core.errors import InputError
from fishdash.core.parameters import Values
from fishdash.exchange import scenario_file
from fishdash.fitting import questions
from fishdash.fitting.assess import assess
from fishdash.fitting.assessment import Assessment, UnansweredError
from fishdash.studies.outcome import figures_of
from fishdash.text.messages import Message, relayed


def declare(parser: argparse.ArgumentParser) -> None:
    declare_files(parser)
    names = f"one of: {', '.join(questions.QUESTIONS)}"
    parser.add_argument("--set", action="append", default=[], metavar="NAME=VALUE", help=names)
    parser.add_argument("--format", choices=("text", "json"), default="text", help="default: text")
    parser.add_argument("--save", metavar="SCENARIO", help="write a scenario file")


def run(options: argparse.Namespace) -> None:
    answers, problems = questions.settle(settings_of(options.set))
    if problems:
        raise next(iter(problems.values()))
    reading = chosen_reading(options)
    try:
        with showing_progress():
            assessment = assess(reading, answers)
    except UnansweredError as error:
        flags = " ".join(f"--set {name}=VALUE" for name in error.names)
        # The reader's notes say why a table that would have answered is not in use.
        unused = reading.notes if any(not table.role for table in reading.tables) else ()
        raise InputError(" ".join([f"{error} Add {flags}.", *unused])) from None
    warnings = [*assessment.findings.warnings, *(relayed("reading", n) for n in reading.notes)]
    if options.save:
        if answers["price"] is not None and assessment.priced_per == "unit":
            raise InputError(
                "A price per tonne needs the unit of the catch, and the file does not state it. "
                "Add --unit, as in --unit catch=t."
            )
        deliver(scenario_file.to_text(assessment.scenario(answers)), options.save)
        if placeholders := assessment.placeholder_note(answers):
            warnings.append(relayed("placeholders", placeholders, "caution"))
    write = _json if options.format == "json" else _text
    print(write(assessment, answers, warnings))


def _json(assessment: Assessment, answers: Values, warnings: list[Message]) -> str:
    return document(
        assessment.model.name,
        "fit",
        parameters={name: answers[name] for name in assessment.asks}
        | {"method": assessment.method},
        summary=dict(assessment.findings.summary),
        reliable=not assessment.failures,
        checks=[asdict(check) for check in assessment.checks],
        **as_json(warnings),
    )


def _text(assessment: Assessment, _: Values, warnings: list[Message]) -> str:
    findings = assessment.findings
    figures = figures_of(assessment.quantities, findings.summary, assessment.labels)
    checks = [(check.verdict, check.label, check.finding) for check in assessment.checks]
    return paragraphs(
        findings.answer, [[(f.label, f.text, f.key) for f in figures], checks], warnings
    )
