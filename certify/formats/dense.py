"""A matrix written out in full: CSV, `numpy.savetxt`, bit strings, or as NumPy, MATLAB, Sage and others print it."""

import re
from collections.abc import Iterator
from itertools import chain, islice
from typing import IO

from certify.codes.css import MAX_QUBITS, MAX_ROWS, Matrix, Word
from certify.errors import InputError
from certify.formats.matrix import BinaryMatrix, check_entry_count, check_shape, not_binary
from certify.formats.text import MAX_TEXT_BYTES, Line, content_lines, excerpt, fields, parse_integer

Row = tuple[int, list[str]]
"""A line's number and its cells."""

_SHAPE = re.compile(r"^# shape: (\d{1,9}) (\d{1,9})[ \t]*$", re.MULTILINE)
_BRACKET = re.compile(r"[\[{(]")
_OPENING = re.compile(r"""[\[{(][\s\[{("']*+(?:[+-]?[01]|true|false|[\]}])|[\[{(][\s\[{(]*+$""", re.IGNORECASE)
_PARAMETERS = re.compile(r"\[\[ *(?:[2-9]|[1-9]\d+) *,[^\[\]]*\]\]")
_BRACKETED_PIECE = re.compile(r"""[\[\]{}();]|["'][01]{2,}["']|[^\[\]{}();"']+""")
_ARRAY_DETAILS = re.compile(r"(?:dtype|order) ?= ?[\w.']+|shape ?= ?\([\d, ]*\)")
_EMPTY_CELL = re.compile(r"""[^\s,;"](?:[\s"]*+[,;]){2,}+[\s"]*+[^\s,;"]""")
_TITLE_CHARACTERS = 500
_WORDS = {"true": 1, "false": 0}


def _value(cell: str) -> int | None:
    return _WORDS.get(cell.lower(), parse_integer(cell))


def _cells(text: str) -> list[str]:
    cells = fields(text)
    if len(cells) == 1 and not cells[0].strip("01"):
        check_shape(1, len(cells[0]))
        return list(cells[0])
    return cells


def _bracketed_rows(body: Iterator[Line]) -> Iterator[Row]:
    """Rows end at a closing bracket or a semicolon. Inside a single pair of brackets, they also end with the line."""
    depth, cells, number = 0, list[str](), 0
    # Only rows in a bare pair of brackets each, as Sage prints them, may follow one another at depth 0.
    started = enclosed = False
    for number, line in body:
        line = _ARRAY_DETAILS.sub("", line)
        if not depth and (opening := _BRACKET.search(line)) and (before := line[: opening.start()].strip(" \t,;\"'")):
            if not re.search(r"[^\W\d]", before):
                raise InputError(f"line {number}: unexpected {excerpt(before)} before a bracket")
            line, enclosed = line[opening.start() :], True
        for piece in _BRACKETED_PIECE.findall(line):
            if piece in "[{(":
                if not depth and started and enclosed:
                    raise InputError(f"line {number}: a second matrix begins; give each a file of its own")
                depth += 1
                started, enclosed = True, enclosed or depth > 1
                continue
            if piece not in "]});":
                cells += _cells(piece)
            elif piece == ";":
                enclosed = enclosed or depth > 0
            elif (depth := depth - 1) < 0:
                raise InputError(f"line {number}: a bracket is closed that was not opened")
            if cells and piece[0] in "]});\"'":
                yield number, cells
                cells = []
        if depth <= 1 and cells:
            enclosed = True
            yield number, cells
            cells = []
    if depth:
        raise InputError(f"line {number}: the file ends before its brackets are closed")


def _plain_rows(body: Iterator[Line]) -> Iterator[Row]:
    margins = set()
    for number, line in body:
        # Spreadsheets leave zeros blank. Skipping the blanks would turn a regular matrix into one of all ones.
        gap = (("," in line or ";" in line) and _EMPTY_CELL.search(line)) or ("\t\t" in line and "0" not in line)
        if "0" not in line:
            margins.add(len(line) - len(line.lstrip(",;")))
        if gap or len(margins) > 1:
            raise InputError(f"line {number}: a cell is empty; write 0 for a zero")
        yield number, _cells(line)


