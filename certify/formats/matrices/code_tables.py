"""Many codes in one file, as Grassl's tables are dumped: a line `n,k,d`, and then that code's rows of bits."""

import re
from dataclasses import dataclass
from itertools import dropwhile, islice, takewhile

from certify.errors import InputError
from certify.formats.account import Account
from certify.formats.claims import Claims
from certify.formats.matrices import cells, dense
from certify.formats.matrices.cells import Row
from certify.formats.matrix import BinaryMatrix, Form
from certify.formats.text import Line, content_lines, fields, lines, parse_integer

_BRACKETS = str.maketrans("[]", "  ")
_MOST_TITLES = 64


@dataclass(frozen=True)
class Record:
    """One code of a table, with the line of its `n,k,d`."""

    line: int
    n: int
    k: int
    d: int
    rows: tuple[Line, ...]
    """Its lines, still unread, so that a fault spoils this code alone."""


@dataclass(frozen=True)
class CodeTable:
    records: tuple[Record, ...]
    classical_form: Form | None
    """What rows of n bits are, if the table shows it."""
    head: str
    """The text above the first record."""


def _parameters(line: str) -> tuple[int, int, int] | None:
    """No row of bits looks like this, since n is at least 2."""
    numbers = [parse_integer(field) for field in fields(line[:200])]
    if len(numbers) != 3 or re.search(r"\d{7}", line):
        return None
    n, k, d = (-1 if number is None else number for number in numbers)
    return (n, k, d) if n > 1 and 0 <= k <= n and 0 < d <= n else None


def _entries(line: str) -> list[str]:
    return cells.unpack(cells.split(line.translate(_BRACKETS)), line.count("|"))


def _is_title(line: Line) -> bool:
    return cells.reads_as_words(line[1])


def recognises(text: str) -> bool:
    head = list(islice(dropwhile(_is_title, islice(content_lines(text), _MOST_TITLES)), 2))
    if len(head) < 2 or (parameters := _parameters(head[0][1])) is None:
        return False
    # The next line may be cut short, if this is only the start of the file.
    return not head[1][1].strip("01 \t,;|[]\"'") and sum(map(head[1][1].count, "01")) >= min(parameters[0], 1000)


def read(text: str) -> CodeTable:
    titles = list(takewhile(_is_title, content_lines(text)))
    found: list[tuple[int, tuple[int, int, int], list[Line]]] = []
    for number, line in islice(content_lines(text), len(titles), None):
        if parameters := _parameters(line):
            found.append((number, parameters, []))
        else:
            found[-1][2].append((number, line))
    records = tuple(Record(number, *parameters, tuple(rows)) for number, parameters, rows in found)
    return CodeTable(
        records, _classical_form(records), "\n".join(line for _, line in islice(lines(text), found[0][0] - 1))
    )


def _width(record: Record) -> int:
    return len(_entries(record.rows[0][1])) if record.rows else 0


def _classical_form(table: tuple[Record, ...]) -> Form | None:
    """k rows generate a code, and n - k rows check it. The codes for which those differ speak for the whole table."""
    records = [record for record in table if _width(record) == record.n and 2 * record.k != record.n]
    generating = any(len(record.rows) == record.k for record in records)
    checking = any(len(record.rows) == record.n - record.k for record in records)
    return None if generating == checking else "generator" if generating else "parity-checks"


def read_record(
    record: Record, form: Form | None, classical: Form | None, account: Account
) -> tuple[BinaryMatrix, Form, Claims]:
    """`form` is the user's word, and `classical` is the table's."""
    matrix = dense.matrix_of((Row(number, _entries(line)) for number, line in record.rows), account)
    account.spelling.is_packed = True
    n, k = record.n, record.k
    widths = (n, 2 * n) if form is None else (2 * n,) if form in ("symplectic", "gauge") else (n,)
    if matrix.width not in widths:
        asked = f"with --{form} they need {widths[0]}" if form else f"stabilizers have {2 * n} and classical rows {n}"
        raise InputError(f"n = {n}, and the rows have {matrix.width or 0} bits, but {asked}")
    if form is None and matrix.width == 2 * n:
        form = "symplectic"
        account.notes.append("rows of 2n bits were read as stabilizers: the X part, then the Z part")
    elif form is None:
        if (form := classical) is None:
            raise InputError("the rows may generate a classical code or check it: say --generator or --parity-checks")
        what = "k rows, which were read as a generator" if form == "generator" else "n - k rows, read as a check"
        account.notes.append(f"codes with rows of n bits have {what} matrix")
    # For k = 0 the tables list the weight of the lightest stabilizer, which is no distance of ours.
    return matrix, form, Claims(n, k, record.d if k else None, exact=True)
