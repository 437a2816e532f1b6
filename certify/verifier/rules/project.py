"""The Project rule. Sums of checks forbid less than the checks do, so a bound that holds under them holds as well."""

from __future__ import annotations

from ..failures import paced
from ..problem import Problem
from ..reading.limits import MAX_PROBLEM_ONES
from ..words import Matrix, add_rows, transpose


def rule_project(problem: Problem, sums: Matrix, where: str) -> Problem:
    """The problem with these sums as its checks, and without zero or repeated columns."""
    checks = add_rows(sums, problem.checks, f"{where}: Project", MAX_PROBLEM_ONES)
    columns = transpose([*checks, *problem.observables], problem.width)
    # A dict keeps each key in the place of its first copy.
    distinct = dict.fromkeys(tuple(column) for column in paced(columns) if column)
    rows = transpose(distinct, len(checks) + len(problem.observables))
    return Problem(len(distinct), rows[: len(checks)], rows[len(checks) :])