def _is_title(line: Line) -> bool:
    """Mostly words. A row with a slip of the finger must not pass for a title, or the code would lose a check."""
    text = _PARAMETERS.sub("code", line[1][:_TITLE_CHARACTERS])
    if not re.search(r"[^\W\d]|^[-=*_~+ ]+$", text):
        return False
    if _BRACKET.search(text):
        return not _OPENING.search(text)
    cells = fields(text)
    if len(cells) == 1 and _value(cells[0]) is None:
        cells = list(cells[0])
    return 2 * sum(_value(cell) in (0, 1) for cell in cells) <= len(cells)


def _without_labels(rows: Iterator[Row]) -> Iterator[Row]:
    """Drops the column numbers and row numbers of a pandas table, and a first line that gives the shape."""
    head = list(islice(rows, 4))
    if len(head) < 2:
        return iter(head)
    first, width = [_value(cell) for cell in head[0][1]], len(head[1][1])
    if len(first) > 2 and first in (list(range(len(first))), list(range(1, len(first) + 1))):
        if width == len(first) + 1:
            return ((number, cells[1:]) for number, cells in chain(head[1:], rows))
        return chain(head[1:], rows)
    if len(first) == 2 and width > 2 and width in first:
        rest = list(islice(chain(head[1:], rows), MAX_ROWS + 1))
        if first not in ([len(rest), width], [width, len(rest)]):
            raise InputError(f"line {head[0][0]} reads as a shape, but {len(rest)} rows of {width} follow")
        return iter(rest)
    return chain(head, rows)


def _word(row: Row, known: dict[str, int]) -> Word:
    number, cells = row
    for cell in dict.fromkeys(cells):
        if cell in known:
            continue
        if cell in ("...", "…"):
            raise InputError(f"line {number}: the matrix was printed with parts left out; write it with numpy.savetxt")
        if (value := _value(cell)) is None:
            raise InputError(f"line {number}: expected 0 or 1, found {excerpt(cell)}")
        if abs(value) > 1:
            raise not_binary(f"line {number}", value)
        known[cell] = value
    return tuple(column for column, cell in enumerate(cells) if known[cell])


def read(text: str) -> BinaryMatrix:
    body = content_lines(text)
    title = first = next(body, None)
    while first is not None and _is_title(first):
        first = next(body, None)
    shape = _SHAPE.search(text)
    if first is None:
        if title is not None:
            raise InputError(f"line {title[0]}: found {excerpt(title[1])}, and no matrix in any supported format")
        check_shape(0, int(shape[2]) if shape else 0)
        return BinaryMatrix((), int(shape[2]) if shape else None)
    body = chain([first], body)
    table = _bracketed_rows(body) if _BRACKET.search(first[1]) else _without_labels(_plain_rows(body))
    rows: list[Word] = []
    known: dict[str, int] = {}
    width, ones = None, 0
    for number, cells in table:
        width = len(cells) if width is None else width
        check_shape(len(rows) + 1, len(cells))
        rows.append(_word((number, cells), known))
        if len(cells) != width:
            raise InputError(f"line {number}: this row has {len(cells)} entries, and the first has {width}")
        check_entry_count(ones := ones + len(rows[-1]))
    # `numpy.savetxt` writes a single row as a column.
    if width == 1 and 1 < len(rows) <= MAX_QUBITS and not shape:
        return BinaryMatrix((tuple(i for i, row in enumerate(rows) if row),), len(rows), transposable=True, hinted=True)
    return BinaryMatrix(tuple(rows), width)


def write(stream: IO[bytes], rows: Matrix, n: int, separator: bytes = b" ") -> None:
    if 2 * len(rows) * n > MAX_TEXT_BYTES:
        raise InputError(f"a {len(rows):,} by {n:,} matrix is too large to read back as text: export to .mtx")
    if not rows or n == 1:
        stream.write(f"# shape: {len(rows)} {n}\n".encode())
    zeros = separator.join([b"0"] * n) + b"\n"
    for row in rows:
        line = bytearray(zeros)
        for column in row:
            line[2 * column] = ord("1")
        stream.write(line)
