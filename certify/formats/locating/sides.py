"""One of H_X, H_Z, L_X and L_Z from a file, which may hold that matrix alone or a whole code."""

from pathlib import Path

from certify.errors import InputError
from certify.formats.account import Account
from certify.formats.contents import Contents, Paulis
from certify.formats.interpret import interpret
from certify.formats.labels import OF_ROLE
from certify.formats.locating.detect import read_file
from certify.formats.matrix import TITLES, BinaryMatrix, Repeated, Role, naming
from certify.formats.stabilizers import is_mixed


def matrix_in_file(path: Path, role: Role, repeated: Repeated | None) -> tuple[BinaryMatrix, Account]:
    """The account can be settled once the code is known."""
    contents = read_file(path, repeated)
    with naming(path):
        if not isinstance(contents, Contents):
            raise InputError(f"the file is a table of codes, and holds no {TITLES[role]} alone")
        if (matrix := _matrix_in(contents, role)) is not None:
            return matrix, contents.account
        return _matrix_of_code(contents, role)


def _matrix_in(contents: Contents, role: Role) -> BinaryMatrix | None:
    """None if the file's parts must first be made a code."""
    parts, account = contents
    if len(parts) == 1 and isinstance(matrix := parts[0].rows, BinaryMatrix):
        if named := [other for other, meaning in OF_ROLE.items() if meaning == parts[0].meaning and other != role]:
            raise InputError(f"the file holds {TITLES[named[0]]}, but is given as {TITLES[role]}")
        if matrix.halved:
            account.notes.append(f"the bar in each row was ignored, and both halves became columns of {TITLES[role]}")
        return matrix
    wanted = next((part for part in parts if part.meaning == OF_ROLE[role]), None)
    if role in ("lx", "lz") and wanted is None:
        wanted = next((part for part in parts if part.kind == "logicals"), parts[0])
    if wanted is None or not isinstance(wanted.rows, BinaryMatrix if role in ("hx", "hz") else BinaryMatrix | Paulis):
        return None
    for part in parts:
        if part is not wanted and (part.kind != "logicals" or not part.side):
            account.leave(part, is_replaced=part.meaning in OF_ROLE.values())
    return _logicals(wanted.rows, role) if isinstance(wanted.rows, Paulis) else wanted.rows


def _matrix_of_code(contents: Contents, role: Role) -> tuple[BinaryMatrix, Account]:
    source = interpret(contents, "the code", None)
    code, basis = source.css_code(f"taking {TITLES[role]} from it"), source.basis
    rows = {"hx": code.hx, "hz": code.hz} | ({"lx": basis.lx, "lz": basis.lz} if basis else {})
    if role not in rows or (not rows[role] and role in ("hx", "hz") and (code.hx or code.hz)):
        raise InputError(f"the file holds no {TITLES[role]}")
    settled = Account()
    settled.notes, settled.warnings = list(source.notes), list(source.warnings)
    return BinaryMatrix(rows[role], code.n), settled


def _logicals(paulis: Paulis, role: Role) -> BinaryMatrix:
    if is_mixed(paulis):
        raise InputError(f"the rows of {TITLES[role]} cannot mix X and Z")
    return BinaryMatrix(tuple(filter(None, paulis.x_parts if role == "lx" else paulis.z_parts)), paulis.n)
