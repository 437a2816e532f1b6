"""NumPy's `.npy` and `.npz`. Every header is checked before its data is read, and nothing is ever unpickled."""

import math
import tokenize
import warnings
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import IO, Any

import numpy as np

from certify.codes.css import MAX_ONES, Matrix
from certify.errors import InputError
from certify.formats import scipy_npz
from certify.formats.arrays import (
    BLOCK_ENTRIES,
    MAX_DENSE_BYTES,
    Array,
    check_numeric,
    from_blocks,
    matrix_shape,
    to_dense,
)
from certify.formats.assemble import assemble, keys_by_role
from certify.formats.matrix import BinaryMatrix, Repeated, Role, naming
from certify.formats.source import Source
from certify.formats.text import excerpt

NPY_MAGIC = b"\x93NUMPY"
ZIP_MAGIC = (b"PK\x03\x04", b"PK\x05\x06")
SAVE_AGAIN = (
    "pickled Python objects are never loaded, because they can run code: save dense arrays with "
    "numpy.savez(file, hx=hx, hz=hz), after hx = hx.toarray() if they are sparse, "
    "or each sparse matrix with scipy.sparse.save_npz"
)
_MAX_HEADER_BYTES = 10_000
_MAX_ITEM_BYTES = 16


@dataclass(frozen=True)
class _Header:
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


def _read_header(stream: IO[bytes]) -> _Header:
    try:
        major, _ = np.lib.format.read_magic(stream)
        reader = np.lib.format.read_array_header_1_0 if major == 1 else np.lib.format.read_array_header_2_0
        with warnings.catch_warnings(action="ignore"):  # Files from Python 2 cause a warning.
            header = _Header(*reader(_HeaderStream(stream)))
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


def _read_whole(stream: IO[bytes]) -> Array:
    """One of the arrays that make up a sparse matrix."""
    header = _read_header(stream)
    count = math.prod(header.shape)
    if count > 2 * MAX_ONES:
        raise InputError(f"the array has {count:,} entries; the limit for a sparse matrix is {MAX_ONES:,}")
    if header.dtype.kind not in "biufSU" or not 0 < header.dtype.itemsize <= _MAX_ITEM_BYTES:
        raise InputError(f"a sparse binary matrix cannot hold {header.dtype.name}")
    values = _read_values(stream, header.dtype, count)
    return values.reshape(header.shape, order="F" if header.by_column else "C") if count else values


def _read_archive(archive: zipfile.ZipFile, name: str, repeated: Repeated | None) -> Source | BinaryMatrix:
    members = {member.removesuffix(".npy"): member for member in archive.namelist() if member.endswith(".npy")}
    if not members:
        raise InputError("the zip file holds no NumPy arrays: unpack it, or save a spreadsheet as CSV")

    def dense(key: str) -> BinaryMatrix:
        with naming(f"array {excerpt(key)}"), archive.open(members[key]) as stream:
            return read_npy(stream)

    def part(key: str) -> Array | None:
        if key not in members:
            return None
        with naming(f"array {excerpt(key)}"), archive.open(members[key]) as stream:
            return _read_whole(stream)

    if members.keys() >= scipy_npz.KEYS:
        return scipy_npz.read(part, repeated)
    keys = keys_by_role(members)
    if len(members) == 1:
        return replace(dense(next(iter(members))), role=next(iter(keys), None))
    if not {"hx", "hz"} <= keys.keys():
        found = ", ".join(excerpt(key) for key in list(members)[:8])
        raise InputError(f"expected arrays named hx and hz, found {found}: save with numpy.savez(file, hx=hx, hz=hz)")
    return assemble(name, {role: dense(key) for role, key in keys.items()})


def read_npz(stream: IO[bytes], name: str, repeated: Repeated | None) -> Source | BinaryMatrix:
    try:
        with zipfile.ZipFile(stream) as archive:
            for member in archive.infolist():
                # The other methods unpack a whole block at once, however little of it is asked for.
                if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) or member.flag_bits & 1:
                    raise InputError("the zip file is encrypted, or compressed in a way that NumPy does not write")
            return _read_archive(archive, name, repeated)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError, OverflowError):
        raise InputError("the .npz file is damaged or cut short") from None


def _check_dense_size(rows: Matrix, n: int) -> None:
    if len(rows) * n > MAX_DENSE_BYTES:
        raise InputError(f"a dense {len(rows):,} by {n:,} matrix is too large to read back: export to .mtx")


def write_npz(stream: IO[bytes], matrices: Mapping[Role, Matrix], n: int) -> None:
    for rows in matrices.values():
        _check_dense_size(rows, n)
    arrays: dict[str, Any] = {role.upper(): to_dense(rows, n) for role, rows in matrices.items()}
    np.savez_compressed(stream, **arrays)


def write_npy(stream: IO[bytes], rows: Matrix, n: int) -> None:
    _check_dense_size(rows, n)
    np.save(stream, to_dense(rows, n))
