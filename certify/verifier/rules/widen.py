"""The Widen rule. With more observables every logical is still one, so a bound that holds with them holds without."""

from __future__ import annotations

from ..failures import require
from ..problem import Problem
from ..words import Matrix


def rule_widen(problem: Problem, observables: Matrix, where: str) -> Problem:
    require(all(word[-1] < problem.width for word in observables), f"{where}: Widen: a word names no column")
    return Problem(problem.width, problem.checks, [*problem.observables, *observables])
