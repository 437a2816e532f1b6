"""The entries of a matrix that is written out in full, and the test that tells a row from a title."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from certify.errors import InputError
from certify.formats.matrix import check_shape
from certify.formats.text import Line, fields, parse_integer

# GAP prints a zero as a full stop, and Julia as a raised dot.
_WORDS = {"true": 1, "false": 0, ".": 0, "⋅": 0, "·": 0}
# With references, such as `Eq. (1)`, and the `[1]:` and `of [1]` in the pages of code tables.
_PARAMETERS = re.compile(
    r"\[\[ *(?:[2-9]|[1-9]\d+) *,[^\[\]]*\]\]|\[\d+\]:|\b(?:of|to|and|using|on) \[\d+\].*|"
    r"(?<=[a-z.] )[(\[][1-9]\d?[)\]]"
)
_EMPTY_CELL = re.compile(r"""[^\s,;"](?:[\s"]*+[,;]){2,}+[\s"]*+[^\s,;"]""")
_TWO_DELIMITERS = re.compile(r'[,;][\s"]*+[,;]')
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


def without_parameters(text: str) -> str:
    return _PARAMETERS.sub("code", text)


def reads_as_words(text: str) -> bool:
    """Mostly words, or a rule. A row with a slip of the finger must not pass, or the code would lose a check."""
    text = without_parameters(text[:_TITLE_CHARACTERS])
    if not re.search(r"[^\W\d]|^[-=*_~+|: ]+$", text):
        return False
    if BRACKET.search(text):
        return not _OPENING.search(text)
    cells = split(text)
    if len(cells) == 1 and value(cells[0]) is None:
        cells = list(cells[0].replace(".", "_"))
    return 2 * sum(value(cell) in (0, 1) for cell in cells) <= len(cells)


def refuse_empty_cells(rows: Sequence[Line], zero: str, has_zero: bool = True, is_aligned: bool = False) -> None:
    """Spreadsheets and papers leave zeros blank. Skipping the blanks would shift every entry after them.

    Where nothing stands for a zero, uneven spacing may. Margins count if `is_aligned`, as they do without labels.
    """
    layouts = set()
    for number, text in rows:
        margin = len(text.lstrip(" ")) - len(text.lstrip(" ").lstrip(",;")) if is_aligned else 0
        places = [] if has_zero else [entry.start() for entry in re.finditer(r"\w+", text.expandtabs())]
        layouts.add((margin, *(place - places[0] * (not is_aligned) for place in places)))
        is_uneven = len({layout[0] for layout in layouts}) > 1 or any(
            max(column) - min(column) > 1 for column in zip(*layouts, strict=False)
        )
        if is_uneven or (_TWO_DELIMITERS.search(text) and _EMPTY_CELL.search(text)):
            raise InputError(f"line {number}: a cell is empty; write {zero}")
