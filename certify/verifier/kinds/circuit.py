"""Circuits. The columns are the faults of an error model, the checks its detectors, and L its observables.

A fault is a word: its detectors, and D + j for observable j, where D is the number of detectors.
"""

from __future__ import annotations

from ..failures import Json, require
from ..problem import Problem
from ..rules.proofs import Goal, reduce_bound
from ..words import transpose


def reduce_circuit(document: Json, fault_hash: str | None) -> list[Goal]:
    code = document["code"]
    detectors = code["detectors"]
    require(code["sha256"]["faults"] == fault_hash, "code: the SHA-256 of the faults is wrong")
    rows = transpose(code["faults"], detectors + code["observables"])
    problem = Problem(code["count"], rows[:detectors], rows[detectors:])
    return [reduce_bound(problem, document["distance"], "distance")]
