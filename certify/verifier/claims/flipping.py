"""The claim `flipping`: the least weight of a logical that anticommutes with one of some operators."""

from __future__ import annotations

from ..failures import Json
from ..problem import check_witness
from ..rules.proofs import Goal
from .subject import Subject


def reduce_flipping(subject: Subject, claim: Json, where: str) -> list[Goal]:
    problem = subject.flipping_problem(claim["operators"], where)
    check_witness(problem, claim, where)
    return subject.reduce_lower(problem, claim, where)
