"""Puts separate matrices together into a code."""

import re
from collections.abc import Iterable, Mapping
from itertools import product

from certify.codes.css import MAX_QUBITS, CSSCode, LogicalBasis, transpose
from certify.errors import InputError
from certify.formats.matrix import ROLES, BinaryMatrix, Role
from certify.formats.source import Source

Matrices = Mapping[Role, BinaryMatrix]
TITLES: dict[Role, str] = {"hx": "H_X", "hz": "H_Z", "lx": "L_X", "lz": "L_Z"}
_LONG_KEYS: dict[str, Role] = {"matrixx": "hx", "matrixz": "hz", "logicalx": "lx", "logicalz": "lz"}


def keys_by_role(keys: Iterable[str]) -> dict[Role, str]:
    """Which key of a file names which matrix: `hx`, `Hx`, `HX` and `H_X` all name H_X."""
    spellings: dict[str, Role] = {role: role for role in ROLES} | _LONG_KEYS
    found: dict[Role, str] = {}
    for key in keys:
        if role := spellings.get(re.sub(r"[\s_-]", "", key.lower())):
            if role in found:
                raise InputError(f"the keys {found[role]!r} and {key!r} both name {TITLES[role]}")
            found[role] = key
    return found


def assemble(name: str, matrices: Matrices) -> Source:
    for role in ("hx", "hz"):
        if role not in matrices:
            raise InputError(f"{TITLES[role]} is missing")
    if any(matrix.transposable for matrix in matrices.values()):
        return _orient(name, matrices)
    return _as_given(name, matrices)


def basis_of(n: int, matrices: Matrices) -> LogicalBasis | None:
    """The supplied basis of a code whose length is known."""
    given: list[Role] = [role for role in ROLES[2:] if role in matrices]
    if not given:
        return None
    if len(given) == 1:
        raise InputError(f"a supplied basis needs both L_X and L_Z, and only {TITLES[given[0]]} is given")
    upright = []
    for role in given:
        matrix = matrices[role]
        if matrix.width != n and matrix.transposable:
            matrix = _transposed(matrix)
        if matrix.width not in (n, None):
            raise InputError(f"{TITLES[role]} has {matrices[role].width} columns, but the code has {n} qubits")
        upright.append(matrix.rows)
    return LogicalBasis(*upright)


def _as_given(name: str, matrices: Matrices) -> Source:
    hx, hz = matrices["hx"], matrices["hz"]
    n = hz.width if hx.width is None else hx.width
    if n is None:
        raise InputError("H_X and H_Z are both empty, so the number of qubits is unknown")
    if hz.width not in (n, None):
        hint = "; they have equally many rows, so they may be transposed" if len(hx.rows) == len(hz.rows) else ""
        raise InputError(f"H_X has {n} columns and H_Z has {hz.width}, but each needs one for every qubit{hint}")
    return Source(name, CSSCode(n, hx.rows, hz.rows), basis=basis_of(n, matrices))


def _transposed(matrix: BinaryMatrix) -> BinaryMatrix:
    return BinaryMatrix(transpose(matrix.rows, matrix.width or 0), len(matrix.rows))


def _orient(name: str, matrices: Matrices) -> Source:
    """Chooses the way up in which H_X and H_Z have equally many columns and commute."""
    hx, hz = matrices["hx"], matrices["hz"]
    codes: dict[tuple[bool, bool], Source] = {}
    complaints: list[tuple[tuple[bool, bool, int], InputError]] = []
    for turn_x, turn_z in product({False, hx.transposable}, {False, hz.transposable}):
        x, z = _transposed(hx) if turn_x else hx, _transposed(hz) if turn_z else hz
        try:
            codes[turn_x, turn_z] = _as_given(name, {**matrices, "hx": x, "hz": z})
        except InputError as error:
            n = x.width or z.width or 0
            complaints.append(((x.width == z.width, turn_x == turn_z, n if n <= MAX_QUBITS else 0), error))
    if not codes:
        raise max(complaints, key=lambda complaint: complaint[0])[1]
    if (hx.hinted or hz.hinted) and (False, False) in codes:
        return codes[False, False]
    # Two files of one format come from one writer, unless nothing else fits.
    likely = [source for (turn_x, turn_z), source in codes.items() if turn_x == turn_z] or list(codes.values())
    if any(source != likely[0] for source in likely):
        raise InputError(
            f"the checks commute whichever way up the files are read (n = {likely[0].code.n} or "
            f"{likely[-1].code.n}), so the code is ambiguous: use a format that says, such as .mtx or .npz"
        )
    return likely[0]
