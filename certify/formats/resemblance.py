"""Whether something that no reader took could be rows of the code. The account refuses whatever could."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from certify.codes.classical import ClassicalCode
from certify.codes.error_model import ErrorModel
from certify.codes.kinds import AnyCode
from certify.errors import InputError
from certify.formats import labels, stabilizers, values
from certify.formats.contents import Paulis
from certify.formats.labels import Meaning
from certify.formats.matrices import cells
from certify.formats.matrix import BinaryMatrix
from certify.formats.paulis.pauli_strings import LETTERS, is_operator, is_sparse, letters_of
from certify.formats.source import Source

_LONGEST_TEXT = 1 << 19
_DEEPEST = 4
_PARAMETER = re.compile(r"\b[nkd] *= *\d{1,3}(?=, *[a-z]|$)")
_NAMES_ROWS = re.compile(r"check|stabili|gauge|parity|^[hg]_?[xz]", re.IGNORECASE)
_NAMES_OTHER_DATA = re.compile(
    r"is_.*|l_?[xz](?:_.*)?|(?!.*(?:check|stabili|gauge)).*logical.*|"
    r"(?:.*_)?(?:witness(?:es)?|codewords?|errors?|perp|mask|weights|order|sublattice|permutation|automorphism)",
    re.IGNORECASE,
)


@dataclass
class Spelling:
    """How the input writes its rows, as far as its reader knows."""

    width: int | None = None
    """Of a table of bits."""
    is_packed: bool = False
    """Its entries have nothing between them."""
    has_letters: bool = False
    has_supports: bool = False
    """Rows are lists of qubits."""


def text_could_be(code: AnyCode, text: str, spelling: Spelling, is_label: bool) -> str | None:
    """What a title or label could be instead, if anything."""
    if isinstance(code, ErrorModel) or labels.meaning(text):
        return None
    text, width = text[:_LONGEST_TEXT], spelling.width or code.n
    if not spelling.has_letters and _could_be_bits(text, width, spelling.is_packed and not is_label):
        return f"row of {width} entries"
    # Above a table of bits, `X1 X2` and `XZZX code` are words. Only a whole string of the right length is more.
    is_generator = _could_be_generator(text, code.n) if spelling.has_letters else _is_string(text, code.n)
    return "generator" if is_generator and not isinstance(code, ClassicalCode) else None


def is_row(code: AnyCode, text: str, spelling: Spelling) -> bool:
    if isinstance(code, ErrorModel):
        return False
    if spelling.has_letters:
        return _is_string(text, code.n) or (is_sparse(text.strip()) and len(re.findall(r"\d+", text)) > 1)
    return not text.strip("01 \t,;|[]") and text.count("0") + text.count("1") == spelling.width


def _is_string(text: str, n: int) -> bool:
    string = text.rpartition(":")[2].strip()
    return is_operator(string) and not is_sparse(string) and len(letters_of(string)) == n > 1


def _could_be_bits(text: str, width: int, is_packed: bool) -> bool:
    """Whether these words hold enough of a row of this width, in this style, that skipping them may lose one."""
    words = cells.split(re.sub(r"[:=\[\]{}()]", " ", _PARAMETER.sub("number", cells.without_parameters(text))))
    bits = sum(word != "." and cells.value(word) in (-1, 0, 1) for word in words)
    # A row whose zeros are left blank is short, but has nothing else after its label.
    if bits >= 2 and (2 * bits > width or bits >= len(words) - 1):
        return True
    if len(words) == width > 1 and all(len(word) <= 2 or cells.is_missing(word) for word in words):
        # A header's names differ, and the symbols of a larger field or of missing values do not.
        return bits > 0 or len(set(words)) < width
    for word in words:
        digits = word.count("0") + word.count("1")
        if digits == len(word) == width > 1:
            return True
        if is_packed and len(word) > 2 and 2 * digits > max(width, len(word)) and not re.search(r"[-/.]", word):
            return True
    return False


def _could_be_generator(text: str, n: int) -> bool:
    words = re.findall(r"[\w.]+", text)
    whole = any(
        len(word) == n > 1 and (not word.upper().strip(LETTERS + "01") or 2 * sum(map(word.count, LETTERS)) > n)
        for word in words
        if not word.isdigit() or len(words) == 1
    )
    whole = whole or any(len(run) >= n > 1 and run.strip("_") for run in re.findall("[IXYZ_]+", text))
    spelled = sum(word in "IXYZ_" and len(word) == 1 for word in words)
    terms = sum(len(re.findall(r"[XYZ]_?\d+", word)) for word in words if is_sparse(word))
    return whole or (spelled > 2 and 2 * spelled > n) or terms > 1


def rows_could_change(code: AnyCode, rows: BinaryMatrix | Paulis | Source, meaning: Meaning | None) -> bool:
    """Rows of another length are about something else, and so are the code's own rows over again."""
    if isinstance(rows, Source) or isinstance(code, ErrorModel):
        return True
    if isinstance(rows, BinaryMatrix) and rows.width not in (code.n, 2 * code.n):
        return meaning is not None and meaning.kind not in ("H", "G")
    return not stabilizers.are_implied(code, rows, meaning and meaning.side)


def value_could_change(source: Source, key: str, value: Any, spelling: Spelling, depth: int = 0) -> bool:
    """For the value of a key, with all that it holds."""
    code = source.code
    if isinstance(code, ErrorModel) or labels.names_logicals(key) or depth > _DEEPEST:
        return False
    if _NAMES_OTHER_DATA.fullmatch(key) and not isinstance(value, Mapping):
        return False
    with suppress(InputError):
        if (rows := _rows_in(value, code.n)) is not None:
            return rows_could_change(code, rows, None)
    # The arrays of a recipe are small numbers too, and nested keys describe how a code was made.
    if not depth and source.recipe is None and (spelling.has_supports or _NAMES_ROWS.search(key)):
        sides = list(value.values()) if values.holds_sides(value) else [value]
        if supports := [BinaryMatrix(tuple(map(tuple, side)), code.n) for side in sides if _lists(side, code.n)]:
            return any(rows_could_change(code, each, None) for each in supports)
    if isinstance(value, Mapping):
        return any(value_could_change(source, str(name), item, spelling, depth + 1) for name, item in value.items())
    holders = [item for item in value if isinstance(item, Mapping | list)] if isinstance(value, list) else []
    is_flat = values.holds_numbers(holders)
    return not is_flat and any(value_could_change(source, key, item, spelling, depth + 1) for item in holders)


def _rows_in(value: Any, n: int) -> BinaryMatrix | Paulis | None:
    strings = [value] if isinstance(value, str) else value
    if values.holds_paulis(strings):
        # Names such as `x`, `Z2` and `XZZX` are no operators of this code.
        could_be = [
            text for text in map(str, strings) if _is_string(text, n) or len(re.findall(r"[XYZ]_?\d", text)) > 1
        ]
        return values.read_paulis(could_be, n) if could_be else None
    return values.read_bits(value, "overwrite") if values.could_hold_bits(value, (n, 2 * n)) else None


def _lists(value: Any, n: int) -> bool:
    """Whether each row could list qubits, in order."""
    return values.holds_numbers(value) and all(
        list(row) == sorted(set(row)) and all(isinstance(entry, int) and 0 <= entry <= n for entry in row)
        for row in value
    )
