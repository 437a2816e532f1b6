"""Lifted products with light canonical bases, from the arrays of Jong Yeon Lee, arXiv:2610.06820."""

from certify.codes.css import CSSCode

# An entry lists (coefficient, exponent). The coefficients 2 and 3 are ω and ω² of F4.
A_320 = [
    [[(1, 8)], [(1, 6)], [(1, 2), (1, 7)], [(1, 6), (1, 12)]],
    [[(1, 1), (1, 12)], [(1, 2), (1, 14)], [(1, 0)], [(1, 13)]],
]
A_476 = [
    [[(1, 0)], [(1, 0)], [(1, 0)], [(1, 0)], [(1, 0)]],
    [[(1, 0)], [(1, 6)], [(2, 5)], [(1, 0)], [(1, 3)]],
    [[(1, 0)], [(3, 5)], [(1, 6)], [(1, 5)], [(1, 3)]],
]

# Multiplication by each coefficient, as the ones of a binary matrix.
_ONES = {
    2: {1: [(0, 0)]},
    4: {1: [(0, 0), (1, 1)], 2: [(0, 1), (1, 0), (1, 1)], 3: [(0, 0), (0, 1), (1, 0)]},
}


def lifted_product(a, size, field):
    """H_X = [A ⊗ I, I ⊗ A*] and H_Z = [I ⊗ A, A* ⊗ I]. The binary matrices are symmetric, so * only inverts t."""
    height, width, components = len(a), len(a[0]), field // 2

    def rows(entries):
        """The binary rows of a block row, given as (block, entry, sign of the exponents)."""
        for component in range(components):
            for shift in range(size):
                yield tuple(
                    sorted(
                        (block * components + column) * size + (shift - sign * exponent) % size
                        for block, entry, sign in entries
                        for coefficient, exponent in entry
                        for row, column in _ONES[field][coefficient]
                        if row == component
                    )
                )

    def left(u, v):
        return u * width + v

    def right(i, j):
        return width * width + i * height + j

    hx, hz = [], []
    for i in range(height):
        for v in range(width):
            hx += rows(
                [(left(u, v), a[i][u], 1) for u in range(width)] + [(right(i, j), a[j][v], -1) for j in range(height)]
            )
            hz += rows(
                [(left(v, u), a[i][u], 1) for u in range(width)] + [(right(j, i), a[j][v], -1) for j in range(height)]
            )
    return CSSCode((width * width + height * height) * components * size, tuple(hx), tuple(hz))
