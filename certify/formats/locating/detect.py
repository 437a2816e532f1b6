"""Opens a file and hands it to the reader of its format, which its content shows better than its name."""

import gzip
import io
import os
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, cast

from certify.codes.error_model import ErrorModel
from certify.errors import InputError
from certify.formats import stim_input
from certify.formats.account import Account
from certify.formats.contents import Contents, Part
from certify.formats.json_files import certificates, json_text
from certify.formats.json_files.documents import read_document
from certify.formats.locating import unsupported
from certify.formats.locating.names import split_name
from certify.formats.matrices import alist, code_tables, matrix_market, sections
from certify.formats.matrices.code_tables import CodeTable
from certify.formats.matrix import Repeated, naming
from certify.formats.named_values import parts_in_arrays
from certify.formats.notation import plain_notation
from certify.formats.paulis import pauli, pauli_lines
from certify.formats.text import MAX_TEXT_BYTES, decode_text

_GZIP_MAGIC = b"\x1f\x8b"
_NPY_MAGIC = b"\x93NUMPY"
_ZIP_MAGIC = (b"PK\x03\x04", b"PK\x05\x06")
_MATLAB_MAGIC = b"MATLAB 5"
# Version 4 has no mark. It starts with a type, two sizes, and a 0 for a real matrix, in either byte order.
_MATLAB_4_HEADER = re.compile(rb"(?:[\0-\x34]\0\0\0|\0\0[\3\4].).{8}\0{4}(?:[^\0]\0{3}|\0{3}[^\0])[A-Za-z]", re.DOTALL)
_HEAD_BYTES = 4096
_TABLE_HEAD_BYTES = 1 << 15
_BLOCK_BYTES = 1 << 20
_MAX_UNPACKED_BYTES = 1 << 28


def _too_large(limit: int) -> InputError:
    return InputError(f"the file holds more than {limit >> 20} MiB, which is the limit; a sparse .npz is smaller")


def _in_memory(stream: IO[bytes], limit: int) -> io.BytesIO:
    """For pipes and compressed files, whose size shows only as they are read."""
    copy = io.BytesIO()
    while block := stream.read(_BLOCK_BYTES):
        if copy.tell() + len(block) > limit:
            raise _too_large(limit)
        copy.write(block)
    copy.seek(0)
    return copy


def _unpack(stream: IO[bytes]) -> io.BytesIO:
    try:
        with gzip.GzipFile(fileobj=stream) as unpacked:
            return _in_memory(cast(IO[bytes], unpacked), _MAX_UNPACKED_BYTES)
    except (gzip.BadGzipFile, zlib.error, EOFError):
        raise InputError("the gzip file is damaged or cut short") from None


def _head(stream: IO[bytes]) -> bytes:
    head = stream.read(_HEAD_BYTES)
    stream.seek(0)
    return head


def _text(stream: IO[bytes], head: bytes) -> str:
    if certificates.FORMAT.encode() in head:
        data = certificates.without_log(stream)
    else:
        if (size := stream.seek(0, os.SEEK_END)) > MAX_TEXT_BYTES:
            raise _too_large(MAX_TEXT_BYTES)
        stream.seek(0)
        data = stream.read(size)
    if len(data) > MAX_TEXT_BYTES:
        raise _too_large(MAX_TEXT_BYTES)
    return decode_text(data)


def _read_text(text: str, name: str, suffix: str, repeated: Repeated | None) -> Contents | CodeTable:
    if json_text.recognises(text):
        account = Account(json_text.head(text), repeated)
        return Contents(read_document(json_text.parse(text), name, account), account)
    unsupported.refuse_text(text)
    is_market = matrix_market.recognises(text) or suffix in (".mtx", ".mmx")
    if not is_market and stim_input.recognises(text, suffix):
        # Stim parses every line, and refuses what it does not understand.
        return Contents([Part(stim_input.read_text(text, name))], Account())
    account = Account(text := plain_notation(text), repeated)
    if is_market:
        return Contents([Part(matrix_market.read(account))], account)
    if suffix == ".alist" or alist.recognises(text):
        return Contents([Part(alist.read(account))], account)
    if code_tables.recognises(text):
        return code_tables.read(text)
    return Contents((pauli if pauli_lines.recognises(text) else sections).read(account), account)


def _read_arrays(stream: IO[bytes], head: bytes, repeated: Repeated | None) -> Contents:
    from certify.formats.matrices import matlab, numpy_files  # These import NumPy.

    account = Account(repeated=repeated)
    if head.startswith(_NPY_MAGIC):
        return Contents([Part(numpy_files.read_npy(stream))], account)
    if head.startswith(_ZIP_MAGIC):
        arrays, advice = numpy_files.read_npz(stream, repeated), "save with numpy.savez(file, hx=hx, hz=hz)"
    else:
        arrays, advice = matlab.read(stream, repeated), "save with save('code.mat', 'hx', 'hz')"
    return Contents(parts_in_arrays(arrays, account, advice), account)


def _read_stream(stream: IO[bytes], path: Path, repeated: Repeated | None) -> Contents | CodeTable:
    name, suffix = split_name(path)
    head = _head(stream)
    if head.startswith((_NPY_MAGIC, *_ZIP_MAGIC, _MATLAB_MAGIC)) or _MATLAB_4_HEADER.match(head):
        return _read_arrays(stream, head, repeated)
    unsupported.refuse_binary(head)
    if not head and suffix.lower() in (".npy", ".npz", ".json", ".mat"):
        raise InputError("the file is empty")
    contents = _read_text(_text(stream, head), name, suffix.lower().removesuffix(".gz"), repeated)
    if isinstance(contents, Contents) and isinstance(getattr(contents.parts[0].rows, "code", None), ErrorModel):
        stream.seek(0)
        stim_input.refuse_hidden_lines(stream.read())
    return contents


@contextmanager
def _opened(path: Path) -> Iterator[IO[bytes]]:
    """The file's content, unpacked and seekable."""
    if "\0" in str(path):
        raise InputError("cannot read the file: its name holds a null character")
    try:
        with open(path, "rb") as file:
            stream = file if file.seekable() else _in_memory(file, _MAX_UNPACKED_BYTES)
            yield _unpack(stream) if _head(stream).startswith(_GZIP_MAGIC) else stream
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror or error}") from None


def read_file(path: Path, repeated: Repeated | None = None) -> Contents | CodeTable:
    """A whole code, or one matrix of a code."""
    with naming(path), _opened(path) as stream:
        return _read_stream(stream, path, repeated)


def read_table(path: Path) -> CodeTable | None:
    """The file's table of codes, if it is one. Of any other file, only the start is read."""
    with suppress(InputError):
        with _opened(path) as stream:
            start = decode_text(stream.read(_TABLE_HEAD_BYTES))
        if code_tables.recognises(start) and isinstance(contents := read_file(path), CodeTable):
            return contents
    return None


def read_plain_text(path: Path) -> str:
    """For files that hold something other than a code."""
    with _opened(path) as stream:
        return _text(stream, b"")
