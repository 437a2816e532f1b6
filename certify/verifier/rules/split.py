"""The Split rule. A logical flips some observable, so the observables can be dealt with a few at a time."""

from __future__ import annotations

from collections.abc import Iterator

from ..failures import Json, paced, require
from ..problem import Problem
from ..reading.limits import MAX_PROBLEM_ONES
from ..words import RowSpace, add_rows


def rule_split(problem: Problem, lower: int, parts: Json, where: str) -> Iterator[Problem]:
    """The problem of each part. Every logical of the whole is a logical of one of them."""
    first_observable = len(problem.checks)
    combinations = []
    for part in parts:
        require(part["lower"] >= lower, f"{where}: Split: a part's bound is lower")
        for terms in paced(part["observables"]):
            require(terms[-1] < len(problem.rows), f"{where}: Split: a sum names no row")
            combinations.append([term - first_observable for term in terms if term >= first_observable])
    rank = RowSpace(combinations).rank()
    require(rank == len(problem.observables), f"{where}: Split: the parts do not span the observables")

    for part in parts:
        observables = add_rows(part["observables"], problem.rows, f"{where}: Split", MAX_PROBLEM_ONES)
        yield Problem(problem.width, problem.checks, observables)
