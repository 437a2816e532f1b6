"""The hint of `lean/Certify/Rules/DisjointForms.lean`."""

from __future__ import annotations

from ...verifier.verify import Json, Problem, add_words, paced
from ..encoding import Value
from .sums import Span


def disjoint_forms_hint(problem: Problem, proof: Json) -> Value:
    span = Span(problem.checks)
    return ([(form, span.terms_of(add_words([form, *problem.observables]))) for form in paced(proof["forms"])],)
