"""Matrices written out in full: CSV, `numpy.savetxt`, bit strings, or as NumPy, MATLAB, Sage and others print them."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice, pairwise
from typing import IO

from certify.algebra.words import Matrix, Word
from certify.codes.limits import MAX_QUBITS, MAX_ROWS
from certify.errors import InputError
from certify.formats.account import Account
from certify.formats.labels import mentions_logicals
from certify.formats.matrices import cells
from certify.formats.matrices.bracketed_rows import BracketedRows
from certify.formats.matrices.cells import Row
from certify.formats.matrices.plain_rows import PlainRows
from certify.formats.matrix import BinaryMatrix, check_entry_count, check_shape, not_binary
from certify.formats.text import MAX_TEXT_BYTES, Line, comments, content_lines, excerpt, lines, listing

_MOST_LINES = 2 * MAX_ROWS
_MOST_TITLES = 64
_SHAPE = re.compile(r"^# shape: (\d{1,9}) (\d{1,9})[ \t]*$", re.MULTILINE)
# As we, Octave and Julia write it.
_STATED_HEIGHT = re.compile(r"^(?:# (?:shape|rows): |(?=\d+×\d+ \w*Matrix))(\d{1,9})\b", re.MULTILINE)
_TRANSPOSE = re.compile(r"\w+\^\{?[Tt⊤]\}? *[=:]")
# An empty line, or a comment that could be a matrix's name.
_DIVIDER = re.compile(r"\W*(?:[A-Z]\w{0,2}|.*\b(?i:matrix|code)\b.*)?\W*")
# R prints `[,1]` over a column and `[1,]` before a row.
_R_PLACE = re.compile(r"\[(?:,\d+|\d+,)\]|^\(\d+\)\s")


def _word(row: Row, known: dict[str, int]) -> Word:
    for cell in dict.fromkeys(row.cells):
        if cell in known:
            continue
        if cell in ("...", "…", "⋮", "⋯"):
            raise InputError(f"line {row.line}: the matrix was printed with parts left out; write it to a file instead")
        if (value := cells.value(cell)) is None:
            raise InputError(f"line {row.line}: expected 0 or 1, found {excerpt(cell)}")
        if abs(value) > 1:
            raise not_binary(f"line {row.line}", value)
        known[cell] = value
    return tuple(column for column, cell in enumerate(row.cells) if known[cell])


def matrix_of(table: Iterable[Row], account: Account) -> BinaryMatrix:
    rows: list[Word] = []
    known: dict[str, int] = {}
    width, ones, minus_ones, halved = None, 0, 0, True
    for row in table:
        width = len(row.cells) if width is None else width
        check_shape(len(rows) + 1, len(row.cells))
        rows.append(_word(row, known))
        if len(row.cells) != width:
            raise InputError(f"line {row.line}: this row has {len(row.cells)} entries, and the first has {width}")
        check_entry_count(ones := ones + len(rows[-1]))
        minus_ones += sum(row.cells.count(cell) for cell, value in known.items() if value < 0)
        halved = halved and row.halved
    if padded := [cell for cell in known if re.fullmatch(r"0[01]+", cell)]:
        if len(padded[0]) > 2:
            raise InputError(f"{excerpt(padded[0])} may be one entry or several: space all bits apart, or none")
        account.notes.append(f"{listing(padded)} counted as one entry each")
    account.spelling.width = width or account.spelling.width
    return BinaryMatrix(tuple(rows), width, halved=halved and bool(rows), minus_ones=minus_ones)


def from_bit_strings(strings: Iterable[object], account: Account) -> BinaryMatrix:
    texts = enumerate(map(str, strings), start=1)
    return matrix_of((Row(number, cells.unpack(cells.split(text), text.count("|"))) for number, text in texts), account)


def is_title(line: Line) -> bool:
    return cells.reads_as_words(_R_PLACE.sub(" place ", line[1]))


def _is_footer(line: Line) -> bool:
    """Unlike `S3: 0110`, `dtype=int)` or `^T`."""
    text = line[1]
    is_closed = sum(map(text.count, "[{(")) == sum(map(text.count, "]})"))
    return is_title(line) and is_closed and not re.search(r"(?<![\w.:/-])[01]+\W*$|^[^\w=~_-]|^[Tt]ranspose", text)


def read_lines(content: Iterator[Line], account: Account) -> BinaryMatrix:
    head = list(islice(content, _MOST_LINES))
    if turned := next((line for line in head[:_MOST_TITLES] if _TRANSPOSE.match(line[1])), None):
        raise InputError(f"line {turned[0]}: a transpose is not evaluated: give the matrix itself")
    start = next((index for index, line in enumerate(head) if not is_title(line)), None)
    if start is None:
        if not head:
            return BinaryMatrix((), None)
        if not re.search(r"[\s,;:=][01]+$", head[-1][1].rstrip(",;\"'")):
            raise InputError(f"line {head[0][0]}: found {excerpt(head[0][1])}, and no matrix in any supported format")
    while len(head) < _MOST_LINES and start is not None and _is_footer(head[-1]):
        head.pop()
    if start is not None and cells.BRACKET.search(_R_PLACE.sub("", head[start][1]).rpartition(":")[2]):
        return matrix_of(BracketedRows(chain(head[start:], content), account), account)
    return matrix_of(_noting_blocks(PlainRows(chain(head, content), account), account), account)


def _noting_blocks(rows: Iterable[Row], account: Account) -> Iterator[Row]:
    """Two matrices with no names look like one that is written in blocks."""
    numbers = []
    for row in rows:
        numbers.append(row.line)
        yield row
    on_rows = set(numbers)
    if remark := next((n for n, text in comments(account.text) if n in on_rows and mentions_logicals(text)), None):
        account.warnings.append(f"line {remark} speaks of logical operators, but its row was read like the others")
    gaps = {number for above, below in pairwise(numbers) for number in range(above + 1, below)}
    blocks = 1 + sum(below > above + 1 for above, below in pairwise(numbers))
    if 1 < blocks < len(numbers):
        divides = any(_DIVIDER.fullmatch(line) for number, line in lines(account.text) if number in gaps)
        (account.warnings if divides else account.notes).append(
            f"{blocks} blocks of rows were read as one matrix" + "; if they are several, call them Hx and Hz" * divides
        )


def read(account: Account) -> BinaryMatrix:
    """The whole text as one matrix."""
    matrix = read_lines(content_lines(account.text), account)
    shape, height = _SHAPE.search(account.text), _STATED_HEIGHT.search(account.text)
    if height and int(height[1]) != len(matrix.rows) and matrix.width != 1:
        raise InputError(f"the file says that the matrix has {height[1]} rows, but it holds {len(matrix.rows)}")
    if shape and matrix.width is None:
        check_shape(0, int(shape[2]))
        matrix = BinaryMatrix((), int(shape[2]))
    elif matrix.width == 1 and 1 < len(matrix.rows) <= MAX_QUBITS and not shape:
        account.notes.append("a single column was read as a row, as numpy.savetxt writes one")
        row = tuple(index for index, ones in enumerate(matrix.rows) if ones)
        matrix = replace(matrix, rows=(row,), width=len(matrix.rows), transposable=True, hinted=True)
    return matrix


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
