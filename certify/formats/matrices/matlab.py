"""MATLAB's `.mat`, through SciPy, which trusts a file's sizes and type codes: those are checked here first."""

import io
import struct
import warnings
import zlib
from collections.abc import Iterator
from typing import IO

from certify.errors import InputError
from certify.formats.contents import NamedMatrices, named_arrays
from certify.formats.matrices.arrays import from_unchecked_sparse, matrix_shape
from certify.formats.matrix import BinaryMatrix, Repeated, naming
from certify.formats.text import excerpt

MAX_BYTES = 1 << 29
_HEADER_BYTES = 128
_BYTE_ORDERS = {b"IM": "<", b"MI": ">"}
_VARIABLE, _COMPRESSED = 14, 15
_NUMBER_TYPES = frozenset({1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16})
_SPARSE_CLASS, _LAST_NUMBER_CLASS = 5, 15
_COMPLEX_FLAG = 0x800
_DAMAGED = "the MATLAB file is damaged or cut short"


def _elements(data: memoryview, order: str, padded: bool) -> Iterator[tuple[int, memoryview]]:
    """The type and content of each element. Up to four bytes of content may share a tag's eight."""
    while data:
        kind, size = struct.unpack_from(f"{order}II", data)
        if kind >> 16:
            yield kind & 0xFFFF, data[4 : 4 + min(kind >> 16, 4)]
            size = 0
        elif size > len(data) - 8:
            raise InputError(_DAMAGED)
        else:
            yield kind, data[8 : 8 + size]
        data = data[8 + size + (-size % 8 if padded else 0) :]


def _variables(data: bytes, order: str) -> Iterator[memoryview]:
    room = MAX_BYTES
    for kind, content in _elements(memoryview(data)[_HEADER_BYTES:], order, padded=False):
        if kind == _COMPRESSED:
            _, size = struct.unpack(f"{order}II", zlib.decompressobj().decompress(content, 8))
            if (room := room - size) < 0:
                raise InputError(f"the file unpacks to more than {MAX_BYTES >> 20} MiB: save sparse(H), and only that")
            unpacker = zlib.decompressobj()
            unpacked = unpacker.decompress(content, size + 16)
            if not unpacker.eof:
                raise InputError(_DAMAGED)
            kind, content = next(_elements(memoryview(unpacked), order, padded=False))
        if kind != _VARIABLE:
            raise InputError(_DAMAGED)
        yield content


def _arrays(data: bytes) -> dict[str, bytes]:
    """For each variable that is an array of real numbers, a file that holds it alone."""
    if (order := _BYTE_ORDERS.get(data[_HEADER_BYTES - 2 : _HEADER_BYTES])) is None:
        raise InputError(_DAMAGED)
    files = {}
    for variable in _variables(data, order):
        parts = _elements(variable, order, padded=True)
        (flags,) = struct.unpack_from(f"{order}I", next(parts)[1])
        if not _SPARSE_CLASS <= flags & 0xFF <= _LAST_NUMBER_CLASS or flags & _COMPLEX_FLAG:
            continue
        (_, dimensions), (_, name), *values = parts
        if len(values) != (3 if flags & 0xFF == _SPARSE_CLASS else 1) or {kind for kind, _ in values} - _NUMBER_TYPES:
            raise InputError(_DAMAGED)
        # A 1 by 1 array is a parameter, such as n.
        if name and struct.unpack_from(f"{order}ii", dimensions) != (1, 1):
            tag = struct.pack(f"{order}II", _VARIABLE, len(variable))
            files[bytes(name).decode("latin-1")] = data[:_HEADER_BYTES] + tag + variable
    return files


def _read_array(file: bytes, name: str, repeated: Repeated | None) -> BinaryMatrix:
    import scipy.io

    with naming(f"array {excerpt(name)}"), warnings.catch_warnings(action="ignore"):
        matrix_shape(scipy.io.whosmat(io.BytesIO(file))[0][1])
        return from_unchecked_sparse(scipy.io.loadmat(io.BytesIO(file))[name], repeated)


def read(stream: IO[bytes], repeated: Repeated | None) -> NamedMatrices | BinaryMatrix:
    if stream.seek(0, io.SEEK_END) > MAX_BYTES:
        raise InputError(f"the file holds more than {MAX_BYTES >> 20} MiB: save sparse(H), and only that")
    stream.seek(0)
    try:
        files = _arrays(stream.read())
        advice = "save with save('code.mat', 'hx', 'hz'), as plain or sparse arrays"
        return named_arrays(files, lambda name: _read_array(files[name], name, repeated), advice)
    except InputError:
        raise
    except (struct.error, zlib.error, StopIteration, ValueError, TypeError, LookupError, OSError, OverflowError):
        raise InputError(_DAMAGED) from None
