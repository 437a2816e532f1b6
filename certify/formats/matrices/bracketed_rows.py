"""The rows of a matrix in brackets, as NumPy, Python, MATLAB, Sage, Magma, GAP and Mathematica print it."""

import re
from collections.abc import Iterator

from certify.errors import InputError
from certify.formats.account import Account
from certify.formats.matrices import cells
from certify.formats.matrices.cells import BRACKET, Row
from certify.formats.matrix import larger_field
from certify.formats.text import Line, excerpt

_PIECE = re.compile(r"""[\[\]{}();]|["'][01]{2,}["']|[^\[\]{}();"']+""")
_ARRAY_DETAILS = re.compile(r"(?:dtype|order) ?= ?[\w.']+|shape ?= ?\([\d, ]*\)|sparse ?= ?(?:True|False)")
_FIELD_NAME = r"(?:GF|FiniteField|GaloisField|Integers|Zmod)\( *([\d^ ]+?) *\)"
_FIELD = re.compile(rf"\b{_FIELD_NAME}|\bZ\(([\d^]+)\)|\border ?= ?([\d^]+)")
# `Matrix(GF(2), 3, 7, ` and `KMatrixSpace(GF(2), 3, 7) ! `, after which the entries may come as one list.
_FIELD_ARGUMENTS = re.compile(rf"\( *{_FIELD_NAME} *,(?: *(\d+) *(?:, *(\d+) *)?(,|\) *!))?")
_FIELD_SPELLINGS = (
    (re.compile(r"\b0 *\* *Z\(2\)"), "0"),
    (re.compile(r"(?<=\]) *\* *(?:Z\(2\)(?:\^0)?|One\(GF\(2\)\))"), ""),
    (re.compile(r"\bZ\(2\)(?:\^0)?"), "1"),
    (re.compile(rf"{_FIELD_NAME} *\|"), ""),
    (re.compile(rf"{_FIELD_NAME}(?=\()"), "GF"),
)
_CALL = re.compile(r"([\w.]+)[(\[]")
# Any other function, such as `transpose` or `circulant`, may make another matrix of its argument.
_CONSTRUCTOR = re.compile(
    r".*(?:array|matrix(?:space|form)?|mat|tensor|sparse|frame)|(?:.*\.)?(?:gf_?2?|f_?2?|logical|bool|u?int\d*)",
    re.IGNORECASE,
)
_TRANSPOSED = re.compile(r"[\])]\.?'[\s;,)]*$|\bTransposed?", re.IGNORECASE)


class BracketedRows:
    """Rows end at a closing bracket or a semicolon. Inside a single pair of brackets, they also end with the line."""

    def __init__(self, body: Iterator[Line], account: Account) -> None:
        self._body, self._account = body, account
        self._stated_sizes: list[int] = []

    def __iter__(self) -> Iterator[Row]:
        rows = self._rows()
        first = next(rows, None)
        if first is None:
            return
        if not self._stated_sizes:
            yield first
            yield from rows
        else:
            yield from self._of_stated_size([first, *rows])

    def _of_stated_size(self, rows: list[Row]) -> Iterator[Row]:
        if len(self._stated_sizes) != 2:
            raise InputError(f"line {rows[0].line}: give both the number of rows and the number of columns, or neither")
        height, width = self._stated_sizes
        entries = [cell for row in rows for cell in row.cells]
        if len(entries) != height * width:
            raise InputError(f"line {rows[0].line}: the matrix is {height} by {width}, but has {len(entries)} entries")
        for start in range(0, len(entries), width):
            yield Row(rows[0].line, entries[start : start + width])

    def _without_field(self, number: int, line: str) -> str:
        for field in _FIELD.finditer(line):
            if (order := field[1] or field[2] or field[3]) != "2":
                raise larger_field(f"line {number}: the matrix", f"GF({order})")
        if match := _FIELD_ARGUMENTS.search(line):
            self._stated_sizes = [int(size[:12]) for size in match.group(2, 3) if size]
            line = line[: match.start()] + ("(" if match[4] in (None, ",") else " ") + line[match.end() :]
        for spelling, plain in _FIELD_SPELLINGS:
            line = spelling.sub(plain, line)
        return line

    def _without_label(self, number: int, line: str) -> tuple[str, bool]:
        """The line from its first bracket on, and whether something stood before that."""
        opening = BRACKET.search(line)
        if not opening or not (before := line[: opening.start()].strip(" \t,;\"'")):
            return line, False
        expression = re.split("[=:]", before)[-1]
        if not re.search(r"[^\W\d]", before) or re.search(r"[~*+@]|(?<!\w)-(?!\w)|\d-", expression):
            raise InputError(f"line {number}: unexpected {excerpt(before)} before a bracket")
        call = _CALL.search(line[: opening.end()])
        if call and opening[0] == "(" and not _CONSTRUCTOR.fullmatch(call[1]):
            raise InputError(f"line {number}: {excerpt(call[1])} is not evaluated: give the matrix that it returns")
        self._account.take(number, before)
        return line[opening.start() :], True

    def _rows(self) -> Iterator[Row]:
        depth, entries, halved, number = 0, list[str](), False, 0
        # Only rows in a bare pair of brackets each, as Sage prints them, may follow one another at depth 0.
        started = enclosed = False
        for number, line in self._body:
            self._account.take(number)
            cells.refuse_empty_cells([(number, line)], "0 for a zero")
            if "(" in line or "=" in line:
                line = _ARRAY_DETAILS.sub("", self._without_field(number, line))
            if _TRANSPOSED.search(line) and not line.startswith("'"):
                raise InputError(f"line {number}: a transpose is not evaluated: give the matrix that it returns")
            if not depth:
                line, labelled = self._without_label(number, line)
                enclosed = enclosed or labelled
            for piece in _PIECE.findall(line):
                if piece in "[{(":
                    if not depth and started and enclosed:
                        raise InputError(f"line {number}: a second matrix begins; give each a file of its own")
                    depth += 1
                    started, enclosed = True, enclosed or depth > 1
                    continue
                if piece not in "]});":
                    if not depth and cells.split(piece):
                        raise InputError(
                            f"line {number}: {excerpt(piece.strip())} stands outside the matrix's brackets"
                        )
                    entries += cells.unpack(cells.split(piece), piece.count("|"))
                    halved = halved or ("|" in piece and cells.is_halved(piece))
                elif piece == ";":
                    enclosed = enclosed or depth > 0
                elif (depth := depth - 1) < 0:
                    raise InputError(f"line {number}: a bracket is closed that was not opened")
                if entries and piece[0] in "]});\"'":
                    yield Row(number, entries, halved)
                    entries, halved = [], False
            if depth <= 1 and entries:
                enclosed = True
                yield Row(number, entries, halved)
                entries, halved = [], False
        if depth:
            raise InputError(f"line {number}: the file ends before its brackets are closed")
