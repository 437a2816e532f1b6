"""Symmetries of small Tanner graphs, found sooner than igraph would load: the Python side of `refinement.c`."""

import ctypes

from certify.algebra.words import Matrix
from certify.distance.symmetry.permutations import GraphSymmetries, few_generators
from certify.distance.tuning import DEFAULT_TUNING, Tuning
from certify.native.arrays import SparseRows, address, zeros
from certify.native.loader import Library

# The tables of refinement.c have room for no more.
MOST_COLUMNS = 255
# As in refinement.c.
_GIVEN_UP = -1


class _Graph(ctypes.Structure):
    _fields_ = (
        *((name, ctypes.c_int32) for name in ("columns", "rows", "first_rows")),
        *((name, ctypes.c_void_p) for name in ("row_start", "entries")),
    )


_REFINEMENT = Library("refinement", Graph=_Graph)


def small_symmetries(n: int, first: Matrix, second: Matrix, tuning: Tuning = DEFAULT_TUNING) -> GraphSymmetries | None:
    """Unchecked permutations that keep both sets of rows, and one that swaps them. None if the graph is too hard."""
    if not 0 < n <= MOST_COLUMNS:
        return None
    rows = SparseRows(first + second)
    generators, exchange = zeros("i", n * n), zeros("i", n)
    count = _REFINEMENT.load().find_small_symmetries(
        ctypes.byref(_Graph(n, rows.count, len(first), *rows.addresses)),
        ctypes.c_int64(tuning.refinement_steps),
        ctypes.c_void_p(address(generators)),
        ctypes.c_void_p(address(exchange)),
    )
    if count == _GIVEN_UP:
        return None
    found = (tuple(generators[index * n : (index + 1) * n]) for index in range(count))
    return few_generators(found, n), None if exchange[0] < 0 else tuple(exchange)
