"""The hints of `lean/Certify/Rules/Split.lean`. Its parts may have any observables, so Widen is a split into one."""

from __future__ import annotations

from typing import NamedTuple

from ...verifier.verify import Json, Matrix, Problem, paced
from ..encoding import Value
from .sums import Span, sum_of


class PartClaim(NamedTuple):
    problem: Problem
    lower: int
    proof: Json


def parts_of(problem: Problem, lower: int, proof: Json) -> list[PartClaim]:
    def with_observables(observables: Matrix) -> Problem:
        return Problem(problem.width, problem.checks, observables)

    if proof["rule"] == "widen":
        return [PartClaim(with_observables([*problem.observables, *proof["observables"]]), lower, proof["proof"])]
    return [
        PartClaim(
            with_observables([sum_of(problem.rows, terms) for terms in paced(part["observables"])]),
            part["lower"],
            part["proof"],
        )
        for part in proof["parts"]
    ]


def split_hint(problem: Problem, proof: Json) -> Value:
    """Each observable as a sum of checks and of the parts' observables."""
    check_count = len(problem.checks)
    if proof["rule"] == "widen":
        return [[check_count + observable] for observable in range(len(problem.observables))]
    sums = [terms for part in proof["parts"] for terms in part["observables"]]
    span = Span([[term - check_count for term in terms if term >= check_count] for terms in sums])
    inverse = []
    for observable in paced(range(len(problem.observables))):
        chosen = span.terms_of([observable])
        checks = [term for term in sum_of(sums, chosen) if term < check_count]
        inverse.append(checks + [check_count + index for index in chosen])
    return inverse
