"""A classical code: its parity checks and their rank, and its generator matrix if that is what was given."""

from typing import Any

from certify.algebra.words import Matrix
from certify.codes.classical import ClassicalCode
from certify.codes.classical_structure import classical_structure
from certify.codes.reductions import classical_problem
from certify.prover.kinds.matrices import matrix_hash, rank_witness, write_rows
from certify.prover.kinds.reduced import ONLY_PROBLEM, Reduced


def reduce_classical(code: ClassicalCode, hints: Matrix) -> Reduced:
    """`hints` may be light codewords."""
    n, generators, structure = code.n, code.generators, classical_structure(code)
    k = len(structure.information_set)

    def write_parts() -> dict[str, Any]:
        return {
            "code": {
                "n": n,
                "k": k,
                "H": write_rows(structure.checks),
                "G": None if generators is None else write_rows(generators),
                "sha256": {
                    "H": matrix_hash(structure.checks, n),
                    "G": None if generators is None else matrix_hash(generators, n),
                },
            },
            "rank": {"H": rank_witness(structure.elimination)},
        }

    return Reduced(
        kind="classical",
        n=n,
        k=k,
        problems={ONLY_PROBLEM: classical_problem(n, structure)} if k else {},
        labels={ONLY_PROBLEM: "the code"},
        write_parts=write_parts,
        hints=hints,
    )
