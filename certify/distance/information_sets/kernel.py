"""The Python side of `native/collisions.c`."""

import ctypes
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from certify.algebra import gf2
from certify.algebra.words import Word
from certify.distance.information_sets.orders import SiteOrder
from certify.distance.information_sets.sites import Sites
from certify.native.loader import Library
from certify.runtime.stop import Stop


class WindowBatch(NamedTuple):
    """One share of the heads, for each of a range of starts."""

    limit: int
    head: int
    tail: int
    first_start: int
    last_start: int
    share: int
    shares: int


class _CodeInput(ctypes.Structure):
    _fields_ = (
        *((name, ctypes.c_int32) for name in ("sites", "cycle", "checks")),
        *((name, ctypes.c_int32) for name in ("syndrome_words", "observable_words", "plane_words")),
        ("first_symbol", ctypes.c_void_p),
        ("vectors", ctypes.c_void_p),
    )


class _BatchInput(ctypes.Structure):
    _fields_ = tuple((name, ctypes.c_int32) for name in (*WindowBatch._fields, "upper"))


_COLLISIONS = Library("collisions", Code=_CodeInput, Batch=_BatchInput)


def _words_for(bits: int) -> int:
    return (bits + 63) // 64


class CollisionKernel:
    """Scans the windows of one order. Threads may share it, and it pickles for workers with other CPUs."""

    def __init__(self, sites: Sites, order: SiteOrder) -> None:
        problem = sites.problem
        checks = list(sites.check_space.rows.values())
        observables = list(gf2.Echelon(map(gf2.to_bits, problem.observables)).rows.values())
        self._symbols = [sites.symbols[site] for site in order.cycle + order.spare]
        self._first_symbol = np.array([0, *accumulate(map(len, self._symbols))], np.int32)
        columns = [column for symbols in self._symbols for column in symbols]

        planes = np.zeros((2, len(columns), sites.count), np.uint8)
        for place, symbols in enumerate(self._symbols):
            for which in range(len(symbols)):
                planes[:, self._first_symbol[place] + which, place] = (which + 1) & 1, (which + 1) >> 1
        parts = [_unpack(checks, problem.width).T[columns], _unpack(observables, problem.width).T[columns], *planes]
        self._vectors = np.ascontiguousarray(np.hstack([_pack(part) for part in parts]))
        words = map(_words_for, (len(checks), len(observables), sites.count))
        self._sizes = (sites.count, len(order.cycle), len(checks), *words)

    def seed_dimensions(self, starts: int) -> NDArray[np.int32]:
        """For each start and each size of window, the dimension of the words outside it that pass the checks."""
        code = self._code()
        dimensions = np.zeros((starts, code.cycle + 1), np.int32)
        if _COLLISIONS.load().count_seeds(ctypes.byref(code), starts, ctypes.c_void_p(dimensions.ctypes.data)):
            raise MemoryError("not enough memory to find information sets")
        return dimensions

    def scan(self, batch: WindowBatch, upper: int, stop: Stop | None = None) -> Word | None:
        """The first of the lightest logicals that the batch meets, if it is lighter than `upper`."""
        code, stop = self._code(), Stop() if stop is None else stop
        planes = (ctypes.c_uint64 * (2 * code.plane_words))()
        weight = _COLLISIONS.load().scan_batch(*map(ctypes.byref, (code, _BatchInput(*batch, upper), stop)), planes)
        if weight < 0:
            raise MemoryError("not enough memory for the table of an information set")
        if weight == upper:
            return None
        high, low = divmod(sum(word << 64 * index for index, word in enumerate(planes)), 1 << 64 * code.plane_words)
        values = ((place, (low >> place & 1) + 2 * (high >> place & 1)) for place in gf2.to_word(low | high))
        return tuple(sorted(self._symbols[place][value - 1] for place, value in values))

    def _code(self) -> _CodeInput:
        return _CodeInput(*self._sizes, self._first_symbol.ctypes.data, self._vectors.ctypes.data)


def _unpack(rows: list[int], width: int) -> NDArray[np.uint8]:
    size = (width + 7) // 8
    packed = np.frombuffer(b"".join(row.to_bytes(size, "little") for row in rows), np.uint8).reshape(len(rows), size)
    return np.unpackbits(packed, axis=1, count=width, bitorder="little")


def _pack(bits: NDArray[np.uint8]) -> NDArray[np.uint64]:
    padded = np.zeros((len(bits), 64 * _words_for(bits.shape[1])), np.uint8)
    padded[:, : bits.shape[1]] = bits
    return np.packbits(padded, axis=1, bitorder="little").view("<u8").astype(np.uint64)
