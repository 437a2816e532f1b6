"""Writes a stabilizer, subsystem or classical code, which is one list of rows and so takes one file."""

from collections.abc import Mapping
from functools import partial
from itertools import accumulate
from pathlib import Path
from typing import IO, Any, NamedTuple

from certify.algebra.words import Matrix
from certify.codes.classical import ClassicalCode
from certify.codes.limits import MAX_QUBITS
from certify.codes.pauli import sparse_string
from certify.codes.stabilizer import StabilizerCode
from certify.codes.subsystem import SubsystemCode
from certify.errors import InputError
from certify.files import atomic_writer
from certify.formats.json_files import challenge
from certify.formats.json_files.json_text import write_object
from certify.formats.matrices import alist, matrix_market, numpy_files
from certify.formats.matrix import Form
from certify.formats.paulis import pauli
from certify.formats.stabilizers import rank_of
from certify.formats.writing.export import MATRIX_WRITERS

RowCode = StabilizerCode | SubsystemCode | ClassicalCode
# Other programs would stumble over a comment in the remaining formats.
_SELF_DESCRIBING = (".txt", ".mtx", ".mmx", ".npz", ".json")


class _Rows(NamedTuple):
    form: Form
    n: int
    rows: Matrix

    @property
    def are_paulis(self) -> bool:
        return self.form in ("symplectic", "gauge")

    @property
    def width(self) -> int:
        return 2 * self.n if self.are_paulis else self.n


def _rows_of(code: RowCode) -> _Rows:
    if isinstance(code, StabilizerCode):
        return _Rows("symplectic", code.n, code.stabilizers)
    if isinstance(code, SubsystemCode):
        return _Rows("gauge", code.n, code.gauge)
    if code.checks is not None:
        return _Rows("parity-checks", code.n, code.checks)
    return _Rows("generator", code.n, code.generators or ())


def flag_to_read_back(path: Path, code: RowCode) -> str | None:
    return None if path.suffix.lower() in _SELF_DESCRIBING else f"--{_rows_of(code).form}"


def _write_json(stream: IO[bytes], given: _Rows) -> None:
    form, n, rows = given
    document: dict[str, object] = {"n": n}
    if given.are_paulis and rows:
        strings = [sparse_string(n, row) if row else "I0" for row in rows]
        document["stabilizers" if form == "symplectic" else "gauge"] = strings
    else:
        document[form.replace("-", "_")] = {
            "shape": [len(rows), given.width],
            "indptr": list(accumulate(map(len, rows), initial=0)),
            "indices": [column for row in rows for column in row],
        }
    write_object(stream, document)


def _write_matrix(stream: IO[bytes], suffix: str, given: _Rows) -> None:
    form, _, rows = given
    if given.width > MAX_QUBITS:
        raise InputError(f"a matrix of {given.width:,} columns is too wide to read back: export to .mtx")
    if suffix == ".alist" and len(rows) >= given.width and not alist.needs_padding(rows, given.width):
        raise InputError("an alist does not say which way up it is, and this one would be misread: export to .mtx")
    if suffix == ".npz":
        numpy_files.write_npz(stream, {form.replace("-", "_"): rows}, given.width)
        return
    if suffix == ".txt":
        stream.write(f"# form: {form}\n".encode())
    writer = partial(matrix_market.write, form=form) if suffix in (".mtx", ".mmx") else MATRIX_WRITERS[suffix]
    writer(stream, rows, given.width)


def export_rows(path: Path, code: RowCode, board_keys: Mapping[str, Any] | None = None) -> None:
    """An entry of the board stays one, with its credits."""
    given, suffix = _rows_of(code), path.suffix.lower()
    with atomic_writer(path) as stream:
        if suffix == ".json" and board_keys and isinstance(code, StabilizerCode):
            challenge.write_stabilizers(stream, code, code.n - rank_of(code.stabilizers), board_keys)
        elif suffix == ".json":
            _write_json(stream, given)
        elif given.are_paulis and suffix in (".mtx", ".mmx"):
            matrix_market.write_paulis(stream, given.rows, given.n, given.form)
        elif given.are_paulis and given.rows and suffix == ".txt":
            stream.write(b"# form: gauge\n" if given.form == "gauge" else b"")
            pauli.write(stream, given.rows, given.n)
        else:
            _write_matrix(stream, suffix, given)
