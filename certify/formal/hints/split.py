"""The hints of `lean/Certify/Rules/Split.lean`."""

from __future__ import annotations

from ...verifier.verify import Json, Problem, paced
from ..encoding import Value
from .sums import Span, sum_of


def problem_of_part(problem: Problem, part: Json) -> Problem:
    observables = [sum_of(problem.rows, terms) for terms in paced(part["observables"])]
    return Problem(problem.width, problem.checks, observables)


def split_hint(problem: Problem, proof: Json) -> Value:
    """Each observable as a sum of checks and of the parts' observables."""
    check_count = len(problem.checks)
    sums = [terms for part in proof["parts"] for terms in part["observables"]]
    span = Span([[term - check_count for term in terms if term >= check_count] for terms in sums])
    inverse = []
    for observable in paced(range(len(problem.observables))):
        chosen = span.terms_of([observable])
        checks = [term for term in sum_of(sums, chosen) if term < check_count]
        inverse.append(checks + [check_count + index for index in chosen])
    return inverse
