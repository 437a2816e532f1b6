"""Codes over the algebra F2[G] of any finite group.

L(g) is the matrix that takes h to g·h, and R(g) the one that takes h to h·g. Every L commutes with every R.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from certify.codes.css import CSSCode
from certify.construction.entries import as_plain, read_array, read_integer, read_list, read_pair, shown
from certify.errors import InputError
from certify.families.groups import IDENTITY, MAX_ORDER, PermutationGroup
from certify.families.lifted_product import Product
from certify.families.permutation_blocks import (
    Row,
    block_by_block,
    check_blocks_commute,
    check_blocks_fit,
    expand_blocks,
)

Sandwich = tuple[int, int]
"""The pair (u, v) stands for the permutation under which check s meets position u·s·v."""
Sandwiches = tuple[Sandwich, ...]


class _GroupAlgebra:
    def __init__(self, generators: Any) -> None:
        self._group = PermutationGroup(generators)
        self.size = self._group.order

    def images(self, permutation: Sandwich) -> list[int]:
        return self._group.sandwiched(*permutation)

    def inverted(self, permutation: Sandwich) -> Sandwich:
        return self._group.inverse(permutation[0]), self._group.inverse(permutation[1])

    def followed(self, first: Sandwich, second: Sandwich) -> Sandwich:
        return self._group.product(second[0], first[0]), self._group.product(first[1], second[1])

    def transposed(self, block: Sandwiches) -> Sandwiches:
        return tuple(map(self.inverted, block))

    def left(self, given: Any, name: str) -> Sandwiches:
        return self.transposed(tuple((element, IDENTITY) for element in self._group.read_sum(given, name)))

    def right(self, given: Any, name: str) -> Sandwiches:
        return self.transposed(tuple((IDENTITY, element) for element in self._group.read_sum(given, name)))

    def either(self, given: Any, name: str) -> Sandwiches:
        if not isinstance(given, Mapping):
            return self.left(given, name)
        if list(given) not in (["left"], ["right"]):
            raise InputError(f'{name} must have the one key "left" or "right", not {shown(list(given))}')
        return self.left(given["left"], name) if "left" in given else self.right(given["right"], name)

    def code(self, width: int, hx: Iterable[Row[Sandwich]], hz: Iterable[Row[Sandwich]]) -> CSSCode:
        qubits = block_by_block(width, self.size)
        return CSSCode(width * self.size, expand_blocks(self, hx, qubits), expand_blocks(self, hz, qubits))

    def product(self, a: Sequence[Sequence[Sandwiches]], b: Sequence[Sequence[Sandwiches]]) -> CSSCode:
        product = Product(a, b, self.transposed)
        product.check_fits(self.size, lambda block: self.size * len(block))
        return self.code(product.width, product.x_rows(), product.z_rows())


def group_product(generators: Any, a: Any, b: Any = None) -> CSSCode:
    """The lifted product of L(A) and R(B)."""
    algebra = _GroupAlgebra(generators)
    first = read_array(a, "A", algebra.left)
    return algebra.product(first, read_array(a if b is None else b, "B", algebra.right))


def two_block_code(generators: Any, a: Any, b: Any) -> CSSCode:
    """H_X = [L(a) | R(b)] and H_Z = [R(b)ᵀ | L(a)ᵀ]: a two-block group algebra code."""
    algebra = _GroupAlgebra(generators)
    return algebra.product([[algebra.left(a, "A")]], [[algebra.transposed(algebra.right(b, "B"))]])


def lifted_code(generators: Any, hx: Any, hz: Any) -> CSSCode:
    """Any two arrays over F2[G] that commute."""
    algebra = _GroupAlgebra(generators)
    arrays = read_array(hx, "HX", algebra.either), read_array(hz, "HZ", algebra.either)
    width, z_width = (len(array[0]) for array in arrays)
    if z_width != width:
        raise InputError(f"HZ has {z_width} columns, but HX has {width}")
    x_rows, z_rows = ([dict(enumerate(row)) for row in array] for array in arrays)
    check_blocks_fit(f"HX and HZ, over a group of order {algebra.size:,},", algebra.size, width, x_rows, z_rows)
    check_blocks_commute(algebra, x_rows, z_rows, lambda i, j, column: (f"HX[{i}][{column}]", f"HZ[{j}][{column}]"))
    return algebra.code(width, x_rows, z_rows)


def mitten_code(group: Any, a0: Any, a1: Any, b0: Any, b1: Any) -> CSSCode:
    """The product of [a0 a1] and [b0 b1] of Bhardwaj, Ma et al. (arXiv:2607.28795), whose R(g) takes h to h·g⁻¹.

    `group` may be the numbers [m, r, q] of a metacyclic group, and then the term [i, j] is xⁱyʲ.
    """
    sums = {"a0": a0, "a1": a1, "b0": b0, "b1": b1}
    if isinstance(numbers := as_plain(group), list | tuple) and all(isinstance(each, int) for each in numbers):
        group = _metacyclic(numbers)
        sums = {name: read_list(given, name, _metacyclic_word) for name, given in sums.items()}
    algebra = _GroupAlgebra(group)
    a = [algebra.left(sums[name], name) for name in ("a0", "a1")]
    b = [algebra.transposed(algebra.right(sums[name], name)) for name in ("b0", "b1")]
    return algebra.product([a], [b])


def _metacyclic(numbers: Sequence[int]) -> dict[str, list[int] | str]:
    """Generators with xᵐ = yʳ = 1 and y·x = x^q·y, on m + r points."""
    if len(numbers) != 3 or min(numbers[:2]) < 1:
        raise InputError(f"group must be [m, r, q] with m and r positive, or give generators, not {shown(numbers)}")
    m, r, q = read_list(numbers, "group", read_integer)
    if m * r > MAX_ORDER:
        raise InputError(f"group has m·r = {m * r:,} elements; the limit is {MAX_ORDER:,}")
    if pow(q, r, m) != 1 % m:
        raise InputError(f"group is [m, r, q] = {[m, r, q]}, but q^r is not 1 modulo m")
    x = [(i + 1) % m for i in range(m)] + [m + j for j in range(r)]
    y = [i * pow(q, -1, m) % m for i in range(m)] + [m + (j + 1) % r for j in range(r)]
    return {"x": x if m > 1 else "()", "y": y if r > 1 else "()"}


def _metacyclic_word(given: Any, name: str) -> str:
    return "x^{}*y^{}".format(*read_pair(given, name, "[i, j]"))
