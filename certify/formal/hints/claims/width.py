"""The `Hint` of `lean/Certify/Claims/Width.lean`."""

from __future__ import annotations

from ....verifier.verify import Json
from ...encoding import Value
from .whole import Whole, is_by_distance


def width_hint(whole: Whole, claim: Json) -> tuple[Value, list[Value]]:
    return (claim["operators"], is_by_distance(claim)), whole.proofs_of(claim, [], claim["operators"])
