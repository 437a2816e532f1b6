"""A subsystem code on qubits."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from certify.algebra import gf2
from certify.algebra.words import Matrix, to_dense
from certify.codes.basis import eliminate
from certify.codes.limits import check_length, check_rows
from certify.codes.pauli import commutation_rows, supports
from certify.codes.shown import describe_rows
from certify.display import card

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


@dataclass(frozen=True, repr=False)
class SubsystemCode:
    """Generators of a gauge group on `n` qubits, whose centre is the stabilizer group, with `k` logical qubits.

    `matrix` is a dense array, with the X part and then the Z part. `gauge` holds the places of each row's ones.
    """

    n: int
    gauge: Matrix

    def __post_init__(self) -> None:
        check_length(self.n)
        check_rows("the gauge matrix", self.gauge, 2 * self.n, "columns")

    def __repr__(self) -> str:
        return f"SubsystemCode(n={self.n}, {len(self.gauge)} gauge generators)"

    def _repr_html_(self) -> str:
        facts = [describe_rows(supports(self.n, self.gauge), "gauge generator")]
        return card("subsystem code", f"[[{self.n},{self.k}]]", facts)

    @cached_property
    def k(self) -> int:
        """n less the independent stabilizers and the gauge qubits."""
        # A gauge qubit takes two generators, and only those add to the rank of the table of commutation.
        gauge_qubits = gf2.rank(commutation_rows(self.n, self.gauge)) // 2
        return self.n - eliminate(self.gauge, (), 2 * self.n).rank + gauge_qubits

    @property
    def matrix(self) -> NDArray[np.uint8]:
        """The gauge generators as a dense array: the X part, then the Z part."""
        return to_dense(self.gauge, 2 * self.n)
