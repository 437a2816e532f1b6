"""A binary CSS code, held as the supports of its checks."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Literal

from certify.algebra.words import Matrix, to_dense, wrong_product
from certify.codes.limits import check_length, check_rows
from certify.codes.shown import describe_rows
from certify.display import card
from certify.errors import InputError

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Side = Literal["x", "z"]

SIDES: tuple[Side, Side] = ("x", "z")


def opposite(side: Side) -> Side:
    return "z" if side == "x" else "x"


@dataclass(frozen=True, repr=False)
class CSSCode:
    """Commuting X and Z checks on `n` qubits, with `k` logical qubits.

    `matrix_x` and `matrix_z` are dense arrays. `hx` and `hz` hold each row as the tuple of its qubits, as do `lx` and
    `lz` of the `basis` that the code was built with, if it has one.
    """

    n: int
    hx: Matrix
    hz: Matrix
    basis: LogicalBasis | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        check_length(self.n)
        check_rows("H_X", self.hx, self.n)
        check_rows("H_Z", self.hz, self.n)
        self._check_commutation()

    def __repr__(self) -> str:
        return f"CSSCode(n={self.n}, {len(self.hx)} X checks, {len(self.hz)} Z checks)"

    def _repr_html_(self) -> str:
        facts = [describe_rows(self.hx, "X check"), describe_rows(self.hz, "Z check")]
        if self.basis and self.basis.k:
            facts.append(f"a canonical basis of weight {max(map(len, self.basis.lx + self.basis.lz))}")
        return card("CSS code", f"[[{self.n},{self.k}]]", facts)

    @cached_property
    def k(self) -> int:
        """n − rank H_X − rank H_Z, by sparse elimination and with no search."""
        from certify.codes.basis import eliminate

        return self.n - eliminate(self.hx, self.hz, self.n).rank - eliminate(self.hz, self.hx, self.n).rank

    @property
    def matrix_x(self) -> NDArray[np.uint8]:
        """H_X as a dense array."""
        return to_dense(self.hx, self.n)

    @property
    def matrix_z(self) -> NDArray[np.uint8]:
        """H_Z as a dense array."""
        return to_dense(self.hz, self.n)

    def checks(self, side: Side) -> Matrix:
        """The rows that a logical of this side must meet evenly."""
        return self.hz if side == "x" else self.hx

    def stabilizers(self, side: Side) -> Matrix:
        """The rows that can be added to a logical of this side without changing its action."""
        return self.hx if side == "x" else self.hz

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

    def observables(self, side: Side) -> Matrix:
        """A word that satisfies the checks is a logical of this side when it meets one of these oddly."""
        return self.lz if side == "x" else self.lx
