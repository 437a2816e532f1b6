"""A lighter canonical basis for a CSS code or a stabilizer code, and the light logicals met on the way."""

from collections.abc import Iterable

from certify.algebra.words import Word
from certify.bases.operators import CSSOperators, PauliOperators
from certify.bases.search import LightBasis, search_basis
from certify.codes.css import SIDES, CSSCode, LogicalBasis
from certify.codes.lightening import lighten_basis
from certify.codes.pauli import swap_parts
from certify.codes.stabilizer import StabilizerCode
from certify.runtime.stop import Stop


def lighter_css_basis(code: CSSCode, basis: LogicalBasis, hints: Iterable[Word], stop: Stop) -> LightBasis:
    """`basis` itself, unless a lighter one is found. The unchecked `hints`, and the logicals, are of either side."""
    words = [word for word in hints if len(set(word)) == len(word) and all(0 <= qubit < code.n for qubit in word)]
    found = search_basis(CSSOperators(code), basis, [*words, *swap_parts(code.n, words)], stop)
    spanning = [tuple(column % code.n for column in word) for word in found.spanning]
    if found.basis is basis or stop.is_set:
        return LightBasis(found.basis, spanning)
    # The search heeds only the heaviest row, and the descent lowers the others.
    return LightBasis(lighten_basis(code, found.basis, dict.fromkeys(SIDES, spanning), stop), spanning)


def lighter_stabilizer_basis(
    code: StabilizerCode, basis: LogicalBasis, hints: Iterable[Word], stop: Stop
) -> LightBasis:
    """The same, where rows, hints and logicals are all Pauli operators."""
    operators = PauliOperators(code)
    found = search_basis(operators, basis, map(operators.from_pauli, hints), stop)
    return LightBasis(found.basis, list(map(operators.to_pauli, found.spanning)))
