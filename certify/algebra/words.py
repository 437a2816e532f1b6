"""Sparse binary vectors and matrices, held as the places of their ones."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import chain
from operator import xor
from typing import TYPE_CHECKING

from certify.algebra.gf2 import to_bits, to_word

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Word = tuple[int, ...]
"""The columns where a binary vector is 1, in increasing order."""
Matrix = tuple[Word, ...]
Sums = Sequence[tuple[int, ...]]
"""Each entry lists rows of some matrix, and stands for their sum."""

# Rows whose products with another row are found together, one bit each.
_BATCH = 4096
_LONG_SUM = 8


def transpose(rows: Sequence[Word], width: int) -> Matrix:
    """For each column, the rows that hold it."""
    columns: list[list[int]] = [[] for _ in range(width)]
    for index, row in enumerate(rows):
        for column in row:
            columns[column].append(index)
    return tuple(map(tuple, columns))


def to_dense(rows: Sequence[Word], width: int) -> NDArray[np.uint8]:
    import numpy as np

    array = np.zeros((len(rows), width), dtype=np.uint8)
    for index, row in enumerate(rows):
        array[index, list(row)] = 1
    return array


def column_weights(rows: Sequence[Word], width: int) -> list[int]:
    counts = Counter(chain.from_iterable(rows))
    return [counts[column] for column in range(width)]


def sum_rows(rows: Sequence[Word], indices: Iterable[int]) -> Word:
    total: set[int] = set()
    for index in indices:
        total.symmetric_difference_update(rows[index])
    return tuple(sorted(total))


def all_sums(rows: Sequence[Word], sums: Sums) -> Matrix:
    """`sum_rows` of each. Long sums, such as those that unscramble dense checks, are made on bit rows."""
    if sum(map(len, sums)) <= _LONG_SUM * len(sums):
        return tuple(sum_rows(rows, indices) for indices in sums)
    bits = list(map(to_bits, rows))
    return tuple(to_word(reduce(xor, map(bits.__getitem__, indices), 0)) for indices in sums)


def wrong_product(left: Matrix, right: Matrix, n: int, identity: bool) -> tuple[int, int] | None:
    """A place where left · rightᵀ differs from the identity matrix, or from zero."""
    for start in range(0, len(right), _BATCH):
        columns = [0] * n
        for offset, row in enumerate(right[start : start + _BATCH]):
            bit = 1 << offset
            for qubit in row:
                columns[qubit] |= bit
        for index, row in enumerate(left):
            errors = 1 << index - start if identity and 0 <= index - start < _BATCH else 0
            for qubit in row:
                errors ^= columns[qubit]
            if errors:
                return index, start + (errors & -errors).bit_length() - 1
    return None
