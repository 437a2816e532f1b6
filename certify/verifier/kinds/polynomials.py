"""The ring R_P = F[z]/(z^P - 1) over F2 or F4, and the expansion of its matrices into binary ones.

A polynomial is a list of terms [coefficient, exponent]. An element is a polynomial held as one integer, with two bits
for each coefficient.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence

from ..failures import Unreadable, paced, require
from ..reading.limits import MAX_ONES, MAX_QUBITS, MAX_ROWS
from ..words import to_word

Polynomial = Sequence[Sequence[int]]
PolynomialMatrix = Sequence[Sequence[Polynomial]]

F4_PRODUCT = ((0, 0, 0, 0), (0, 1, 2, 3), (0, 2, 3, 1), (0, 3, 1, 2))

# For each field, and each nonzero coefficient, the rows of its binary block as words.
BINARY_BLOCKS = {
    2: {1: [[0]], 2: [[0]], 3: [[0]]},
    4: {1: [[0], [1]], 2: [[1], [0, 1]], 3: [[0, 1], [0]]},
}


def times(polynomial: Polynomial, element: int = 1) -> int:
    """The product in F[z]."""
    low_bits = int.from_bytes(b"\x55" * (element.bit_length() // 8 + 1), "little")  # binary 0101...01
    ones = element & low_bits
    omegas = (element >> 1) & low_bits
    by_omega = omegas | ((ones ^ omegas) << 1)  # since ω² = ω + 1
    multiples = (0, element, by_omega, element ^ by_omega)
    product = 0
    for coefficient, exponent in paced(polynomial):
        product ^= multiples[coefficient] << (2 * exponent)
    return product


def dot(polynomials: Iterable[Polynomial], elements: Iterable[int], size: int) -> int:
    """The sum of products in R_P, where P is `size`."""
    total = 0
    for polynomial, element in zip(polynomials, elements):
        total ^= times(polynomial, element)
    below_p = total & ((1 << 2 * size) - 1)
    return below_p ^ (total >> 2 * size)


def terms_of(element: int) -> list[list[int]]:
    coefficients: dict[int, int] = {}
    for place in to_word(element):
        exponent, bit = divmod(place, 2)
        coefficients[exponent] = coefficients.get(exponent, 0) | (1 << bit)
    return [[coefficient, exponent] for exponent, coefficient in coefficients.items()]


def starred(polynomial: Polynomial, size: int) -> list[list[int]]:
    """p(1/z)."""
    terms = [[coefficient, -exponent % size] for coefficient, exponent in polynomial]
    return sorted(terms, key=lambda term: term[1])


def determinant(matrix: PolynomialMatrix, size: int) -> int:
    """Laplace expansion, row by row. Characteristic 2 has no signs, and nothing is divided."""
    minors: dict[tuple[int, ...], int] = {(): 1}
    for count, row in enumerate(matrix, 1):
        for columns in itertools.combinations(range(len(matrix)), count):
            entries = [row[column] for column in columns]
            smaller = [minors[columns[:index] + columns[index + 1 :]] for index in range(count)]
            minors[columns] = dot(entries, smaller, size)
    return minors[tuple(range(len(matrix)))]


def expanded_size(matrix: PolynomialMatrix, size: int, field_order: int) -> tuple[int, int]:
    """The numbers of rows and of ones that `expand` would make."""
    ones_of = {coefficient: sum(map(len, block)) for coefficient, block in BINARY_BLOCKS[field_order].items()}
    ones = sum(ones_of[coefficient] for row in matrix for entry in row for coefficient, _ in entry)
    return len(matrix) * size * field_order // 2, ones * size


def expand(matrix: PolynomialMatrix, size: int, field_order: int) -> list[list[int]]:
    """The binary matrix. With `field_order` 2 it is also the pattern of nonzero symbols of a matrix over F4."""
    bits = field_order // 2
    blocks = BINARY_BLOCKS[field_order]
    height, ones = expanded_size(matrix, size, field_order)
    width = max(map(len, matrix), default=0) * size * bits
    within_limits = ones <= MAX_ONES and height <= MAX_ROWS and width <= MAX_QUBITS
    require(within_limits, "an expansion is over the limits", Unreadable)
    qubits = list(range(width))  # rows share these objects, which takes a fifth of the memory
    rows = []
    for row in matrix:
        terms = [(column * size, shift, blocks[c]) for column, entry in enumerate(row) for c, shift in entry]
        for a in paced(range(size)):
            symbols = [(bits * (start + (a - shift) % size), block) for start, shift, block in terms]
            for half in range(bits):
                rows.append(sorted([qubits[first + bit] for first, block in symbols for bit in block[half]]))
    return rows
