"""Matrices over R_P. Zero divisors rule out elimination, so determinants come from Laplace expansion.

Signs vanish in characteristic two: the order of rows and columns does not change a determinant.
"""

from collections.abc import Iterable, Sequence

from certify.algebra.ring import Element, Ring
from certify.algebra.terms import TermsMatrix

RingMatrix = Sequence[Sequence[Element]]


class Minors:
    """The J × J minors of a matrix with J rows. They share their smaller minors; the first takes J·2^(J−1) products."""

    def __init__(self, ring: Ring, matrix: RingMatrix) -> None:
        self.ring = ring
        self.matrix = matrix
        self.products = 0
        """Products taken so far: a measure of work that is the same on every machine."""
        self._known: dict[tuple[int, ...], Element] = {(): ring.one}

    def of(self, columns: Iterable[int]) -> Element:
        """The determinant of these distinct columns, and of as many rows from the top."""
        chosen = tuple(sorted(columns))
        if chosen not in self._known:
            row = self.matrix[len(chosen) - 1]
            total = self.ring.zero
            for place, column in enumerate(chosen):
                if row[column]:
                    total += row[column] * self.of(chosen[:place] + chosen[place + 1 :])
            self.products += len(chosen)
            self._known[chosen] = total
        return self._known[chosen]

    def kernel_vector(self, columns: Sequence[int]) -> dict[int, Element]:
        """By Cramer's rule, a vector in the kernel that is zero outside these J + 1 columns."""
        return {column: self.of(other for other in columns if other != column) for column in columns}


def determinant(matrix: RingMatrix) -> Element:
    return Minors(matrix[0][0].ring, matrix).of(range(len(matrix)))


def adjugate(matrix: RingMatrix) -> list[list[Element]]:
    """The transpose of the matrix of cofactors: S · adj S = det S · I."""
    ring, order = matrix[0][0].ring, len(matrix)
    columns = [Minors(ring, [*matrix[:i], *matrix[i + 1 :]]).kernel_vector(range(order)) for i in range(order)]
    return [[column[j] for column in columns] for j in range(order)]


def multiply(left: RingMatrix, right: RingMatrix) -> list[list[Element]]:
    zero = right[0][0].ring.zero
    columns = list(zip(*right, strict=True))
    return [[sum((a * b for a, b in zip(row, column, strict=True)), zero) for column in columns] for row in left]


def dagger(matrix: RingMatrix) -> list[list[Element]]:
    """U† = (U*)ᵀ, which expands to the transpose of U's expansion."""
    return [[entry.star() for entry in column] for column in zip(*matrix, strict=True)]


def to_terms(matrix: RingMatrix) -> TermsMatrix:
    return tuple(tuple(entry.terms for entry in row) for row in matrix)
