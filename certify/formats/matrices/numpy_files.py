"""NumPy's `.npy` and `.npz`. Every header is checked before its data is read, and nothing is ever unpickled."""

import math
import tokenize
import warnings
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import IO, Any

import numpy as np

from certify.algebra.words import Matrix, to_dense
from certify.codes.limits import MAX_ONES
from certify.errors import InputError
from certify.formats.matrices.arrays import (
    BLOCK_ENTRIES,
    MAX_DENSE_BYTES,
    Array,
    Arrays,
    check_numeric,
    from_blocks,
    from_unchecked_sparse,
    matrix_shape,
)
from certify.formats.matrix import BinaryMatrix, Repeated, check_entry_count, naming
from certify.formats.text import excerpt

SAVE_AGAIN = (
    "pickled Python objects are never loaded, because they can run code: save dense arrays with "
    "numpy.savez(file, hx=hx, hz=hz), after hx = hx.toarray() if they are sparse, "
    "or each sparse matrix with scipy.sparse.save_npz"
)
_MAX_HEADER_BYTES = 10_000
_MAX_ITEM_BYTES = 16
_MAX_TEXT_ARRAY_BYTES = 1 << 28
_SPARSE_KEYS = frozenset({"format", "shape", "data"})
_INDEX_KEYS = ("shape", "indices", "indptr", "row", "col", "coords", "offsets")


@dataclass(frozen=True)
class _ArrayHeader:
    shape: tuple[int, ...]
    by_column: bool
    dtype: np.dtype[Any]


class _HeaderStream:
    """NumPy reads as many bytes as a header claims to have, and only then compares that with its own limit."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream = stream

    def read(self, size: int = -1, /) -> bytes:
        if not 0 <= size <= _MAX_HEADER_BYTES:
            raise ValueError("the header is too long")
        return self._stream.read(size)


def _read_header(stream: IO[bytes]) -> _ArrayHeader:
    try:
        major, _ = np.lib.format.read_magic(stream)
        reader = np.lib.format.read_array_header_1_0 if major == 1 else np.lib.format.read_array_header_2_0
        with warnings.catch_warnings(action="ignore"):  # Files from Python 2 cause a warning.
            header = _ArrayHeader(*reader(_HeaderStream(stream)))
    except (ValueError, TypeError, SyntaxError, RecursionError, tokenize.TokenError):
        raise InputError("the array's header is damaged") from None
    if header.dtype.hasobject:
        raise InputError(SAVE_AGAIN)
    if any(length < 0 for length in header.shape):
        raise InputError("the array's header is damaged")
    return header


def _read_values(stream: IO[bytes], dtype: np.dtype[Any], count: int) -> Array:
    data = stream.read(count * dtype.itemsize)
    if len(data) < count * dtype.itemsize:
        raise InputError("the array is cut short")
    return np.frombuffer(data, dtype=dtype)


def read_npy(stream: IO[bytes]) -> BinaryMatrix:
    header = _read_header(stream)
    check_numeric(header.dtype)
    shape = matrix_shape(header.shape)
    count = math.prod(shape)
    if (size := count * header.dtype.itemsize) > MAX_DENSE_BYTES:
        raise InputError(f"the dense array takes {size:,} bytes; the limit is {MAX_DENSE_BYTES:,}, so save it sparse")

    def blocks() -> Iterator[Array]:
        for start in range(0, count, BLOCK_ENTRIES):
            yield _read_values(stream, header.dtype, min(BLOCK_ENTRIES, count - start))

    return from_blocks(shape, blocks(), header.by_column)


def _check_sparse_part(stream: IO[bytes], key: str) -> None:
    """SciPy would allocate whatever a header claims."""
    header = _read_header(stream)
    count = math.prod(header.shape)
    if count > 2 * MAX_ONES:
        raise InputError(f"the array has {count:,} entries; the limit for a sparse matrix is {MAX_ONES:,}")
    if header.dtype.kind not in "biufSU" or not 0 < header.dtype.itemsize <= _MAX_ITEM_BYTES:
        raise InputError(f"a sparse binary matrix cannot hold {header.dtype.name}")
    if key in _INDEX_KEYS and header.dtype.kind not in "iu" and count:
        raise InputError("the sizes and indices of a sparse matrix must be integers")
    if key == "data":
        check_entry_count(count)
    if key == "shape":
        matrix_shape(tuple(_read_values(stream, header.dtype, min(count, 3)).tolist()))


def _read_sparse(stream: IO[bytes], repeated: Repeated | None) -> BinaryMatrix:
    import scipy.sparse

    stream.seek(0)
    try:
        matrix = scipy.sparse.load_npz(stream)
    except (ValueError, TypeError, KeyError, IndexError, AttributeError, ArithmeticError, NotImplementedError) as error:
        raise InputError(f"the sparse matrix is not valid ({error})") from None
    return from_unchecked_sparse(matrix, repeated)


def _read_member(stream: IO[bytes]) -> object:
    """A matrix, or else a number or some strings. Anything else gives the reason why it is none of these."""
    try:
        header = _read_header(stream)
        count, is_text = math.prod(header.shape), header.dtype.kind in "SU" and len(header.shape) < 2
        if (is_text or not header.shape) and 0 < count * header.dtype.itemsize <= _MAX_TEXT_ARRAY_BYTES:
            values = _read_values(stream, header.dtype, count).reshape(header.shape)
            return (values.astype(str) if is_text else values).tolist()
        stream.seek(0)
        return read_npy(stream)
    except InputError as error:
        return error


def _read_archive(archive: zipfile.ZipFile, file: IO[bytes], repeated: Repeated | None) -> Arrays:
    members = {member.removesuffix(".npy"): member for member in archive.namelist()}
    if not any(member.endswith(".npy") for member in members.values()):
        raise InputError("the zip file holds no NumPy arrays: unpack it, or save a spreadsheet as CSV")
    arrays: Arrays = {}
    is_sparse = members.keys() >= _SPARSE_KEYS
    for key, member in members.items():
        with naming(f"the array {excerpt(key)}"), archive.open(member) as stream:
            if is_sparse and key in (*_SPARSE_KEYS, *_INDEX_KEYS, "_is_array"):
                _check_sparse_part(stream, key)
            else:
                arrays[key] = _read_member(stream)
    return {"": _read_sparse(file, repeated)} | arrays if is_sparse else arrays


def read_npz(stream: IO[bytes], repeated: Repeated | None) -> Arrays:
    """A SciPy matrix has the empty name."""
    try:
        with zipfile.ZipFile(stream) as archive:
            for member in archive.infolist():
                # The other methods unpack a whole block at once, however little of it is asked for.
                if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) or member.flag_bits & 1:
                    raise InputError("the zip file is encrypted, or compressed in a way that NumPy does not write")
            return _read_archive(archive, stream, repeated)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError, OverflowError):
        raise InputError("the .npz file is damaged or cut short") from None


def _check_dense_size(rows: Matrix, n: int) -> None:
    if len(rows) * n > MAX_DENSE_BYTES:
        raise InputError(f"a dense {len(rows):,} by {n:,} matrix is too large to read back: export to .mtx")


def write_npz(stream: IO[bytes], matrices: Mapping[str, Matrix], n: int) -> None:
    for rows in matrices.values():
        _check_dense_size(rows, n)
    arrays: dict[str, Any] = {key: to_dense(rows, n) for key, rows in matrices.items()}
    np.savez_compressed(stream, **arrays)


def write_npy(stream: IO[bytes], rows: Matrix, n: int) -> None:
    _check_dense_size(rows, n)
    np.save(stream, to_dense(rows, n))
