"""Seeds as arrays of symbols, their costs, and the lightest members found of their cosets."""

import ctypes
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from certify.algebra.terms import PRODUCT, Terms
from certify.native.loader import Library

# The last axis of an array of symbols holds the P coefficients of a polynomial. In a seed, the one before it is L long.
Symbols = NDArray[np.uint8]
Costs = NDArray[np.int64]

# A cost is the weight of the heaviest binary row, with the total of all rows in the bits below.
TOTAL_BITS = 32
# The elimination that starts a reduction is cubic in the number of symbols.
MAX_SYMBOLS = 4096
_TOTAL_MASK = 2**TOTAL_BITS - 1
_MOST_ROUNDS = 40_000
_ROUNDS_PER_SYMBOL = 128
# For each scalar 1, ω, ω² on the X seed, the place of its inverse.
INVERSE_PLACES = [0, 2, 1]
_COSETS = Library("cosets")


def to_symbols(polynomials: Sequence[Terms], size: int) -> Symbols:
    symbols = np.zeros((len(polynomials), size), dtype=np.uint8)
    for place, terms in enumerate(polynomials):
        for coefficient, exponent in terms:
            symbols[place, exponent] = coefficient
    return symbols


def to_row(seed: Symbols, scalar: int) -> tuple[Terms, ...]:
    return tuple(
        tuple((PRODUCT[scalar][entry[exponent]], int(exponent)) for exponent in np.flatnonzero(entry)) for entry in seed
    )


def starred(symbols: Symbols) -> Symbols:
    """p(z⁻¹) for each polynomial p."""
    return np.ascontiguousarray(symbols[..., -np.arange(symbols.shape[-1])])


def multiply(seeds: Symbols, factors: Symbols) -> Symbols:
    """`seeds[i]` · `factors[i]` for each i."""
    products = np.zeros_like(seeds)
    _COSETS.load().multiply(*seeds.shape, seeds.ctypes, factors.ctypes, products.ctypes)
    return products


def measure(seeds: Symbols) -> Costs:
    """The costs of 1, ω and ω² times each seed, along a new last axis."""
    seeds = np.ascontiguousarray(seeds)
    costs = np.empty((*seeds.shape[:-2], 3), dtype=np.int64)
    _COSETS.load().measure(costs.size // 3, seeds.shape[-2] * seeds.shape[-1], seeds.ctypes, costs.ctypes)
    return costs


def together(costs: Costs) -> Costs:
    """The cost of all that lies along the last axis."""
    return np.asarray((costs.max(axis=-1) & ~_TOTAL_MASK) + (costs & _TOTAL_MASK).sum(axis=-1))


def pair_costs(x_costs: Costs, z_costs: Costs, field: int) -> Costs:
    """For each scalar of the field, the cost of the X seed times it, together with the Z seed divided by it."""
    return together(np.stack([x_costs, z_costs[..., INVERSE_PLACES]], axis=-1))[..., : field - 1]


class Cosets:
    """The cosets of `seeds` modulo the shifts of `generators`.

    `members[i, c − 1]` is the member of coset i whose multiple by c is the lightest found, and `costs` holds that cost.
    """

    def __init__(self, field: int, generators: Symbols, seeds: Symbols) -> None:
        self._field = field
        self._generators = np.ascontiguousarray(generators)
        self.members = np.repeat(seeds[:, None], 3, axis=1)
        self.costs = measure(seeds)

    def reduce(self, work: int, seed: int, chosen: NDArray[np.intp]) -> None:
        """Searches the chosen cosets. `work` counts operations on 64 symbols, so that every machine does the same."""
        length = self._generators[0].size
        if length > MAX_SYMBOLS:
            return
        members, costs = self.members[chosen], self.costs[chosen]
        rows, _, size = self._generators.shape
        round_cost = (len(members) * (1 + rows * size // 64) + rows * size) * (1 + length // 64)
        rounds = min(work // round_cost, _MOST_ROUNDS, _ROUNDS_PER_SYMBOL * length)
        if not _COSETS.load().reduce(
            *(self._field, *self._generators.shape, self._generators.ctypes),
            *(len(members), members.ctypes, costs.ctypes, rounds, ctypes.c_uint64(seed)),
        ):
            raise MemoryError
        self.members[chosen], self.costs[chosen] = members, costs
