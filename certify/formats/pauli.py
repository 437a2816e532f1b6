"""Stabilizer generators as Pauli strings. Signs are ignored, since no distance depends on them."""

import re
from collections.abc import Iterator
from itertools import islice

from certify.codes.css import Word
from certify.errors import InputError
from certify.formats.matrix import check_entry_count, check_shape
from certify.formats.source import Source
from certify.formats.stabilizers import css_form
from certify.formats.text import Line, content_lines, excerpt

_LETTERS = "IXYZ_."
_WRAPPING = re.compile(r"""^\w+\s*[=:]|(?:stim\.)?PauliString|[\[\](){}"'⊗*]""", re.IGNORECASE)
_INDEXED = re.compile(r"[+-]?(?:[XYZ]_?\d+[ *]*+){2,}", re.IGNORECASE)
_TITLE_LINES = 8
_HEAD_CHARACTERS = 1 << 18


def _strings(line: str) -> list[str]:
    """The generators on a line, which may be spelled `X X I`, or be several."""
    words = re.sub(r"[+,;-]", " ", _WRAPPING.sub(" ", line)).upper().split()
    return ["".join(words)] if words and all(len(word) == 1 for word in words) else words


def _is_pauli(line: str) -> bool:
    letters = "".join(_strings(line))
    return not letters.strip(_LETTERS) and bool(letters.strip("_."))


def recognises(text: str) -> bool:
    """A line of Pauli letters near the top, and no row of bits, above which an `X` would be a title."""
    head = [line[:_HEAD_CHARACTERS] for _, line in islice(content_lines(text), _TITLE_LINES)]
    if not any(_is_pauli(line) or _INDEXED.fullmatch(line) for line in head):
        return False
    return bool(re.search("[IXYZ_]", head[-1], re.IGNORECASE)) or not re.search("[01]", head[-1])


def _is_title(line: str) -> bool:
    """A string with a slip of the finger must not pass for a title, or the code would lose a check."""
    letters = "".join(_strings(line))
    return 2 * sum(letters.count(letter) for letter in _LETTERS) <= len(letters)


def _generators(text: str) -> Iterator[Line]:
    started = False
    for number, line in content_lines(text):
        if _INDEXED.fullmatch(line):
            raise InputError(f"line {number}: indexed Paulis do not show n, so write a letter for every qubit")
        started = started or not _is_title(line)
        for string in _strings(line) if started else ():
            if wrong := string.lstrip(_LETTERS):
                raise InputError(f"line {number}: expected only I, X, Y, Z or _, found {excerpt(wrong[0])}")
            yield number, string


def read(text: str, name: str) -> Source:
    x_parts: list[Word] = []
    z_parts: list[Word] = []
    n = ones = 0
    for number, string in _generators(text):
        n = n or len(string)
        if len(string) != n:
            raise InputError(f"line {number}: this string acts on {len(string)} qubits, and the first on {n}")
        check_shape(len(x_parts) // 2 + 1, n)
        for parts, letters in ((x_parts, "[XY]"), (z_parts, "[YZ]")):
            parts.append(tuple(match.start() for match in re.finditer(letters, string)))
        ones += len(x_parts[-1]) + len(z_parts[-1])
        check_entry_count(ones // 2)
    return Source(name, css_form(n, tuple(x_parts), tuple(z_parts)))
