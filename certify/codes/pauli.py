"""Pauli operators on n qubits, as words below 2n: q stands for X on qubit q, n + q for Z, and both for Y.

Signs are not kept, since no distance depends on them.
"""

from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from functools import reduce
from operator import xor

from certify.algebra import gf2
from certify.algebra.words import Matrix, Word, transpose, wrong_product


def from_parts(n: int, x_parts: Iterable[Word], z_parts: Iterable[Word]) -> Matrix:
    """The operators with X or Y on the qubits of each X part, and Z or Y on those of its Z part."""
    return tuple((*x_part, *(n + qubit for qubit in z_part)) for x_part, z_part in zip(x_parts, z_parts, strict=True))


def to_parts(n: int, pauli: Word) -> tuple[Word, Word]:
    middle = bisect_left(pauli, n)
    return pauli[:middle], tuple(entry - n for entry in pauli[middle:])


def swap_parts(n: int, paulis: Iterable[Word]) -> Matrix:
    """X and Z exchanged. An operator anticommutes with another when it meets the swapped one oddly."""
    parts = [to_parts(n, pauli) for pauli in paulis]
    return from_parts(n, (z_part for _, z_part in parts), (x_part for x_part, _ in parts))


def letters(n: int, pauli: Word) -> dict[int, str]:
    """X, Y or Z for each qubit that the operator acts on, in order."""
    x_part, z_part = map(set, to_parts(n, pauli))
    return {qubit: "IXZY"[(qubit in x_part) + 2 * (qubit in z_part)] for qubit in sorted(x_part | z_part)}


def supports(n: int, paulis: Iterable[Sequence[int]]) -> Matrix:
    """The qubits that each operator acts on."""
    return tuple(tuple(sorted({entry % n for entry in pauli})) for pauli in paulis)


def from_letters(n: int, acting: Mapping[int, str]) -> Word:
    x_part = sorted(qubit for qubit, letter in acting.items() if letter in "XY")
    z_part = sorted(qubit for qubit, letter in acting.items() if letter in "YZ")
    return (*x_part, *(n + qubit for qubit in z_part))


def weight(n: int, pauli: Word) -> int:
    return len({entry % n for entry in pauli})


def dense_string(n: int, pauli: Word) -> str:
    """As in XZZXI."""
    acting = letters(n, pauli)
    return "".join(acting.get(qubit, "I") for qubit in range(n))


def sparse_string(n: int, pauli: Word) -> str:
    """As in X0 Z1 Z2 X3."""
    return " ".join(f"{letter}{qubit}" for qubit, letter in letters(n, pauli).items()) or "I"


def commutation_rows(n: int, paulis: Sequence[Word]) -> list[int]:
    """For each operator, a bit for each of the operators that it anticommutes with."""
    holders = [gf2.to_bits(column) for column in transpose(swap_parts(n, paulis), 2 * n)]
    return [reduce(xor, map(holders.__getitem__, pauli), 0) for pauli in paulis]


def anticommuting_pair(n: int, paulis: Matrix) -> tuple[int, int] | None:
    pair = wrong_product(paulis, swap_parts(n, paulis), 2 * n, identity=False)
    return None if pair is None else (min(pair), max(pair))
