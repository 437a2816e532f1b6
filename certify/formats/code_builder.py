"""Makes a code of the parts that describe one, in the form that the user names or that the input shows."""

from collections.abc import Sequence

from certify.codes.classical import ClassicalCode
from certify.codes.css import CSSCode
from certify.codes.subsystem import SubsystemCode
from certify.errors import InputError
from certify.formats import stabilizers
from certify.formats.account import Account
from certify.formats.assemble import assemble, common_width, upright
from certify.formats.contents import Part, Paulis
from certify.formats.labels import OF_ROLE, Meaning
from certify.formats.matrix import FORMS, BinaryMatrix, Form, Role
from certify.formats.source import Source

USUAL_FORMS: dict[str | None, Form] = {"H": "parity-checks", "G": "generator"}
_CLASSICAL: tuple[Form, ...] = ("parity-checks", "generator")
_ROLES = {meaning: role for role, meaning in OF_ROLE.items()}


def agreed_form(form: Form | None, stated: Form) -> Form:
    # Stabilizers are gauge generators too, of a code with no gauge qubit.
    if form not in (None, stated) and (stated, form) != ("symplectic", "gauge"):
        raise InputError(f"the input says that its form is {stated}, so --{form} does not apply")
    return form or stated


class CodeBuilder:
    def __init__(self, account: Account, form: Form | None) -> None:
        self._account, self._form = account, form

    def build(self, parts: list[Part]) -> Source:
        first, form = parts[0], self._form
        if isinstance(first.rows, Source):
            return _checked_against(form, first.rows)
        if any(part.kind == "gauge" for part in parts):
            form = self._form = agreed_form(form, "gauge")
        if len(parts) == 1 and isinstance(first.rows, BinaryMatrix) and not first.side:
            return self._from_matrix(first.rows, first.kind)
        if form in _CLASSICAL:
            held = "Pauli operators" if isinstance(first.rows, Paulis) else "H_X and H_Z"
            raise InputError(f"--{form} takes one binary matrix, and this input holds {held}")
        if isinstance(first.rows, BinaryMatrix) and form != "gauge":
            matrices = {_role(part): part.rows for part in parts if isinstance(part.rows, BinaryMatrix)}
            return assemble("", matrices) if form is None else self._from_x_and_z_parts(matrices)
        paulis = self._paulis_of(parts)
        if form == "gauge":
            _check_stabilizers_are_central(parts, paulis)
        return self._from_paulis(paulis, form)

    def _paulis_of(self, parts: Sequence[Part]) -> Paulis:
        """All their rows, in order."""
        sides = {_role(part): part.rows for part in parts if isinstance(part.rows, BinaryMatrix) and part.side}
        if sides:
            common_width({role: upright(matrix, []) for role, matrix in sides.items()})
        found = []
        for rows, meaning, _ in parts:
            if isinstance(rows, BinaryMatrix) and rows.width is not None:
                matrix = upright(rows, self._account.notes)
                side = meaning and meaning.side
                found.append(stabilizers.of_one_side(matrix.width or 0, matrix.rows, side) if side else _halves(matrix))
            elif isinstance(rows, Paulis):
                found.append(rows)
        if len(lengths := {paulis.n for paulis in found}) != 1:
            raise InputError(f"the parts of the code act on different numbers of qubits: {sorted(lengths)}")
        return stabilizers.from_words(found[0].n, (word for paulis in found for word in stabilizers.words_of(paulis)))

    def _from_paulis(self, paulis: Paulis, form: Form | None) -> Source:
        if form == "gauge":
            return Source("", SubsystemCode(paulis.n, stabilizers.words_of(paulis)))
        code = stabilizers.stabilizer_code(paulis)
        if isinstance(code, CSSCode) and stabilizers.is_mixed(paulis):
            note = "the generators mix X and Z, but their group is CSS, so their X and Z parts became the checks"
            self._account.notes.append(note)
        return Source("", code)

    def _from_x_and_z_parts(self, matrices: dict[Role, BinaryMatrix]) -> Source:
        sides = {role: upright(matrix, self._account.notes) for role, matrix in matrices.items()}
        n, hx, hz = common_width(sides), sides["hx"].rows, sides["hz"].rows
        if len(hx) != len(hz):
            raise InputError(
                f"the X and Z parts of a symplectic matrix need equally many rows, not {len(hx)} and {len(hz)}"
            )
        return self._from_paulis(Paulis(n, hx, hz), "symplectic")

    def _from_matrix(self, matrix: BinaryMatrix, kind: str | None) -> Source:
        if matrix.width is None:
            raise InputError("the file is empty, or holds only comments")
        matrix, named = upright(matrix, self._account.notes), next((form for form in FORMS if form == kind), None)
        form = (agreed_form(self._form, named) if named else self._form) or self._likely_form(matrix, kind)
        if form in _CLASSICAL:
            if USUAL_FORMS.get(kind, form) != form:
                self._account.warnings.append(f"the matrix is called {kind}, but --{form} makes it the dual code's")
            checks, generators = (matrix.rows, None) if form == "parity-checks" else (None, matrix.rows)
            return Source("", ClassicalCode(matrix.width or 0, checks, generators))
        if "symplectic" not in (self._form, named):
            self._account.notes.append("each row was read as an X part and then a Z part")
        halves = _halves(matrix)
        if form != "gauge":
            self._check_order_of_columns(matrix, halves, is_stated=matrix.halved or named is not None)
        return self._from_paulis(halves, form)

    def _likely_form(self, matrix: BinaryMatrix, kind: str | None) -> Form:
        statements, width = self._account.statements, matrix.width or 0
        if matrix.halved and not statements.calls_it_classical(width):
            halves = _halves(matrix)
            if tuple((row,) for row in range(halves.n)) in (halves.x_parts, halves.z_parts):
                self._account.warnings.append(
                    "the bar was taken to divide X from Z, but an identity beside a bar is also how a classical code "
                    "is written: say --symplectic, --generator or --parity-checks"
                )
            return "symplectic"
        could_be_stabilizers = width % 2 == 0 and not stabilizers.anticommuting(_halves(matrix))
        if kind and 2 * (statements.length or 0) == width:
            return "symplectic"
        if kind in USUAL_FORMS and (statements.length == width or not could_be_stabilizers):
            self._account.notes.append(f"the matrix {kind} was read as with --{USUAL_FORMS[kind]}")
            return USUAL_FORMS[kind]
        raise InputError(
            "the file holds one matrix: for a CSS code give both, as --hx FILE --hz FILE, "
            "or say what its rows are with --symplectic, --gauge, --parity-checks or --generator"
        )

    def _check_order_of_columns(self, matrix: BinaryMatrix, halves: Paulis, is_stated: bool) -> None:
        n = halves.n
        in_turn = (sorted(column // 2 + n * (column % 2) for column in row) for row in matrix.rows)
        pairs = stabilizers.from_words(n, map(tuple, in_turn))
        if stabilizers.anticommuting(pairs):
            return
        if stabilizers.anticommuting(halves):
            raise InputError(
                "the rows do not commute as an X part and then a Z part. They do if X and Z alternate, as in "
                f"QDistRnd's files: then reorder the columns; or {stabilizers.OFFER_GAUGE}"
            )
        if not is_stated and self._account.statements.form is None and halves != pairs:
            self._account.warnings.append(
                "each row was read as an X part and then a Z part, but the rows also commute if X and Z alternate, "
                "as in QDistRnd's files, and that may be another code"
            )


def _check_stabilizers_are_central(parts: list[Part], everything: Paulis) -> None:
    """Or else a mistake in one would quietly make it a gauge generator."""
    if not any(part.kind in ("gauge", "G") for part in parts):
        return
    words, start = stabilizers.words_of(everything), 0
    for part in parts:
        count = len(part.rows.x_parts if isinstance(part.rows, Paulis) else getattr(part.rows, "rows", ()))
        own = words[start : (start := start + count)]
        if part.kind not in ("gauge", "G") and not stabilizers.commute(everything.n, own, words):
            raise InputError(f"{part.place} holds a stabilizer that does not commute with every other generator")


def _role(part: Part) -> Role:
    return _ROLES[Meaning("logicals" if part.kind == "logicals" else "checks", part.side)]


def _halves(matrix: BinaryMatrix) -> Paulis:
    if (width := matrix.width or 0) % 2:
        raise InputError(f"a symplectic matrix has 2n columns, the X part and then the Z part, and this has {width}")
    return stabilizers.from_words(width // 2, matrix.rows)


def _checked_against(form: Form | None, source: Source) -> Source:
    """A whole code says what it is. A form may only agree."""
    code = source.code
    if isinstance(code, ClassicalCode):
        agrees = form in _CLASSICAL
    else:
        agrees = form == "gauge" and isinstance(code, SubsystemCode)
    if form is not None and not agrees:
        raise InputError(f"this input says what kind of code it holds, so --{form} does not apply")
    return source
