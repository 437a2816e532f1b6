"""Light words in the kernel of a binary matrix: the Python side of `stern.c`."""

from __future__ import annotations

import ctypes
from array import array
from collections.abc import Iterable, Sequence

from certify.algebra import gf2
from certify.algebra.words import Word
from certify.native.arrays import SparseRows, address, zeros
from certify.native.loader import Library
from certify.runtime.stop import Stop

_MAX_HALF = 512  # As in stern_step.h.
_MAX_POOL_BYTES = 1 << 25


class TableauInput(ctypes.Structure):
    """`Problem` of tableau.h. What it points to must outlive it."""

    _fields_ = (
        *((name, ctypes.c_int32) for name in ("width", "rows", "columns", "targets")),
        *((name, ctypes.c_void_p) for name in ("row_start", "entries", "column_of", "given_tags", "favoured")),
    )


class _Pool(ctypes.Structure):
    _fields_ = (
        *((name, ctypes.c_int32) for name in ("slots", "words")),
        *((name, ctypes.c_void_p) for name in ("weights", "tags", "supports")),
    )


_STERN = Library("stern", Problem=TableauInput, Pool=_Pool)


def support_of(bit_row: array[int]) -> Word:
    """C holds a bit row as 64-bit numbers, the lowest columns first."""
    return gf2.to_word(int.from_bytes(bit_row, "little"))


def elimination_cost(rows: int, columns: int) -> float:
    """Estimated nanoseconds to reach the first information set of a sparse matrix of full rank."""
    return 50_000 + rows * columns * (1.0 + rows / 900)


def round_cost(rows: int, columns: int, targets: int = 0) -> float:
    """Estimated nanoseconds of each round, for a matrix of full rank."""
    free = columns - rows
    sums = targets * min(free - targets, _MAX_HALF) if targets else min(free // 2, _MAX_HALF) ** 2
    return 1000 + rows * free * (0.9 + rows / 650) + 18.0 * sums


class KernelSampler:
    """Samples the words on `n` columns that meet every row evenly. Calls may run in several threads at once."""

    def __init__(self, rows: Sequence[Word], n: int) -> None:
        if len(rows) > 2 * n:
            rows = [rows[index] for index in gf2.pivots(map(gf2.to_bits, rows))[0]]
        self.n = n
        self._rows = SparseRows(rows)
        self._own_columns = array("i", range(n))

    def light_words(
        self,
        tags: Iterable[int],
        seed: int,
        rounds: int,
        stop: Stop | None = None,
        *,
        count: int = 1,
        max_weight: int | None = None,
        column_of: Sequence[int] | None = None,
        favoured: Iterable[bool] | None = None,
    ) -> list[Word]:
        """Up to `count` words, lightest first. The sums of their columns' tags are nonzero and distinct.

        `column_of` narrows the search: columns with the same number are taken together, and count as one towards
        the weight. `favoured` tilts it towards words that lie mostly in these columns.
        """
        given_tags = array("Q", tags)
        problem = self.tableau_input(given_tags)
        if column_of is not None:
            merged = array("i", column_of)
            problem.column_of, problem.columns = address(merged), max(merged) + 1
        if favoured is not None:
            marks = array("B", map(bool, favoured))
            problem.favoured = address(marks)
        # Spare slots keep light words from pushing each other out of a bucket.
        slots = 1 if count == 1 else min(8 * count, 8 * _MAX_POOL_BYTES // self.n)
        limit = self.n if max_weight is None else max_weight
        weights = array("i", [limit + 1]) * (1 << (slots.bit_length() - 1))
        found = _search(problem, weights, seed, rounds, stop)
        filled = [slot for slot, weight in enumerate(weights) if weight <= limit]
        words = _supports(found, len(weights), sorted(filled, key=weights.__getitem__)[:count])
        return words if column_of is None else [_unmerged(word, column_of) for word in words]

    def light_completions(
        self, weights: Sequence[int], seed: int, rounds: int, stop: Stop | None = None
    ) -> dict[int, Word]:
        """Takes the last `len(weights)` columns as targets, which must be sums of the others.

        For each target i, the lightest set of other columns met that completes it to a word, if below `weights[i]`.
        """
        reached, no_tags = array("i", weights), zeros("Q", self.n)
        problem = self.tableau_input(no_tags)
        problem.targets = len(weights)
        found = _search(problem, reached, seed, rounds, stop)
        lighter = [i for i, weight in enumerate(weights) if reached[i] < weight]
        # The last column of each word is its target.
        return {i: word[:-1] for i, word in zip(lighter, _supports(found, len(weights), lighter), strict=True)}

    def tableau_input(self, tags: array[int]) -> TableauInput:
        """With no columns merged."""
        rows = self._rows
        return TableauInput(self.n, rows.count, self.n, 0, *rows.addresses, address(self._own_columns), address(tags))


def _search(problem: TableauInput, weights: array[int], seed: int, rounds: int, stop: Stop | None) -> array[int]:
    """Lowers `weights` in place, and returns the bit rows of the words that did so, end after end."""
    slots, words = len(weights), problem.columns // 64 + 1
    tags, supports = zeros("Q", slots), zeros("Q", slots * words)
    pool = _Pool(slots, words, address(weights), address(tags), address(supports))
    if not _STERN.load().find_light_words(
        ctypes.byref(problem),
        ctypes.byref(pool),
        ctypes.c_uint64(seed),
        ctypes.c_int64(rounds),
        ctypes.byref(Stop() if stop is None else stop),
    ):
        raise MemoryError("not enough memory to search for light words")
    return supports


def _supports(bit_rows: array[int], slots: int, wanted: list[int]) -> list[Word]:
    size = len(bit_rows) // max(1, slots)
    return [support_of(bit_rows[slot * size : (slot + 1) * size]) for slot in wanted]


def _unmerged(columns: Word, column_of: Sequence[int]) -> Word:
    taken = set(columns)
    return tuple(given for given, column in enumerate(column_of) if column in taken)
