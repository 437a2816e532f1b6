"""One binary matrix as a file gives it, and the rules on sizes and entries that every format shares."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Literal

from certify.algebra.words import Matrix
from certify.codes.limits import MAX_ONES, MAX_QUBITS, MAX_ROWS
from certify.errors import InputError

Repeated = Literal["sum", "overwrite"]
"""What an entry that is listed twice means."""
REPEATED_RULES: tuple[Repeated, Repeated] = ("sum", "overwrite")

Form = Literal["symplectic", "gauge", "parity-checks", "generator"]
"""What the rows of an input are, where the input cannot say."""
FORMS: tuple[Form, ...] = ("symplectic", "gauge", "parity-checks", "generator")

Role = Literal["hx", "hz", "lx", "lz"]
ROLES: tuple[Role, Role, Role, Role] = ("hx", "hz", "lx", "lz")
TITLES: dict[Role, str] = {"hx": "H_X", "hz": "H_Z", "lx": "L_X", "lz": "L_Z"}


@dataclass(frozen=True)
class BinaryMatrix:
    rows: Matrix
    width: int | None
    """None when nothing shows it, as in an empty file."""
    transposable: bool = False
    """The file does not say which way up it is, so the other matrices of the code must."""
    hinted: bool = False
    """The file suggests this way up, which settles a tie."""
    halved: bool = False
    """The file marks two halves, as a symplectic matrix has."""
    minus_ones: int = 0
    """How many of its ones were written as -1."""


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
    """Reducing modulo 2 would turn each of these into another code, so it is neither done nor advised."""
    return InputError(
        f"{place}: the entry {value} is not 0, 1 or -1, so this is no binary matrix. Lists of qubits go in JSON with "
        "n, and exponents in a recipe with P (see docs/files.md); qudits and fields beyond GF(2) are not supported"
    )


def larger_field(subject: str, name: str) -> InputError:
    return InputError(f"{subject} is over the field {name}; only GF(2) is supported, so qubits and not qudits")


def repeated_entry(place: str) -> InputError:
    return InputError(
        f"{place} is repeated, and readers differ on what that means: say --repeated sum to add the copies "
        "modulo 2, or --repeated overwrite to keep the last (in Python, repeated='sum' or 'overwrite')"
    )
