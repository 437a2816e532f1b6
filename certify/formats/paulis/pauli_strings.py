"""Pauli operators as text: dense, as in `-XZ_Y`, or sparse, as in `X0*Z1*Y3`."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from certify.algebra.words import Word
from certify.errors import InputError
from certify.formats.contents import Paulis
from certify.formats.matrix import check_entry_count, check_shape
from certify.formats.text import excerpt

LETTERS = "IXYZ_."
_PLAIN = re.compile(r"[+-]?[IXYZ_]+")
_WRAPPING = re.compile(r"(?:stim\.)?PauliString|\bPauli(?:List)?(?=\()|[\[\]()<>⟨⟩]", re.IGNORECASE)
_NO_LETTERS = str.maketrans("", "", "+-*⊗{}")
_TERM = re.compile(r"([IXYZ])_?\{?(\d{1,9})\}?", re.IGNORECASE)
_SPARSE = re.compile(r"[+-]?\s*(i[ *]*)?(?:[IXYZ]_?\{?\d{1,9}\}?[\s*⊗·]*+)++", re.IGNORECASE)
_PRODUCT = re.compile(r"[IXYZ_]{2}\s*\*|\*\s*[IXYZ_]{2}", re.IGNORECASE)
_SUM = re.compile(r"[^\s+*⊗-]\s*[+-]\s*\S")
_PHASE = re.compile(r"[+-]?\s*(?:i|1?j)[\s*]*[IXYZ_.]")


class Written(NamedTuple):
    """One operator, still as text."""

    place: str
    text: str


def is_sparse(text: str) -> bool:
    return _SPARSE.fullmatch(text) is not None


def letters_of(text: str) -> str:
    return "".join(text.split()).translate(_NO_LETTERS).upper()


def is_operator(text: str) -> bool:
    letters = letters_of(text)
    return is_sparse(text) or (not letters.strip(LETTERS) and bool(letters.strip(".")))


def _is_one_letter(text: str) -> bool:
    return len(letters_of(text)) == 1


def split(line: str) -> list[str]:
    """The operators on a line, which may hold several, or spell one as `X X I` or `X,X,I`."""
    if _PLAIN.fullmatch(line):
        return [line]
    pieces = [" ".join(piece.split()) for piece in re.split(r"""[,;"']""", _WRAPPING.sub(" ", line))]
    pieces = [piece for piece in pieces if letters_of(piece)]
    if all(map(_is_one_letter, pieces)):
        return [" ".join(pieces)] if pieces else []
    operators: list[str] = []
    for piece in pieces:
        words = re.sub(r" ?([*⊗]) ?", r"\1", piece).split()
        words = [word for word in words if letters_of(word)]
        whole = is_sparse(piece) or all(map(_is_one_letter, words)) or (_PHASE.match(piece) and len(words) == 2)
        operators += [piece] if whole or len(words) == 1 else words
    return operators


def _refuse_phases(written: Sequence[Written]) -> None:
    """A small i in front is a phase, unless small letters occur elsewhere."""
    if any(re.search("[ixyz]", text.lstrip("+- ")[1:]) for _, text in written):
        return
    for place, text in written:
        if _PHASE.match(text):
            raise InputError(
                f"{place}: {excerpt(text)} has an imaginary sign, so it squares to -1 and is not a stabilizer "
                "(write I or _ for the identity)"
            )


def _dense_parts(operator: Written) -> tuple[int, Word, Word]:
    place, text = operator
    if not _PLAIN.fullmatch(text) and (_PRODUCT.search(text) or _SUM.search(text)):
        raise InputError(f"{place}: {excerpt(text)} is a sum or a product of strings: write each generator as one")
    letters = letters_of(text)
    check_shape(1, len(letters))
    if wrong := letters.lstrip(LETTERS):
        raise InputError(f"{place}: expected only I, X, Y, Z or _, found {excerpt(wrong[0])}")
    x_part, z_part = (tuple(match.start() for match in re.finditer(part, letters)) for part in ("[XY]", "[YZ]"))
    return len(letters), x_part, z_part


def _read_dense(written: Sequence[Written], notes: list[str]) -> Paulis:
    x_parts: list[Word] = []
    z_parts: list[Word] = []
    n = ones = 0
    for operator in written:
        length, x_part, z_part = _dense_parts(operator)
        n = n or length
        if length != n:
            raise InputError(f"{operator.place}: this string acts on {length} qubits, and the first on {n}")
        x_parts.append(x_part)
        z_parts.append(z_part)
        ones += len(x_part) + len(z_part)
        check_entry_count(ones // 2)
    if all(re.match(r"[+-]\s*i", text) for _, text in written):
        notes.append("the i that begins each string was read as the identity, and not as a phase")
    return Paulis(n, tuple(x_parts), tuple(z_parts))


def _terms(operator: Written) -> dict[int, str]:
    place, text = operator
    terms = [(int(qubit), letter.upper()) for letter, qubit in _TERM.findall(text)]
    if len(dict(terms)) < len(terms):
        raise InputError(f"{place}: {excerpt(text)} names a qubit twice: give each qubit one letter")
    return dict(sorted(terms))


def _read_sparse(written: Sequence[Written], stated: int | None, notes: list[str]) -> Paulis:
    operators = [_terms(operator) for operator in written]
    check_entry_count(sum(map(len, operators)) // 2)
    lowest, highest = min(map(min, operators)), max(map(max, operators))
    first = int(lowest > 0 and stated in (None, highest))
    n = stated or highest + 1 - first
    check_shape(1, n)
    if highest - first >= n:
        raise InputError(f"n is given as {n}, but the operators act on the qubits {lowest} to {highest}")
    x_parts, z_parts = (
        tuple(tuple(qubit - first for qubit, letter in terms.items() if letter in part) for terms in operators)
        for part in ("XY", "YZ")
    )
    notes += ["there is no qubit 0, so qubits were counted from 1; results count them from 0"] * first
    if stated is None:
        notes.append(f"n = {n} was taken from the highest qubit that is named")
    return Paulis(n, x_parts, z_parts)


def read(written: Sequence[Written], stated_length: int | None = None, notes: list[str] | None = None) -> Paulis:
    """Signs are ignored, since no distance depends on them. Only sparse strings need `stated_length`."""
    notes = [] if notes is None else notes
    check_shape(len(written) // 2, 0)
    _refuse_phases(written)
    if not all(is_sparse(text) for _, text in written):
        return _read_dense(written, notes)
    return _read_sparse(written, stated_length, notes)
