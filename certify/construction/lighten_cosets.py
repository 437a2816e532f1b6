"""Seeds as arrays of symbols, and the lightest members found of their cosets modulo stabilizers."""

import ctypes
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from certify.algebra.terms import PRODUCT, Terms
from certify.construction.recipe import Recipe
from certify.native import load_library

Symbols = NDArray[np.uint8]

# A cost is the weight of a seed's heavier binary row, with the total of its two rows in the bits below.
TOTAL_BITS = 32
# The elimination that starts a reduction is cubic in the number of symbols.
MAX_SYMBOLS = 4096
_MOST_ROUNDS = 40_000
_ROUNDS_PER_SYMBOL = 128


def _library() -> ctypes.CDLL:
    return load_library("certify.construction._lighten_cosets")


def to_symbols(polynomials: Sequence[Terms], size: int) -> Symbols:
    symbols = np.zeros((len(polynomials), size), dtype=np.uint8)
    for place, terms in enumerate(polynomials):
        for coefficient, exponent in terms:
            symbols[place, exponent] = coefficient
    return symbols


class Cosets:
    """The cosets of `seeds[i]` · `factors[i]`. `costs[i, c − 1]` belongs to c times a member of coset i."""

    def __init__(
        self, recipe: Recipe, stabilizers: Iterable[Sequence[Terms]], seeds: Symbols, factors: Symbols
    ) -> None:
        self._field = recipe.field
        self._stabilizers = np.array([to_symbols(row, recipe.size) for row in stabilizers])
        products = np.zeros_like(seeds)
        _library().multiply(*seeds.shape, seeds.ctypes, factors.ctypes, products.ctypes)
        self._members = np.repeat(products[:, None], 3, axis=1)
        self.costs = np.empty((len(seeds), 3), dtype=np.int64)
        _library().measure(len(seeds), products[0].size, products.ctypes, self.costs.ctypes)

    def reduce(self, chosen: NDArray[np.intp], work: int, seed: int) -> None:
        """Searches the chosen cosets. `work` counts operations on 64 symbols, so that every machine does the same."""
        length = self._members[0, 0].size
        if length > MAX_SYMBOLS:
            return
        rows, _, size = self._stabilizers.shape
        round_cost = (len(chosen) * (1 + rows * size // 64) + rows * size) * (1 + length // 64)
        rounds = min(work // round_cost, _MOST_ROUNDS, _ROUNDS_PER_SYMBOL * length)
        members, costs = self._members[chosen], self.costs[chosen]
        if not _library().reduce(
            *(self._field, *self._stabilizers.shape, self._stabilizers.ctypes),
            *(len(chosen), members.ctypes, costs.ctypes, rounds, ctypes.c_uint64(seed)),
        ):
            raise MemoryError
        self._members[chosen], self.costs[chosen] = members, costs

    def row(self, index: int, scalar: int) -> tuple[Terms, ...]:
        """The lightest row found among the multiples by this scalar."""
        return tuple(
            tuple((PRODUCT[scalar][entry[exponent]], int(exponent)) for exponent in np.flatnonzero(entry))
            for entry in self._members[index, scalar - 1]
        )
