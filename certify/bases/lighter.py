"""A lighter canonical basis for a CSS code or a stabilizer code, and the light logicals met on the way."""

from collections.abc import Iterable

from certify.algebra.words import Word
from certify.bases.operators import CSSOperators, PauliOperators
from certify.bases.search import LightBasis, search_basis
from certify.codes.css import CSSCode, LogicalBasis
from certify.codes.lightening import lighten_basis
from certify.codes.pauli import swap_parts, to_parts
from certify.codes.pauli_frame import css_frame
from certify.codes.stabilizer import StabilizerCode
from certify.runtime.stop import Stop


def lighter_css_basis(code: CSSCode, basis: LogicalBasis, hints: Iterable[Word], stop: Stop) -> LightBasis:
    """`basis` itself, unless a lighter one is found. The unchecked `hints`, and the logicals, are of either side."""
    words = _well_formed(hints, code.n)
    found = _search_css(code, basis, [*words, *swap_parts(code.n, words)], stop)
    return LightBasis(found.basis, [tuple(entry % code.n for entry in pauli) for pauli in found.spanning])


def lighter_stabilizer_basis(
    code: StabilizerCode, basis: LogicalBasis, hints: Iterable[Word], stop: Stop
) -> LightBasis:
    """The same, where rows, hints and logicals are all Pauli operators. A basis that is CSS in a frame stays so."""
    paulis = _well_formed(hints, 2 * code.n)
    frame = css_frame(code.n, code.stabilizers)
    if frame is not None and (css_basis := frame.css_basis(basis)) is not None:
        unmixed = [pauli for pauli in frame.to_css(paulis) if not all(to_parts(code.n, pauli))]
        found = _search_css(frame.css_code(code.stabilizers), css_basis, unmixed, stop)
        return LightBasis(frame.pauli_basis(found.basis), list(frame.from_css(found.spanning)))
    operators = PauliOperators(code)
    found = search_basis(operators, basis, map(operators.from_pauli, paulis), stop)
    return LightBasis(found.basis, list(map(operators.to_pauli, found.spanning)))


def _search_css(code: CSSCode, basis: LogicalBasis, paulis: Iterable[Word], stop: Stop) -> LightBasis:
    found = search_basis(CSSOperators(code), basis, paulis, stop)
    if found.basis is basis or stop.is_set:
        return found
    # The search heeds only the heaviest row, and the descent lowers the others.
    return LightBasis(lighten_basis(code, found.basis, {}, stop), found.spanning)


def _well_formed(words: Iterable[Word], width: int) -> list[Word]:
    return [tuple(sorted(set(word))) for word in words if word and min(word) >= 0 and max(word) < width]
