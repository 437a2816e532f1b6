"""Sends each node of a proof to its rule. The result is a `Proof` of `lean/Certify/Proof.lean`."""

from __future__ import annotations

from ...verifier.verify import Json, Problem
from ..encoding import Case, Value
from .cycle import cycle_hint
from .disjoint_forms import disjoint_forms_hint
from .information_sets import information_sets_hint
from .project import project_hint
from .search import search_hint
from .split import parts_of, split_hint
from .trellis import trellis_hint


def proof_hint(problem: Problem, lower: int, proof: Json) -> Value:
    rule = proof["rule"]
    if rule == "trivial":
        return Case(0, "trivial")
    if rule == "project":
        hint, smaller = project_hint(problem, proof)
        return Case(1, "project", (hint, proof_hint(smaller, lower, proof["proof"])))
    if rule in ("split", "widen"):
        parts = [
            ((part.problem.observables, part.lower), proof_hint(*part)) for part in parts_of(problem, lower, proof)
        ]
        return Case(2, "split", (split_hint(problem, proof), parts))
    if rule == "cycle":
        return Case(3, "cycle", (cycle_hint(problem),))
    if rule == "disjoint_forms":
        return Case(4, "disjointForms", (disjoint_forms_hint(problem, proof),))
    if rule == "trellis":
        return Case(5, "trellis", (trellis_hint(problem, lower, proof),))
    if rule == "information_sets":
        return Case(6, "informationSets", (information_sets_hint(problem, lower, proof),))
    if rule == "search":
        return Case(7, "search", (search_hint(problem, proof),))
    raise ValueError(f"the Lean checker has no rule {rule}")
