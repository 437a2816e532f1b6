"""The hint of `lean/Certify/Rules/Project.lean`."""

from __future__ import annotations

from ...verifier.verify import Json, Problem, paced, transpose
from ..encoding import Value
from .sums import sum_of


def project_hint(problem: Problem, proof: Json) -> tuple[Value, Problem]:
    """The hint, and the smaller problem with its columns numbered as the format says."""
    checks = [sum_of(problem.checks, terms) for terms in paced(proof["checks"])]
    classes: dict[tuple[int, ...], list[int]] = {}
    for index, column in enumerate(paced(transpose([*checks, *problem.observables], problem.width))):
        if column:
            classes.setdefault(tuple(column), []).append(index)
    rows = transpose(classes, len(checks) + len(problem.observables))
    smaller = Problem(len(classes), rows[: len(checks)], rows[len(checks) :])
    return (list(classes.values()), smaller.checks, smaller.observables, proof["checks"]), smaller
