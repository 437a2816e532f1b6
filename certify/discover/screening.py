"""Draws solutions of stage 1 and keeps those that pass the filters of screen.c."""

import ctypes
from dataclasses import dataclass
from functools import cache
from itertools import combinations, permutations

import numpy as np
from numpy.typing import NDArray

from certify.discover.congruences import Integers, Solutions
from certify.native.loader import Library

# Sums of two lists of this many random solutions are pairwise independent, and far cheaper than fresh draws.
_SUMMANDS = 512
# Terms of minors that one call may add up. It keeps a batch short when few candidates pass.
_TERM_BUDGET = 2**24
_NO_LIMIT = 2**30


class _ScreenInput(ctypes.Structure):
    _fields_ = (
        *((name, ctypes.c_int32) for name in ("rows", "blocks", "size", "distance", "monomial", "max_basis_weight")),
        *((name, ctypes.c_int32) for name in ("order_count", "set_count", "word_count", "split_count")),
        *((name, ctypes.c_void_p) for name in ("symbols", "orders", "sets", "words", "joined")),
    )


_SCREEN = Library("screen", Problem=_ScreenInput)


@dataclass(frozen=True, eq=False)
class Screened:
    """`shifts[i]` is E above D. Two candidates have one key when they differ by the order of block rows and columns,
    their shifts, a unit multiplying all exponents, conjugation or an exchange of X and Z."""

    shifts: NDArray[np.int16]
    keys: NDArray[np.uint64]
    drawn: int
    with_girth: int
    with_unit: int


@cache
def _tables(rows: int, width: int) -> tuple[NDArray[np.int32], ...]:
    sets = {columns: index for index, columns in enumerate(combinations(range(width), rows))}
    words = {columns: index for index, columns in enumerate(combinations(range(width), rows + 1))}
    subsets = [[sets[subset] for subset in combinations(word, rows)] for word in words]
    joined = [[words.get(tuple(sorted((*columns, extra))), -1) for extra in range(width)] for columns in sets]
    return tuple(
        np.array(table, dtype=np.int32) for table in (list(permutations(range(rows))), list(sets), subsets, joined)
    )


def screen(
    solutions: Solutions,
    coefficients: Integers,
    source: np.random.PCG64,
    room: int,
    distance: int,
    monomial: bool = False,
    max_seed_weight: int | None = None,
) -> Screened:
    """Up to `room` solutions with girth 6, a unit g on some column sets, and no cofactor word below `distance`.

    With `monomial`, g must have one term, and the cofactor seeds of those column sets must meet `max_seed_weight`.
    """
    rows, width = len(coefficients) // 2, coefficients.shape[1]
    symbols = np.ascontiguousarray(coefficients, dtype=np.uint8)
    orders, sets, words, _ = tables = _tables(rows, width)
    problem = _ScreenInput(
        *(rows, width, solutions.modulus, distance, monomial, min(max_seed_weight or _NO_LIMIT, _NO_LIMIT)),
        *(len(orders), len(sets), len(words), 0),
        symbols.ctypes.data,
        *(table.ctypes.data for table in tables),
    )
    first, second = (solutions.sample(_SUMMANDS, source).astype(np.int16) for _ in range(2))
    shifts = np.empty((room, 2 * rows, width), dtype=np.int16)
    keys, tally = np.empty(room, dtype=np.uint64), np.zeros(4, dtype=np.int64)
    budget = max(1, _TERM_BUDGET // (2 * len(sets) * len(orders)))
    if not _SCREEN.load().screen(
        ctypes.byref(problem),
        first.ctypes,
        second.ctypes,
        _SUMMANDS,
        room,
        budget,
        shifts.ctypes,
        keys.ctypes,
        tally.ctypes,
    ):
        raise MemoryError
    drawn, with_girth, with_unit, passed = map(int, tally)
    return Screened(shifts[:passed], keys[:passed], drawn, with_girth, with_unit)
