"""What the header of a table says of its columns: which are qubits, and which only number the rows."""

import re
from collections.abc import Sequence
from itertools import dropwhile, pairwise
from typing import NamedTuple

from certify.errors import InputError
from certify.formats.matrices import cells
from certify.formats.text import excerpt

_DELIMITER = re.compile(r"[,;\t|]")
_INDEX_NAME = re.compile(
    r"#|unnamed.*|\.\.\.\d+|index|idx|id|no\.?|level_\d+|(?:row|check|stabili[sz]er|generator|name|label)s?"
    r"(?:[ _.]?(?:id|index|idx|number|no|names?))?",
    re.IGNORECASE,
)
_OTHER_DATA = re.compile(r"sign|phase|weight|syndrome|rhs|sum|total|type|kind|side|basis|pauli|is_\w+", re.IGNORECASE)
_NUMBERED = re.compile(r"(\D*)(\d{1,9})(\D*)")


class Table(NamedTuple):
    first_line: str
    rows: list[list[str]]
    """The cells of the first few rows, after any label."""
    labelled: bool


def is_count(words: Sequence[str]) -> bool:
    """0, 1, 2 and so on, or the same from 1."""
    start = cells.value(words[0]) if words else None
    return start in (0, 1) and all(cells.value(word) == number for number, word in enumerate(words, start or 0))


def is_header_of_r(line: str) -> bool:
    """R prints `[,1]` over a column."""
    return line.startswith("[,1]")


def _follows(name: str, after: str) -> bool:
    if len(name) == len(after) == 1:
        return ord(after) == ord(name) + 1
    one, two = _NUMBERED.fullmatch(name), _NUMBERED.fullmatch(after)
    return bool(one and two and one.group(1, 3) == two.group(1, 3) and int(two[2]) == int(one[2]) + 1)


def _is_series(names: Sequence[str]) -> bool:
    """Mostly so, since `L0 L1 R0 R1` names qubits too."""
    steps = [_follows(name, after) for name, after in pairwise(names)]
    return any(steps) and 2 * sum(steps) >= len(steps)


def _names(header: str) -> list[str]:
    header = re.sub(r"\[,(\d+)\]", r"\1", header).removeprefix("# ").replace("Unnamed: ", "Unnamed:")
    pieces = _DELIMITER.split(header) if _DELIMITER.search(header.strip()) else header.split()
    return [name for piece in pieces if (name := piece.strip(" \"'"))]


def qubits_named(header: str) -> int | None:
    """How many, if the line is a header such as `name,q1,q2,q3`."""
    names = list(dropwhile(lambda name: not _NUMBERED.fullmatch(name), _names(header)))
    return len(names) if len(names) > 2 and all(map(_follows, names, names[1:])) else None


def _empty_cells(line: str) -> int:
    margin = re.match(r"""[\s,;|"']*""", line)
    return len(_DELIMITER.findall(margin[0])) if margin else 0


def _stands_over_all_but_first(header: str, table: Table) -> bool:
    """By an empty corner, by R's quotes, or by the alignment with which pandas prints."""
    ends, below = ([word.end() for word in re.finditer(r"\S+", line)] for line in (header, table.first_line))
    quoted = header.count('"') > 2 and table.first_line.startswith('"')
    return _empty_cells(header) > _empty_cells(table.first_line) or quoted or (len(ends) > 1 and ends == below[1:])


def _has_unnamed_column(header: str, table: Table) -> bool:
    """After the first named one."""
    above, below = ([cell.strip(" \"'") for cell in _DELIMITER.split(line)] for line in (header, table.first_line))
    pairs = dropwhile(lambda pair: not pair[0], zip(above, below, strict=False))
    return any(cell and not name for name, cell in pairs)


def _could_be_row(names: list[str]) -> bool:
    numbers = names[cells.value(names[0]) is None :]
    if is_count(numbers) and cells.value(numbers[-1]) not in (0, 1):
        return False
    has_bit = any(cells.value(name) in (0, 1) for name in names)
    return has_bit or len(set(names)) < len(names) or any(map(cells.is_missing, names))


def index_columns(header: str, table: Table) -> int | None:
    """How many columns come before the qubits, or None if this line is no header."""
    names, width = _names(header), len(table.rows[0])
    indices = next((place for place, name in enumerate(names) if not _INDEX_NAME.fullmatch(name)), len(names))
    qubits = names[indices:]
    cornered = _stands_over_all_but_first(header, table)
    delimited = bool(_DELIMITER.search(header.strip()) and _DELIMITER.search(table.first_line.strip()))
    if not qubits or _could_be_row(qubits):
        return None
    count, column = width - len(qubits), [row[0] for row in table.rows if row]
    if not (cornered or _is_series(qubits) or (delimited and len(names) == width)):
        if delimited and count == 1 and is_count(column) and " " not in "".join(names):
            raise InputError("this may be a title, or a header with no name for an index: begin it with // or `index,`")
        return None
    if not -table.labelled <= count <= indices + 1:
        if width > 2 and _is_series(qubits[1 - width :]) and (delimited or is_count(column)):
            raise InputError(f"the header names {len(qubits)} columns, but the rows have {width}")
        return None
    for name in qubits[count < 0 :]:
        if _OTHER_DATA.fullmatch(name) or _INDEX_NAME.fullmatch(name):
            raise InputError(f"the column {excerpt(name)} is no qubit: remove it, or name it like the others")
    if count > 0 and _has_unnamed_column(header, table):
        raise InputError("a column other than the first has no name: remove it, or name it like the others")
    if count > 0 and not cornered and len(set(column)) < len(column):
        raise InputError("the header names no qubit in the first column, but that column does not number the rows")
    if count == 0 and is_count(column) and len(qubits) > 2 and _is_odd_one_out(qubits):
        raise InputError(
            f"the first column, {excerpt(qubits[0])}, may be a qubit or number the rows: "
            "name it like the others, or call it `index`"
        )
    return max(count, 0)


def _is_odd_one_out(names: list[str]) -> bool:
    return not _follows(names[0], names[1]) and _is_series(names[1:]) and not _NUMBERED.fullmatch(names[0])
