"""What every solver says about its own answer."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Convergence:
    """`residual` is relative to the size of the answer; each solver says how it is measured."""

    residual: float
    iterations: int
    converged: bool


def worst(*reports: Convergence) -> Convergence:
    """One report for an answer that rests on several solves."""
    return Convergence(
        residual=max(report.residual for report in reports),
        iterations=max(report.iterations for report in reports),
        converged=all(report.converged for report in reports),
    )
