"""Writes a code and its basis in the format that a file's extension names."""

from collections.abc import Callable, Mapping
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import IO, Any

from certify.algebra.words import Matrix, Word
from certify.codes.css import CSSCode, LogicalBasis, Side
from certify.errors import InputError
from certify.files import atomic_writer, check_writable
from certify.formats.assemble import assemble
from certify.formats.json_files import challenge
from certify.formats.locating.names import exported_paths
from certify.formats.matrices import alist, dense, matrix_market, numpy_files
from certify.formats.matrix import ROLES, BinaryMatrix, Role

MATRIX_WRITERS: dict[str, Callable[[IO[bytes], Matrix, int], None]] = {
    ".mtx": matrix_market.write,
    ".mmx": matrix_market.write,
    ".alist": alist.write,
    ".txt": dense.write,
    ".csv": partial(dense.write, separator=b","),
    ".npy": numpy_files.write_npy,
}
EXTENSIONS = (".npz", ".json", *MATRIX_WRITERS)


def check_extension(path: Path) -> None:
    if path.suffix.lower() not in EXTENSIONS:
        raise InputError(f"cannot tell the format of {path}: end its name with one of {', '.join(EXTENSIONS)}")


def targets(path: Path) -> list[Path]:
    """The files that an export of a CSS code to `path` writes. Refuses a path that it could not write."""
    check_extension(path)
    paths = list(exported_paths(path).values()) if path.suffix.lower() in MATRIX_WRITERS else [path]
    for target in paths:
        check_writable(target)
    return paths


def _check_alist_is_clear(matrices: dict[Role, Matrix], n: int) -> None:
    padded = any(alist.needs_padding(matrices[role], n) for role in ROLES[:2])
    try:
        assemble("", {role: BinaryMatrix(rows, n, transposable=True, hinted=padded) for role, rows in matrices.items()})
    except InputError:
        raise InputError(
            "an alist does not say which way up it is, and this code would be valid both ways: export to .mtx or .npz"
        ) from None


def export(
    path: Path,
    name: str,
    code: CSSCode,
    basis: LogicalBasis,
    witnesses: dict[Side, Word] | None = None,
    board_keys: Mapping[str, Any] | None = None,
) -> list[Path]:
    """Returns the files written. `witnesses` are logicals for the JSON format, by default the lightest basis rows."""
    paths, suffix = targets(path), path.suffix.lower()
    matrices = dict(zip(ROLES, (code.hx, code.hz, basis.lx, basis.lz), strict=True))
    if suffix == ".alist":
        _check_alist_is_clear(matrices, code.n)
    # No file is replaced until all are written, so that a failure cannot leave matrices of two codes side by side.
    with ExitStack() as stack:
        streams = [stack.enter_context(atomic_writer(target)) for target in paths]
        if suffix == ".npz":
            numpy_files.write_npz(streams[0], {role.upper(): rows for role, rows in matrices.items()}, code.n)
        elif suffix == ".json":
            witnesses = witnesses or {"x": min(basis.lx, key=len, default=()), "z": min(basis.lz, key=len, default=())}
            challenge.write(streams[0], name, code, basis.k, witnesses, board_keys or {})
        else:
            for stream, rows in zip(streams, matrices.values(), strict=True):
                MATRIX_WRITERS[suffix](stream, rows, code.n)
                stream.flush()
    return paths
