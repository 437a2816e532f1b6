"""Light logicals of sparse problems, with the help of null words: the Python side of `descents.c`."""

import ctypes

from certify.algebra.words import Matrix, Word, transpose
from certify.light_words.logicals import LogicalSampler
from certify.light_words.sampler import TableauInput, support_of
from certify.native.arrays import SparseRows, address, zeros
from certify.native.loader import Library
from certify.runtime.stop import Stop

COST_IN_PLAIN_ROUNDS = 2
"""Of one round, with its descents."""
_NANOSECONDS_PER_STEP = 4


class _NullWords(ctypes.Structure):
    _fields_ = (
        ("count", ctypes.c_int32),
        *((name, ctypes.c_void_p) for name in ("row_start", "columns", "column_start", "rows")),
    )


_DESCENTS = Library("descents", Problem=TableauInput, NullWords=_NullWords)


class DescendingSampler:
    """Calls may run in several threads at once."""

    def __init__(self, sampler: LogicalSampler, null_words: Matrix) -> None:
        self._sampler = sampler
        self._null_words = SparseRows(null_words)
        self._holding = SparseRows(transpose(null_words, sampler.kernel.n))

    def lightest(self, seed: int, rounds: int, stop: Stop | None = None) -> Word | None:
        sampler = self._sampler
        null_words = _NullWords(self._null_words.count, *self._null_words.addresses, *self._holding.addresses)
        best = zeros("Q", sampler.kernel.n // 64 + 1)
        if not _DESCENTS.load().find_by_descents(
            ctypes.byref(sampler.kernel.tableau_input(sampler.tags)),
            ctypes.byref(null_words),
            ctypes.c_void_p(address(best)),
            ctypes.c_uint64(seed),
            ctypes.c_int64(rounds),
            ctypes.c_int64(int(sampler.round_cost / _NANOSECONDS_PER_STEP)),
            ctypes.byref(Stop() if stop is None else stop),
        ):
            raise MemoryError("not enough memory to search for light words")
        return support_of(best) or None
