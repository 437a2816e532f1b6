"""The `Hint` of `lean/Certify/Claims/Flipping.lean`."""

from __future__ import annotations

from ....verifier.verify import Json
from ...encoding import Value
from .whole import Whole, is_by_distance


def flipping_hint(whole: Whole, claim: Json) -> tuple[Value, list[Value]]:
    return (whole.witness_of(claim["witness"]), is_by_distance(claim)), whole.proofs_of(claim, [], claim["operators"])
