"""Bases that the specification asks for, and that a certificate does not hold."""

from __future__ import annotations

from ...verifier.verify import Matrix, Word, to_bits, to_word
from .sums import Span


def systematic_basis(columns: Matrix, pivots: Word, information_set: Word) -> list[list[int]]:
    """For each bit of the information set, the codeword that has that one and otherwise only pivots."""
    span = Span([columns[pivot] for pivot in pivots])
    return [sorted([bit, *(pivots[term] for term in span.terms_of(columns[bit]))]) for bit in information_set]


def canonical_pairs(paulis: Matrix, n: int) -> tuple[list[list[int]], list[list[int]]]:
    """X and Z operators that generate the same group as the Paulis, up to its centre."""

    def swapped(pauli: int) -> int:
        return pauli >> n | (pauli & ((1 << n) - 1)) << n

    def is_odd(bits: int) -> bool:
        return bits.bit_count() % 2 == 1

    left = [to_bits(pauli) for pauli in paulis]
    xs, zs = [], []
    while left:
        x = left.pop()
        against_x = swapped(x)
        z = next((pauli for pauli in reversed(left) if is_odd(pauli & against_x)), None)
        if z is None:
            continue
        against_z = swapped(z)
        left = [pauli ^ (x * is_odd(pauli & against_z)) ^ (z * is_odd(pauli & against_x)) for pauli in left]
        left = [pauli for pauli in left if pauli]
        xs.append(to_word(x))
        zs.append(to_word(z))
    return xs, zs
