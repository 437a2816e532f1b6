"""Stabilizer codes and subsystem codes: their generators, ranks and basis."""

from collections.abc import Callable
from typing import Any

from certify.algebra.words import Matrix
from certify.codes.basis import eliminate
from certify.codes.css import LogicalBasis
from certify.codes.pauli import swap_parts
from certify.codes.pauli_basis import stabilizer_basis, validate_pauli_basis
from certify.codes.pauli_columns import to_columns, to_pauli
from certify.codes.reductions import pauli_problem
from certify.codes.stabilizer import StabilizerCode
from certify.codes.subsystem import SubsystemCode
from certify.codes.subsystem_structure import subsystem_structure
from certify.formats.matrix import naming
from certify.formats.source import Source
from certify.prover.kinds.matrices import matrix_hash, rank_witness, write_rows
from certify.prover.kinds.reduced import ONLY_PROBLEM, Reduced
from certify.runtime.stop import Stop

Json = dict[str, Any]


def reduce_stabilizer(source: Source, code: StabilizerCode, lighten: bool, stop: Stop) -> Reduced:
    """`code` is the source's. A supplied basis is kept unless `lighten` is set."""
    n, hints = code.n, source.witnesses
    if source.basis is not None:
        with naming(source.name):
            validate_pauli_basis(code, source.basis)
    basis = stabilizer_basis(code, stop) if source.basis is None else source.basis
    if lighten:
        from certify.bases.lighter import lighter_stabilizer_basis  # Imports NumPy.

        basis, spanning = lighter_stabilizer_basis(code, basis, hints, stop)
        hints += tuple(spanning)

    def write_parts() -> Json:
        return {
            "code": {
                "n": n,
                "k": basis.k,
                "stabilizers": write_rows(code.stabilizers),
                "sha256": {"stabilizers": matrix_hash(code.stabilizers, 2 * n)},
            },
            "rank": {"stabilizers": _rank(n, code.stabilizers)},
            "basis": _basis(basis),
        }

    return _reduced("stabilizer", n, code.stabilizers, code.stabilizers, basis, hints, write_parts)


def reduce_subsystem(code: SubsystemCode, hints: Matrix, stop: Stop) -> Reduced:
    """`hints` are Pauli operators that may be light logicals."""
    n, structure = code.n, subsystem_structure(code, stop)

    def write_parts() -> Json:
        ranks = {"gauge": _rank(n, code.gauge), "centre": _rank(n, structure.centre)}
        return {
            "code": {
                "n": n,
                "k": structure.basis.k,
                "gauge_qubits": n - structure.basis.k - len(ranks["centre"]["rows"]),
                "gauge": write_rows(code.gauge),
                "centre": write_rows(structure.centre_sums),
                "sha256": {"gauge": matrix_hash(code.gauge, 2 * n)},
            },
            "rank": ranks,
            "basis": _basis(structure.basis),
        }

    return _reduced("subsystem", n, structure.centre, code.gauge, structure.basis, hints, write_parts)


def _reduced(
    kind: str,
    n: int,
    stabilizers: Matrix,
    gauge: Matrix,
    basis: LogicalBasis,
    hints: Matrix,
    write_parts: Callable[[], Json],
) -> Reduced:
    return Reduced(
        kind=kind,
        n=n,
        k=basis.k,
        problems={ONLY_PROBLEM: pauli_problem(n, stabilizers, gauge, basis)} if basis.k else {},
        labels={ONLY_PROBLEM: "the code"},
        write_parts=write_parts,
        hints=[to_columns(n, hint) for hint in hints],
        tidy_witness=lambda witness: to_columns(n, to_pauli(n, witness)),
    )


def _rank(n: int, paulis: Matrix) -> Json:
    return rank_witness(eliminate(paulis, swap_parts(n, paulis), 2 * n))


def _basis(basis: LogicalBasis) -> Json:
    return {"LX": write_rows(basis.lx), "LZ": write_rows(basis.lz)}
