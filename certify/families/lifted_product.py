"""The lifted product of two matrices A and B, after Panteleev and Kalachev.

    H_X = [A ⊗ I, I ⊗ B*]        H_Z = [I ⊗ B, A* ⊗ I]

Here * transposes both the matrix and each block. Blocks of A commute with blocks of B, so the checks commute whatever
the entries are: circulants always do, and over a group A multiplies on the left and B on the right.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from certify.algebra.terms import Terms, TermsMatrix, starred
from certify.algebra.words import Matrix
from certify.codes.css import CSSCode, LogicalBasis
from certify.construction.entries import read_array, read_integer, shown
from certify.construction.expansion import expand_rows, row_weights
from certify.construction.recipe import check_ring
from certify.errors import InputError
from certify.families.circulants import ROW_CHOICES, BlockRow, PolynomialReader, balancing_scalar, scaled
from certify.families.product_basis import cofactor_basis, read_pivots
from certify.families.sizes import check_definition_fits, read_size

Block = TypeVar("Block", bound=Sequence[Any])


@dataclass(frozen=True)
class Product(Generic[Block]):
    """The block columns are first the pairs of a column of A and one of B, and then the pairs of their rows."""

    a: Sequence[Sequence[Block]]
    b: Sequence[Sequence[Block]]
    transposed: Callable[[Block], Block]

    @property
    def width(self) -> int:
        return len(self.a[0]) * len(self.b[0]) + len(self.a) * len(self.b)

    def check_fits(self, block_size: int, ones_of: Callable[[Block], int]) -> None:
        (a_rows, a_columns), (b_rows, b_columns) = ((len(factor), len(factor[0])) for factor in (self.a, self.b))
        a_ones, b_ones = (sum(ones_of(block) for row in factor for block in row) for factor in (self.a, self.b))
        check_definition_fits(
            f"A ({a_rows} × {a_columns}) and B ({b_rows} × {b_columns}), in blocks of size {block_size:,},",
            n=self.width * block_size,
            rows=max(a_rows * b_columns, a_columns * b_rows) * block_size,
            ones=max(a_ones * b_columns + b_ones * a_rows, b_ones * a_columns + a_ones * b_rows),
        )

    def x_rows(self) -> Iterator[dict[int, Block]]:
        b_star = self._star(self.b)
        for i, a_row in enumerate(map(_nonzero, self.a)):
            for v, b_column in enumerate(b_star):
                left = {self._left(u, v): block for u, block in a_row}
                yield left | {self._right(i, j): block for j, block in b_column}

    def z_rows(self) -> Iterator[dict[int, Block]]:
        b_rows = list(map(_nonzero, self.b))
        for u, a_column in enumerate(self._star(self.a)):
            for j, b_row in enumerate(b_rows):
                left = {self._left(u, v): block for v, block in b_row}
                yield left | {self._right(i, j): block for i, block in a_column}

    def _left(self, u: int, v: int) -> int:
        return u * len(self.b[0]) + v

    def _right(self, i: int, j: int) -> int:
        return len(self.a[0]) * len(self.b[0]) + i * len(self.b) + j

    def _star(self, factor: Sequence[Sequence[Block]]) -> list[list[tuple[int, Block]]]:
        columns = map(_nonzero, zip(*factor, strict=True))
        return [[(row, self.transposed(block)) for row, block in column] for column in columns]


def _nonzero(blocks: Sequence[Block]) -> list[tuple[int, Block]]:
    return [(place, block) for place, block in enumerate(blocks) if block]


def circulant_product(size: Any, a: Any, b: Any, field: Any = None, pivots: Any = None, rows: Any = None) -> CSSCode:
    """Over F[z]/(z^P − 1), with the basis of cofactors if both factors have a unit minor. None stands for a default."""
    size = read_size(size)
    if rows not in (None, *ROW_CHOICES):
        raise InputError(f'rows must be "balanced" or "raw", not {shown(rows)}')
    first, second, field = _read_factors(a, b, size, field)
    product = Product(first, second, lambda terms: starred(terms, size))
    # Balancing only lightens the rows.
    product.check_fits(size * field // 2, lambda terms: size * sum(row_weights([terms], field)))
    columns = read_pivots(pivots, first, second)

    def expanded(block_rows: Iterator[BlockRow]) -> Matrix:
        if field == 4 and rows != "raw":
            block_rows = (scaled(row, balancing_scalar(row.values())) for row in block_rows)
        return expand_rows(block_rows, product.width, size, field)

    basis = None
    if seeds := cofactor_basis(first, second, size, field, columns):
        basis = LogicalBasis(*(expand_rows(side, product.width, size, field) for side in seeds))
    return CSSCode(product.width * size * field // 2, expanded(product.x_rows()), expanded(product.z_rows()), basis)


def _read_factors(a: Any, b: Any, size: int, field: Any) -> tuple[TermsMatrix, TermsMatrix, int]:
    """The field, unless it is given, is the smallest that holds the coefficients."""
    largest = 4 if field is None else read_integer(field, "field")
    check_ring(size, largest)
    reader = PolynomialReader(size, largest)
    first = read_array(a, "A", reader.read)
    second = first if b is None else read_array(b, "B", reader.read)
    entries: Iterator[Terms] = (entry for row in (*first, *second) for entry in row)
    is_binary = field is None and all(coefficient == 1 for entry in entries for coefficient, _ in entry)
    return first, second, 2 if is_binary else largest
