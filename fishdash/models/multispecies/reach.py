"""The `reach` analysis: which targets can be met, one at a time and for a pair."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from fishdash.cache.memo import cached
from fishdash.charts import colours
from fishdash.charts.plot import Axis, Plot
from fishdash.core.findings import Cell, Column, Exhibit, Findings, Quantity, Sheet, table
from fishdash.core.model import Analysis
from fishdash.models.multispecies.case import Case, reach, span
from fishdash.models.multispecies.values import Values
from fishdash.text import wording
from fishdash.text.messages import note
from solvers.multispecies import plans
from solvers.numerics.arrays import Floats
from solvers.numerics.convergence import Convergence
from solvers.runtime import progress

_joint_reach = cached(plans.joint_reach)
_HORIZONS = np.array([0.5, 0.75, 1.0, 1.25, 1.5, 2.0])


def run(values: Values) -> Findings:
    case = Case(values)
    community, goal, count = case.community, case.goal, len(case.names)
    asked = [values["pair_first"] - 1, values["pair_second"] - 1]
    pair = asked if max(asked) < count and asked[0] != asked[1] else [0, 1][:count]
    years = goal.years * _HORIZONS
    with progress.stage(0.02, 0.3, "Finding each species' range"):
        ranges = np.array(progress.each(lambda k: reach(community, goal, k), range(count)))
    with progress.stage(0.3, 0.65, "Trying other horizons"):
        jobs = list(product(pair, years.tolist()))
        found = progress.each(
            lambda job: reach(community, replace(goal, years=job[1]), job[0]), jobs
        )
    with progress.stage(0.65, 1.0, "Mapping the pair"):
        region = _joint_reach(community, goal, pair[0], pair[1]) if count > 1 else np.empty((0, 3))
    widening = np.reshape(found, (len(pair), len(years), 2))
    not_too_low = goal.at_least | (goal.targets >= ranges[:, 0] * (1 - 1e-6))
    within = not_too_low & (goal.targets <= ranges[:, 1] * (1 + 1e-6))
    warnings = []
    if pair != asked and count > 1:
        finding = "The pair must be two different rows, so the first two are shown."
        warnings.append(note("bad_pair", finding, "Choose two rows."))
    return Findings(
        answer=_answer(case, ranges, within),
        summary={"targets_in_reach": int(within.sum()), "species": count},
        tables={
            "reach": table(
                species=case.names,
                target_kt=goal.targets,
                lowest_kt=ranges[:, 0],
                highest_kt=ranges[:, 1],
            ),
            "horizons": table(
                species=[[case.names[k]] for k in pair],
                horizon_years=years,
                lowest_kt=widening[..., 0],
                highest_kt=widening[..., 1],
            ),
            "pair": table(
                first_stock_kt=region[:, 0],
                second_lowest_kt=region[:, 1],
                second_highest_kt=region[:, 2],
            ),
        },
        warnings=warnings,
        exhibits=lambda: _exhibits(case, ranges, within, pair, widening, region),
        convergence=Convergence(0.0, 0, True),  # A range whose solve failed is given as none.
    )


def _answer(case: Case, ranges: Floats, within: np.ndarray) -> str:
    horizon = wording.count(case.goal.years, "year")
    known = np.flatnonzero(~np.isnan(ranges).any(axis=1))
    if not known.size:
        return (
            f"The targets cannot be met in {horizon}, and no change to one alone was found to help."
        )
    k = known[np.argmin(np.abs(ranges[known] / case.goal.targets[known, None] - 1).min(axis=1))]
    room = (
        f"{case.names[k]} can end at {span(ranges[k])}, against a target of "
        f"{wording.number(case.goal.targets[k])} kt"
    )
    if within.any():
        return f"Every target can be met in {horizon}. The tightest is that of {case.names[k]}. {room}."
    return f"The targets cannot all be met in {horizon}. While the others meet theirs, {room}."


def _exhibits(
    case: Case,
    ranges: Floats,
    within: np.ndarray,
    pair: list[int],
    widening: Floats,
    region: Floats,
) -> Iterator[Exhibit]:
    targets, names = case.goal.targets, case.names
    columns: dict[str, Column] = {
        "Species": names,
        "Today (kt)": map(wording.number, case.community.stock),
        "Target (kt)": [
            Cell(wording.number(t), alert=not ok) for t, ok in zip(targets, within, strict=True)
        ],
        "Can end at": ["none found" if np.isnan(ends).any() else span(ends) for ends in ranges],
    }
    caption = (
        "Each range holds while all the other species meet their "
        "targets. There is none if they cannot."
    )
    ranges_sheet = Sheet.of("ranges", "Where each stock can end", caption, columns)

    plot = Plot(Axis("Horizon", "years"), Axis("Final stock", "kt", from_zero=True))
    years = case.goal.years * _HORIZONS
    for k, ends in zip(pair, widening, strict=True):
        known = ~np.isnan(ends).any(axis=1)
        plot.band(years[known], ends[known, 0], ends[known, 1], names[k], case.look(k)[1], 0.3)
        for edge in ends.T:
            plot.line(years, edge, "", case.look(k)[1], width=1.2, mode="lines+markers")
        plot.points(case.goal.years, targets[k], "", case.look(k)[1], "diamond", 12, ["Target"])
    caption = "Diamonds are the targets. A band has gaps where the others cannot meet theirs."
    yield plot.chart("horizons", "Where the pair can end, by length of horizon", caption)

    if len(pair) > 1:
        across, up = (Axis(f"Final stock of {names[k]}", "kt") for k in pair)
        first, lowest, highest = region.T
        plot = Plot(across, up).band(first, lowest, highest, "Can be reached", colours.GREEN, 0.35)
        plot.points(targets[pair[0]], targets[pair[1]], "Targets", colours.BEST, "diamond", 12)
        if not len(region):
            plot.remark("The other species cannot meet their targets.")
        caption = "While any other species meet their targets."
        yield plot.chart("pair", "Where the pair can end together", caption)
    yield ranges_sheet


ANALYSIS = Analysis(
    name="reach",
    label="Reach",
    description="The final stocks that can be reached with no cap or floor, singly and for a pair.",
    run=run,
    quantities={
        "targets_in_reach": Quantity(
            "Targets within their range", alone="Number of targets within their range"
        ),
        "species": Quantity("Species", alone="Number of species"),
    },
    headline=("targets_in_reach", "species"),
)
