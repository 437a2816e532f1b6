"""Chooses which parts of an input are the code. Any other description must agree, and the account gets the rest."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from certify.codes.classical import ClassicalCode
from certify.errors import InputError
from certify.formats import stabilizers
from certify.formats.account import Account
from certify.formats.code_builder import USUAL_FORMS, CodeBuilder, agreed_form
from certify.formats.contents import Contents, Part, Paulis
from certify.formats.labels import Meaning
from certify.formats.matrix import BinaryMatrix, Form
from certify.formats.offered_basis import with_found_basis_checked
from certify.formats.source import Source


def interpret(contents: Contents, name: str, form: Form | None, basis_is_asked_for: bool = False) -> Source:
    parts, account = contents
    if stated := account.statements.form:
        form = agreed_form(form, stated)
    if not (descriptions := _descriptions(parts, form)):
        raise InputError("the file holds only logical operators, and no stabilizers")
    used = descriptions[0]
    source = replace(CodeBuilder(account, form).build(used), name=name)
    if not basis_is_asked_for and not isinstance(used[0].rows, Source):
        source = with_found_basis_checked(source)
    _heed_signs(used, source, account)
    if form is None and _could_be_parts_of_paulis(used, account):
        account.warnings.append("x and z were read as H_X and H_Z; if they are the parts of Paulis, say --symplectic")
    for other in descriptions[1:]:
        if second := _code_described(other):
            if not stabilizers.are_same_code(source.code, second.code):
                raise InputError(f"the file holds a second code, as {other[0].place}: keep one")
            used += other
    left = [part for part in parts if not any(part is each for each in used)]
    pair = [part for part in left if part.kind == "G" and part.side]
    are_logicals = bool(pair) and stabilizers.are_all_logicals(source.code, pair)
    for part in left:
        account.leave(part._replace(meaning=Meaning("logicals")) if are_logicals and part in pair else part)
    return account.settle(source)


def _descriptions(parts: Sequence[Part], form: Form | None) -> list[list[Part]]:
    """The groups of parts that each could be a whole code, the most explicit first."""
    whole = [[part] for part in parts if isinstance(part.rows, Source)]
    rest = [part for part in parts if not isinstance(part.rows, Source) and part.kind != "logicals"]
    if any(part.kind == "gauge" or (form == "gauge" and part.kind == "G" and part.side) for part in rest):
        return [*whole, [part for part in rest if part.kind in ("gauge", "checks", "symplectic") or part.side]]
    sided = {part.meaning: part for part in reversed(parts) if isinstance(part.rows, BinaryMatrix) and part.side}
    checks, generators, logicals = (
        [part for part in reversed(sided.values()) if part.kind == kind] for kind in ("checks", "G", "logicals")
    )
    strings = [part for part in rest if isinstance(part.rows, Paulis) and part.side]
    lone = [part for part in rest if not part.side]
    lone.sort(key=lambda part: (USUAL_FORMS.get(part.kind) not in (None, form), part.kind in USUAL_FORMS))
    if lone and len({part.side for part in strings}) == 1:
        strings = []
    # Without H_X and H_Z beside them, G_X and G_Z are a common name for those. One side alone is a last resort.
    matrices = (checks or generators) and (checks or generators) + logicals * (form is None)
    groups = [matrices, strings, *([part] for part in lone)]
    if len(checks or generators) == 1:
        groups.append(groups.pop(0))
    return whole + [group for group in groups if group]


def _code_described(parts: list[Part]) -> Source | None:
    """None if these are no code by themselves. H or G beside a quantum code is often what it was built from."""
    with suppress(InputError):
        if parts[0].side or parts[0].kind not in USUAL_FORMS:
            return CodeBuilder(Account(), None).build(parts)
    return None


def _could_be_parts_of_paulis(parts: Sequence[Part], account: Account) -> bool:
    """Qiskit calls those `x` and `z`."""
    heights = {len(part.rows.rows) for part in parts if isinstance(part.rows, BinaryMatrix)}
    return len(heights) == 1 and account.has_taken("x", "z")


def _heed_signs(parts: Sequence[Part], source: Source, account: Account) -> None:
    """A boundary map has signs that mean nothing over GF(2). But -1 is also an empty block, and an element of GF(3)."""
    for rows, _, _ in parts:
        if isinstance(rows, Source) or not rows.minus_ones:
            continue
        if account.statements.mentions_a_larger_field():
            raise InputError("the input has entries of -1 and speaks of a larger field; only GF(2) is supported")
        if isinstance(rows, BinaryMatrix) and isinstance(source.code, ClassicalCode) and _looks_like_shifts(rows):
            raise InputError(
                "so many entries are -1 that this may be a table of shifts, where -1 is an empty block: give that in "
                'JSON, as "E" with "P", the size of a circulant. If they are signs, write 1 for -1'
            )
        account.warnings.append(
            "entries of -1 were read as 1, as the signs of a matrix over GF(2); if they are elements of GF(3), or "
            "the empty blocks of a table of shifts, this is another code"
        )


def _looks_like_shifts(matrix: BinaryMatrix) -> bool:
    """Signs are about balanced, and rare beside the zeros."""
    plus_ones = sum(map(len, matrix.rows)) - matrix.minus_ones
    return matrix.minus_ones > plus_ones > 0 and 4 * matrix.minus_ones >= len(matrix.rows) * (matrix.width or 0)
