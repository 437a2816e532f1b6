"""Bases that the specification asks for, and that a certificate does not hold."""

from __future__ import annotations

from functools import reduce
from operator import xor

from ...verifier.verify import Matrix, Word, paced, to_bits, to_word, transpose
from .sums import Span


def systematic_basis(columns: Matrix, pivots: Word, information_set: Word) -> list[list[int]]:
    """For each bit of the information set, the codeword that has that one and otherwise only pivots."""
    span = Span([columns[pivot] for pivot in pivots])
    return [sorted([bit, *(pivots[term] for term in span.terms_of(columns[bit]))]) for bit in information_set]


def canonical_pairs(paulis: Matrix, n: int) -> tuple[list[list[int]], list[list[int]]]:
    """X and Z operators that generate the same group as the Paulis, up to its centre.

    Gram-Schmidt. It keeps track of which Paulis anticommute, so that a pair touches only those that it must change.
    """
    holders = [to_bits(column) for column in transpose(paulis, 2 * n)]
    against = [reduce(xor, (holders[(bit + n) % (2 * n)] for bit in pauli), 0) for pauli in paulis]
    operators = [to_bits(pauli) for pauli in paulis]
    xs, zs = [], []
    for first in paced(range(len(paulis))):
        if not against[first]:
            continue
        second = against[first].bit_length() - 1
        x, z, against_x, against_z = operators[first], operators[second], against[first], against[second]
        for changed, added, against_added in ((against_z, x, against_x), (against_x, z, against_z)):
            for index in to_word(changed):
                operators[index] ^= added
                against[index] ^= against_added
        xs.append(to_word(x))
        zs.append(to_word(z))
    return xs, zs
