"""One manager on one stock for twenty years, and all such runs, kept in a file as they finish."""

import json
from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor, as_completed
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

import numpy as np

from solvers.runtime import threads
from validation.proving_ground.managers import MANAGERS, Decision
from validation.proving_ground.stocks import MANAGED_YEARS, Fishery, Mishap

WORLDS = {"usual": Mishap(), "stressed": Mishap(recruitment=0.7, unreported=0.2)}

Record = dict[str, list[float]]
"""Each field of `Decision` by year, with `catch` over the MSY and `ssb` over its MSY level."""


class Run(NamedTuple):
    stock: int
    manager: str
    world: str


def managed(run: Run, years: int = MANAGED_YEARS) -> Record:
    fishery, rows = Fishery(run.stock, WORLDS[run.world]), list[tuple[float, ...]]()
    with threads.limited_to(1), np.errstate(all="ignore"):
        for _ in range(years):
            decision = MANAGERS[run.manager](fishery, [row[0] for row in rows])
            catch = fishery.fish(decision.quota) / fishery.biology.msy
            rows.append((*decision, catch, fishery.relative_ssb))
    return dict(zip((*Decision._fields, "catch", "ssb"), np.transpose(rows).tolist(), strict=True))


def records(runs: Iterable[Run], path: Path) -> dict[Run, Record]:
    """Only the runs that the file lacks are made, so a study that was stopped goes on."""
    lines = path.read_text().split("\n")[:-1] if path.exists() else []  # The last may be cut short.
    found = {Run(*run): record for run, record in map(json.loads, lines)}
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("".join(f"{line}\n" for line in lines))
    runs = list(runs)
    with ProcessPoolExecutor(threads.available(), get_context("spawn")) as pool:
        jobs = {pool.submit(managed, run): run for run in runs if run not in found}
        for job in as_completed(jobs):
            found[jobs[job]] = job.result()
            with path.open("a") as file:
                print(json.dumps([jobs[job], job.result()]), file=file)
    return {run: found[run] for run in runs}
