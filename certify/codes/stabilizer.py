"""A stabilizer code on qubits, CSS or not."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from certify.algebra.words import Matrix, to_dense
from certify.codes.basis import eliminate
from certify.codes.limits import check_length, check_rows
from certify.codes.pauli import anticommuting_pair, supports
from certify.codes.shown import describe_rows
from certify.display import card
from certify.errors import InputError

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class AnticommutingError(InputError):
    """The generators are no stabilizers. They may be meant as the gauge generators of a subsystem code."""


@dataclass(frozen=True, repr=False)
class StabilizerCode:
    """Commuting Pauli operators on `n` qubits, which may be dependent, with `k` logical qubits.

    `matrix` is a dense array, with the X part and then the Z part. `stabilizers` holds the places of each row's ones.
    """

    n: int
    stabilizers: Matrix

    def __post_init__(self) -> None:
        check_length(self.n)
        check_rows("the stabilizer matrix", self.stabilizers, 2 * self.n, "columns")
        if pair := anticommuting_pair(self.n, self.stabilizers):
            raise AnticommutingError(f"generators {pair[0]} and {pair[1]} do not commute (counting from 0)")

    def __repr__(self) -> str:
        return f"StabilizerCode(n={self.n}, {len(self.stabilizers)} stabilizers)"

    def _repr_html_(self) -> str:
        facts = [describe_rows(supports(self.n, self.stabilizers), "stabilizer")]
        return card("stabilizer code", f"[[{self.n},{self.k}]]", facts)

    @cached_property
    def k(self) -> int:
        """n less the rank of the stabilizers."""
        return self.n - eliminate(self.stabilizers, (), 2 * self.n).rank

    @property
    def matrix(self) -> NDArray[np.uint8]:
        """The stabilizers as a dense array: the X part, then the Z part."""
        return to_dense(self.stabilizers, 2 * self.n)
