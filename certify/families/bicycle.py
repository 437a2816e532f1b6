"""The bivariate bicycle codes of Bravyi, Cross, Gambetta, Maslov, Rall and Yoder (arXiv:2308.07915)."""

from __future__ import annotations

import numbers
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, product

from certify.algebra.words import Word
from certify.codes.css import CSSCode
from certify.codes.limits import MAX_ONES, MAX_QUBITS
from certify.errors import InputError
from certify.families.bivariate import Monomials, format_polynomial, in_order, read_polynomial


@dataclass(frozen=True)
class Bicycle:
    """H_X = [A | B] and H_Z = [Bᵀ | Aᵀ], where x = S_l ⊗ I_m and y = I_l ⊗ S_m for `orders` (l, m)."""

    orders: tuple[int, int]
    a: Monomials
    b: Monomials

    @classmethod
    def read(cls, x_order: object, y_order: object, a: object, b: object) -> Bicycle:
        """From a user's numbers and polynomials."""
        orders = (_order(x_order, "l", "x"), _order(y_order, "m", "y"))
        cells = orders[0] * orders[1]
        if 2 * cells > MAX_QUBITS:
            raise InputError(f"the code would have 2·l·m = {2 * cells:,} qubits; the limit is {MAX_QUBITS:,}")
        bicycle = cls(orders, read_polynomial(a, "A", orders), read_polynomial(b, "B", orders))
        if (ones := cells * (len(bicycle.a) + len(bicycle.b))) > MAX_ONES:
            raise InputError(f"H_X would have {ones:,} nonzero entries; the limit is {MAX_ONES:,}")
        return bicycle

    @property
    def name(self) -> str:
        """Fit for a file, such as `bicycle-6-6-x3+y+y2-x+x2+y3`."""
        polynomials = (format_polynomial(terms).replace(" ", "") for terms in (self.a, self.b))
        return unicodedata.normalize("NFKC", "-".join(["bicycle", *map(str, self.orders), *polynomials]))

    def code(self) -> CSSCode:
        return CSSCode(2 * self.orders[0] * self.orders[1], tuple(self.x_checks()), tuple(self.z_checks()))

    def x_checks(self) -> Iterator[Word]:
        return self._checks(self.a, self.b, 1)

    def z_checks(self) -> Iterator[Word]:
        return self._checks(self.b, self.a, -1)

    def _checks(self, left: Monomials, right: Monomials, direction: int) -> Iterator[Word]:
        x_order, y_order = self.orders
        for x, y in product(range(x_order), range(y_order)):
            qubits = (
                offset + (x + direction * i) % x_order * y_order + (y + direction * j) % y_order
                for offset, monomials in ((0, left), (x_order * y_order, right))
                for i, j in monomials
            )
            yield tuple(sorted(qubits))


def bicycle_code(x_order: object, y_order: object, a: object, b: object) -> CSSCode:
    return Bicycle.read(x_order, y_order, a, b).code()


def _order(given: object, name: str, variable: str) -> int:
    if isinstance(given, bool) or not isinstance(given, numbers.Integral) or int(given) < 1:
        raise InputError(f"{name}, the order of {variable}, must be a positive whole number, not {given!r:.40}")
    return int(given)


def recognise(n: int, hx: Sequence[Sequence[int]], hz: Sequence[Sequence[int]]) -> Bicycle | None:
    """The polynomials that give exactly these checks, row for row, if any do. The first X check spells them out."""
    cells = len(hx)
    if n != 2 * cells or len(hz) != cells:
        return None
    left = [qubit for qubit in hx[0] if qubit < cells]
    right = [qubit - cells for qubit in hx[0] if qubit >= cells]
    if not left or not right:
        return None
    for y_order in (size for size in range(1, cells + 1) if cells % size == 0):
        a, b = (in_order(divmod(cell, y_order) for cell in half) for half in (left, right))
        bicycle = Bicycle((cells // y_order, y_order), a, b)
        rebuilt = chain(bicycle.x_checks(), bicycle.z_checks())
        if all(tuple(row) == ours for row, ours in zip(chain(hx, hz), rebuilt, strict=True)):
            return bicycle
    return None
