"""List the models, or one model's presets, analyses and parameters."""

import argparse
import json
import textwrap

from fishdash.cli.terminal import aligned
from fishdash.core.model import Model
from fishdash.models import MODELS, find_model


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("model", nargs="?", metavar="MODEL")
    parser.add_argument("--format", choices=("text", "json"), default="text")


def run(options: argparse.Namespace) -> None:
    model = None if options.model is None else find_model(options.model)
    if options.format == "json":
        described = _describe(model) if model else {"models": [_describe(m) for m in MODELS]}
        print(json.dumps(described, indent=2, ensure_ascii=False))
    elif model:
        print(_details(model))
    else:
        for listed in MODELS:
            presets = ", ".join(preset.name for preset in listed.presets)
            analyses = ", ".join(analysis.name for analysis in listed.analyses)
            print(f"{listed.name}\n  {listed.question}")
            print(f"  presets: {presets}\n  analyses: {analyses}")
        print('\n"fishdash models MODEL" lists its parameters.')


def _describe(model: Model) -> dict[str, object]:
    defaults = model.preset().values
    return {
        "name": model.name,
        "label": model.label,
        "presets": [
            {"name": p.name, "label": p.label, "source": p.source, "parameters": dict(p.values)}
            for p in model.presets
        ],
        "analyses": [
            {
                "name": analysis.name,
                "description": analysis.description,
                "summary": [
                    {"name": key, "label": q.label_in(defaults), "unit": q.unit_in(defaults)}
                    for key, q in analysis.quantities.items()
                ],
            }
            for analysis in model.analyses
        ],
        "parameters": [
            {
                "name": parameter.name,
                "label": parameter.label,
                "unit": parameter.value_unit(defaults),
                "help": parameter.help,
                "more": parameter.more,
                "default": defaults[parameter.name],
                **parameter.describe(),
            }
            for parameter in model.parameters
        ],
    }


def _details(model: Model) -> str:
    defaults = model.preset().values
    presets = [(preset.name, f"{preset.label}. {preset.source}") for preset in model.presets]
    analyses = [(analysis.name, analysis.description) for analysis in model.analyses]
    parameters = [("name", model.preset().name, "unit", "allowed")] + [
        (p.name, p.brief(defaults[p.name]), p.value_unit(defaults), p.allowed())
        for p in model.parameters
    ]
    meanings = "\n".join(
        textwrap.fill(f"  {p.name}: {p.label}. {p.explanation}", 100, subsequent_indent="      ")
        for p in model.parameters
    )
    return (
        f"{model.name}: {model.question}\n\nPresets\n{aligned(presets)}\n\n"
        f"Analyses\n{aligned(analyses)}\n\nParameters\n{aligned(parameters)}\n\n"
        f"What they mean\n{meanings}"
    )
