"""The reduction of each kind of input to the one problem."""

from certify.algebra.words import Matrix
from certify.codes.classical_structure import ClassicalStructure
from certify.codes.css import CSSCode, LogicalBasis, Side
from certify.codes.error_model import ErrorModel
from certify.codes.pauli_columns import anticommuting_rows, to_columns
from certify.problem import Problem


def side_problem(code: CSSCode, basis: LogicalBasis, side: Side) -> Problem:
    """A CSS code is two problems, one for each side, and its distance is the lesser of theirs.

    Columns are qubits. The checks and the observables are the other side's checks and logicals.
    """
    return Problem(
        code.n,
        code.checks(side),
        basis.observables(side),
        null_words=code.stabilizers(side),
        logicals=basis.logicals(side),
        lists_kernel=True,
    )


def pauli_problem(n: int, stabilizers: Matrix, gauge: Matrix, basis: LogicalBasis) -> Problem:
    """For a stabilizer code or a subsystem code. Columns are X, Y and Z on each qubit.

    A word may hold two columns of a qubit, but a lightest logical never does, since their product is the third.
    A logical commutes with the stabilizers and lies outside the gauge group, so the distance is the dressed one.
    The gauge group of a stabilizer code is its stabilizer group.
    """
    logicals = basis.lx + basis.lz
    identities = ((3 * qubit, 3 * qubit + 1, 3 * qubit + 2) for qubit in range(n))
    return Problem(
        3 * n,
        anticommuting_rows(n, stabilizers),
        anticommuting_rows(n, logicals),
        null_words=(*identities, *(to_columns(n, generator) for generator in gauge if generator)),
        logicals=tuple(to_columns(n, logical) for logical in logicals),
        lists_kernel=True,
    )


def classical_problem(n: int, structure: ClassicalStructure) -> Problem:
    """Columns are bits. Each bit of an information set is an observable, so every nonzero codeword is a logical."""
    return Problem(
        n,
        structure.checks,
        tuple((bit,) for bit in structure.information_set),
        logicals=structure.codewords,
        lists_kernel=len(structure.codewords) == len(structure.information_set),
    )


def circuit_problem(model: ErrorModel) -> Problem:
    """Columns are the faults, and the checks are the detectors."""
    return Problem.from_columns(model.faults, model.detectors, model.observables)
