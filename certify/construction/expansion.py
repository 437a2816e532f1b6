"""Stage 4: each polynomial becomes its circulant Φ(p), and each F4 entry c of that its companion matrix ρ(c)."""

from collections.abc import Iterable, Mapping
from itertools import chain

from certify.algebra.terms import Terms, TermsMatrix
from certify.algebra.words import Matrix, Word
from certify.codes.css import CSSCode
from certify.construction.coefficients import check_commutation
from certify.construction.recipe import Recipe

# For each row of ρ(c), the columns that hold a one. All four are symmetric, so both sides can use them.
RHO = (((), ()), ((0,), (1,)), ((1,), (0, 1)), ((0, 1), (0,)))


def expand(matrix: TermsMatrix, size: int, field: int) -> Matrix:
    """The binary matrix. Row a of C(s) has its one in column a − s, and over F4 the qubit is 2(lP + t) + bit."""
    return expand_rows((dict(enumerate(row)) for row in matrix), len(matrix[0]) if matrix else 0, size, field)


def expand_rows(matrix: Iterable[Mapping[int, Terms]], width: int, size: int, field: int) -> Matrix:
    """`expand`, for block rows that list only some of their `width` blocks."""
    bits = field // 2
    # Rows share their integers, which would otherwise take most of the memory of a heavy basis.
    qubits = list(range(bits * size * width))
    rows: list[Word] = []
    for row in matrix:
        components = []
        for component in range(bits):
            ones = [(block, e, bit) for block, entry in row.items() for c, e in entry for bit in RHO[c][component]]
            components.append(_shifted(ones, size, bits, qubits))
        rows.extend(chain.from_iterable(zip(*components, strict=True)))
    return tuple(rows)


def expand_symbols(matrix: TermsMatrix, size: int) -> Matrix:
    """Where Φ(matrix) is nonzero: the Tanner graph before binary expansion."""
    return expand(tuple(tuple(tuple((1, e) for _, e in entry) for entry in row) for row in matrix), size, 2)


def _shifted(ones: list[tuple[int, int, int]], size: int, bits: int, columns: list[int]) -> list[Word]:
    """For each of the P shifts, the sorted columns of these (block, exponent, bit) ones."""
    orbits = []
    for block, exponent, bit in ones:
        circle = columns[bits * block * size + bit : bits * (block + 1) * size : bits]
        start = -exponent % size
        orbits.append(circle[start:] + circle[:start])
    return [tuple(sorted(row)) for row in zip(*orbits, strict=True)] if ones else [()] * size


def row_weights(entries: Iterable[Terms], field: int) -> tuple[int, ...]:
    """The weights of the binary rows of one polynomial row: one weight over F2, and two that alternate over F4."""
    coefficients = [coefficient for entry in entries for coefficient, _ in entry]
    if field == 2:
        return (len(coefficients),)
    return len(coefficients) + coefficients.count(3), len(coefficients) + coefficients.count(2)


def expand_checks(recipe: Recipe) -> CSSCode:
    check_commutation(recipe)
    return CSSCode(recipe.n, expand(recipe.hx, recipe.size, recipe.field), expand(recipe.hz, recipe.size, recipe.field))
