"""A recipe: the polynomial check matrices of a quasi-cyclic CSS code, and optional choices for its construction."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from certify.algebra.terms import Terms, TermsMatrix, matrix_to_json
from certify.codes.css import Side
from certify.codes.limits import MAX_ONES, MAX_QUBITS, MAX_ROWS
from certify.construction.entries import (
    find_key,
    read_array,
    read_coefficient,
    read_integer,
    read_list,
    read_pair,
    read_polynomial,
)
from certify.errors import InputError

Columns = tuple[int, ...]
Partition = tuple[tuple[int, int], ...]
Partitions = tuple[tuple[Partition, ...], ...]

MAX_SIZE = 65_536
# The number of ones in ρ(c), for each coefficient c.
_BLOCK_ONES = (0, 2, 3, 3)


@dataclass(frozen=True, repr=False)
class Recipe:
    """Ĥ_X and Ĥ_Z over R_P, for P = `size`. `partitions`, `a`, `b` and `free` are M, A, B and I, where given."""

    size: int
    field: int
    hx: TermsMatrix
    hz: TermsMatrix
    partitions: Partitions | None = None
    a: Columns | None = None
    b: Columns | None = None
    free: Columns | None = None

    def __post_init__(self) -> None:
        check_ring(self.size, self.field)
        if not self.hx or not self.hz or {len(row) for row in (*self.hx, *self.hz)} != {self.width or -1}:
            raise InputError("HX and HZ need at least one row each, and all their rows the same number of entries")
        if self.n > MAX_QUBITS:
            raise InputError(
                f"P = {self.size:,} and L = {self.width:,} give n = {self.n:,}; the limit is {MAX_QUBITS:,}"
            )
        self.check_expansion("H_X", self.hx)
        self.check_expansion("H_Z", self.hz)
        self._check_column_sets()
        if self.partitions is not None and not self.is_monomial:
            raise InputError("M is given, but pair partitions need a single term in every entry of HX and HZ")

    def __repr__(self) -> str:
        return f"Recipe(P={self.size}, field={self.field}, J_X={len(self.hx)}, J_Z={len(self.hz)}, L={self.width})"

    @property
    def width(self) -> int:
        """L, the number of block columns."""
        return len(self.hx[0])

    @property
    def block_size(self) -> int:
        """The side of the binary block that one polynomial expands to."""
        return self.size * self.field // 2

    @property
    def n(self) -> int:
        return self.width * self.block_size

    @property
    def is_monomial(self) -> bool:
        return all(len(entry) == 1 for row in (*self.hx, *self.hz) for entry in row)

    def checks(self, side: Side) -> TermsMatrix:
        """The matrix whose kernel holds the logicals of this side."""
        return self.hz if side == "x" else self.hx

    def check_expansion(self, name: str, matrix: TermsMatrix) -> None:
        """Refuses a matrix whose binary form would be past the limits, without expanding it."""
        if (rows := len(matrix) * self.block_size) > MAX_ROWS:
            raise InputError(f"{name} would have {rows:,} rows; the limit is {MAX_ROWS:,}")
        ones = sum(_BLOCK_ONES[c] if self.field == 4 else 1 for row in matrix for entry in row for c, _ in entry)
        if ones * self.size > MAX_ONES:
            raise InputError(f"{name} would have {ones * self.size:,} nonzero entries; the limit is {MAX_ONES:,}")

    def _check_column_sets(self) -> None:
        jx, jz = len(self.hx), len(self.hz)
        owners: dict[int, str] = {}
        for name, columns, count, meaning in (
            ("A", self.a, jx, "one for each X block row"),
            ("B", self.b, jz, "one for each Z block row"),
            ("I", self.free, self.width - jx - jz, "all those outside A and B"),
        ):
            if columns is None:
                continue
            if jx + jz > self.width:
                raise InputError(f"{name} is given, but L = {self.width} has no disjoint sets of {jx} and {jz} columns")
            if len(columns) != count:
                raise InputError(f"{name} has {len(columns)} columns, but needs {count}: {meaning}")
            for index, column in enumerate(columns):
                entry = f"{name}[{index}]"
                if not 0 <= column < self.width:
                    raise InputError(f"{entry} is {column}, but block columns run from 0 to {self.width - 1}")
                if owners.setdefault(column, entry) != entry:
                    raise InputError(f"{entry} repeats column {column} of {owners[column]}; A, B and I are disjoint")

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Recipe:
        """Reads a recipe's keys in any case, and ignores others. Exponents are reduced modulo P."""
        if not isinstance(data, Mapping):
            raise InputError("a recipe must be a JSON object, with P and either E, D, epsilon, delta or HX, HZ")
        size = read_integer(_required(data, "P", is_list=False), "P")
        stated_field = find_key(data, "field", is_list=False)
        field = 4 if stated_field is None else read_integer(stated_field, "field")
        check_ring(size, field)
        hx, hz = _read_checks(data, size, field)
        if stated_field is None and all(c == 1 for row in (*hx, *hz) for entry in row for c, _ in entry):
            raise InputError('the recipe has no "field", and its coefficients fit both: add "field": 2 or "field": 4')
        partitions = find_key(data, "M")
        if partitions is not None:
            partitions = read_array(partitions, "M", partial(read_list, read_entry=read_pair))
        a, b, free = (
            None if (columns := find_key(data, key)) is None else read_list(columns, key, read_integer) for key in "ABI"
        )
        return cls(size, field, hx, hz, partitions, a, b, free)

    def to_json(self) -> dict[str, Any]:
        data: dict[str, Any] = {"P": self.size, "field": self.field}
        if self.is_monomial:
            for key, matrix, part in (
                ("E", self.hx, 1),
                ("D", self.hz, 1),
                ("epsilon", self.hx, 0),
                ("delta", self.hz, 0),
            ):
                data[key] = [[entry[0][part] for entry in row] for row in matrix]
        else:
            data |= {"HX": matrix_to_json(self.hx), "HZ": matrix_to_json(self.hz)}
        if self.partitions is not None:
            data["M"] = [[[list(pair) for pair in partition] for partition in row] for row in self.partitions]
        for key, columns in (("A", self.a), ("B", self.b), ("I", self.free)):
            if columns is not None:
                data[key] = list(columns)
        return data


