"""A light canonical basis of logical operators, for stabilizer codes and subsystem codes."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain

from certify.algebra import gf2
from certify.algebra.words import Matrix, Word, transpose, wrong_product
from certify.codes.basis import canonical_basis, check_pair_count, eliminate, kernel_rows
from certify.codes.css import LogicalBasis
from certify.codes.lightening import lighten_basis
from certify.codes.limits import check_rows
from certify.codes.pauli import commutation_rows, supports, swap_parts
from certify.codes.pauli_frame import css_frame
from certify.codes.pauli_sampling import light_paulis
from certify.codes.stabilizer import StabilizerCode
from certify.errors import InputError
from certify.runtime.stop import Stop

_MOST_SHORTENING_STEPS = 3_000_000


def stabilizer_basis(code: StabilizerCode, stop: Stop) -> LogicalBasis:
    """Its rows are Pauli operators. If the code is CSS in some frame, then so is the basis."""
    n = code.n
    frame = css_frame(n, code.stabilizers)
    if frame is None:
        logicals = unpaired_logicals(n, code.stabilizers, code.stabilizers)
        return light_pairs(n, logicals, code.stabilizers, code.stabilizers, stop)
    css = frame.css_code(code.stabilizers)
    return frame.pauli_basis(lighten_basis(css, canonical_basis(css), {}, stop))


def validate_pauli_basis(code: StabilizerCode, basis: LogicalBasis) -> None:
    """Raises an InputError, naming the rows at fault, unless the basis is canonical and complete."""
    n, width = code.n, 2 * code.n
    conjugates = swap_parts(n, code.stabilizers)
    for name, rows in (("L_X", basis.lx), ("L_Z", basis.lz)):
        check_rows(name, rows, width, "columns")
        if fault := wrong_product(conjugates, rows, width, identity=False):
            raise InputError(
                f"row {fault[1]} of {name} is no logical operator: it anticommutes with stabilizer {fault[0]} "
                "(rows count from 0)"
            )
    k = n - eliminate(code.stabilizers, conjugates, width).rank
    check_pair_count(basis, k)
    # Each row meets its partner oddly and no other, once the partners are put in its place.
    if fault := wrong_product(basis.lx + basis.lz, swap_parts(n, basis.lz + basis.lx), width, identity=True):
        first, second = (
            f"row {row % k} of {'L_X' if row < k else 'L_Z'}" for row in (fault[0], (fault[1] + k) % (2 * k))
        )
        matched = fault[0] == fault[1]
        what = "commute, but a matched pair must anticommute" if matched else "anticommute, but are no matched pair"
        raise InputError(f"the basis is not canonical: {first} and {second} {what} (rows count from 0)")


def unpaired_logicals(n: int, gauge: Matrix, centre: Matrix) -> Matrix:
    """2k operators that, with the centre, generate all that commutes with the gauge group.

    A member of the centre is known by its entries in the centre's pivot columns, so those are left at zero.
    """
    pivots = eliminate(centre, swap_parts(n, centre), 2 * n).pivot_columns
    commuting = eliminate(swap_parts(n, gauge), centre, 2 * n, without=pivots)
    return kernel_rows("a logical basis", commuting, commuting.free_columns, 2 * n)


def light_pairs(n: int, logicals: Matrix, gauge: Matrix, centre: Matrix, stop: Stop) -> LogicalBasis:
    """Canonical pairs with the same span as `logicals`, up to the centre."""
    sampled = light_paulis(n, gauge, logicals, 3 * len(logicals) + 16, stop)
    shortener = _Shortener(n, centre, stop)
    pairs = [(shortener.shorten(x), shortener.shorten(z)) for x, z in _pair_up(n, [*sampled, *logicals])]
    # The member with more X in it is called the X logical.
    x_part = (1 << n) - 1
    pairs = [(x, z) if (x & x_part).bit_count() >= (z & x_part).bit_count() else (z, x) for x, z in pairs]
    return LogicalBasis(tuple(gf2.to_word(x) for x, _ in pairs), tuple(gf2.to_word(z) for _, z in pairs))


def _support(n: int, bits: int) -> int:
    return (bits | bits >> n) & (1 << n) - 1


def _pair_up(n: int, paulis: Sequence[Word]) -> list[tuple[int, int]]:
    """Symplectic Gram–Schmidt, which takes the lightest operator left, and the lightest that anticommutes with it.

    The table of who anticommutes with whom is updated with the operators, so only those that change cost any work.
    """
    rows = [gf2.to_bits(pauli) for pauli in paulis]
    table = commutation_rows(n, paulis)
    weights = {index: _support(n, row).bit_count() for index, row in enumerate(rows) if table[index]}
    pairs: list[tuple[int, int]] = []
    while weights:
        first = min(weights, key=weights.__getitem__)
        against_first = gf2.to_word(table[first])
        second = min(against_first, key=weights.__getitem__)
        against_second = gf2.to_word(table[second])
        pairs.append((rows[first], rows[second]))
        # Whatever anticommutes with one of the pair is multiplied by the other. The pair itself vanishes.
        updates = [(against_first, rows[second], table[second]), (against_second, rows[first], table[first])]
        for indices, row, table_row in updates:
            for index in indices:
                rows[index] ^= row
                table[index] ^= table_row
        for index in {*against_first, *against_second}:
            if table[index]:
                weights[index] = _support(n, rows[index]).bit_count()
            else:
                del weights[index]
    return pairs


class _Shortener:
    """Multiplies operators by stabilizers for as long as one makes them lighter, and the allowance of steps lasts."""

    def __init__(self, n: int, stabilizers: Matrix, stop: Stop) -> None:
        self._n, self._stop = n, stop
        self._stabilizers = stabilizers
        self._supports = supports(n, stabilizers)
        self._on_qubit = transpose(self._supports, n)
        self._steps_left = _MOST_SHORTENING_STEPS

    def shorten(self, bits: int) -> int:
        before = None
        while bits != before and self._steps_left > 0 and not self._stop.is_set:
            before, support = bits, _support(self._n, bits)
            overlaps = Counter(chain.from_iterable(self._on_qubit[qubit] for qubit in gf2.to_word(support)))
            self._steps_left -= overlaps.total()
            weight = support.bit_count()
            for index, shared in overlaps.items():
                if 2 * shared > len(self._supports[index]):
                    product = bits ^ gf2.to_bits(self._stabilizers[index])
                    if (lighter := _support(self._n, product).bit_count()) < weight:
                        bits, weight = product, lighter
        return bits
