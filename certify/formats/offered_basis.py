"""A basis that came along with a code, though the user did not ask for it. A faulty one is no reason to refuse."""

from collections.abc import Callable
from dataclasses import replace

from certify.algebra.words import wrong_product
from certify.codes.basis import validate_basis
from certify.codes.css import CSSCode, LogicalBasis
from certify.codes.stabilizer import StabilizerCode
from certify.errors import InputError
from certify.formats.source import Source


def with_offered_basis(source: Source, read: Callable[[], LogicalBasis], origin: str) -> Source:
    """The source with the basis that `read` gives as Pauli operators, or else with a note on why not.

    Only CSS codes and stabilizer codes take one, and `read` is not called for any other.
    """
    code = source.code
    if not isinstance(code, CSSCode | StabilizerCode):
        return source
    try:
        return replace(source, basis=_validated(code, read()))
    except InputError as error:
        note = f"the logicals of {origin} were not used as the basis, because {error}"
        return replace(source, notes=(*source.notes, note))


def with_found_basis_checked(source: Source) -> Source:
    """Logicals that only lay beside the checks need not be a canonical basis. They must still be logicals."""
    code, basis = source.code, source.basis
    if basis is None or not isinstance(code, CSSCode):
        return source
    if wrong_product(code.hz, basis.lx, code.n, False) or wrong_product(code.hx, basis.lz, code.n, False):
        return source
    try:
        validate_basis(code, basis)
    except InputError as error:
        note = f"the logicals that came with the code were not used as its basis, because {error}"
        witnesses = tuple(filter(None, basis.lx + basis.lz))
        return replace(source, basis=None, witnesses=witnesses, notes=(*source.notes, note))
    return source


def _validated(code: CSSCode | StabilizerCode, paulis: LogicalBasis) -> LogicalBasis:
    # Most inputs offer no basis, and need not load these.
    from certify.codes.pauli_basis import validate_pauli_basis
    from certify.codes.pauli_frame import as_css_basis

    if isinstance(code, StabilizerCode):
        validate_pauli_basis(code, paulis)
        return paulis
    if (basis := as_css_basis(code.n, paulis)) is None:
        raise InputError("the code is CSS, and they are not X operators paired with Z operators")
    validate_basis(code, basis)
    return basis
