"""Makes a code of Pauli generators, and compares rows with a code. A group that is CSS becomes a CSS code."""

from collections.abc import Iterable

from certify.algebra.gf2 import Echelon, rank, to_bits
from certify.algebra.words import Matrix, wrong_product
from certify.codes.classical import ClassicalCode
from certify.codes.css import CSSCode
from certify.codes.kinds import AnyCode
from certify.codes.pauli import anticommuting_pair, from_parts, swap_parts, to_parts
from certify.codes.stabilizer import StabilizerCode
from certify.codes.subsystem import SubsystemCode
from certify.errors import InputError
from certify.formats.contents import Part, Paulis
from certify.formats.matrix import BinaryMatrix

QuantumCode = CSSCode | StabilizerCode | SubsystemCode
OFFER_GAUGE = "if they are the gauge generators of a subsystem code, say --gauge (in Python, form='gauge')"


def words_of(paulis: Paulis) -> Matrix:
    return from_parts(paulis.n, paulis.x_parts, paulis.z_parts)


def from_words(n: int, words: Iterable[tuple[int, ...]]) -> Paulis:
    parts = [to_parts(n, word) for word in words]
    return Paulis(n, tuple(x for x, _ in parts), tuple(z for _, z in parts))


def of_one_side(n: int, rows: Matrix, side: str) -> Paulis:
    none: Matrix = ((),) * len(rows)
    return Paulis(n, rows, none) if side == "x" else Paulis(n, none, rows)


def is_mixed(paulis: Paulis) -> bool:
    return any(x and z for x, z in zip(paulis.x_parts, paulis.z_parts, strict=True))


def is_css(paulis: Paulis) -> bool:
    """The group lies inside the one that the separate parts generate, and is CSS exactly when their ranks agree."""
    return not is_mixed(paulis) or rank_of(words_of(paulis)) == rank_of(paulis.x_parts) + rank_of(paulis.z_parts)


def has_css_group(code: AnyCode) -> bool:
    return isinstance(code, QuantumCode) and is_css(from_words(code.n, generators_of(code)))


def rank_of(rows: Matrix) -> int:
    return rank(map(to_bits, rows))


def anticommuting(paulis: Paulis) -> tuple[int, int] | None:
    return anticommuting_pair(paulis.n, words_of(paulis))


def commute(n: int, first: Matrix, second: Matrix) -> bool:
    return not wrong_product(first, swap_parts(n, second), 2 * n, identity=False)


def stabilizer_code(paulis: Paulis) -> CSSCode | StabilizerCode:
    if pair := anticommuting(paulis):
        raise InputError(f"generators {pair[0]} and {pair[1]} do not commute (counting from 0); {OFFER_GAUGE}")
    if is_css(paulis):
        return CSSCode(paulis.n, tuple(filter(None, paulis.x_parts)), tuple(filter(None, paulis.z_parts)))
    return StabilizerCode(paulis.n, words_of(paulis))


def generators_of(code: QuantumCode) -> Matrix:
    if isinstance(code, CSSCode):
        return code.hx + words_of(of_one_side(code.n, code.hz, "z"))
    return code.gauge if isinstance(code, SubsystemCode) else code.stabilizers


def _span_alike(first: Matrix, second: Matrix) -> bool:
    return rank_of(first) == rank_of(second) == rank_of(first + second)


def are_same_code(first: AnyCode, second: AnyCode) -> bool:
    if isinstance(first, QuantumCode) and isinstance(second, QuantumCode):
        return first.n == second.n and _span_alike(generators_of(first), generators_of(second))
    if not isinstance(first, ClassicalCode) or not isinstance(second, ClassicalCode) or first.n != second.n:
        return False
    ours, theirs = (code.checks or code.generators or () for code in (first, second))
    if (first.checks is None) == (second.checks is None):
        return _span_alike(ours, theirs)
    return not wrong_product(ours, theirs, first.n, identity=False) and rank_of(ours) + rank_of(theirs) == first.n


def are_implied(code: QuantumCode | ClassicalCode, rows: BinaryMatrix | Paulis, side: str | None) -> bool:
    """Whether these rows, of n or 2n bits, say nothing that the code's own do not."""
    n = code.n
    if isinstance(code, ClassicalCode):
        if isinstance(rows, Paulis) or rows.width != n:
            return False
        return any(are_same_code(code, ClassicalCode(n, *given)) for given in ((rows.rows,), (None, rows.rows)))
    group = Echelon(map(to_bits, generators_of(code)))
    if isinstance(rows, Paulis):
        return rows.n == n and all(to_bits(word) in group for word in words_of(rows))
    shifts = (0,) if rows.width != n or side == "x" else (n,) if side == "z" else (0, n)
    return all(any(to_bits(row) << shift in group for shift in shifts) for row in rows.rows)


def are_all_logicals(code: AnyCode, sides: Iterable[Part]) -> bool:
    """Whether these X and Z matrices commute with the checks, and with those span all that do.

    G_X and G_Z beside H_X and H_Z are either that, or gauge generators.
    """
    matrices = [(part.rows, part.side or "") for part in sides if isinstance(part.rows, BinaryMatrix)]
    if not isinstance(code, QuantumCode) or any(matrix.width != code.n for matrix, _ in matrices):
        return False
    checks = generators_of(code)
    words = tuple(word for matrix, side in matrices for word in words_of(of_one_side(code.n, matrix.rows, side)))
    return commute(code.n, checks, words) and rank_of(checks + words) + rank_of(checks) == 2 * code.n
