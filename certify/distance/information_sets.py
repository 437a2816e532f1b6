"""Light words in the kernel of a binary matrix: the Python side of `stern.c`."""

import ctypes
from collections.abc import Sequence
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from certify.algebra import gf2
from certify.codes.css import Word
from certify.native import load_library

Indices = NDArray[np.int32]
Tags = NDArray[np.uint64]
Mask = NDArray[np.bool_]

_MAX_HALF = 512  # As in stern.c.
_MAX_POOL_BYTES = 1 << 25


class _Problem(ctypes.Structure):
    _fields_ = (
        *((name, ctypes.c_int32) for name in ("qubits", "rows", "columns", "targets")),
        *((name, ctypes.c_void_p) for name in ("row_start", "entries", "column_of", "qubit_tags", "favoured")),
    )


class _Pool(ctypes.Structure):
    _fields_ = (
        *((name, ctypes.c_int32) for name in ("slots", "words")),
        *((name, ctypes.c_void_p) for name in ("weights", "tags", "supports")),
    )


def random_tags(count: int) -> Tags:
    """The same nonzero 64-bit numbers on every call. A given sum of them is zero with probability 2⁻⁶⁴."""
    return np.random.PCG64(0).random_raw(count)


def elimination_cost(rows: int, columns: int) -> float:
    """Estimated nanoseconds to reach the first information set of a sparse matrix of full rank."""
    return 50_000 + rows * columns * (1.0 + rows / 900)


def round_cost(rows: int, columns: int, targets: int = 0) -> float:
    """Estimated nanoseconds of each round, for a matrix of full rank."""
    free = columns - rows
    sums = targets * min(free - targets, _MAX_HALF) if targets else min(free // 2, _MAX_HALF) ** 2
    return 1000 + rows * free * (0.9 + rows / 650) + 18.0 * sums


class KernelSampler:
    """Samples the words on `n` qubits that meet every row evenly. Calls may run in several threads at once."""

    def __init__(self, rows: Sequence[Word], n: int) -> None:
        if len(rows) > 2 * n:
            rows = [rows[index] for index in gf2.pivots(map(gf2.to_bits, rows))[0]]
        self._n = n
        self._row_start = np.cumsum([0, *map(len, rows)], dtype=np.int32)
        self._entries = np.fromiter(chain.from_iterable(rows), np.int32)

    def light_words(
        self,
        tags: Tags,
        seed: int,
        rounds: int,
        stop: ctypes.c_int | None = None,
        *,
        count: int = 1,
        max_weight: int | None = None,
        column_of: Indices | None = None,
        favoured: Mask | None = None,
    ) -> list[Word]:
        """Up to `count` words, lightest first. The sums of their qubits' tags are nonzero and distinct.

        `column_of` narrows the search: qubits with the same number are taken together, and count as one towards the
        weight. `favoured` tilts it towards words that lie mostly in these columns.
        """
        if column_of is None:
            column_of = np.arange(self._n, dtype=np.int32)
        # Spare slots keep light words from pushing each other out of a bucket.
        slots = 1 if count == 1 else min(8 * count, 8 * _MAX_POOL_BYTES // self._n)
        limit = self._n if max_weight is None else max_weight
        weights = np.full(1 << (slots.bit_length() - 1), limit + 1, np.int32)
        supports = self._search(tags, column_of, favoured, weights, 0, seed, rounds, stop)
        lightest = np.argsort(weights, kind="stable")[:count]
        return [_support(supports[slot], column_of) for slot in lightest if weights[slot] <= limit]

    def light_completions(
        self, weights: Sequence[int], seed: int, rounds: int, stop: ctypes.c_int | None = None
    ) -> dict[int, Word]:
        """Takes the last `len(weights)` qubits as targets, whose columns must be sums of the others.

        For each target i, the lightest set of other qubits met that completes it to a word, if below `weights[i]`.
        """
        column_of = np.arange(self._n, dtype=np.int32)
        reached = np.array(weights, np.int32)
        tags = np.zeros(self._n, np.uint64)
        supports = self._search(tags, column_of, None, reached, len(weights), seed, rounds, stop)
        others = column_of[: self._n - len(weights)]
        return {i: _support(supports[i], others) for i, weight in enumerate(weights) if reached[i] < weight}

    def _search(
        self,
        tags: Tags,
        column_of: Indices,
        favoured: Mask | None,
        weights: Indices,
        targets: int,
        seed: int,
        rounds: int,
        stop: ctypes.c_int | None,
    ) -> Tags:
        """Lowers `weights` in place, and returns the bit rows of the words that did so."""
        columns = int(column_of.max()) + 1
        supports = np.zeros((len(weights), columns // 64 + 1), "<u8")
        slot_tags = np.zeros(len(weights), np.uint64)
        inputs = (self._row_start, self._entries, column_of, tags)
        problem = _Problem(self._n, len(self._row_start) - 1, columns, targets, *(part.ctypes.data for part in inputs))
        problem.favoured = None if favoured is None else favoured.ctypes.data
        pool = _Pool(*supports.shape, *(part.ctypes.data for part in (weights, slot_tags, supports)))
        if not load_library("certify.distance._stern").find_light_words(
            ctypes.byref(problem),
            ctypes.byref(pool),
            ctypes.c_uint64(seed),
            ctypes.c_int64(rounds),
            ctypes.byref(ctypes.c_int() if stop is None else stop),
        ):
            raise MemoryError("not enough memory to search for light words")
        return supports


def _support(bits: Tags, column_of: Indices) -> Word:
    return tuple(np.flatnonzero(np.unpackbits(bits.view(np.uint8), bitorder="little")[column_of]).tolist())
