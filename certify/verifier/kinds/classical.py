"""Classical codes. A codeword is nonzero exactly when it is nonzero on an information set, whose bits are L."""

from __future__ import annotations

from ..failures import Json, paced, require
from ..problem import Problem
from ..rules.proofs import Goal, reduce_bound
from ..words import Matrix, RowSpace, check_hash, check_ones, check_rank
from .common import check_has_distance


def reduce_classical_code(document: Json) -> list[Goal]:
    code = document["code"]
    n = code["n"]
    witness = document["rank"]["H"]
    check_ones(code["H"], code["G"] or [])
    require(len(witness["rows"]) + code["k"] == n, "rank: the rank and k do not add up to n")
    check_rank(code["H"], witness, "rank.H")
    require(RowSpace(code["H"]).rank() <= n - code["k"], "rank: H has a greater rank than its witness")
    check_hash("H", code["H"], n, code["sha256"]["H"])
    if code["G"] is None:
        require(code["sha256"]["G"] is None, "code: there is a SHA-256 of G, but no G")
    else:
        check_generators(code["G"], code, "code: G")
        check_hash("G", code["G"], n, code["sha256"]["G"])

    check_has_distance(document)
    if document["distance"] is None:
        return []
    information_set = sorted(set(range(n)).difference(witness["columns"]))
    problem = Problem(n, code["H"], [[bit] for bit in information_set])
    return [reduce_bound(problem, document["distance"], "distance")]


def check_generators(generators: Matrix, code: Json, where: str) -> None:
    """The rows are codewords, and k of them are independent."""
    checks = Problem(code["n"], code["H"], [])
    require(all(checks.passes_checks(row) for row in paced(generators)), f"{where} has a row that violates a check")
    require(RowSpace(generators).rank() == code["k"], f"{where} does not have rank k")
