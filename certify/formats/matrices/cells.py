"""The entries of a matrix that is written out in full, and the test that tells a row from a title."""

import re
from typing import NamedTuple

from certify.errors import InputError
from certify.formats.matrix import check_shape
from certify.formats.text import Line, excerpt, fields, parse_integer, skipped_titles

# GAP prints a zero as a full stop, and Julia as a raised dot.
_WORDS = {"true": 1, "false": 0, ".": 0, "⋅": 0, "·": 0}
_PARAMETERS = re.compile(r"\[\[ *(?:[2-9]|[1-9]\d+) *,[^\[\]]*\]\]")
_PARAMETER = re.compile(r"\b[nkd] *= *\d{1,3}(?=, *[a-z]|$)")
_OPENING = re.compile(
    r"""[\[{(][\s\[{("']*+(?:[+-]?[01]|true|false|Z\(\d|[.⋅·] |[\]}])|[\[{(][\s\[{(]*+$|GF\(\d+\) *[,)|]""",
    re.IGNORECASE,
)
_MISSING = re.compile(r"nan?|n/a|none|null|inf|#.*", re.IGNORECASE)
_TITLE_CHARACTERS = 500
BRACKET = re.compile(r"[\[{(]")


class Row(NamedTuple):
    line: int
    cells: list[str]
    halved: bool = False
    """A bar stands in its middle."""


def value(cell: str) -> int | None:
    return _WORDS.get(cell.lower(), parse_integer(cell))


def split(text: str) -> list[str]:
    return fields(text.replace("|", " "))


def _is_packed(cell: str) -> bool:
    if not cell.strip("01"):
        return True
    return (len(cell) > 2 and "1" in cell and not cell.strip(".1")) or (len(cell) > 3 and not cell.strip("."))


def unpack(cells: list[str], bars: int = 0) -> list[str]:
    """Entries with nothing between them, as in `1010` and `1111|0000`, one by one."""
    if len(cells) > bars + 1 or not all(map(_is_packed, cells)):
        return cells
    check_shape(1, sum(map(len, cells)))
    return list("".join(cells))


def is_halved(text: str) -> bool:
    halves = text.strip("| \t").split("|")
    return len(halves) == 2 and len(unpack(split(halves[0]))) == len(unpack(split(halves[1])))


def is_missing(cell: str) -> bool:
    return _MISSING.fullmatch(cell) is not None


def reads_as_words(text: str) -> bool:
    """Mostly words, or a rule. A row with a slip of the finger must not pass, or the code would lose a check."""
    text = _PARAMETERS.sub("code", text[:_TITLE_CHARACTERS])
    if not re.search(r"[^\W\d]|^[-=*_~+|: ]+$", text):
        return False
    if BRACKET.search(text):
        return not _OPENING.search(text)
    cells = split(text)
    if len(cells) == 1 and value(cells[0]) is None:
        cells = list(cells[0].replace(".", "_"))
    return 2 * sum(value(cell) in (0, 1) for cell in cells) <= len(cells)


def could_be_row(text: str, width: int, packed: bool) -> bool:
    """Whether these words hold enough of a row of this width, in this style, that skipping them may lose one."""
    words = split(re.sub(r"[:=\[\]{}()]", " ", _PARAMETER.sub("number", _PARAMETERS.sub("code", text))))
    bits = sum(word != "." and value(word) in (-1, 0, 1) for word in words)
    if bits >= 2 and 2 * bits > width:
        return True
    if len(words) == width > 1 and all(len(word) <= 2 or is_missing(word) for word in words):
        # A header's names differ, and the symbols of a larger field or of missing values do not.
        return bits > 0 or len(set(words)) < width
    for word in words:
        digits = word.count("0") + word.count("1")
        if digits == len(word) == width > 1:
            return True
        if packed and len(word) > 2 and 2 * digits > max(width, len(word)) and not re.search(r"[-/.]", word):
            return True
    return False


def title_notes(titles: list[Line], width: int, packed: bool) -> list[str]:
    """Says which lines were skipped, and refuses if one of them may be a row."""
    for number, text in titles:
        if could_be_row(text, width, packed):
            raise InputError(
                f"line {number}: {excerpt(text)} is neither a clean row of {width} entries nor clearly a title: "
                "put # before a title, and `Hx =` or nothing before a row"
            )
    return skipped_titles(titles)
