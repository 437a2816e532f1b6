"""What a file or an object holds, before anyone has said what kind of code that is."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace

from certify.algebra.words import Matrix
from certify.errors import InputError
from certify.formats.claims import Claims
from certify.formats.matrix import FORMS, ROLES, TITLES, BinaryMatrix, Form, Role
from certify.formats.source import Source
from certify.formats.text import listing

_KEYS: dict[str, Role] = {
    **{role: role for role in ROLES},
    "matrixx": "hx",
    "matrixz": "hz",
    "logicalx": "lx",
    "logicalz": "lz",
    "xstabilizermatrix": "hx",
    "zstabilizermatrix": "hz",
    "xlogicaloperatorbasis": "lx",
    "zlogicaloperatorbasis": "lz",
}


@dataclass(frozen=True)
class NamedMatrices:
    matrices: Mapping[Role, BinaryMatrix]
    claims: Claims = field(default_factory=Claims)
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Paulis:
    """Operator i is X on `x_parts[i]` times Z on `z_parts[i]`."""

    n: int
    x_parts: Matrix
    z_parts: Matrix
    logicals: "Paulis | None" = None
    """The operators that the file sets apart as logical."""
    form: Form | None = None
    """What the file says that the operators are."""
    notes: tuple[str, ...] = ()
    claims: Claims = field(default_factory=Claims)


@dataclass(frozen=True)
class Record:
    """One code of a table, with the line of its `n,k,d`."""

    line: int
    n: int
    k: int
    d: int
    rows: tuple[tuple[int, str], ...]
    """Its lines, still unread, so that a fault spoils this code alone."""


@dataclass(frozen=True)
class CodeTable:
    records: tuple[Record, ...]
    classical_form: Form | None
    """What rows of n bits are, if the table shows it."""
    notes: tuple[str, ...] = ()


Contents = Source | BinaryMatrix | NamedMatrices | Paulis | CodeTable


def plain_key(key: str) -> str:
    return re.sub(r"[\s_-]", "", key.lower())


def form_of_key(key: str) -> Form | None:
    return next((form for form in FORMS if plain_key(form) == plain_key(key)), None)


def keys_by_role(keys: Iterable[str]) -> dict[Role, str]:
    """Which key of a file names which matrix: `hx`, `Hx`, `HX` and `H_X` all name H_X."""
    found: dict[Role, str] = {}
    for key in keys:
        if role := _KEYS.get(plain_key(key)):
            if role in found:
                raise InputError(f"the keys {found[role]!r} and {key!r} both name {TITLES[role]}")
            found[role] = key
    return found


def unread_notes(keys: Iterable[str], used: Collection[str]) -> tuple[str, ...]:
    unread = [key for key in keys if key not in used]
    return (f"these arrays were not read: {listing(unread)}",) if unread else ()


def named_arrays(
    keys: Collection[str], read: Callable[[str], BinaryMatrix], advice: str
) -> NamedMatrices | BinaryMatrix:
    """The arrays of a NumPy or MATLAB file. Only those that are needed are read."""
    roles = keys_by_role(keys)
    alone = list(keys) if len(keys) == 1 or roles else list(filter(form_of_key, keys))
    if len(alone) == 1:
        matrix = read(alone[0])
        notes = matrix.notes + unread_notes(keys, alone)
        return replace(matrix, role=next(iter(roles), None), form=form_of_key(alone[0]), notes=notes)
    if not {"hx", "hz"} <= roles.keys():
        raise InputError(f"expected arrays named hx and hz, found {listing(keys) or 'none'}: {advice}")
    return NamedMatrices({role: read(key) for role, key in roles.items()}, notes=unread_notes(keys, roles.values()))