def check_ring(size: int, field: int) -> None:
    if not 1 <= size <= MAX_SIZE:
        raise InputError(f"P is {size:,}; the supported range is 1 to {MAX_SIZE:,}")
    if field not in (2, 4):
        raise InputError(f"field is {field}, but must be 2 or 4")


def _required(data: Mapping[str, Any], key: str, is_list: bool = True) -> Any:
    if (value := find_key(data, key, is_list)) is None:
        raise InputError(f"the recipe has no {key}; it needs P and either E, D, epsilon, delta or HX, HZ")
    return value


def _read_checks(data: Mapping[str, Any], size: int, field: int) -> tuple[TermsMatrix, TermsMatrix]:
    general = find_key(data, "HX") is not None or find_key(data, "HZ") is not None
    matrices = []
    for key, exponent_key, coefficient_key in (("HX", "E", "epsilon"), ("HZ", "D", "delta")):
        if not general:
            matrices.append(_read_monomials(data, exponent_key, coefficient_key, size, field))
            continue
        matrices.append(read_array(_required(data, key), key, partial(read_polynomial, size=size, field=field)))
        if find_key(data, "E") is not None and matrices[-1] != _read_monomials(
            data, exponent_key, coefficient_key, size, field
        ):
            raise InputError(f"{key} disagrees with {exponent_key} and {coefficient_key}; keep one of the two forms")
    hx, hz = matrices
    if len(hx[0]) != len(hz[0]):
        x_key, z_key = ("HX", "HZ") if general else ("E", "D")
        raise InputError(f"{z_key} has {len(hz[0])} columns, but {x_key} has {len(hx[0])}")
    return hx, hz


def _read_monomials(
    data: Mapping[str, Any], exponent_key: str, coefficient_key: str, size: int, field: int
) -> TermsMatrix:
    exponents = read_array(_required(data, exponent_key), exponent_key, read_integer)
    shape = len(exponents), len(exponents[0])
    if (given := find_key(data, coefficient_key)) is not None:
        coefficients = read_array(given, coefficient_key, partial(read_coefficient, field=field))
    elif field == 2:
        coefficients = ((1,) * shape[1],) * shape[0]
    else:
        raise InputError(
            f"the recipe has no {coefficient_key}: give the F4 coefficients that go with {exponent_key} (the paper's "
            'are in docs/construction.md), or set "field": 2 for a plain binary array'
        )
    if (len(coefficients), len(coefficients[0])) != shape:
        raise InputError(
            f"{coefficient_key} is {len(coefficients)} × {len(coefficients[0])}, "
            f"but {exponent_key} is {shape[0]} × {shape[1]}"
        )

    def monomial(row: int, column: int) -> Terms:
        if not coefficients[row][column]:
            raise InputError(
                f"{coefficient_key}[{row}][{column}] is 0, but must be nonzero; for zero blocks, give HX and HZ"
            )
        return ((coefficients[row][column], exponents[row][column] % size),)

    return tuple(tuple(monomial(row, column) for column in range(shape[1])) for row in range(shape[0]))
