"""Matrices written out in full: CSV, `numpy.savetxt`, bit strings, or as NumPy, MATLAB, Sage and others print them."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain
from typing import IO

from certify.algebra.words import Matrix, Word
from certify.codes.limits import MAX_QUBITS
from certify.errors import InputError
from certify.formats import labels
from certify.formats.contents import NamedMatrices
from certify.formats.matrices import cells
from certify.formats.matrices.bracketed_rows import BracketedRows
from certify.formats.matrices.cells import Row
from certify.formats.matrices.plain_rows import PlainRows
from certify.formats.matrix import (
    MINUS_ONE_NOTE,
    ROLES,
    TITLES,
    BinaryMatrix,
    Role,
    check_entry_count,
    check_shape,
    not_binary,
)
from certify.formats.text import MAX_TEXT_BYTES, Line, content_lines, excerpt, lines, listing

_SHAPE = re.compile(r"^# shape: (\d{1,9}) (\d{1,9})[ \t]*$", re.MULTILINE)
_NAME = r"[^\W\d][\w -]{0,40}?"
# A name on a line of its own, which may be a comment, or before the start of a matrix.
_HEADING = re.compile(
    rf"""[\s#%/"']*+({_NAME})[\s:="',;]*+$|[\s"']*+({_NAME})\s*+:?[:=][\s"',;]*+(?:[\[({{01.-]|\w+[.(])"""
)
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


def matrix_of(table: Iterable[Row]) -> BinaryMatrix:
    rows: list[Word] = []
    known: dict[str, int] = {}
    width, ones, halved = None, 0, True
    for row in table:
        width = len(row.cells) if width is None else width
        check_shape(len(rows) + 1, len(row.cells))
        rows.append(_word(row, known))
        if len(row.cells) != width:
            raise InputError(f"line {row.line}: this row has {len(row.cells)} entries, and the first has {width}")
        check_entry_count(ones := ones + len(rows[-1]))
        halved = halved and row.halved
    notes = [MINUS_ONE_NOTE] * (-1 in known.values())
    if padded := [cell for cell in known if re.fullmatch(r"0[01]+", cell)]:
        if len(padded[0]) > 2:
            raise InputError(f"{excerpt(padded[0])} may be one entry or several: space all bits apart, or none")
        notes.append(f"{listing(padded)} counted as one entry each")
    return BinaryMatrix(tuple(rows), width, halved=halved and bool(rows), notes=tuple(notes))


def from_bit_strings(strings: Iterable[object]) -> BinaryMatrix:
    texts = enumerate(map(str, strings), start=1)
    return matrix_of(Row(number, cells.unpack(cells.split(text), text.count("|"))) for number, text in texts)


def _is_title(line: Line) -> bool:
    return cells.reads_as_words(_R_PLACE.sub(" place ", line[1]))


def _read_bracketed(titles: list[Line], body: Iterator[Line]) -> BinaryMatrix:
    table = BracketedRows(body)
    matrix = matrix_of(table)
    notes = cells.title_notes(titles, matrix.width or 0, packed=False)
    cells.title_notes(table.labels, matrix.width or 0, packed=False)
    if table.labels:
        notes.append(f"the text before the bracket was taken for a label: {listing(text for _, text in table.labels)}")
    return replace(matrix, notes=(*notes, *matrix.notes))


def _read_matrix(body: Iterator[Line], text: str) -> BinaryMatrix:
    titles: list[Line] = []
    while (first := next(body, None)) is not None and _is_title(first):
        titles.append(first)
        check_shape(len(titles), 0)
    if first is not None and cells.BRACKET.search(_R_PLACE.sub("", first[1]).rpartition(":")[2]):
        return _read_bracketed(titles, chain([first], body))
    if first is None and not (titles and re.search(r"[\s,;:=][01]+$", titles[-1][1].rstrip(",;\"'"))):
        if titles:
            raise InputError(
                f"line {titles[0][0]}: found {excerpt(titles[0][1])}, and no matrix in any supported format"
            )
        return BinaryMatrix((), None)
    table = PlainRows(chain(titles, filter(None, [first]), body), text)
    matrix = matrix_of(table)
    return replace(matrix, notes=(*table.notes, *matrix.notes))


def _headings(text: str) -> list[tuple[int, labels.Meaning]]:
    found = []
    for number, line in lines(text):
        if (match := _HEADING.match(line)) and (meaning := labels.meaning(match[1] or match[2])):
            found.append((number, meaning))
    return found


def _section(text: str, headings: list[tuple[int, labels.Meaning]], meaning: labels.Meaning | None) -> Iterator[Line]:
    """The lines under the headings that have this meaning. None stands for those above all headings."""
    starts, meanings = [number for number, _ in headings], [None, *(meaning for _, meaning in headings)]
    return (line for line in content_lines(text) if meanings[bisect_right(starts, line[0])] == meaning)


def _read_sections(text: str) -> NamedMatrices | None:
    """Several matrices under their names, or None if all rows stand under one name."""
    if not (headings := _headings(text)):
        return None
    meanings = [None, *dict.fromkeys(meaning for _, meaning in headings)]
    filled = [meaning for meaning in meanings if not all(map(_is_title, _section(text, headings, meaning)))]
    if len(filled) < 2:
        return None
    roles: list[Role] = [role for role in ROLES if role in filled]
    if len(roles) < len(filled):
        raise InputError(
            f"line {headings[0 if None in filled else 1][0]}: a second matrix begins; "
            "give each a file of its own, or call them Hx, Hz, Lx and Lz"
        )
    matrices = {role: _read_matrix(_section(text, headings, role), text) for role in roles}
    titles = sorted(line for meaning in meanings if meaning not in filled for line in _section(text, headings, meaning))
    notes = cells.title_notes(titles, matrices[roles[0]].width or 0, packed=False)
    notes.append(f"the file's headings divide it into {', '.join(TITLES[role] for role in roles)}")
    return NamedMatrices(matrices, notes=tuple(notes))


def read(text: str) -> BinaryMatrix | NamedMatrices:
    if (sections := _read_sections(text)) is not None:
        return sections
    matrix = _read_matrix(content_lines(text), text)
    shape = _SHAPE.search(text)
    if shape and matrix.width is None:
        check_shape(0, int(shape[2]))
        return BinaryMatrix((), int(shape[2]))
    # `numpy.savetxt` writes a single row as a column.
    if matrix.width == 1 and 1 < len(matrix.rows) <= MAX_QUBITS and not shape:
        row = tuple(index for index, ones in enumerate(matrix.rows) if ones)
        notes = (*matrix.notes, "a single column was read as a row, as numpy.savetxt writes one")
        return BinaryMatrix((row,), len(matrix.rows), transposable=True, hinted=True, notes=notes)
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
