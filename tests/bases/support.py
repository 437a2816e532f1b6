"""Builds and shuffles codes, and reads back the basis that the prover chooses."""

import random

from certify.codes.basis import validate_basis
from certify.codes.css import CSSCode, LogicalBasis
from certify.codes.pauli import weight
from certify.codes.pauli_basis import validate_pauli_basis
from certify.codes.pauli_columns import to_pauli
from certify.codes.stabilizer import StabilizerCode
from certify.formats.source import Source
from certify.prover.kinds.reducers import reduce_source
from certify.runtime.stop import Stop


def basis_for(code, lighten, given=None, stop=None):
    """It is validated."""
    reduced = reduce_source(Source("code", code, basis=given), lighten, Stop() if stop is None else stop)
    if not reduced.k:
        return LogicalBasis((), ())
    if isinstance(code, CSSCode):
        basis = LogicalBasis(reduced.problems["x"].logicals, reduced.problems["z"].logicals)
        validate_basis(code, basis)
        return basis
    rows = tuple(to_pauli(code.n, row) for row in reduced.problems["d"].logicals)
    basis = LogicalBasis(rows[: reduced.k], rows[reduced.k :])
    validate_pauli_basis(code, basis)
    return basis


def heaviest_row(code, basis):
    return max((weight(code.n, row) for row in basis.lx + basis.lz), default=0)


def shuffled(code, seed):
    """The same code, with its qubits and its rows in a random order."""
    chance, n = random.Random(seed), code.n
    place = chance.sample(range(n), n)
    place += [n + qubit for qubit in place]

    def moved(rows):
        return tuple(tuple(sorted(place[entry] for entry in row)) for row in chance.sample(rows, len(rows)))

    if isinstance(code, CSSCode):
        return CSSCode(n, moved(code.hx), moved(code.hz))
    return StabilizerCode(n, moved(code.stabilizers))
