"""A binary linear code."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from certify.algebra.words import Matrix, to_dense
from certify.codes.basis import eliminate, kernel_rows
from certify.codes.limits import check_length, check_rows
from certify.codes.shown import describe_rows
from certify.display import card
from certify.errors import InputError

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


@dataclass(frozen=True, repr=False)
class ClassicalCode:
    """The words on `n` bits that meet all `checks` evenly, or else the sums of `generators`. Rows may be dependent.

    `k` is the dimension, and `matrix` a dense parity-check matrix.
    """

    n: int
    checks: Matrix | None = None
    generators: Matrix | None = None

    def __post_init__(self) -> None:
        check_length(self.n, "bits")
        if (self.checks is None) == (self.generators is None):
            raise InputError("a classical code is given by either its parity checks or its generators")
        check_rows("the parity-check matrix", self.checks or (), self.n, "bits")
        check_rows("the generator matrix", self.generators or (), self.n, "bits")

    def __repr__(self) -> str:
        rows = f"{len(self.generators or ())} generators" if self.checks is None else f"{len(self.checks)} checks"
        return f"ClassicalCode(n={self.n}, {rows})"

    def _repr_html_(self) -> str:
        rows, noun = (self.generators or (), "generator") if self.checks is None else (self.checks, "parity check")
        return card("classical code", f"[{self.n},{self.k}]", [describe_rows(rows, noun)])

    @cached_property
    def k(self) -> int:
        """The dimension."""
        rank = eliminate(self.checks or self.generators or (), (), self.n).rank
        return rank if self.checks is None else self.n - rank

    @property
    def matrix(self) -> NDArray[np.uint8]:
        """A parity-check matrix as a dense array."""
        if self.checks is not None:
            return to_dense(self.checks, self.n)
        generators = eliminate(self.generators or (), (), self.n)
        return to_dense(kernel_rows("a parity-check matrix", generators, generators.free_columns, self.n), self.n)
