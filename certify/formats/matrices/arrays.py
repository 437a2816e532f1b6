"""Matrices in memory: nested lists, NumPy arrays, and anything with SciPy's `tocoo`."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from certify.errors import InputError
from certify.formats.matrix import (
    BinaryMatrix,
    Repeated,
    check_entry_count,
    check_shape,
    larger_field,
    not_binary,
    repeated_entry,
)

Array = NDArray[Any]
Arrays = dict[str, object]
"""The named values of a NumPy or MATLAB file. An array that is no binary matrix is held as the `InputError` why."""
BLOCK_ENTRIES = 1 << 22
MAX_DENSE_BYTES = 1 << 31


def check_numeric(dtype: np.dtype[Any]) -> None:
    if dtype.kind not in "biuf":
        raise InputError(f"a matrix must hold booleans, integers or floats, and this one holds {dtype.name}")


def matrix_shape(shape: tuple[int, ...]) -> tuple[int, int]:
    """A vector is a single row, and an empty one is no row."""
    if len(shape) not in (1, 2):
        raise InputError(f"expected a matrix, found an array with {len(shape)} dimensions")
    height, width = shape if len(shape) == 2 else (min(shape[0], 1), shape[0])
    check_shape(height, width)
    return height, width


def _check_binary(rows: Array, columns: Array, values: Array) -> None:
    wrong = np.flatnonzero((values != 0) & (np.abs(values) != 1))
    if wrong.size:
        at = wrong[0]
        raise not_binary(f"row {rows[at]}, column {columns[at]} (counting from 0)", values[at])


def _from_places(height: int, width: int, places: Array, signed: int) -> BinaryMatrix:
    """`places` holds row * width + column for each one, in increasing order."""
    bounds = np.searchsorted(places, np.arange(height + 1, dtype=np.int64) * width).tolist()
    columns = (places % max(width, 1)).tolist()
    rows = tuple(tuple(columns[start:end]) for start, end in pairwise(bounds))
    return BinaryMatrix(rows, width if height or width else None, minus_ones=signed)


def from_entries(
    shape: tuple[int, int], rows: Array, columns: Array, values: Array, repeated: Repeated | None
) -> BinaryMatrix:
    """A sparse matrix, whose entries may be unsorted, zero or repeated."""
    height, width = shape
    check_numeric(values.dtype)
    if rows.dtype.kind not in "iu" or columns.dtype.kind not in "iu":
        raise InputError("the row and column indices of a sparse matrix must be integers")
    if not rows.shape == columns.shape == values.shape == (values.size,):
        raise InputError("the sparse matrix has unequal numbers of indices and values")
    if (outside := np.flatnonzero((rows < 0) | (rows >= height) | (columns < 0) | (columns >= width))).size:
        at = outside[0]
        raise InputError(f"row {rows[at]}, column {columns[at]} lies outside the {height} by {width} matrix")
    _check_binary(rows, columns, values)
    signed = int(np.count_nonzero(values < 0))
    places = rows.astype(np.int64) * width + columns.astype(np.int64)
    if repeated == "sum":
        distinct, counts = np.unique(places[values != 0], return_counts=True)
        return _from_places(height, width, distinct[counts % 2 == 1], signed)
    distinct, last, counts = np.unique(places[::-1], return_index=True, return_counts=True)
    if repeated is None and distinct.size < places.size:
        row, column = divmod(int(distinct[np.argmax(counts > 1)]), width)
        raise repeated_entry(f"the entry in row {row}, column {column} (counting from 0)")
    return _from_places(height, width, distinct[values[::-1][last] != 0], signed)


def from_blocks(shape: tuple[int, int], blocks: Iterable[Array], by_column: bool = False) -> BinaryMatrix:
    """A dense matrix, given as consecutive runs of its entries so that it is never in memory whole."""
    height, width = shape
    places = [np.zeros(0, dtype=np.int64)]
    start = ones = signed = 0
    for block in blocks:
        nonzero = block != 0
        ones += int(np.count_nonzero(nonzero))
        check_entry_count(ones)
        offsets = np.flatnonzero(nonzero)
        major, minor = np.divmod(offsets + start, height if by_column else width)
        rows, columns = (minor, major) if by_column else (major, minor)
        _check_binary(rows, columns, block[offsets])
        signed += int(np.count_nonzero(block[offsets] < 0))
        places.append(rows * width + columns)
        start += block.size
    return _from_places(height, width, np.sort(np.concatenate(places)), signed)


def _blocks(array: Array) -> Iterator[Array]:
    step = max(1, BLOCK_ENTRIES // max(1, array.shape[1]))
    for start in range(0, len(array), step):
        yield array[start : start + step].ravel()


def from_object(matrix: Any, repeated: Repeated | None = None) -> BinaryMatrix:
    # A `galois` array shows its field on its class, and a `qldpc` classical code wraps such an array.
    matrix = getattr(matrix, "matrix", matrix)
    if (order := getattr(type(matrix), "order", 2)) != 2:
        raise larger_field("the matrix", f"GF({order})")
    if hasattr(matrix, "tocoo"):
        shape = matrix_shape(matrix.shape)
        check_entry_count(matrix.nnz)
        entries = matrix.tocoo()
        return from_entries(shape, entries.row, entries.col, entries.data, repeated)
    try:
        array = np.asarray(matrix)
        if array.dtype == object and array.ndim:
            array = array.astype(float)
    except (ValueError, TypeError, OverflowError):
        raise InputError("expected rows of equal length that hold 0s and 1s") from None
    if not array.ndim:
        raise InputError(f"expected a matrix, found {type(matrix).__name__}")
    check_numeric(array.dtype)
    shape = matrix_shape(array.shape)
    return from_blocks(shape, _blocks(array.reshape(shape)))


def from_unchecked_sparse(matrix: Any, repeated: Repeated | None) -> BinaryMatrix:
    """A SciPy matrix from a file. SciPy's own loops trust its indices, so they are checked first."""
    try:
        if hasattr(matrix, "check_format"):
            matrix.check_format(full_check=True)
            if np.any(np.diff(matrix.indptr) < 0):
                raise ValueError("indptr must not decrease")
        return from_object(matrix, repeated)
    except InputError:
        raise
    except ValueError as error:
        raise InputError(f"the sparse matrix is not valid ({error})") from None
