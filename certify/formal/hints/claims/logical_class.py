"""The `Hint` of `lean/Certify/Claims/Class.lean`."""

from __future__ import annotations

from ....verifier.verify import Json, add_words
from ...encoding import Value
from .whole import Whole, is_by_distance


def class_hint(whole: Whole, claim: Json) -> tuple[Value, list[Value]]:
    flipped = set(whole.flipped_by(claim["operator"]))
    first = min(flipped, default=0)  # Lean rejects an operator that flips nothing
    observable = list(whole.basis[first])
    checks = [
        add_words([row, observable]) if index in flipped else list(row)
        for index, row in enumerate(whole.basis)
        if index != first
    ]
    hint = (checks, observable, whole.witness_of(claim["witness"]), is_by_distance(claim))
    return hint, whole.proofs_of(claim, checks, [observable])
