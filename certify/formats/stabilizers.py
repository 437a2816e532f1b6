"""Makes a code of Pauli generators. A group that is CSS becomes a CSS code, however its generators mix X and Z."""

from certify.algebra.gf2 import rank, to_bits
from certify.codes.css import CSSCode
from certify.codes.kinds import AnyCode
from certify.codes.pauli import anticommuting_pair, from_parts
from certify.codes.stabilizer import StabilizerCode
from certify.codes.subsystem import SubsystemCode
from certify.errors import InputError
from certify.formats.contents import Paulis

_QUANTUM = (CSSCode, StabilizerCode, SubsystemCode)
OFFER_GAUGE = "if they are the gauge generators of a subsystem code, say --gauge (in Python, form='gauge')"


def is_mixed(paulis: Paulis) -> bool:
    return any(x and z for x, z in zip(paulis.x_parts, paulis.z_parts, strict=True))


def _is_css(paulis: Paulis) -> bool:
    """The group lies inside the one that the separate parts generate, and is CSS exactly when their ranks agree."""
    if not is_mixed(paulis):
        return True
    xs, zs = [to_bits(x) for x in paulis.x_parts], [to_bits(z) for z in paulis.z_parts]
    return rank(x << paulis.n | z for x, z in zip(xs, zs, strict=True)) == rank(xs) + rank(zs)


def anticommuting(paulis: Paulis) -> tuple[int, int] | None:
    return anticommuting_pair(paulis.n, from_parts(paulis.n, paulis.x_parts, paulis.z_parts))


def stabilizer_code(paulis: Paulis) -> CSSCode | StabilizerCode:
    if pair := anticommuting(paulis):
        raise InputError(f"generators {pair[0]} and {pair[1]} do not commute (counting from 0); {OFFER_GAUGE}")
    if _is_css(paulis):
        return CSSCode(paulis.n, tuple(filter(None, paulis.x_parts)), tuple(filter(None, paulis.z_parts)))
    return StabilizerCode(paulis.n, from_parts(paulis.n, paulis.x_parts, paulis.z_parts))


def subsystem_code(paulis: Paulis) -> SubsystemCode:
    return SubsystemCode(paulis.n, from_parts(paulis.n, paulis.x_parts, paulis.z_parts))


def have_same_group(first: AnyCode, second: AnyCode) -> bool:
    """Whether both are quantum codes, whose generators generate the same Paulis."""
    if not isinstance(first, _QUANTUM) or not isinstance(second, _QUANTUM) or first.n != second.n:
        return False
    rows, other_rows = _generators(first), _generators(second)
    return rank(rows) == rank(other_rows) == rank(rows + other_rows)


def _generators(code: CSSCode | StabilizerCode | SubsystemCode) -> list[int]:
    if isinstance(code, CSSCode):
        return [*map(to_bits, code.hx), *(to_bits(row) << code.n for row in code.hz)]
    return list(map(to_bits, code.gauge if isinstance(code, SubsystemCode) else code.stabilizers))
