"""Sends a certificate to its kind, which checks all but the lower bounds and leaves a goal for each of those."""

from __future__ import annotations

from ..failures import Json
from ..rules.proofs import Goal
from .circuit import reduce_circuit
from .classical import reduce_classical_code
from .common import kind_of
from .css import reduce_css_code
from .pauli import reduce_stabilizer_code, reduce_subsystem_code


def reduce_to_goals(document: Json, fault_hash: str | None) -> list[Goal]:
    kind = kind_of(document)
    if kind == "css":
        return reduce_css_code(document)
    if kind == "stabilizer":
        return reduce_stabilizer_code(document)
    if kind == "subsystem":
        return reduce_subsystem_code(document)
    if kind == "classical":
        return reduce_classical_code(document)
    return reduce_circuit(document, fault_hash)
