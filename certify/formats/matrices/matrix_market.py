"""Matrix Market, with the conventions of QDistRnd: a `% Field:` comment, and `complex` for X and Z parts."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain
from typing import IO

from certify.algebra.words import Matrix
from certify.codes.pauli import letters, weight
from certify.errors import InputError
from certify.formats.account import Account
from certify.formats.contents import Paulis
from certify.formats.matrix import (
    BinaryMatrix,
    Form,
    check_entry_count,
    check_shape,
    larger_field,
    not_binary,
    repeated_entry,
)
from certify.formats.text import Line, content_lines, excerpt, fields, integers

_BANNER = re.compile(r"""^[ \t"']*%+[ \t]*Matrix ?Market[ \t,;"']+(matrix\b.*)""", re.IGNORECASE | re.MULTILINE)
_FIELD = re.compile(r"""^[ \t"']*%+[ \t,;"']*Field[ \t]*:[ \t,;"']*([^\s,;"']*)""", re.IGNORECASE | re.MULTILINE)
_HEAD_CHARACTERS = 16_384
_BINARY_FIELDS = ("gf(2)", "gf(2^1)", "gf2", "f2", "f_2", "2")
_VALUES_PER_ENTRY = {"pattern": 0, "integer": 1, "unsigned-integer": 1, "real": 1, "double": 1, "complex": 2}
_SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")

Entry = tuple[int, int, int, list[int]]
"""Line number, row, column and values."""


@dataclass(frozen=True)
class _MarketHeader:
    sparse: bool
    values: int
    symmetry: str
    height: int
    width: int
    count: int


def recognises(text: str) -> bool:
    return _BANNER.search(text[:_HEAD_CHARACTERS]) is not None


def _line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def _declares_binary(text: str) -> bool:
    declarations = list(_FIELD.finditer(text))
    for match in declarations:
        if match[1].lower() not in _BINARY_FIELDS:
            raise larger_field(f"line {_line_at(text, match.start())}: the matrix", excerpt(match[1]))
    return bool(declarations)


def _read_header(banner: Line, size: Line | None) -> _MarketHeader:
    words = fields(banner[1].lower())
    _, layout, kind, symmetry = [*words, "general", "general", "general"][:4]
    if layout not in ("coordinate", "array") or kind not in _VALUES_PER_ENTRY or symmetry not in _SYMMETRIES:
        raise InputError(f"line {banner[0]}: expected a banner like %%MatrixMarket matrix coordinate integer general")
    sparse = layout == "coordinate"
    if not sparse and kind == "pattern":
        raise InputError(f"line {banner[0]}: an `array` cannot be a `pattern`")
    if size is None:
        raise InputError("the file ends before the line that gives the matrix's size")
    numbers = integers(size)
    if len(numbers) != 2 + sparse or min(numbers) < 0:
        wanted = "rows, columns and entries" if sparse else "rows and columns"
        raise InputError(f"line {size[0]}: expected the numbers of {wanted}, found {excerpt(size[1])}")
    height, width = numbers[:2]
    check_shape(height, width)
    if symmetry != "general" and height != width:
        raise InputError(f"line {size[0]}: a {symmetry} matrix must be square")
    if sparse:
        count = numbers[2]
        check_entry_count(count)
    elif symmetry == "general":
        count = height * width
    else:
        count = height * (height + (-1 if symmetry == "skew-symmetric" else 1)) // 2
    return _MarketHeader(sparse, _VALUES_PER_ENTRY[kind], symmetry, height, width, count)


def _array_places(header: _MarketHeader) -> Iterator[tuple[int, int]]:
    """Column by column, and only the lower triangle of a symmetric matrix."""
    for column in range(header.width):
        top = 0 if header.symmetry == "general" else column + (header.symmetry == "skew-symmetric")
        for row in range(top, header.height):
            yield row, column


def _entries(header: _MarketHeader, body: Iterator[Line]) -> Iterator[Entry]:
    places = _array_places(header)
    length = 2 * header.sparse + header.values
    count = 0
    for count, line in enumerate(body, start=1):
        number, numbers = line[0], integers(line)
        if count > header.count:
            raise InputError(f"line {number}: the header promises {header.count:,} entries, and there are more")
        if len(numbers) != length:
            raise InputError(f"line {number}: an entry of this matrix has {length} numbers, found {len(numbers)}")
        if header.sparse:
            row, column = numbers[0] - 1, numbers[1] - 1
            if not (0 <= row < header.height and 0 <= column < header.width):
                raise InputError(
                    f"line {number}: row {row + 1}, column {column + 1} lies outside the {header.height} by "
                    f"{header.width} matrix (Matrix Market counts from 1)"
                )
            yield number, row, column, numbers[2:] or [1]
        elif (place := next(places)) and any(numbers):
            yield number, *place, numbers
    if count < header.count:
        raise InputError(f"the header promises {header.count:,} entries, but the file ends after {count:,}")


def read(account: Account) -> Paulis | BinaryMatrix:
    text = account.text
    if (banner := _BANNER.search(text)) is None:
        raise InputError(
            "a Matrix Market file starts with a line like %%MatrixMarket matrix coordinate integer general"
        )
    modulo_two = _declares_binary(text)
    start = _line_at(text, banner.start())
    body = (line for line in content_lines(text) if line[0] > start)
    header = _read_header((start, banner[1]), next(body, None))
    account.take_from(start)
    repeated, signed = account.repeated, 0
    # Bit 0 is the entry, or its X part; bit 1 is its Z part.
    rows: list[dict[int, int]] = [{} for _ in range(header.height)]
    for count, (number, row, column, values) in enumerate(_entries(header, body), start=1):
        check_entry_count(count)
        if not modulo_two and abs(worst := max(values, key=abs)) > 1:
            raise not_binary(f"line {number}", worst)
        signed += min(values) < 0 and not modulo_two
        bits = sum((value & 1) << part for part, value in enumerate(values))
        if column in rows[row]:
            if repeated is None:
                raise repeated_entry(f"line {number}: the entry in row {row + 1}, column {column + 1}")
            bits ^= rows[row][column] if repeated == "sum" else 0
        rows[row][column] = bits
        if header.symmetry != "general":
            rows[column][row] = bits

    def part(mask: int) -> Matrix:
        return tuple(tuple(sorted(column for column, bits in row.items() if bits & mask)) for row in rows)

    if header.values == 2:
        return Paulis(header.width, part(1), part(2), signed)
    return BinaryMatrix(part(1), header.width if header.width or header.height else None, minus_ones=signed)


def _header(kind: str, form: Form | None, height: int, width: int, count: int) -> str:
    # QDistRnd cannot read a file without a comment line.
    comments = "% Field: GF(2)\n" + (f"% form: {form}\n" if form else "")
    return f"%%MatrixMarket matrix coordinate {kind} general\n{comments}{height} {width} {count}\n"


def write(stream: IO[bytes], rows: Matrix, n: int, form: Form | None = None) -> None:
    header = _header("integer", form, len(rows), n, sum(map(len, rows)))
    body = ("".join(f"{index} {column + 1} 1\n" for column in row) for index, row in enumerate(rows, start=1))
    stream.writelines(piece.encode() for piece in chain([header], body))


def write_paulis(stream: IO[bytes], paulis: Matrix, n: int, form: Form) -> None:
    parts = {"X": "1 0", "Y": "1 1", "Z": "0 1"}
    count = sum(weight(n, pauli) for pauli in paulis)
    header = _header("complex", form if form == "gauge" else None, len(paulis), n, count)
    body = (
        "".join(f"{index} {qubit + 1} {parts[letter]}\n" for qubit, letter in letters(n, pauli).items())
        for index, pauli in enumerate(paulis, start=1)
    )
    stream.writelines(piece.encode() for piece in chain([header], body))
