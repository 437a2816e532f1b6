"""Light canonical bases of short CSS codes with few logical qubits: the Python side of `dual_bases.c`."""

import ctypes
from array import array
from typing import NamedTuple

from certify.algebra import gf2
from certify.algebra.words import Matrix, Word
from certify.light_words.sampler import KernelSampler, TableauInput, support_of
from certify.light_words.tags import column_tags
from certify.native.arrays import address
from certify.native.loader import Library

MOST_QUBITS = 127
MOST_LOGICALS = 12
_WORDS = 2
_ROUNDS_PER_QUBIT = 2
_STEPS_PER_MOVE = 150
_DUAL_BASES = Library("dual_bases", Problem=TableauInput)


class LightSide(NamedTuple):
    basis: Matrix
    lightest: Word
    """Of all logicals met."""


def lighten_dual_bases(n: int, checks: tuple[Matrix, Matrix], bases: tuple[Matrix, Matrix]) -> list[LightSide]:
    """For each side, the checks that its logicals obey and its half of a canonical basis.

    The result is no heavier, in total or in its heaviest row.
    """
    k = len(bases[0])
    if not (n <= MOST_QUBITS and 0 < k <= MOST_LOGICALS):
        raise ValueError(f"cannot tabulate the classes of {k} logicals on {n} qubits")
    samplers = [KernelSampler(_few_enough(rows), n) for rows in checks]
    tags = [column_tags(partners, n, [1 << i for i in range(k)]) for partners in reversed(bases)]
    sides = (TableauInput * 2)(*map(KernelSampler.tableau_input, samplers, tags))
    rows = array("Q")
    for word in (*bases[0], (), *bases[1], ()):
        rows.frombytes(gf2.to_bits(word).to_bytes(8 * _WORDS, "little"))
    ceiling = max(map(len, bases[0] + bases[1]))
    if not _DUAL_BASES.load().lighten_dual_bases(
        sides, ctypes.c_void_p(address(rows)), k, ceiling, _ROUNDS_PER_QUBIT * n, _STEPS_PER_MOVE * k * (k - 1)
    ):
        raise MemoryError("not enough memory to lighten the basis")
    words = tuple(support_of(rows[start : start + _WORDS]) for start in range(0, len(rows), _WORDS))
    return [LightSide(words[:k], words[k]), LightSide(words[k + 1 : -1], words[-1])]


def _few_enough(rows: Matrix) -> Matrix:
    if len(rows) <= MOST_QUBITS:
        return rows
    return tuple(rows[index] for index in gf2.pivots(map(gf2.to_bits, rows))[0])
