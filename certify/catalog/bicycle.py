"""The bivariate bicycle codes of Bravyi, Cross, Gambetta, Maslov, Rall and Yoder (arXiv:2308.07915)."""

from collections.abc import Sequence
from itertools import product

from certify.codes.css import CSSCode, Matrix

Monomials = Sequence[Sequence[int]]
"""Distinct pairs (i, j), each standing for xⁱyʲ."""


def bivariate_bicycle(orders: Sequence[int], a: Monomials, b: Monomials) -> CSSCode:
    """H_X = [A | B] and H_Z = [Bᵀ | Aᵀ], where x = S_l ⊗ I_m and y = I_l ⊗ S_m for `orders` (l, m)."""
    x_order, y_order = orders
    cells = x_order * y_order

    def checks(left: Monomials, right: Monomials, direction: int) -> Matrix:
        return tuple(
            tuple(
                sorted(
                    offset + (x + direction * i) % x_order * y_order + (y + direction * j) % y_order
                    for offset, monomials in ((0, left), (cells, right))
                    for i, j in monomials
                )
            )
            for x, y in product(range(x_order), range(y_order))
        )

    return CSSCode(2 * cells, checks(a, b, 1), checks(b, a, -1))
