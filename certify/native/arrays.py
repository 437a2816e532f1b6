"""Arrays in the form that the C libraries read."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from itertools import accumulate, chain


class SparseRows:
    def __init__(self, rows: Sequence[Sequence[int]]) -> None:
        self.count = len(rows)
        self._starts = array("i", accumulate(map(len, rows), initial=0))
        self._entries = array("i", list(chain.from_iterable(rows)))

    @property
    def addresses(self) -> tuple[int, int]:
        """Of where each row starts, and of the entries."""
        return address(self._starts), address(self._entries)


def address(numbers: array[int]) -> int:
    return numbers.buffer_info()[0]


def zeros(kind: str, count: int) -> array[int]:
    return array(kind, [0]) * count
