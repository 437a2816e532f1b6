"""Makes a code of what was read, in the form that the user names or that the input shows."""

from dataclasses import replace

from certify.algebra.words import Matrix, wrong_product
from certify.codes.basis import validate_basis
from certify.codes.classical import ClassicalCode
from certify.codes.css import CSSCode
from certify.codes.pauli import to_parts
from certify.codes.subsystem import SubsystemCode
from certify.errors import InputError
from certify.formats import stabilizers
from certify.formats.assemble import Matrices, assemble, common_width, notes_of, transposed
from certify.formats.contents import CodeTable, Contents, NamedMatrices, Paulis, Record
from certify.formats.matrices import code_tables
from certify.formats.matrix import BinaryMatrix, Form
from certify.formats.source import Source

_CLASSICAL: tuple[Form, ...] = ("parity-checks", "generator")


def interpret(contents: Contents, name: str, form: Form | None) -> Source:
    if isinstance(contents, Source):
        return _from_source(contents, form)
    if isinstance(contents, CodeTable):
        if len(contents.records) > 1:
            raise InputError(
                f"the file holds {len(contents.records)} codes: choose one by the line of its n,k,d, "
                f"as in FILE:{contents.records[1].line}"
            )
        return from_record(contents, contents.records[0], name, form)
    if isinstance(contents, NamedMatrices):
        source = from_matrices(contents.matrices, name, form)
        return with_found_basis_checked(replace(source, claims=contents.claims, notes=contents.notes + source.notes))
    # Stabilizers are gauge generators too, of a code with no gauge qubit.
    if form and contents.form not in (None, form) and (contents.form, form) != ("symplectic", "gauge"):
        raise InputError(f"the input says that its form is {contents.form}, so --{form} does not apply")
    if isinstance(contents, Paulis):
        source = _from_paulis(contents, name, form or contents.form)
    else:
        source = _from_matrix(contents, name, form or contents.form)
    return replace(source, claims=contents.claims)


def from_record(table: CodeTable, record: Record, name: str, form: Form | None) -> Source:
    matrix, form, claims = code_tables.read_record(record, form, table.classical_form)
    source = _from_matrix(matrix, f"{name}-{record.n}-{record.k}-{record.d}", form)
    return replace(source, claims=claims, notes=table.notes + source.notes)


def _from_source(source: Source, form: Form | None) -> Source:
    """A whole code says what it is. A form may only agree."""
    code = source.code
    if isinstance(code, ClassicalCode):
        agrees = form in _CLASSICAL
    else:
        agrees = form == "gauge" and isinstance(code, SubsystemCode)
    if form is not None and not agrees:
        raise InputError(f"this input says what kind of code it holds, so --{form} does not apply")
    return source


def _from_paulis(paulis: Paulis, name: str, form: Form | None) -> Source:
    if form in _CLASSICAL:
        raise InputError(f"--{form} takes one binary matrix, and this input holds Pauli operators")
    if paulis.logicals is not None and not paulis.x_parts:
        raise InputError("the file holds only logical operators, and no stabilizers")
    if form == "gauge":
        return Source(name, stabilizers.subsystem_code(paulis), notes=paulis.notes)
    code = stabilizers.stabilizer_code(paulis)
    parted = isinstance(code, CSSCode) and stabilizers.is_mixed(paulis)
    note = "the generators mix X and Z, but their group is CSS, so their X and Z parts became the checks"
    return Source(name, code, notes=paulis.notes + (note,) * parted)


def _halves(matrix: BinaryMatrix, width: int) -> Paulis:
    if width % 2:
        raise InputError(f"a symplectic matrix has 2n columns, the X part and then the Z part, and this has {width}")
    n = width // 2
    parts = [to_parts(n, row) for row in matrix.rows]
    return Paulis(n, tuple(x for x, _ in parts), tuple(z for _, z in parts), notes=matrix.notes)


