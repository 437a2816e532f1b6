"""A binary CSS code, held as the supports of its checks."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from certify.errors import InputError

Word = tuple[int, ...]
"""The qubits where a binary vector is 1, in increasing order."""
Matrix = tuple[Word, ...]
Side = Literal["x", "z"]

SIDES: tuple[Side, Side] = ("x", "z")
MAX_QUBITS = 131_072
MAX_ROWS = 262_144
MAX_ONES = 16_777_216
# Rows whose products with another row are found together, one bit each.
_BATCH = 4096


def opposite(side: Side) -> Side:
    return "z" if side == "x" else "x"


def transpose(rows: Matrix, width: int) -> Matrix:
    """For each column, the rows that hold it."""
    columns: list[list[int]] = [[] for _ in range(width)]
    for index, row in enumerate(rows):
        for column in row:
            columns[column].append(index)
    return tuple(map(tuple, columns))


def wrong_product(left: Matrix, right: Matrix, n: int, identity: bool) -> tuple[int, int] | None:
    """A place where left · rightᵀ differs from the identity matrix, or from zero."""
    for start in range(0, len(right), _BATCH):
        columns = [0] * n
        for offset, row in enumerate(right[start : start + _BATCH]):
            bit = 1 << offset
            for qubit in row:
                columns[qubit] |= bit
        for index, row in enumerate(left):
            errors = 1 << index - start if identity and 0 <= index - start < _BATCH else 0
            for qubit in row:
                errors ^= columns[qubit]
            if errors:
                return index, start + (errors & -errors).bit_length() - 1
    return None


@dataclass(frozen=True, repr=False)
class CSSCode:
    """Commuting checks on `n` qubits. An X logical lies in ker H_Z and outside the row space of H_X."""

    n: int
    hx: Matrix
    hz: Matrix

    def __post_init__(self) -> None:
        if not 1 <= self.n <= MAX_QUBITS:
            raise InputError(f"the code has {self.n:,} qubits; the supported range is 1 to {MAX_QUBITS:,}")
        self._check_matrix("H_X", self.hx)
        self._check_matrix("H_Z", self.hz)
        self._check_commutation()

    def __repr__(self) -> str:
        return f"CSSCode(n={self.n}, {len(self.hx)} X checks, {len(self.hz)} Z checks)"

    def checks(self, side: Side) -> Matrix:
        """The rows that a logical of this side must meet evenly."""
        return self.hz if side == "x" else self.hx

    def stabilizers(self, side: Side) -> Matrix:
        """The rows that can be added to a logical of this side without changing its action."""
        return self.hx if side == "x" else self.hz

    def _check_matrix(self, name: str, rows: Matrix) -> None:
        if len(rows) > MAX_ROWS:
            raise InputError(f"{name} has {len(rows):,} rows; the limit is {MAX_ROWS:,}")
        if (ones := sum(map(len, rows))) > MAX_ONES:
            raise InputError(f"{name} has {ones:,} nonzero entries; the limit is {MAX_ONES:,}")
        for index, row in enumerate(rows):
            if any(a >= b for a, b in pairwise((-1, *row, self.n))):
                raise InputError(f"row {index} of {name} must list distinct qubits from 0 to {self.n - 1} in order")

    def _check_commutation(self) -> None:
        if fault := wrong_product(self.hx, self.hz, self.n, identity=False):
            raise InputError(
                f"the checks do not commute: row {fault[0]} of H_X and row {fault[1]} of H_Z "
                "share an odd number of qubits (rows count from 0)"
            )


@dataclass(frozen=True)
class LogicalBasis:
    """Canonical pairs: row i of `lx` anticommutes with row i of `lz` and with no other."""

    lx: Matrix
    lz: Matrix

    @property
    def k(self) -> int:
        return len(self.lx)

    def logicals(self, side: Side) -> Matrix:
        return self.lx if side == "x" else self.lz

    def detectors(self, side: Side) -> Matrix:
        """A word that satisfies the checks is a logical of this side when it meets one of these oddly."""
        return self.lz if side == "x" else self.lx
