"""The limits on a code, applied to its definition so that nothing too large is ever expanded."""

from typing import Any

from certify.codes.limits import MAX_ONES, MAX_QUBITS, MAX_ROWS
from certify.construction.entries import read_integer
from certify.construction.recipe import check_ring
from certify.errors import InputError


def read_size(given: Any) -> int:
    """P, the side of a block."""
    size = read_integer(given, "P")
    check_ring(size, 2)
    return size


def check_definition_fits(cause: str, n: int, rows: int, ones: int) -> None:
    """`rows` and `ones` are those of the larger check matrix. `cause` names the entries that make it so."""
    for count, limit, noun in ((n, MAX_QUBITS, "columns"), (rows, MAX_ROWS, "rows"), (ones, MAX_ONES, "ones")):
        if count > limit:
            raise InputError(f"{cause} would give a check matrix with {count:,} {noun}; the limit is {limit:,}")
