"""MATLAB's `.mat`, through SciPy. It trusts a file's sizes and type codes, so it runs in a child process."""

import io
import struct
import zlib
from contextlib import suppress
from typing import IO, Any, cast

import numpy as np

from certify.errors import InputError
from certify.formats.matrices.arrays import Arrays, from_unchecked_sparse
from certify.formats.matrix import Repeated

MAX_BYTES = 1 << 29
_HEADER_BYTES = 128
_COMPRESSED = 15
_DAMAGED = "the MATLAB file is damaged or cut short"


def read(stream: IO[bytes], repeated: Repeated | None) -> Arrays:
    from certify.runtime.processes import call_in_child

    data = stream.read(MAX_BYTES + 1)
    if _unpacked_size(data) > MAX_BYTES:
        raise InputError(f"the file holds or unpacks to more than {MAX_BYTES >> 20} MiB: save sparse(H), and only that")
    try:
        return cast(Arrays, call_in_child(__name__, "read_in_child", data, repeated))
    except Exception:
        raise InputError(_DAMAGED) from None


def _unpacked_size(data: bytes) -> int:
    """As the variables of version 5 state it."""
    order, place, size = "<" if data[_HEADER_BYTES - 2 : _HEADER_BYTES] == b"IM" else ">", _HEADER_BYTES, len(data)
    with suppress(struct.error, zlib.error):
        while data.startswith(b"MATLAB"):
            kind, length = struct.unpack_from(f"{order}II", data, place)
            if kind == _COMPRESSED:
                tag = zlib.decompressobj().decompress(memoryview(data)[place + 8 : place + 8 + length], 8)
                size += struct.unpack(f"{order}II", tag)[1] - length
            place += 8 + length
    return size


def read_in_child(data: bytes, repeated: Repeated | None) -> Arrays:
    import resource

    import scipy.io

    # Only Linux says how much is in use, and only Linux enforces the limit.
    with suppress(OSError, ValueError), open("/proc/self/statm") as sizes:
        limit = int(sizes.read().split()[0]) * resource.getpagesize() + 4 * MAX_BYTES
        resource.setrlimit(resource.RLIMIT_AS, (limit, resource.getrlimit(resource.RLIMIT_AS)[1]))
    variables = scipy.io.loadmat(io.BytesIO(data))
    return {name: _plain(value, repeated) for name, value in variables.items() if not name.startswith("__")}


def _plain(value: Any, repeated: Repeated | None) -> object:
    if isinstance(value, np.ndarray):
        if value.dtype.names and value.size == 1:
            return {name: _plain(value[name].item(), repeated) for name in value.dtype.names}
        if value.dtype.kind in "UO":
            items = [_plain(item, repeated) for item in value.ravel()]
            return items[0] if value.dtype.kind == "U" and len(items) == 1 else items
        if value.shape == (1, 1) and value.dtype.kind in "iuf":  # a parameter, such as n
            return int(number) if float(number := value.item()).is_integer() else number
    try:
        return str(value) if isinstance(value, str) else from_unchecked_sparse(value, repeated)
    except InputError as error:
        return error
