"""One of H_X, H_Z, L_X and L_Z from a file, which may hold that matrix alone or a whole code."""

from dataclasses import replace
from pathlib import Path

from certify.errors import InputError
from certify.formats.contents import Contents, NamedMatrices, Paulis
from certify.formats.interpret import interpret
from certify.formats.locating.detect import read_file
from certify.formats.matrix import TITLES, BinaryMatrix, Repeated, Role, naming
from certify.formats.stabilizers import is_mixed


def matrix_in_file(path: Path, role: Role, repeated: Repeated | None) -> BinaryMatrix:
    contents = read_file(path, repeated)
    with naming(path):
        matrix = _matrix_in(contents, role)
    return replace(matrix, notes=tuple(f"{path}: {note}" for note in matrix.notes))


def _matrix_in(contents: Contents, role: Role) -> BinaryMatrix:
    if isinstance(contents, BinaryMatrix):
        if contents.role not in (role, None):
            raise InputError(f"the file holds {TITLES[contents.role]}, but is given as {TITLES[role]}")
        note = f"the bar in each row was ignored, and both halves became columns of {TITLES[role]}"
        return replace(contents, notes=contents.notes + (note,) * contents.halved)
    if isinstance(contents, NamedMatrices):
        if role not in contents.matrices:
            raise InputError(f"the file holds no {TITLES[role]}")
        matrix = contents.matrices[role]
        return replace(matrix, notes=contents.notes + matrix.notes)
    if isinstance(contents, Paulis) and role in ("lx", "lz"):
        return _logicals(contents.logicals or contents, role)
    source = interpret(contents, "the code", None)
    code, basis = source.css_code(f"taking {TITLES[role]} from it"), source.basis
    rows = {"hx": code.hx, "hz": code.hz} | ({"lx": basis.lx, "lz": basis.lz} if basis else {})
    if role not in rows or (not rows[role] and role in ("hx", "hz") and (code.hx or code.hz)):
        raise InputError(f"the file holds no {TITLES[role]}")
    return BinaryMatrix(rows[role], code.n, notes=source.notes)


def _logicals(paulis: Paulis, role: Role) -> BinaryMatrix:
    if is_mixed(paulis):
        raise InputError(f"the rows of {TITLES[role]} cannot mix X and Z")
    return BinaryMatrix(
        tuple(filter(None, paulis.x_parts if role == "lx" else paulis.z_parts)), paulis.n, notes=paulis.notes
    )
