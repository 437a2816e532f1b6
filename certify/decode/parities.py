"""Syndromes of many errors at once."""

import ctypes
from itertools import chain

import numpy as np

from certify.algebra.words import Matrix, transpose
from certify.decode.kernel import Bits
from certify.native.loader import Library

_PARITIES = Library("parities")


class Parities:
    """Call it with one error in each row, for the parity of each error on each row of the matrix."""

    def __init__(self, rows: Matrix, n: int) -> None:
        columns = transpose(rows, n)
        self._height, self._width = len(rows), n
        self._starts = np.cumsum([0, *map(len, columns)], dtype=np.int32)
        self._rows = np.fromiter(chain.from_iterable(columns), dtype=np.int32)

    def __call__(self, errors: Bits) -> Bits:
        errors = np.ascontiguousarray(errors, dtype=np.uint8).reshape(len(errors), self._width)
        products = np.empty((len(errors), self._height), dtype=np.uint8)
        _PARITIES.load().multiply(
            ctypes.c_int64(self._height),
            ctypes.c_int64(self._width),
            self._starts.ctypes,
            self._rows.ctypes,
            ctypes.c_int64(len(errors)),
            errors.ctypes,
            products.ctypes,
        )
        return products