def _pairs(matrix: BinaryMatrix, width: int) -> Paulis:
    x_parts, z_parts = (
        tuple(tuple(column // 2 for column in row if column % 2 == parity) for row in matrix.rows) for parity in (0, 1)
    )
    return Paulis(width // 2, x_parts, z_parts)


def _upright(matrix: BinaryMatrix) -> BinaryMatrix:
    """A lone alist has no partner to show which way up it is."""
    if not matrix.transposable or len(matrix.rows) == 1:
        return matrix
    if not matrix.hinted and len(matrix.rows) == matrix.width and transposed(matrix).rows != matrix.rows:
        raise InputError(
            "the alist is square and has no padding, so nothing shows which way up it is: use .mtx or .npz"
        )
    turn = not matrix.hinted and len(matrix.rows) > (matrix.width or 0)
    upright = transposed(matrix) if turn else matrix
    reason = "its padding is MacKay's" if matrix.hinted else "a matrix is seldom taller than wide"
    note = f"the alist was read as {len(upright.rows)} rows of {upright.width} columns, since {reason}"
    return replace(upright, notes=(*matrix.notes, note))


def _from_matrix(matrix: BinaryMatrix, name: str, form: Form | None) -> Source:
    if matrix.width is None:
        raise InputError("the file is empty, or holds only comments")
    if form is None and not matrix.halved:
        raise InputError(
            "the file holds one matrix: for a CSS code give both, as --hx FILE --hz FILE, "
            "or say what its rows are with --symplectic, --gauge, --parity-checks or --generator"
        )
    matrix = _upright(matrix)
    width = matrix.width or 0
    if form == "parity-checks":
        return Source(name, ClassicalCode(width, checks=matrix.rows), notes=matrix.notes)
    if form == "generator":
        return Source(name, ClassicalCode(width, generators=matrix.rows), notes=matrix.notes)
    if form != "symplectic":
        matrix = replace(matrix, notes=(*matrix.notes, "each row was read as an X part and then a Z part"))
    paulis = _halves(matrix, width)
    if form != "gauge" and stabilizers.anticommuting(paulis) and not stabilizers.anticommuting(_pairs(matrix, width)):
        raise InputError(
            "the rows do not commute as an X part and then a Z part. They do if X and Z alternate, as in QDistRnd's "
            f"files: then reorder the columns; or {stabilizers.OFFER_GAUGE}"
        )
    return _from_paulis(paulis, name, form)


def from_matrices(matrices: Matrices, name: str, form: Form | None) -> Source:
    """H_X and H_Z are the checks of a CSS code, the two kinds of gauge generator, or the halves of each stabilizer."""
    if form is None:
        return assemble(name, matrices)
    if form in _CLASSICAL:
        raise InputError(f"--{form} takes one binary matrix, and this input holds H_X and H_Z")
    sides: Matrices = {role: _upright(matrix) for role, matrix in matrices.items() if role in ("hx", "hz")}
    n, notes = common_width(sides), notes_of(sides)
    if len(sides) < len(matrices):
        notes += ("L_X and L_Z were not used: only a CSS code takes a basis",)
    hx, hz = sides["hx"].rows, sides["hz"].rows
    if form == "gauge":
        none: Matrix = ((),)
        return _from_paulis(Paulis(n, hx + none * len(hz), none * len(hx) + hz, notes=notes), name, form)
    if len(hx) != len(hz):
        raise InputError(
            f"the X and Z parts of a symplectic matrix need equally many rows, not {len(hx)} and {len(hz)}"
        )
    return _from_paulis(Paulis(n, hx, hz, notes=notes), name, form)


def with_found_basis_checked(source: Source) -> Source:
    """Logicals that only lay beside the checks need not be a canonical basis. They must still be logicals."""
    code, basis = source.code, source.basis
    if basis is None or not isinstance(code, CSSCode):
        return source
    if wrong_product(code.hz, basis.lx, code.n, False) or wrong_product(code.hx, basis.lz, code.n, False):
        return source
    try:
        validate_basis(code, basis)
    except InputError as error:
        note = f"the logicals that came with the code were not used as its basis, because {error}"
        return replace(
            source, basis=None, witnesses=tuple(filter(None, basis.lx + basis.lz)), notes=(*source.notes, note)
        )
    return source
