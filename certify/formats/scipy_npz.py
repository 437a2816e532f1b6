"""The arrays that `scipy.sparse.save_npz` writes, read without SciPy."""

from collections.abc import Callable

import numpy as np

from certify.errors import InputError
from certify.formats.arrays import Array, from_entries, matrix_shape
from certify.formats.matrix import BinaryMatrix, Repeated, check_entry_count
from certify.formats.text import excerpt

KEYS = frozenset({"format", "shape", "data"})
Parts = Callable[[str], Array | None]
Entries = tuple[Array, Array, Array]


def _indices(parts: Parts, key: str, dimensions: int = 1) -> Array:
    array = parts(key)
    if array is None or array.dtype.kind not in "iu" or (array.size and array.ndim != dimensions):
        raise InputError(f"the sparse matrix has no valid {key!r} array")
    return array.astype(np.int64)


def _compressed(parts: Parts, count: int, length: int) -> tuple[Array, Array]:
    """The major and minor index of each of `count` entries, in `length` compressed rows or columns."""
    starts, minor = _indices(parts, "indptr"), _indices(parts, "indices")
    if len(starts) != length + 1 or starts[0] or np.any(starts[1:] < starts[:-1]) or starts[-1] > count:
        raise InputError("the 'indptr' array of the sparse matrix does not fit its shape and data")
    if len(minor) != count:
        raise InputError("the sparse matrix has unequal numbers of indices and values")
    return np.repeat(np.arange(length), np.diff(starts)), minor[: starts[-1]]


def _coordinates(parts: Parts, data: Array) -> Entries:
    if parts("coords") is None:
        return _indices(parts, "row"), _indices(parts, "col"), data
    coordinates = _indices(parts, "coords", 2)
    if len(coordinates) != 2:
        raise InputError("the sparse matrix has no valid 'coords' array")
    return coordinates[0], coordinates[1], data


def _blocks(parts: Parts, data: Array, height: int) -> Entries:
    """BSR, which `scipy.sparse.kron` returns unasked."""
    count, block_height, block_width = data.shape
    rows, columns = _compressed(parts, count, height // block_height)
    block, row, column = np.nonzero(data[: len(rows)])
    return rows[block] * block_height + row, columns[block] * block_width + column, data[block, row, column]


def _diagonals(parts: Parts, data: Array, shape: tuple[int, int]) -> Entries:
    """DIA, which `scipy.sparse.eye` returns. Each diagonal is padded with values outside the matrix."""
    offsets = _indices(parts, "offsets")
    if len(offsets) != len(data):
        raise InputError("the sparse matrix has unequal numbers of offsets and diagonals")
    diagonals, columns = np.nonzero(data)
    rows = columns - offsets[diagonals]
    inside = (rows >= 0) & (rows < shape[0]) & (columns < shape[1])
    return rows[inside], columns[inside], data[diagonals, columns][inside]


def read(parts: Parts, repeated: Repeated | None) -> BinaryMatrix:
    """`parts` gives each stored array by its key."""
    shape = matrix_shape(tuple(_indices(parts, "shape")[:3].tolist()))
    label, data = parts("format"), parts("data")
    if label is None or data is None or label.size != 1:
        raise InputError("the sparse matrix has no valid 'format' array")
    check_entry_count(data.size)
    layout = label.item()
    layout = layout.decode(errors="replace") if isinstance(layout, bytes) else layout
    if not data.size:
        entries = (np.zeros(0, dtype=np.int64), np.zeros(0, dtype=np.int64), data)
    elif (layout, data.ndim) == ("coo", 1):
        entries = _coordinates(parts, data)
    elif (layout, data.ndim) == ("csr", 1):
        rows, columns = _compressed(parts, len(data), shape[0])
        entries = (rows, columns, data[: len(rows)])
    elif (layout, data.ndim) == ("csc", 1):
        columns, rows = _compressed(parts, len(data), shape[1])
        entries = (rows, columns, data[: len(rows)])
    elif (layout, data.ndim) == ("bsr", 3):
        entries = _blocks(parts, data, shape[0])
    elif (layout, data.ndim) == ("dia", 2):
        entries = _diagonals(parts, data, shape)
    else:
        raise InputError(f"cannot read the sparse layout {excerpt(layout)}: save matrix.tocsr()")
    return from_entries(shape, *entries, repeated)
