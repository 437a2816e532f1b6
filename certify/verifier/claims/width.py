"""The claim `width`: how light the heaviest row of a complete canonical basis can be.

Every such basis has a row that anticommutes with a given logical. So it is no lighter than the lightest that does.
"""

from __future__ import annotations

from ..failures import Json, paced, require
from ..kinds.pauli import heaviest_row
from ..rules.proofs import Goal
from .subject import Subject, basis_paulis


def reduce_width(subject: Subject, claim: Json, where: str) -> list[Goal]:
    heaviest = heaviest_row(basis_paulis(subject.document), subject.document["code"]["n"])
    require(claim["upper"] == heaviest, f"{where}: `upper` is not the weight of the heaviest row of the basis")
    require(claim["lower"] <= claim["upper"], f"{where}: `lower` is above `upper`")
    problem = subject.flipping_problem(claim["operators"], where)
    has_logical = any(subject.flipped_by(operator, where) for operator in paced(claim["operators"]))
    require(has_logical, f"{where}: no operator is a logical")
    return subject.reduce_lower(problem, claim, where)
