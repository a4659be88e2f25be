"""Runs the proving ground, and writes its page."""

import argparse
from pathlib import Path

from validation.pages import DOCS
from validation.proving_ground.page import page, planned
from validation.proving_ground.runs import records

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stocks", type=int, default=200, help="how many stocks to manage")
    parser.add_argument(
        "--results",
        type=Path,
        default=Path("build/proving-ground.jsonl"),
        help="where finished runs are kept: delete it after a change to the advice",
    )
    arguments = parser.parse_args()
    (DOCS / "coverage.md").write_text(page(records(planned(arguments.stocks), arguments.results)))
