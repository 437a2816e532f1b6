"""Gaussian elimination of large sparse matrices over GF(2).

A row is a bit row only between its first column's turn and its own as a pivot, so memory follows the fill-in.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from certify.algebra.gf2 import to_bits

Indices = NDArray[np.int32]

# Kernel vectors that are solved for together, one bit each.
_BATCH = 2048


class Elimination:
    """A triangular form of the submatrix on `columns`, which become pivots in the order given wherever they can.

    `pivot_rows` and `pivot_columns` then pick a largest invertible submatrix.
    """

    def __init__(self, rows: Sequence[Sequence[int]], columns: Sequence[int]) -> None:
        self.pivot_rows: list[int] = []
        self.pivot_columns: list[int] = []
        # The first column gets the highest bit, which is the one that Python finds at once.
        self._columns = list(reversed(columns))
        self._places = {column: place for place, column in enumerate(self._columns)}
        self._triangle: list[Indices | int] = []
        self._eliminate([[self._places[column] for column in row if column in self._places] for row in rows])

    @property
    def rank(self) -> int:
        return len(self.pivot_rows)

    def _eliminate(self, rows: list[list[int]]) -> None:
        width = len(self._columns)
        untouched: dict[int, list[int]] = {}
        for index, row in enumerate(rows):
            untouched.setdefault(max(row, default=-1), []).append(index)
        # By highest bit: a bound on the row's weight, its index, and the row.
        active: dict[int, list[tuple[int, int, int]]] = {}
        for place in reversed(range(width)):
            rivals = active.pop(place, [])
            rivals += [(len(rows[index]), index, to_bits(rows[index])) for index in untouched.pop(place, ())]
            if not rivals:
                continue
            bound, chosen, pivot = min(rivals)
            self.pivot_rows.append(chosen)
            self.pivot_columns.append(self._columns[place])
            weight = self._keep(pivot, rows[chosen] if bound == len(rows[chosen]) else None)
            for bound, index, bits in rivals:
                if bits := bits ^ pivot:
                    active.setdefault(bits.bit_length() - 1, []).append((bound + weight, index, bits))

    def _keep(self, pivot: int, unchanged: list[int] | None) -> int:
        """Stores a pivot row in the smaller of its two forms, and gives its weight."""
        weight = pivot.bit_count() if unchanged is None else len(unchanged)
        if unchanged is not None:
            self._triangle.append(np.array(unchanged, dtype=np.int32))
        else:
            self._triangle.append(pivot if 32 * weight > pivot.bit_length() else _ones(pivot))
        return weight

    def kernel_vectors(self, free: Sequence[int]) -> Iterator[list[int]]:
        """For each of these columns, none a pivot, the one kernel vector made of it and of pivot columns."""
        columns = np.array(self._columns, dtype=np.int32)
        for start in range(0, len(free), _BATCH):
            batch = free[start : start + _BATCH]
            used, values = self._substitute(batch)
            for word in range(values.shape[1]):
                places = np.flatnonzero(values[:, word])
                bits = values[places, word]
                for bit in range(min(64, len(batch) - 64 * word)):
                    yield np.sort(columns[used[places[bits >> np.uint64(bit) & np.uint64(1) == 1]]]).tolist()

    def _substitute(self, free: Sequence[int]) -> tuple[NDArray[np.intp], NDArray[np.uint64]]:
        """The places that any of the vectors holds, and for each a bit for every vector."""
        values = np.zeros((len(self._columns), -(-len(free) // 64)), dtype=np.uint64)
        nonzero = np.zeros(len(self._columns), dtype=bool)
        for index, column in enumerate(free):
            values[self._places[column], index // 64] = 1 << index % 64
            nonzero[self._places[column]] = True
        for column, row in zip(reversed(self.pivot_columns), reversed(self._triangle), strict=True):
            places = _ones(row) if isinstance(row, int) else row
            if len(places := places[nonzero[places]]):
                total = np.bitwise_xor.reduce(values[places])
                values[self._places[column]] = total
                nonzero[self._places[column]] = total.any()
        used = np.flatnonzero(nonzero)
        return used, values[used]


def _ones(bits: int) -> Indices:
    octets = np.frombuffer(bits.to_bytes(bits.bit_length() // 8 + 1, "little"), dtype=np.uint8)
    used = np.flatnonzero(octets != 0)
    ones = np.flatnonzero(np.unpackbits(octets[used], bitorder="little"))
    return np.asarray(8 * used[ones >> 3] + (ones & 7), dtype=np.int32)
