"""One binary matrix as a file gives it, and the rules on sizes and entries that every format shares."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Literal

from certify.codes.css import MAX_ONES, MAX_QUBITS, MAX_ROWS, Matrix
from certify.errors import InputError

Repeated = Literal["sum", "overwrite"]
"""What an entry that is listed twice means."""
REPEATED_RULES: tuple[Repeated, Repeated] = ("sum", "overwrite")

Role = Literal["hx", "hz", "lx", "lz"]
ROLES: tuple[Role, Role, Role, Role] = ("hx", "hz", "lx", "lz")


@dataclass(frozen=True)
class BinaryMatrix:
    rows: Matrix
    width: int | None
    """None when nothing shows it, as in an empty file."""
    transposable: bool = False
    """The file does not say which way up it is, so the other matrices of the code must."""
    hinted: bool = False
    """The file suggests this way up, which settles a tie."""
    role: Role | None = None
    """Which matrix the file says it is."""


@contextmanager
def naming(label: object) -> Iterator[None]:
    """Puts the name of the file or matrix in front of any complaint about it."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{label}: {error}") from None


def check_shape(rows: int, columns: int) -> None:
    if rows < 0 or columns < 0:
        raise InputError(f"a matrix cannot have {rows} rows and {columns} columns")
    if columns > MAX_QUBITS:
        raise InputError(f"the matrix has {columns:,} columns; the limit is {MAX_QUBITS:,} qubits")
    if rows > MAX_ROWS:
        raise InputError(f"the matrix has {rows:,} rows; the limit is {MAX_ROWS:,}")


def check_entry_count(count: int) -> None:
    if count > MAX_ONES:
        raise InputError(f"the matrix has {count:,} entries or more; the limit is {MAX_ONES:,}")


def not_binary(place: str, value: object) -> InputError:
    """A 2 could be 0 modulo 2 or an element of a larger field, and those give different codes."""
    return InputError(
        f"{place}: the entry {value} is not 0, 1 or -1; only binary codes are supported, "
        "so reduce the matrix modulo 2 if that is what it means"
    )


def repeated_entry(place: str) -> InputError:
    return InputError(
        f"{place} is repeated, and readers differ on what that means: say --repeated sum to add the copies "
        "modulo 2, or --repeated overwrite to keep the last (in Python, repeated='sum' or 'overwrite')"
    )
