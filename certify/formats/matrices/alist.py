"""The alist format. MacKay lists columns first and pads with zeros; `ldpc` lists rows first and does not pad."""

from collections.abc import Iterator
from itertools import chain, dropwhile, islice
from typing import IO

from certify.algebra.words import Matrix, transpose
from certify.codes.limits import MAX_QUBITS, MAX_ROWS
from certify.errors import InputError
from certify.formats.account import Account
from certify.formats.matrix import BinaryMatrix, check_entry_count, larger_field
from certify.formats.text import Line, content_lines, excerpt, fields, integers, parse_integer

Numbers = Iterator[tuple[int, int]]
"""Each number with the line it is on."""


def _is_title(line: Line) -> bool:
    return any(parse_integer(field) is None for field in fields(line[1]))


def _body(text: str) -> Iterator[Line]:
    return dropwhile(_is_title, content_lines(text))


def recognises(text: str) -> bool:
    """Two sizes, two largest weights and then the weights: no matrix of 0s and 1s begins like that."""
    head = [fields(line) for _, line in islice(_body(text), 3)]
    # A third number on the first line is the order of a larger field.
    if len(head) < 3 or len(head[0]) not in (2, 3) or len(head[1]) != 2:
        return False
    first, second = (parse_integer(field) or 0 for field in head[0][:2])
    return max(first, second) > 1 and len(head[2]) == (first or second)


def _take(numbers: Numbers, count: int, limit: int, least: int, what: str) -> tuple[int, ...]:
    taken = list(islice(numbers, count))
    if len(taken) < count:
        raise InputError(f"the alist ends in its {what}")
    for number, value in taken:
        if not least <= value <= limit:
            raise InputError(f"line {number}: expected {what} from {least} to {limit:,}, found {value}")
    if least and len({value for _, value in taken}) < count:
        raise InputError(f"line {taken[-1][0]}: an index is repeated, or the weights do not match the lists")
    return tuple(value for _, value in taken)


def _lists(indices: Numbers, weights: tuple[int, ...], limit: int) -> Matrix:
    return tuple(tuple(sorted(i - 1 for i in _take(indices, weight, limit, 1, "indices"))) for weight in weights)


def read(account: Account) -> BinaryMatrix:
    """Reads columns first. The weights say where each list ends, so padding and empty lines do not matter."""
    body = _body(account.text)
    if (size := next(body, None)) is None:
        raise InputError("an alist starts with its numbers of columns and rows, and this file has no such line")
    if len(sizes := integers(size)) == 3 and sizes[2] > 2:
        raise larger_field(f"line {size[0]}: the alist", f"GF({sizes[2]})")
    if len(sizes) != 2 or min(sizes) < 0:
        raise InputError(f"line {size[0]}: expected the numbers of columns and rows, found {excerpt(size[1])}")
    width, height = sizes
    if max(sizes) > MAX_ROWS or min(sizes) > MAX_QUBITS:
        raise InputError(
            f"the matrix is {width:,} by {height:,}; the limits are {MAX_QUBITS:,} qubits and {MAX_ROWS:,} rows"
        )
    numbers = ((line[0], value) for line in body for value in integers(line))
    _take(numbers, 2, MAX_ROWS, 0, "largest weights")
    column_weights = _take(numbers, width, height, 0, "weights")
    row_weights = _take(numbers, height, width, 0, "weights")
    check_entry_count(sum(column_weights))
    padded = False

    def indices() -> Numbers:
        nonlocal padded
        for number, value in numbers:
            padded |= not value
            if value:
                yield number, value

    rest = indices()
    rows = transpose(_lists(rest, column_weights, height), height)
    # Some writers leave out the second set of lists, which only repeats the first.
    following = next(rest, None)
    if tuple(map(len, rows)) != row_weights or (
        following is not None and _lists(chain([following], rest), row_weights, width) != rows
    ):
        raise InputError("the alist's column lists and row lists describe different matrices")
    if extra := next(rest, None):
        # An alist over a larger field goes on with the value of each entry.
        has_values = 1 + sum(1 for _ in rest) in (sum(row_weights), 2 * sum(row_weights))
        cause = " with a value for each entry, as one over a larger field does; only GF(2) is supported"
        raise InputError(f"line {extra[0]}: the alist goes on after its last list{cause if has_values else ''}")
    account.take_from(size[0])
    return BinaryMatrix(rows, width, transposable=True, hinted=padded)


def write(stream: IO[bytes], rows: Matrix, n: int) -> None:
    halves = (transpose(rows, n), rows)
    longest = [max(map(len, half), default=0) for half in halves]
    header = [[n, len(rows)], longest, *([len(word) for word in half] for half in halves)]
    lists = (
        [index + 1 for index in word] + [0] * (length - len(word))
        for half, length in zip(halves, longest, strict=True)
        for word in half
    )
    stream.writelines(f"{' '.join(map(str, line))}\n".encode() for line in chain(header, lists))


def needs_padding(rows: Matrix, n: int) -> bool:
    return any(len(set(map(len, half))) > 1 for half in (rows, transpose(rows, n)))
