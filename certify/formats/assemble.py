"""Puts separate matrices together into a code."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import product

from certify.algebra.words import transpose, wrong_product
from certify.codes.css import CSSCode, LogicalBasis
from certify.codes.limits import MAX_QUBITS
from certify.errors import InputError
from certify.formats import stabilizers
from certify.formats.contents import Paulis
from certify.formats.matrix import ROLES, TITLES, BinaryMatrix, Role
from certify.formats.source import Source

Matrices = Mapping[Role, BinaryMatrix]
_EMPTY_SIDE_NOTE = (
    "{} has no rows, so that side of the code has no checks. For the [n,k,d] of a classical code, "
    "give its matrix with --parity-checks (in Python, form='parity-checks')"
)


def assemble(name: str, matrices: Matrices) -> Source:
    """The CSS code that has these checks."""
    if any(matrix.transposable for matrix in matrices.values()):
        source = _orient(name, matrices)
    else:
        source = _as_given(name, matrices)
    code = source.css_code()
    # An empty side is one way to give a classical code, and also what a failed export leaves.
    empty = [_EMPTY_SIDE_NOTE.format(title) for title, rows in (("H_X", code.hx), ("H_Z", code.hz)) if not rows]
    return replace(source, notes=(*source.notes, *empty))


def upright(matrix: BinaryMatrix, notes: list[str]) -> BinaryMatrix:
    """A lone alist has no partner to show which way up it is."""
    if not matrix.transposable or len(matrix.rows) == 1:
        return matrix
    if not matrix.hinted and len(matrix.rows) == matrix.width and transposed(matrix).rows != matrix.rows:
        raise InputError(
            "the alist is square and has no padding, so nothing shows which way up it is: use .mtx or .npz"
        )
    turn = not matrix.hinted and len(matrix.rows) > (matrix.width or 0)
    result = transposed(matrix) if turn else matrix
    reason = "its padding is MacKay's" if matrix.hinted else "a matrix is seldom taller than wide"
    notes.append(f"the alist was read as {len(result.rows)} rows of {result.width} columns, since {reason}")
    return result


def _sides(matrices: Matrices) -> tuple[BinaryMatrix, BinaryMatrix]:
    for role in ROLES[:2]:
        if role not in matrices:
            raise InputError(f"{TITLES[role]} is missing")
    return matrices["hx"], matrices["hz"]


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
            matrix = transposed(matrix)
        if matrix.width not in (n, None):
            raise InputError(f"{TITLES[role]} has {matrices[role].width} columns, but the code has {n} qubits")
        upright.append(matrix.rows)
    return LogicalBasis(*upright)


def common_width(matrices: Matrices) -> int:
    hx, hz = _sides(matrices)
    n = hz.width if hx.width is None else hx.width
    if n is None:
        raise InputError("H_X and H_Z are both empty, so the number of qubits is unknown")
    if hz.width not in (n, None):
        hint = "; they have equally many rows, so they may be transposed" if len(hx.rows) == len(hz.rows) else ""
        raise InputError(f"H_X has {n} columns and H_Z has {hz.width}, but each needs one for every qubit{hint}")
    return n


def _as_given(name: str, matrices: Matrices) -> Source:
    n, hx, hz = common_width(matrices), matrices["hx"].rows, matrices["hz"].rows
    try:
        code = CSSCode(n, hx, hz)
    except InputError as error:
        if not 1 <= n <= MAX_QUBITS or not wrong_product(hx, hz, n, identity=False):
            raise
        advice = stabilizers.OFFER_GAUGE
        if len(hx) == len(hz) and not stabilizers.anticommuting(Paulis(n, hx, hz)):
            advice = (
                "but they do as the X and Z parts of the stabilizers of a code that is not CSS: "
                f"if they are that, add --symplectic; {advice}"
            )
        raise InputError(f"{error}; {advice}") from None
    return Source(name, code, basis=basis_of(n, matrices))


def transposed(matrix: BinaryMatrix) -> BinaryMatrix:
    return BinaryMatrix(transpose(matrix.rows, matrix.width or 0), len(matrix.rows))


def _orient(name: str, matrices: Matrices) -> Source:
    """Chooses the way up in which H_X and H_Z have equally many columns and commute."""
    hx, hz = _sides(matrices)
    codes: dict[tuple[bool, bool], Source] = {}
    complaints: list[tuple[tuple[bool, bool, int], InputError]] = []
    for turn_x, turn_z in product({False, hx.transposable}, {False, hz.transposable}):
        x, z = transposed(hx) if turn_x else hx, transposed(hz) if turn_z else hz
        try:
            codes[turn_x, turn_z] = _as_given(name, {**matrices, "hx": x, "hz": z})
        except InputError as error:
            n = x.width or z.width or 0
            complaints.append(((x.width == z.width, turn_x == turn_z, n if n <= MAX_QUBITS else 0), error))
    if not codes:
        raise max(complaints, key=lambda complaint: complaint[0])[1]
    if (hx.hinted or hz.hinted) and (False, False) in codes:
        return _with_orientation(codes[False, False], len(codes) > 1 and len(hx.rows) > 1, "their padding suggests")
    # Two files of one format come from one writer, unless nothing else fits.
    likely = [source for (turn_x, turn_z), source in codes.items() if turn_x == turn_z] or list(codes.values())
    if any(source != likely[0] for source in likely):
        raise InputError(
            f"the checks commute whichever way up the files are read (n = {likely[0].css_code().n} or "
            f"{likely[-1].css_code().n}), so the code is ambiguous: use a format that says, such as .mtx or .npz"
        )
    return _with_orientation(likely[0], True, "their sizes and commutation show")


def _with_orientation(source: Source, guessed: bool, evidence: str) -> Source:
    note = f"the files do not say which way up they are: n = {source.css_code().n}, as {evidence}"
    return replace(source, notes=(note,)) if guessed else source
